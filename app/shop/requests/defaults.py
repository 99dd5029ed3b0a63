"""A shop's defaults: the fields of `solve` for every run that does not name them."""

from collections.abc import Mapping
from typing import Any

from app.shop.model.shop import Shop
from app.shop.requests.bodies import SolveRequest


def set_defaults(shop: Shop, defaults: SolveRequest) -> None:
    """A bad duration is refused now, as it would fail every later event."""
    for name in ("tolerance", "decision_time"):
        shop.units.seconds(getattr(defaults, name) or 0, f"/defaults/{name}", name)
    shop.defaults = defaults.named()


def with_defaults(shop: Shop, named: Mapping[str, Any]) -> SolveRequest:
    return SolveRequest.model_validate({**shop.defaults, **named})
