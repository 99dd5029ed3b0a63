"""Gives a machine's blocks their changeovers, and a start to those that lack one. No other work depends on this."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from app.shop.model.staffing import occupation
from app.shop.model.work import Operation, Placement, instant
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.network import Network
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.fixed.blocks import Block, booked_start


class _Before(NamedTuple):
    """What a machine has done before a block."""

    free: int = 0  # The block's changeover may begin then.
    last: Operation | None = None  # It is from this operation's family.


def with_starts(
    network: Network, blocks: Iterable[Block], obstacles: Iterable[Block], flowing: Iterable[Operation]
) -> Iterator[tuple[Operation, Placement]]:
    """Yields the whole place of each of these blocks of one machine. The `obstacles` and `flowing` are all its work."""
    neighbours = sorted([*_as_blocks(flowing), *obstacles], key=lambda block: block.end)
    ends = [block.end for block in neighbours]
    assumed_ends = list(accumulate((0 if block.is_fact else block.end for block in neighbours), max, initial=0))
    for block in blocks:
        ended_before = bisect_right(ends, _latest_start(block)) if block.takes_turn else 0
        before = _list_before(block, neighbours[max(ended_before - 2, 0) : ended_before])
        if block.is_fact:
            place = _as_held(block, assumed_ends[ended_before]) or _as_reported(network, block, before)
        elif block.operation.durations[block.machine]:
            _require_room(block, neighbours[ended_before:])
            place = _as_pinned(network, block, before)
        else:
            place = block.run
        yield block.operation, place


def _as_blocks(flowing: Iterable[Operation]) -> Iterator[Block]:
    for operation in flowing:
        place = occupation(operation, operation.placement)
        if place and operation.occupies(place):
            yield Block(operation, place.machine, place.setup_start, place.end, is_fact=False)


def _list_before(block: Block, last_to_end: list[Block]) -> _Before:
    """A block with no length may be among the last two to end by its own start."""
    for other in reversed(last_to_end):
        if other is not block:
            return _Before(other.end, other.operation)
    return _Before()


def _latest_start(block: Block) -> int:
    return block.start if block.latest_start is None else block.latest_start


def _may_start_at(block: Block, start: int) -> bool:
    return start == block.start or (block.guess is not None and start <= _latest_start(block))


def _as_held(block: Block, assumed_work_ends: int) -> Placement | None:
    """Returns the place that a decision found it in. It may overlap other reported work, but none that is assumed."""
    held = block.operation.held
    if not held or block.operation.stints or held.machine != block.machine or held.setup_start < assumed_work_ends:
        return None
    return held._replace(end=block.end) if _may_start_at(block, held.start) else None


def _first_place(network: Network, block: Block, ready: int, free: int, before: _Before) -> Placement:
    place = network.earliest(block.operation, block.machine, ready, free, before.last)
    machine = network.shop.machines[block.machine]
    if machine.is_set_up_as_said(before.free) and machine.set_up_at <= place.setup_start:
        return network.earliest(block.operation, block.machine, ready, max(free, machine.set_up_at), None)
    return place


def _as_reported(network: Network, block: Block, before: _Before) -> Placement:
    """Reported work began as planned, changeover and all, unless that cannot be true."""
    operation = block.operation
    machine = block.machine
    if operation.stints:  # It went on where it had left off.
        return block.run
    released = network.shop.jobs[operation.job].release_of(operation)
    not_before = operation.booking.not_before if operation.booking else 0
    booked = not_before if operation.awaits else booked_start(operation, machine)
    ready = max(network.parts_there(operation, machine), released, booked)
    if block.takes_turn:
        planned = _first_place(network, block, ready, max(before.free, not_before), before)
    else:
        planned = instant(machine, ready)
    if _may_start_at(block, planned.start):
        return planned._replace(end=block.end)
    start = block.start if block.guess is None else max(block.guess, before.free)
    return Placement(machine, start, start, block.end)


def _require_room(pinned: Block, ending_later: list[Block]) -> None:
    """Of two pins that overlap, the later one gives way."""
    for other in ending_later:
        is_later_pin = other.operation.has_pinned_start and not other.is_fact and other.start > pinned.start
        if other is not pinned and other.start < pinned.end and not is_later_pin:
            raise BrokenPinError(pinned.operation, f"{other.operation.name} is in its way on machine {pinned.machine}")


def _as_pinned(network: Network, block: Block, before: _Before) -> Placement:
    operation = block.operation
    machine = block.machine
    held = operation.held
    free = max(before.free, network.not_before(operation, machine))
    is_open_then = network.hours_of(operation, machine).from_start(block.start).worked(block.start, block.start + 1)
    if held and held.start == block.start and free <= held.setup_start and is_open_then:
        return held._replace(end=block.end)
    place = _first_place(network, block, block.start, free, before)
    foreseen = network.staffing.hours(operation, machine, network.foreseen_hours[machine])
    if place.start != block.start or foreseen.end(block.start, operation.open_durations[machine]) >= FOREVER:
        raise BrokenPinError(operation, f"machine {machine} is not free and open then")
    return place._replace(end=block.end)
