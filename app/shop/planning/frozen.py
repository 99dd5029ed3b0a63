"""The work that a run leaves alone."""

from itertools import pairwise

from app.shop.model.links import precedence
from app.shop.model.materials.flows import has_started
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.ovens import current_mates
from app.shop.model.work import Operation
from app.shop.planning.terms import frozen_until, seconds_of
from app.shop.requests.bodies import RunTerms
from app.shop.timing.edits import after_open_time
from app.shop.timing.situation import Situation


def left_alone(situation: Situation, request: RunTerms) -> set[Operation]:
    """Returns what will have begun by the time that a planner has chosen, and what `frozen` holds."""
    found = situation.begun_by(frozen_until(situation.shop, request))
    open_time = seconds_of(situation.shop, request, "frozen")
    soon = _starting_within(situation, open_time) if open_time else []
    # The search would not know that work which it leaves alone counts on what another order makes.
    takers = [step for step in found if step.bill and not has_started(situation.shop, step)]
    return found | with_all_ahead(situation, [*soon, *takers]) if soon or takers else found


def _starting_within(situation: Situation, open_time: int) -> list[Operation]:
    current = situation.current
    is_soon = current.placed & (current.start < after_open_time(situation.shop, open_time)[current.machine])
    return [operation for operation, soon in zip(situation.operations, is_soon.tolist(), strict=True) if soon]


def with_all_ahead(situation: Situation, waiting: list[Operation]) -> set[Operation]:
    """Adds what is ahead of these in a routing or a list, and the orders whose pieces they get."""
    shop = situation.shop
    ahead = {operation: list(awaited) for operation, awaited in precedence(shop).items()}
    for work in shop.work_by_machine().values():
        for (earlier, _), (later, _) in pairwise(work):
            ahead[later].append(earlier)
    for operation, load in current_mates(shop).items():
        ahead[operation] += load
    for operation, pegs in Pegging(Ledger(shop)).of_step.items():
        makers = {peg.lot.name for peg in pegs if peg.lot and peg.lot.kind == "job"}
        ahead[operation] += [step for name in makers if name for step in shop.jobs[name].operations]
    found = set(waiting)
    while waiting:
        others = [other for other in ahead[waiting.pop()] if other.placement and other not in found]
        found.update(others)
        waiting += others
    return found
