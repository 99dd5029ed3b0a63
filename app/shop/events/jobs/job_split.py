"""Some of an order's pieces become an order of their own, so that two machines can share a lot, or a few go ahead."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.events.jobs.revision import Revision
from app.shop.events.jobs.split_orders import share_of_material, share_of_size
from app.shop.events.operations.whole_load import tell_too
from app.shop.model.durations import Durations
from app.shop.model.materials.stored import Bill, Use
from app.shop.model.reports import Reports
from app.shop.model.routings.chances import passed_over
from app.shop.model.routings.stored import NO_LINKS, Template
from app.shop.model.routings.switching import stay_on_its_routing
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, times_of
from app.shop.requests.bodies import JobFields
from app.shop.requests.fields import Id, Quantity
from app.shop.requests.lookup import named_job, require_not_cancelled
from app.shop.requests.routing.uses import set_uses


class JobSplit(Event):
    type: Literal["job_split"]
    job: Id
    quantity: Quantity = Field(description="The pieces that leave it")
    new_job: Id

    def apply(self, change: Change) -> None:
        shop = change.shop
        job = named_job(shop, self.job, "/job")
        steps = [step for step in job.operations if not shop.has_ended(step, step.placement)]
        self._require_work(job, steps)
        kept = self._pieces_kept(job, steps)
        self._require_free_id(shop)

        job.note_decision(["quantity"], change.known_at)
        stay_on_its_routing(job)
        sizes = {step: share_of_size(step.size, self.quantity, kept + self.quantity) for step in steps}
        for step in job.operations:
            step.size = share_of_size(step.size, kept, kept + self.quantity)
        _shrink(change, job, kept)
        revision = Revision(change)
        part = _part_of(job, sizes, self.new_job, self.quantity, revision.reader.durations)
        _share_out_uses(job, part, kept)
        _share_out_unlikely_steps(job, part, kept)
        _leave_in_running_loads(change, job, part)
        _let_followers_wait(shop, job, part, change.has_begun)
        revision.add(part)
        revision.finish()

        if without_rate := [step.id for step in steps if _lacks_a_rate(step)]:
            change.warnings.add(Warn.SPLIT_WITHOUT_RATE(operations=without_rate))

    def _require_work(self, job: Job, steps: Sequence[Operation]) -> None:
        require_not_cancelled(job, "/job")
        if not steps:
            raise InvalidError.at(
                "/job", f"job {job.id} has finished, so there is nothing left to split", "job_finished", job=job.id
            )

    def _pieces_kept(self, job: Job, steps: Sequence[Operation]) -> float:
        if job.quantity is None:
            raise InvalidError.at("/job", f"job {job.id} needs a `quantity` to be split")
        pieces = job.quantity - job.lost
        if not 0 < self.quantity < pieces:
            detail = f"`quantity` must be more than 0 and less than the {pieces:g} pieces of job {job.id}"
            raise InvalidError.at("/quantity", detail, "split_out_of_range", pieces=pieces)
        for step in steps:
            untouched = pieces - pieces_made(step)
            if self.quantity > untouched:
                detail = f"{step.name} has only {max(untouched, 0):g} pieces left to make, so no more can be split off"
                raise InvalidError.at("/quantity", detail, "too_few_left", operation=step.id, pieces=max(untouched, 0))
        return job.quantity - self.quantity

    def _require_free_id(self, shop: Shop) -> None:
        if self.new_job in shop.jobs and not shop.jobs[self.new_job].is_gone:
            raise InvalidError.at("/new_job", f"there is already a job {self.new_job}", "job_exists", job=self.new_job)

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "quantity": self.quantity, "new_job": self.new_job}

    def named_jobs(self) -> Sequence[str]:
        """A finished job keeps its id."""
        return [self.job, self.new_job]


def _shrink(change: Change, job: Job, quantity: float) -> None:
    """The schedule is worked out at once, so that the part can use the time that this frees."""
    revision = Revision(change)
    revision.revise(job, JobFields(quantity=quantity), "")
    revision.finish()
    change.floor.replan(change.past)


def pieces_made(step: Operation) -> float:
    """Returns the last count, by a report or by a list."""
    counts = [*(step.reports.in_order() if step.reports else ()), *step.statuses]
    by_time = sorted((one.at, one.quantity_done) for one in counts if one.quantity_done is not None)
    return by_time[-1][1] if by_time else 0


def _lacks_a_rate(step: Operation) -> bool:
    """The time of a subcontractor or an oven seldom depends on the pieces, so that is not worth a warning."""
    return times_of(step).per_unit is None and any(map(step.queues_at, step.durations)) and not step.may_use_an_oven


def _part_of(
    job: Job, sizes: Mapping[Operation, float | None], name: str, quantity: float, durations: Durations
) -> Job:
    """It has the order's terms, and also its arrival and its quoted date. `sizes` has each step that it shares."""
    part = replace(job, id=name, operations=[], quantity=quantity, split_from=job.order)
    shared = {step.id for step in sizes}
    for step, size in sizes.items():
        after = tuple(earlier for earlier in step.after if earlier in shared)
        copy = Operation(name, step.id, {}, after, step.family, step.pausable, links=step.links, details=step.details)
        copy.size = size
        copy.chance = step.chance
        copy.after_in_full = step.after_in_full
        copy.attributes = step.attributes
        copy.awaits = step.awaits
        # Its pieces have been through the order's steps that have ended, and still owe those a wait or a transport.
        ended = [(job.id, earlier) for earlier in step.after if earlier not in shared]
        copy.change_links(after=(*(step.links or NO_LINKS).after, *ended))
        durations.give(copy, times_of(step), quantity)
        part.operations.append(copy)
    return part


