"""What is odd about the reports on an operation."""

from collections.abc import Iterator
from typing import NamedTuple

from app.shop.model.ovens import are_one_load
from app.shop.model.reports import Reports
from app.shop.model.work import Operation, Placement
from app.shop.timing.pushing.flow import Flow


class Oddity(NamedTuple):
    kind: str
    sentence: str


def oddities(flow: Flow, operation: Operation) -> Iterator[Oddity]:
    place = operation.last_place
    if not place:
        return
    name = operation.name
    reports = operation.reports or Reports()
    if reports.started and reports.finished and reports.finished.at < reports.started.at:
        yield Oddity("ends first", f"{name} is reported finished before it started")
    machines = dict.fromkeys(report.machine for report in reports.in_order() if report.machine)
    if len(machines) > 1 and not operation.stints:
        named = " and on ".join(machines)
        yield Oddity("two machines", f"{name} is reported on {named}; it is taken to be on {place.machine}")
    for fault in _out_of_order(flow, operation, place):
        yield Oddity("out of order", f"{name} is out of order: {fault}")
    if not operation.durations[place.machine] or not operation.reported:
        return
    for other in _overlapped(flow, operation, place):
        yield Oddity("overlap", f"{name} overlaps {other.name} on machine {place.machine}")
    if not flow.hours[place.machine].worked(place.start, place.start + 1):
        yield Oddity("closed", f"{name} started while machine {place.machine} was closed or down")


def _out_of_order(flow: Flow, operation: Operation, place: Placement) -> Iterator[str]:
    """Steps may overlap as they like where the first passes its pieces on."""

    def name_of(other: Operation) -> str:
        return f"operation {other.id}" if other.job == operation.job else other.name

    for other in flow.waits_for[operation]:
        has_ended = other.dropped or (other.placement and other.placement.end <= place.start)
        if not has_ended and not other.passes_on:
            yield f"{name_of(other)} had not ended"
    for other in () if operation.passes_on else flow.followers[operation]:
        if other.reported and other.placement and other.placement.start < place.end:
            yield f"{name_of(other)} had already started"


def _overlapped(flow: Flow, operation: Operation, place: Placement) -> Iterator[Operation]:
    for block in flow.timelines[place.machine].obstacles:
        other = block.operation
        theirs = other.placement if other.reported and other.reports else None
        if other is not operation and theirs and theirs.start < place.end and place.start < theirs.end:
            is_in_its_load = operation.is_in_oven(place.machine) and are_one_load(place, theirs)
            if not is_in_its_load:
                yield other
