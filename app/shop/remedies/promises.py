"""The dates that can be promised for orders that stay late."""

from collections.abc import Mapping, Sequence, Set

from app.shop.model.shop import Shop
from app.shop.planning.forecast.outlook import current_outlook
from app.shop.remedies.shapes import Promise
from app.shop.requests.bodies import RunTerms
from app.shop.timing.retire import as_planned, last_end
from app.shop.views.reasons import Reasons


def dates_to_promise(planned: Shop, request: RunTerms, names: Sequence[str]) -> dict[str, int]:
    """A shop that plans for `delivery` promises the safe end, and any other the planned one."""
    dates = {name: last_end(planned.jobs[name]) for name in names}
    if request.objective == "delivery":
        outlooks = current_outlook(planned, request.variation)
        dates |= {name: max(dates[name], outlooks[name].safe_end) for name in names if name in outlooks}
    return dates


def promises_for(planned: Shop, dates: Mapping[str, int], savable: Set[str]) -> list[Promise]:
    shop = as_planned(planned)
    reasons = Reasons(shop, [step.placement for step in shop.operations()])
    return [
        Promise(
            job=name,
            due=shop.units.stamp(date),
            can_be_saved=name in savable,
            reason=reasons.of(shop.jobs[name]),
        )
        for name, date in dates.items()
    ]
