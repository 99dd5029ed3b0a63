"""The dates that can be promised for orders that stay late."""

from collections.abc import Sequence, Set

from app.shop.model.shop import Shop
from app.shop.planning.forecast.outlook import Forecast
from app.shop.remedies.sandbox import Sandbox, Trial
from app.shop.remedies.shapes import Promise
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import learn
from app.shop.timing.situation import Situation
from app.shop.views.reasons import Reasons


def promises_for(whole: Shop, sandbox: Sandbox, trial: Trial, names: Sequence[str], savable: Set[str]) -> list[Promise]:
    """A shop that plans for `delivery` promises the safe end, and any other the planned one."""
    shop = sandbox.shop
    request = sandbox.effort.request
    dates = dict(trial.ends)
    if request.objective == "delivery":
        situation = Situation(shop)
        experience = learn(whole, request.variation)
        outlooks = Forecast(situation, experience, Costs(situation, experience)).of(trial.table).outlooks
        dates |= {name: max(dates[name], outlooks[name].safe_end) for name in names if name in outlooks}
    reasons = Reasons(shop, trial.table.placements(shop))
    return [
        Promise(
            job=name,
            due=shop.units.stamp(dates[name]),
            can_be_saved=name in savable,
            reason=reasons.of(shop.jobs[name]),
        )
        for name in names
    ]
