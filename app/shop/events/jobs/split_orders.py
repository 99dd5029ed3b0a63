"""The ERP knows nothing of a split. So what its list says of the one order is shared out among the parts."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from app.messages.message import Warnings
from app.messages.warnings import Warn
from app.shop.model.materials.flows import in_units, rounded_down
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.bodies import ListedJob, OperationRequest, StepName
from app.shop.requests.routing.step_order import replaces_the_step_before
from app.shop.requests.under_way.statuses import status_of
from app.shop.timing.retire import last_end

Progress = dict[str, Any]  # The fields `status` and `quantity_done` of a step.
NOTHING_SAID: Progress = {"status": None, "quantity_done": None}
SIZE_DECIMALS = 6
LEAST_SIZE = 10**-SIZE_DECIMALS


def share_of_size(size: float | None, pieces: float, all_pieces: float) -> float | None:
    """A step's size in an oven is given for the whole order, and goes with its pieces."""
    return None if size is None or not all_pieces else max(round(size * pieces / all_pieces, SIZE_DECIMALS), LEAST_SIZE)


def share_of_material(quantity: float, pieces: float, all_pieces: float) -> float:
    """So does a quantity that a step uses, unless it is given for each piece."""
    return in_units(rounded_down(quantity * pieces / all_pieces)) if all_pieces else quantity


def detach_listed_parts(shop: Shop, requests: Sequence[ListedJob]) -> None:
    """A part that the list names is known to the ERP, and so is an ordinary order from now on."""
    for request in requests:
        if job := shop.jobs.get(request.id):
            job.split_from = None


class SplitOrders:
    """The parts that a list does not name, of the orders that it does."""

    def __init__(self, shop: Shop, requests: Sequence[ListedJob], warnings: Warnings) -> None:
        self._shop = shop
        self._warnings = warnings
        self._parts: dict[str, list[Job]] = defaultdict(list)
        named = {request.id for request in requests}
        for job in shop.jobs.values():
            if job.id not in named and job.split_from in named and job.split_from in shop.jobs and not job.cancelled:
                self._parts[job.split_from].append(job)

    def entries_for(self, request: ListedJob) -> list[ListedJob]:
        """Returns what the list would say of that order and of each of its parts, if it knew them."""
        if not self._parts:
            return [request]
        request = self._waiting_for_parts(request)
        if request.id not in self._parts:
            return [request]
        order = self._shop.jobs[request.id]
        if request.routings:  # It has stayed on one since it was split.
            request = request.model_copy(update={"operations": request.steps_of(order.routing), "routings": None})
        lots = [order, *self._parts[order.id]]
        progress = {step.id: self._progress(lots, step) for step in request.operations or ()}
        pieces = {lot: lot.quantity for lot in lots}
        if request.names("quantity"):
            taker = self._first_open(lots)
            pieces[taker] = self._left_for(taker, lots, request.quantity)
        all_pieces = sum(count or 0 for count in pieces.values())
        entries = []
        for lot in lots:
            fields: dict[str, Any] = {"id": lot.id}
            if request.names("quantity"):
                fields["quantity"] = pieces[lot]
            if request.operations:
                steps = [
                    _sized(step, pieces[lot] or 0, all_pieces) for step in _routing_of(lot, lots, request.operations)
                ]
                fields["operations"] = [step.model_copy(update=progress[step.id][lot]) for step in steps] or None
            entries.append(request.model_copy(update=fields))
        return entries

    def _first_open(self, lots: Sequence[Job]) -> Job:
        """If none is, it is the one that the list is about to reopen, and failing that the order itself."""
        open_lots = [lot for lot in lots if not self._shop.has_finished(lot)]
        in_doubt = [lot for lot in lots if not lot.is_known_finished or lot.unlisted_at is not None]
        return open_lots[0] if open_lots else max(in_doubt, key=last_end, default=lots[0])

    def _left_for(self, taker: Job, lots: Sequence[Job], listed: float | None) -> float | None:
        """Any change of the quantity falls to the first lot that is still open. The others keep their pieces."""
        in_others = sum(lot.quantity or 0 for lot in lots if lot is not taker)
        if listed is not None and listed > in_others:
            return listed - in_others
        self._warnings.add(Warn.TOO_FEW_FOR_PARTS(job=taker.order, pieces=in_others))
        return taker.quantity

    def _waiting_for_parts(self, request: ListedJob) -> ListedJob:
        fields: dict[str, Any] = {}
        if request.after:
            parts = [part.id for name in request.after for part in self._parts.get(name, ())]
            fields["after"] = [*request.after, *parts]
        if request.operations:
            fields["operations"] = [_waiting_for(step, self._twins_awaited_by(step)) for step in request.operations]
        return request.model_copy(update=fields)

    def _twins_awaited_by(self, step: OperationRequest) -> list[StepName]:
        return [
            StepName(job=part.id, operation=awaited.operation)
            for awaited in step.after or ()
            if isinstance(awaited, StepName)
            for part in self._parts.get(awaited.job, ())
            if any(awaited.operation in {None, twin.id} for twin in part.operations)
        ]

    def _progress(self, lots: Sequence[Job], request: OperationRequest) -> dict[Job, Progress]:
        """A step that is listed as open or done is so in every lot. One that is running need run in only one."""
        status = status_of(request, sum(lot.quantity or 0 for lot in lots))
        steps = {lot: step for lot in lots for step in lot.operations if step.id == request.id}
        if status != "running" or not steps:
            return {lot: NOTHING_SAID | {"status": status} for lot in lots}
        running = self._likeliest_running(steps)
        progress = dict.fromkeys(lots, NOTHING_SAID)
        ended = [lot for lot in lots if lot not in running and (lot not in steps or self._has_ended(steps[lot]))]
        made = max((request.quantity_done or 0) - sum(lot.quantity or 0 for lot in ended), 0)
        to_make = sum(lot.quantity or 0 for lot in running)
        for lot in running:
            share = made * (lot.quantity or 0) / to_make if to_make else 0
            progress[lot] = {"status": "running", "quantity_done": share or None}
        return progress

    def _likeliest_running(self, steps: dict[Job, Operation]) -> list[Job]:
        """Returns the lots that run by the plan, or else the one that is next, or else the one that was last."""
        by_start = sorted(steps, key=lambda lot: _start_of(steps[lot]))
        unfinished = [lot for lot in by_start if not self._has_ended(steps[lot])]
        begun = [lot for lot in unfinished if steps[lot].reported or _start_of(steps[lot]) < self._shop.clock]
        return begun or unfinished[:1] or by_start[-1:]

    def _has_ended(self, step: Operation) -> bool:
        return self._shop.has_ended(step, step.placement)


