"""What is odd about the reports on an operation."""

from collections.abc import Iterator

from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.model.ovens import are_one_load
from app.shop.model.reports import Reports
from app.shop.model.work import Operation, Placement
from app.shop.timing.pushing.flow import Flow


def oddities(flow: Flow, operation: Operation) -> Iterator[Message]:
    place = operation.last_place
    if not place:
        return
    reports = operation.reports or Reports()
    if reports.started and reports.finished and reports.finished.at < reports.started.at:
        yield Warn.FINISHED_BEFORE_STARTED(operation)
    machines = dict.fromkeys(report.machine for report in reports.in_order() if report.machine)
    if len(machines) > 1 and not operation.stints:
        yield Warn.ON_TWO_MACHINES(operation, machines=list(machines), machine=place.machine)
    yield from _out_of_order(flow, operation, place)
    if not operation.durations[place.machine] or not operation.reported or operation.awaits:
        return
    for other in _overlapped(flow, operation, place):
        yield Warn.OVERLAPS(operation, other_job=other.job, other_operation=other.id, machine=place.machine)
    for other in flow.fixed.takeovers.ended_by([operation]):
        if other.placement and other.placement.end == flow.fixed.takeovers.time_of(other):
            yield Warn.TAKEN_AS_FINISHED(other, machine=place.machine)
    if not flow.hours[place.machine].worked(place.start, place.start + 1):
        yield Warn.STARTED_WHILE_CLOSED(operation, machine=place.machine)


def _out_of_order(flow: Flow, operation: Operation, place: Placement) -> Iterator[Message]:
    """Steps may overlap as they like where the first passes its pieces on."""
    for other in flow.waits_for[operation]:
        has_ended = other.dropped or (other.placement and other.placement.end <= place.start)
        if not has_ended and not other.passes_on:
            yield Warn.EARLIER_STEP_NOT_ENDED(operation, other_job=other.job, other_operation=other.id)
    for other in () if operation.passes_on else flow.followers[operation]:
        if other.reported and other.placement and other.placement.start < place.end:
            yield Warn.LATER_STEP_STARTED(operation, other_job=other.job, other_operation=other.id)


def _overlapped(flow: Flow, operation: Operation, place: Placement) -> Iterator[Operation]:
    for block in flow.fixed.timelines[place.machine].obstacles:
        other = block.operation
        theirs = other.placement if other.reported and other.reports else None
        if other is not operation and theirs and theirs.start < place.end and place.start < theirs.end:
            is_in_its_load = operation.is_in_oven(place.machine) and are_one_load(place, theirs)
            if not is_in_its_load:
                yield other
