"""The starts that no choice at a machine may put off."""

from collections.abc import Iterator
from typing import NamedTuple

from app.messages.message import Message
from app.messages.reasons import Why
from app.shop.model.routings.longest_waits import longest_waits
from app.shop.model.work import Operation
from app.shop.planning.terms import seconds_of
from app.shop.requests.bodies import RunTerms
from app.shop.timing.edits import after_open_time
from app.shop.timing.readiness import Readiness


class Commitment(NamedTuple):
    free_by: int  # Its machine must be free for it by then.
    reason: Message
    is_frozen: bool = False  # It stays on its machine, and nothing goes before it.


def commitments_in(readiness: Readiness, request: RunTerms) -> dict[Operation, Commitment]:
    """Returns them for the planned work that nobody has reported to have begun."""
    found = [*_for_waits(readiness), *_for_pins(readiness), *_for_frozen_work(readiness, request)]
    return dict(sorted(found, key=lambda one: -one[1].free_by))  # Of several for one step, the earliest stays.


def _is_to_start(readiness: Readiness, step: Operation) -> bool:
    return not step.reported and not readiness.shop.has_ended(step, step.placement)


def _for_waits(readiness: Readiness) -> Iterator[tuple[Operation, Commitment]]:
    """A wait binds once its first step has begun, and until it has run out."""
    shop = readiness.shop
    for earlier, later, length in longest_waits(shop):
        place = later.placement
        if place and earlier.placement and earlier in readiness.has_begun and _is_to_start(readiness, later):
            runs_out = earlier.placement.end + length
            if runs_out >= shop.clock and not later.stints:
                free_by = place.setup_start - max(place.start - runs_out, 0)
                yield later, Commitment(free_by, Why.WAIT_RUNS_OUT(job=later.job, until=shop.units.stamp(runs_out)))


def _for_pins(readiness: Readiness) -> Iterator[tuple[Operation, Commitment]]:
    """A pinned start also needs all that it waits for to keep its time."""
    pinned_order: dict[Operation, str] = {}
    for step, awaited in reversed(readiness.waits_for.items()):
        if (step.has_pinned_start or step in pinned_order) and step.placement and _is_to_start(readiness, step):
            order = step.job if step.has_pinned_start else pinned_order[step]
            pinned_order |= dict.fromkeys(awaited, order)
            yield step, Commitment(step.placement.setup_start, Why.PINNED(job=step.job, pinned=order))


def _for_frozen_work(readiness: Readiness, request: RunTerms) -> Iterator[tuple[Operation, Commitment]]:
    shop = readiness.shop
    open_time = seconds_of(shop, request, "frozen")
    if not open_time:
        return
    frozen_until = dict(zip(shop.machines, after_open_time(shop, open_time).tolist(), strict=True))
    for step in readiness.waits_for:
        place = step.placement
        if place and place.start < frozen_until[place.machine] and _is_to_start(readiness, step):
            yield step, Commitment(min(place.setup_start, shop.clock) - 1, Why.FROZEN(job=step.job), is_frozen=True)