def _start_of(step: Operation) -> int:
    place = step.stints[0] if step.stints else step.last_place
    return place.start if place else FOREVER


def _sized(step: OperationRequest, pieces: float, all_pieces: float) -> OperationRequest:
    shares: dict[str, Any] = {}
    if step.size:
        shares["size"] = share_of_size(step.size, pieces, all_pieces)
    if step.uses:
        shares["uses"] = [
            use.model_copy(update={"quantity": share_of_material(use.quantity or 0, pieces, all_pieces)})
            for use in step.uses
        ]
    return step.model_copy(update=shares) if shares else step


def _waiting_for(step: OperationRequest, more: Sequence[StepName]) -> OperationRequest:
    return step.model_copy(update={"after": [*(step.after or ()), *more]}) if more else step


def _routing_of(lot: Job, lots: Sequence[Job], listed: Sequence[OperationRequest]) -> list[OperationRequest]:
    """A part lacks the steps that had ended before it was split off, and waits for them in the lot that it left."""
    own = {step.id: step for step in lot.operations}
    lacking = {step.id for step in lots[0].operations} - own.keys()
    names = {other.id for other in lots}
    routing = []
    for step in (step for step in listed if step.id not in lacking):
        if step.after is None:
            routing.append(step)
            continue
        links = (own[step.id].links or NO_LINKS).after if step.id in own else ()
        ties = [StepName(job=job, operation=name) for job, name in links if job in names]
        after = [one for one in step.after if not isinstance(one, str) or one not in lacking]
        is_parallel = replaces_the_step_before(lot.order, step)
        routing.append(step.model_copy(update={"after": [*after, *ties], "parallel": is_parallel}))
    return routing
