"""The shop begins or ceases to report its progress. What was assumed until then stays assumed, and in its place."""

from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.model.materials.flows import is_assumed_received, is_overdue
from app.shop.model.reports import Status, with_status
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.timing.retire import as_done


def set_progress(change: Change, *, is_reported: bool) -> None:
    shop = change.shop
    if is_reported == shop.progress_is_reported:
        return
    if is_reported:
        assumed = {step: place for step, place in change.past.items() if not step.reported_over and not step.slides}
        for step, place in assumed.items():
            keep_as_assumed(shop, step, place)
        running = [step.job for step, place in assumed.items() if not step.reported and place.end > shop.clock]
        if running:
            change.warnings.add(Warn.TAKEN_AS_STARTED(jobs=list(dict.fromkeys(running))))
    _keep_purchases_as_they_stand(shop)
    shop.progress_is_reported = is_reported
    change.floor.replan(change.past)


def keep_as_assumed(shop: Shop, step: Operation, place: Placement) -> None:
    if place.end <= shop.clock:
        status = as_done(step, place)._replace(is_assumed=True)
    elif step.reported:
        return
    else:
        status = Status(shop.clock, "running", min(place.start, shop.clock), place.machine, is_assumed=True)
    step.statuses = with_status(step.statuses, status)


def _keep_purchases_as_they_stand(shop: Shop) -> None:
    shop.purchases = {
        name: one._replace(is_overdue=is_overdue(shop, one), is_assumed=is_assumed_received(shop, one))
        for name, one in shop.purchases.items()
    }
