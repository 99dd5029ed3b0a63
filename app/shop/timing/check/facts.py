"""The part of the feasibility check that holds a schedule against what was said. It reads that for itself."""

from collections.abc import Iterator

from app.shop.model.shop import Shop
from app.shop.model.work import Operation


def has_facts(shop: Shop, operation: Operation) -> bool:
    return (
        operation.reports is not None or bool(operation.statuses or operation.awaits) or shop.jobs[operation.job].hold
    )


def contradictions(shop: Shop, operation: Operation, setup_start: int, start: int, end: int) -> Iterator[str]:
    """Yields what is wrong with these times. For work that has paused, they are those after its last pause."""
    reports = operation.reports
    if reports and reports.finished and end != reports.finished.at:
        yield "does not end when it was reported finished"
    if reports and reports.pauses and not operation.reported_over:
        pause = reports.pauses[-1]
        went_on = [report.at for report in (reports.started, *reports.resumes) if report and report.at >= pause.at]
        if not went_on and (setup_start < pause.at or start < (pause.until or 0)):
            yield "runs while it is paused"
    if operation.rest and operation.rest.is_open_ended and setup_start < shop.clock:
        yield "goes on, though nobody has ended its pause"
    if (operation.awaits_finish or operation.is_open_gate) and end < shop.clock:
        yield "ends, though nobody has said so"
    hold_since = shop.jobs[operation.job].hold_since
    if hold_since is not None and setup_start >= hold_since and not operation.reported:
        yield "begins while its order is on hold"
    if operation.statuses and not reports:
        status = operation.statuses[-1]
        if status.name == "done" and end > status.at:
            yield "ends after a list that calls it done"
        if status.name == "running" and start > status.at:
            yield "starts after a list that calls it running"
        if status.name == "open" and start < status.at and not operation.reported and not operation.awaits:
            yield "starts before a list that calls it open"