def _share_out_uses(job: Job, part: Job, kept: float) -> None:
    """A step that has started took the materials for all the pieces, so the part's copy of it takes none."""
    copies = {copy.id: copy for copy in part.operations}
    all_pieces = kept + (part.quantity or 0)

    def share(step: Operation, pieces: float) -> tuple[Use, ...]:
        return tuple(use._replace(quantity=share_of_material(use.quantity, pieces, all_pieces)) for use in step.uses)

    for step in job.operations:
        if step.bill and step.id in copies:
            copies[step.id].bill = Bill(share(step, part.quantity or 0), None if step.bill.taken is None else ())
        set_uses(step, share(step, kept))


def _share_out_unlikely_steps(job: Job, part: Job, kept: float) -> None:
    """Each lot may still turn out to need them, unless a step that the part lacks has come after them."""
    all_pieces = kept + (part.quantity or 0)

    def share(step: Template, pieces: float) -> Template:
        uses = tuple(use._replace(quantity=share_of_material(use.quantity, pieces, all_pieces)) for use in step.uses)
        return step._replace(uses=uses, size=share_of_size(step.size, pieces, all_pieces))

    passed = passed_over(job, {step.id for step in job.operations} - {step.id for step in part.operations})
    part.left_out = tuple(share(step, part.quantity or 0) for step in job.left_out if step.id not in passed)
    job.left_out = tuple(share(step, kept) for step in job.left_out)


def _leave_in_running_loads(change: Change, job: Job, part: Job) -> None:
    """Pieces that are in an oven do not come out because they have another name."""
    steps = {step.id: step for step in job.operations}
    for copy in part.operations:
        step = steps[copy.id]
        place = step.last_place
        if not place or not change.is_under_way(step) or not step.is_in_oven(place.machine):
            continue
        machines = [run.machine for run in (*step.stints, place)]
        copy.durations = {**copy.durations, **{machine: step.durations[machine] for machine in machines}}
        copy.conditions = {**(copy.conditions or {}), **{machine: step.conditions_on(machine) for machine in machines}}
        copy.booking = step.booking
        copy.booked_for_pause = step.booked_for_pause
        copy.held = step.held
        copy.statuses = tuple(status._replace(quantity_done=None) for status in step.statuses)
        tell_too(copy, Reports(), step.reports or Reports())
        copy.placement = step.placement
        copy.stints = step.stints
        copy.rest = step.rest
        if step in change.past:
            change.past[copy] = change.past[step]


def _let_followers_wait(shop: Shop, job: Job, part: Job, has_begun: Collection[Operation]) -> None:
    """What waited for the whole waits for both, unless it has begun on the first pieces."""
    shared = {None, *(step.id for step in part.operations)}
    for follower in shop.jobs.values():
        if job.id in follower.after and not any(step in has_begun for step in follower.first_steps):
            follower.after = (*follower.after, part.id)
        for step in follower.operations:
            if step.links and step not in has_begun:
                more = [(part.id, name) for order, name in step.links.after if order == job.id and name in shared]
                step.change_links(after=(*step.links.after, *more))
