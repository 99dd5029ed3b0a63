"""Solving without a server or a database."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter

from app.messages.message import Message
from app.shop.events.apply import apply
from app.shop.events.base import Event
from app.shop.model.shop import Shop
from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.alternatives import Choice, Rescheduling
from app.shop.requests.bodies import RunTerms, ShopRequest, SolveRequest
from app.shop.requests.defaults import with_defaults
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned
from app.shop.timing.risk.experience import learn

_SOLVE = TypeAdapter(SolveRequest)


def answer(
    request: ShopRequest,
    events: Sequence[Event],
    overrides: Mapping[str, Any],
    now: int,
    solve: Callable[[Rescheduling], Choice],
) -> tuple[Shop, RunTerms, Choice, list[Message]]:
    """Plans the shop if it has no schedule, applies the events in order, and solves what results."""

    def settings(given: SolveRequest | None) -> RunTerms:
        return with_defaults(floor.shop, parse(_SOLVE, {**(given or request.solve).named(), **overrides}).named())

    floor = Floor(new_shop(request, now))
    if events and request.schedule is None:
        first = solve(Rescheduling(floor.shop, settings(None)))
        adopt(floor, plan_of(floor.shop, first.alternatives[-1]))
    floor.slide()
    warnings = [warning for event in events for warning in apply(floor, event, now).warnings]
    shop, last = as_planned(floor.shop), settings(events[-1].solve if events else None)
    choice = solve(Rescheduling(shop, last, learn(floor.shop, last.variation)))
    return shop, last, choice, [*warnings, *choice.warnings]
