"""Gives a machine's blocks their changeovers, and a start to those that lack one. No other work depends on this."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate

from app.shop.model.spans import FOREVER
from app.shop.model.work import Operation, Placement
from app.shop.timing.pushing.blocks import Block, booked_start
from app.shop.timing.pushing.lane import Lane


class BrokenPinError(Exception):
    def __init__(self, operation: Operation, reason: str) -> None:
        super().__init__(f"{operation.name} cannot keep its pinned start: {reason}")
        self.operation = operation


def place_blocks(
    lane: Lane, flowing: Iterable[Block], ready: Callable[[Operation], int], floor: Callable[[Operation], int]
) -> Iterator[tuple[Operation, Placement]]:
    """`flowing` is the machine's other work. Nothing of an operation begins before its `floor`."""
    others = sorted([*flowing, *lane.busy], key=lambda one: one.end)
    ends = [other.end for other in others]
    unreported_ends = list(
        accumulate((0 if other.operation.reported else other.end for other in others), max, initial=0)
    )
    for block in lane.blocks:
        operation = block.operation
        takes_time = operation.durations[block.machine] > 0
        before = bisect_right(ends, _latest_start(block)) if takes_time else 0
        previous = next((other for other in others[max(before - 2, 0) : before][::-1] if other is not block), None)
        free, last = (previous.end, previous.operation) if previous else (0, None)
        if operation.reported:
            held = _as_held(block, unreported_ends[before])
            yield operation, held or _reported(lane, block, ready(operation), free, last)
        elif takes_time:
            yield operation, _pinned(lane, block, others[before:], max(free, floor(operation)), last)
        else:
            yield operation, Placement(block.machine, block.start, block.start, block.end)


def _latest_start(block: Block) -> int:
    reports = block.operation.reports
    is_end_alone = block.guess is not None and reports is not None and not reports.progress
    return max(block.start, block.end - 1) if is_end_alone else block.start


def _may_start_at(block: Block, start: int) -> bool:
    return start == block.start or (block.guess is not None and start <= _latest_start(block))


def _as_held(block: Block, free: int) -> Placement | None:
    """It may overlap other reported work, but none that is only assumed."""
    held = block.operation.held
    holds = held and held.machine == block.machine and free <= held.setup_start and _may_start_at(block, held.start)
    return held._replace(end=block.end) if held and holds else None


def _reported(lane: Lane, block: Block, ready: int, free: int, last: Operation | None) -> Placement:
    """It began as planned, changeover and all, unless that cannot be true."""
    operation, machine = block.operation, block.machine
    ready = max(ready, booked_start(operation, machine))
    if operation.durations[machine]:
        planned = lane.earliest(
            operation, ready, max(free, operation.booking.not_before if operation.booking else 0), last
        )
    else:
        planned = Placement(machine, ready, ready, ready)
    if _may_start_at(block, planned.start):
        return planned._replace(end=block.end)
    start = block.start if block.guess is None else max(block.guess, free)
    return Placement(machine, start, start, block.end)


def _pinned(lane: Lane, block: Block, ending_later: list[Block], free: int, last: Operation | None) -> Placement:
    operation, held = block.operation, block.operation.held
    for other in ending_later:
        is_later_pin = other.operation.has_pinned_start and other.start > block.start
        if other is not block and other.start < block.end and not is_later_pin:
            raise BrokenPinError(operation, f"{other.operation.name} is in its way on machine {block.machine}")
    if (
        held
        and held.start == block.start
        and free <= held.setup_start
        and lane.shifts(operation).run.worked(held.start, held.start + 1)
    ):
        return held._replace(end=block.end)
    place = lane.earliest(operation, block.start, free, last)
    if (
        place.start != block.start
        or lane.shifts(operation).planned_run.after(place.start, operation.durations[block.machine]) >= FOREVER
    ):
        raise BrokenPinError(operation, f"machine {block.machine} is not free and open then")
    return place
