"""What is odd about a report."""

from collections.abc import Iterator

from app.shop.model.work import Operation, Placement, Reports
from app.shop.timing.pushing.flow import Flow


def oddities(flow: Flow, operation: Operation, place: Placement) -> Iterator[str]:
    name, reports = operation.name, operation.reports or Reports()
    if reports.started and reports.finished and reports.finished.at < reports.started.at:
        yield f"{name} is reported finished before it started"
    if len(machines := dict.fromkeys(report.machine for report in reports.in_order() if report.machine)) > 1:
        yield f"{name} is reported on {' and on '.join(machines)}; it is taken to be on {place.machine}"
    for other in flow.waits_for[operation]:
        if other.job != operation.job and not (other.placement and other.placement.end <= place.start):
            yield f"{name} is out of order: {other.name} had not ended"
    overlapping = {
        step for step in flow.shop.jobs[operation.job].operations if step.links and step.links.pass_on is not None
    }
    for other in flow.shop.jobs[operation.job].operations:
        if (other if other.id in operation.after else operation) in overlapping:
            continue
        if (
            other.id in operation.after
            and not other.dropped
            and (not other.placement or other.placement.end > place.start)
        ):
            yield f"{name} is out of order: operation {other.id} had not ended"
        if operation.id in other.after and other.reported and other.placement and other.placement.start < place.end:
            yield f"{name} is out of order: operation {other.id} had already started"
    if not operation.durations[place.machine]:
        return
    for other in (block.operation for block in flow.timelines[place.machine].obstacles):
        theirs = other.placement
        if (
            other is not operation
            and other.reports
            and theirs
            and theirs.start < place.end
            and place.start < theirs.end
        ):
            yield f"{name} overlaps {other.name} on machine {place.machine}"
    if not flow.hours[place.machine].worked(place.start, place.start + 1):
        yield f"{name} started while machine {place.machine} was closed or down"
