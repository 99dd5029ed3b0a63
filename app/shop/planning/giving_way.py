"""Planned work gives up a material of which no more will come, if a more urgent order would go without."""

from collections.abc import Set

from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import urgency
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.planning.frozen import left_alone, with_all_ahead
from app.shop.requests.bodies import RunTerms
from app.shop.timing.situation import Situation


def after_giving_way(shop: Shop, request: RunTerms) -> Shop:
    """Returns the shop itself, or a copy in which that work has no place. The search cannot leave work out."""
    losers = _giving_way(shop, request) if _runs_out(shop) else set()
    if not losers:
        return shop
    trial = _without_places(shop, losers)
    blocked = Situation(trial).blocked
    # What is served after all keeps its place, so that moving it counts as an edit.
    unserved = {step for step, copied in zip(shop.operations(), trial.operations(), strict=True) if copied in blocked}
    return trial if losers <= unserved else _without_places(shop, losers & unserved)


def _without_places(shop: Shop, steps: Set[Operation]) -> Shop:
    copy = shop.copy()
    for step, copied in zip(shop.operations(), copy.operations(), strict=True):
        if step in steps:
            copied.placement = None
    return copy


def _runs_out(shop: Shop) -> bool:
    accounts = Ledger(shop).accounts
    return any(one.shortfall and shop.materials[name].time_to_buy is None for name, one in accounts.items())


def _giving_way(shop: Shop, request: RunTerms) -> set[Operation]:
    situation = Situation(shop)
    pinned = [step for step in situation.operations if step.pin and step.placement]
    fixed = left_alone(situation, request) | with_all_ahead(situation, pinned)
    rationing = situation.availability.rationing(place_of=lambda step: step.placement if step in fixed else None)
    served_now = _served(shop, situation.blocked)
    served_then = _served(shop, rationing.unserved)
    most_urgent = min(map(urgency, served_then - served_now), default=None)
    losing = served_now - served_then
    if most_urgent is None or any(urgency(job) <= most_urgent for job in losing):
        return set()
    if any(job.makes for job in losing):  # Other planned work may count on its pieces.
        return set()
    return {step for step in rationing.unserved if step.placement}


def _served(shop: Shop, blocked: Set[Operation]) -> set[Job]:
    return {job for job in shop.jobs.values() if blocked.isdisjoint(job.operations)}
