"""A shop's defaults: the fields of `solve` for every run that does not name them."""

from collections.abc import Mapping
from typing import Any

from app.shop.model.shop import Shop
from app.shop.requests.bodies import SOLVE_DURATIONS, SolveRequest


def set_defaults(shop: Shop, defaults: SolveRequest) -> None:
    """A bad duration is refused now, as it would fail every later event."""
    require_good_durations(shop, defaults, "defaults")
    shop.defaults = defaults.named()


def require_good_durations(shop: Shop, request: SolveRequest, field: str) -> None:
    for name in SOLVE_DURATIONS:
        shop.units.seconds(getattr(request, name) or 0, f"/{field}/{name}", name)


def with_defaults(shop: Shop, named: Mapping[str, Any]) -> SolveRequest:
    return SolveRequest.model_validate({**shop.defaults, **named})
