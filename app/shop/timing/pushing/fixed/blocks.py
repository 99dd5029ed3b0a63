"""The work that stands fixed, and that all other work flows around: what was reported, and pinned starts."""

from collections.abc import Callable
from typing import NamedTuple

from app.shop.model.durations import rate_on
from app.shop.model.hours import Hours
from app.shop.model.shop import Shop
from app.shop.model.spans import FOREVER
from app.shop.model.units import whole_seconds
from app.shop.model.work import Job, Operation, Placement, Report, Reports

RunHours = Callable[[Operation, str], Hours]  # on a machine


class Block(NamedTuple):
    operation: Operation
    machine: str
    start: int  # from when it surely had the machine
    end: int
    guess: int | None = None  # if no start was reported: the one that fits the report, should the booked one not


def machine_of(operation: Operation) -> str:
    named = operation.reports.machine if operation.reports else None
    planned = operation.held or operation.booking
    return named or (planned.machine if planned else next(iter(operation.durations)))


def booked_start(operation: Operation, machine: str) -> int:
    planned = operation.held or operation.booking
    return planned.start if planned and planned.machine == machine else FOREVER


def blocks_of(shop: Shop, job: Job, hours: RunHours) -> dict[Operation, Block]:
    blocks = {}
    for operation in job.operations:
        if operation.reports:
            blocks[operation] = _as_reported(shop, operation, operation.reports, hours)
        elif (pin := operation.pin) and pin.start is not None:
            end = hours(operation, pin.machine).after(pin.start, operation.durations[pin.machine])
            blocks[operation] = Block(operation, pin.machine, pin.start, end)
    if shop.progress_is_reported and blocks:
        _imply_earlier_steps(job, blocks, hours)
        for operation, block in blocks.items():
            if operation.reports and not operation.reported_over and block.end <= shop.clock:
                blocks[operation] = block._replace(end=_when_up(shop, block.machine))
    return blocks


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


def _when_up(shop: Shop, machine: str) -> int:
    """Work that is overdue may end at any moment, but not while its machine is down."""
    ends = [
        FOREVER if until is None else until for start, until in shop.machines[machine].downtimes if start <= shop.clock
    ]
    return max([shop.clock, *ends])


def _imply_earlier_steps(job: Job, blocks: dict[Operation, Block], hours: RunHours) -> None:
    """What a reported step waits for is over: as booked where that can be, and otherwise just before."""
    over_by: dict[str, int] = {}
    for operation in reversed(job.operations):
        deadline = over_by.get(operation.id, FOREVER)
        if operation.reports:
            block = blocks[operation]
            deadline = min(deadline, block.start if block.guess is None else block.guess)
        for name in operation.after:
            over_by[name] = min(deadline, over_by.get(name, FOREVER))
    for operation, predecessors in job.with_predecessors():
        deadline, reports = over_by.get(operation.id, FOREVER), operation.reports
        if deadline >= FOREVER or (reports and reports.finished):
            continue
        operation.implied, operation.pin = True, None
        if reports:
            last_seen = max(report.at for report in reports.in_order())
            blocks[operation] = blocks[operation]._replace(end=min(blocks[operation].end, max(deadline, last_seen)))
            continue
        machine = machine_of(operation)
        duration, start = operation.durations[machine], booked_start(operation, machine)
        if start >= deadline:
            start = hours(operation, machine).before(deadline, duration)
        start = min(deadline, max([start, *(blocks[other].end for other in predecessors)]))
        blocks[operation] = Block(
            operation, machine, start, min(deadline, hours(operation, machine).after(start, duration))
        )
