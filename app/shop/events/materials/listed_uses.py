"""The ERP's bills of material for its open orders, where they come apart from the list of those orders."""

from collections import defaultdict
from collections.abc import Sequence

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.jobs.leaving import require_few_ended
from app.shop.events.jobs.split_orders import share_of_material
from app.shop.model import limits
from app.shop.model.materials.flows import has_started, keep_what_it_took
from app.shop.model.materials.stored import Use
from app.shop.model.work import Job
from app.shop.requests.lookup import named_job, named_operation, require_material
from app.shop.requests.materials.bodies import ListedUse
from app.shop.requests.new_jobs import take_each
from app.shop.requests.routing.uses import require_no_circle, require_sound_uses, set_uses

Bills = dict[str, dict[str, list[Use]]]  # By order and step.


def take_uses(change: Change, requests: Sequence[ListedUse], drawn_up: int, *, is_confirmed: bool) -> None:
    """An open order that the list does not name uses nothing, unless its routing is newer than the list."""
    shop = change.shop
    bills = _bills_in(change, requests)
    jobs = [job for job in shop.jobs.values() if shop.is_open(job) and not _is_newer(job, drawn_up)]
    if not is_confirmed:
        with_bills = {job.order for job in jobs if any(step.uses for step in job.operations)}
        require_few_ended(len(with_bills - bills.keys()), len(with_bills), "bills of material", "/uses")
    all_pieces: dict[str, float] = defaultdict(float)
    for job in shop.jobs.values():
        all_pieces[job.order] += 0 if job.cancelled else job.quantity or 0
    for job in jobs:
        order = job.id if job.id in bills else job.order
        for step in job.operations:
            uses = tuple(bills.get(order, {}).get(step.id, ()))
            if order == job.order and job.quantity and all_pieces[order] != job.quantity:
                uses = tuple(_share_of(use, job.quantity, all_pieces[order]) for use in uses)
            if uses != step.uses:
                if has_started(shop, step):
                    keep_what_it_took(job, step)
                set_uses(step, uses)
        require_sound_uses(job, "/uses")
    require_no_circle(shop)


def _is_newer(job: Job, drawn_up: int) -> bool:
    return max(job.arrived or 0, job.decided_at.get("operations", 0)) > drawn_up


def _share_of(use: Use, pieces: float, all_pieces: float) -> Use:
    return use._replace(quantity=share_of_material(use.quantity, pieces, all_pieces))


def _bills_in(change: Change, requests: Sequence[ListedUse]) -> Bills:
    shop = change.shop
    bills: Bills = defaultdict(lambda: defaultdict(list))

    def take(request: ListedUse, place: str) -> None:
        step = named_operation(named_job(shop, request.job, f"{place}/job"), request.operation, f"{place}/operation")
        require_material(shop, request.material, step.name, f"{place}/material")
        uses = bills[step.job][step.id]
        if len(uses) == limits.USES:
            raise InvalidError.at(place, f"{step.name} may have {limits.USES:,} uses (the limit)")
        uses.append(Use(request.material, request.quantity or 0, request.per_unit))

    take_each(requests, "/uses", take, change.losses)
    return bills
