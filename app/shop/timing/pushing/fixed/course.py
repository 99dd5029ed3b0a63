"""From the reports on one operation to the time in which it had its machine."""

from app.shop.model.durations import rate_on
from app.shop.model.shop import Shop
from app.shop.model.spans import FOREVER
from app.shop.model.units import whole_seconds
from app.shop.model.work import Operation, Placement, Report, Reports
from app.shop.timing.pushing.fixed.blocks import Block, Course, RunHours, booked_start, machine_of


def reported_course(shop: Shop, operation: Operation, over_by: int, hours: RunHours) -> Course:
    """`over_by` is the time by which other facts show it to be over. Its own finish outranks that."""
    reports = operation.reports or Reports()
    block = _as_reported(shop, operation, reports, hours)
    if reports.finished or (over_by >= FOREVER and long_over(shop, operation)):
        return Course(block)
    if over_by < FOREVER:
        return Course(block._replace(end=min(block.end, over_by)), is_implied=True)
    return Course(block, may_pause_from=max([block.start, *(report.at for report in reports.progress)]))


def _as_reported(shop: Shop, operation: Operation, reports: Reports, every: RunHours) -> Block:
    machine = machine_of(operation)
    hours, duration = every(operation, machine), operation.durations[machine]
    started, finished = (report.at if report else None for report in (reports.started, reports.finished))
    running = [report for report in reports.progress if report.at < (finished or FOREVER)]
    if finished is not None:
        end = finished
    elif held := long_over(shop, operation):
        end = held.end
    elif running and running[-1].at >= (started or 0):
        end = hours.after(running[-1].at, _remaining(shop, operation, machine, running[-1]))
    else:
        end = hours.after(started or 0, duration)
    if started is not None:
        return Block(operation, machine, min(started, end), end)
    if running:
        done = max(duration - _remaining(shop, operation, machine, running[0]), 0)
        return Block(operation, machine, running[0].at, end, hours.before(running[0].at, done))
    guess = hours.before(end, duration)
    return Block(operation, machine, end - 1 if booked_start(operation, machine) < end else guess, end, guess)


def long_over(shop: Shop, operation: Operation) -> Placement | None:
    """The hours that gave it its end are no longer known, so that stands unless a report contradicts it."""
    held, reports = operation.held, operation.reports
    if not held or not reports or held.end >= shop.forgotten_before or held.machine != machine_of(operation):
        return None
    is_same_start = not reports.started or reports.started.at == held.start
    return held if is_same_start and all(report.at < held.end for report in reports.progress) else None


def _remaining(shop: Shop, operation: Operation, machine: str, report: Report) -> int:
    if report.quantity_done is None:
        return report.remaining or 0
    pieces = max((shop.jobs[operation.job].quantity or 0) - report.quantity_done, 0)
    return whole_seconds(pieces * rate_on(shop, operation, machine))
