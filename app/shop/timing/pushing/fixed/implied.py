"""What the reports on later steps show of the earlier ones, in a shop that reports its progress."""

from app.shop.model.spans import FOREVER
from app.shop.model.work import Job, Operation
from app.shop.timing.pushing.fixed.blocks import Block, RunHours, booked_start, machine_of


def imply_earlier_steps(job: Job, blocks: dict[Operation, Block], hours: RunHours) -> None:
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
