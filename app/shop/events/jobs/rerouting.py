"""Gives a job a new routing, and says what becomes of the steps that have begun."""

import math
from collections.abc import Sequence

from app.errors import refuse_or_lose
from app.shop.events.base import Change
from app.shop.model.durations import Durations, Pace
from app.shop.model.materials.flows import has_started, keep_what_it_took
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.routings.whole import in_and_out_of_the_plan
from app.shop.model.units import whole_seconds
from app.shop.model.work import Job, Operation, times_of
from app.shop.requests.routing.reader import no_likely_step
from app.shop.requests.routing.step_order import in_working_order, merged_order
from app.shop.requests.routing.uses import set_uses
from app.shop.timing.pushing.past import take_back_starts
from app.shop.timing.pushing.slots import Slots


class Rerouting:
    """A step that is known to have begun cannot change, but for its waits. One that is only assumed to have can.

    A list is not as deliberate as a `job_change`: it changes no begun step, and is not refused for trying.
    """

    def __init__(self, change: Change, slots: Slots, durations: Durations, *, is_list: bool) -> None:
        self.change = change
        self.slots = slots
        self.durations = durations
        self.is_list = is_list
        self.has_begun = change.has_begun
        self.skipped: dict[str, None] = {}  # The jobs in which a difference was skipped.
        self.corrected: dict[str, None] = {}  # Those in which work that was assumed begun was changed.

    def reroute(self, job: Job, whole: Sequence[Operation], place: str) -> bool:
        """Gives it that whole routing. Returns whether that changed anything."""
        old_left_out = job.left_out
        wanted, left_out = in_and_out_of_the_plan(whole)
        is_changed = self._plan_with(job, wanted, place)
        if not job.operations:
            raise no_likely_step(job, place)
        job.left_out = tuple(one for one in left_out if all(step.id != one.id for step in job.operations))
        return is_changed or job.left_out != old_left_out

    def leave_its_routing(self, job: Job, place: str) -> bool:
        """Frees the places of all its steps, unless one is known to have begun. Returns whether it has."""
        begun = [step for step in job.operations if step in self.has_begun]
        for step in filter(self._is_known_begun, begun):
            return self.may_change(step, f"{place}/routing", f"its order stays on routing {job.routing}")
        if begun:
            self.corrected[job.id] = None
        self.take_back(begun)
        for step in job.operations:
            self.slots.forget(step)
        return True

    def _plan_with(self, job: Job, wanted: Sequence[Operation], place: str) -> bool:
        old_steps = list(job.operations)
        old_by_id = {step.id: step for step in old_steps}
        wanted_ids = {step.id for step in wanted}
        routing: dict[str, Operation] = {}
        is_changed = False
        for step in old_steps:
            if step.id not in wanted_ids and self._must_stay(step, place):
                routing[step.id] = step
            elif step.id not in wanted_ids:
                self.slots.forget(step)
        for new in wanted:
            step = routing[new.id] = old_by_id.get(new.id, new)
            if step is new:
                self.change.new_steps.add(step)
            else:
                is_changed |= self._revise(step, new, place)
        for step in routing.values():
            step.after = tuple(name for name in step.after if name in routing)
        job.operations = in_working_order(_in_old_places(routing, wanted_ids, old_steps), place)
        return is_changed or job.operations != old_steps

    def _must_stay(self, left_out: Operation, place: str) -> bool:
        """A list mostly holds only the open steps, so leaving out a begun one says nothing."""
        if left_out not in self.has_begun:
            return False
        return self.is_list or not self.may_change(left_out, f"{place}/operations", "it cannot be changed or left out")

    def _revise(self, step: Operation, new: Operation, place: str) -> bool:
        is_changed = _wait_of(step) != _wait_of(new) and self._revise_wait(step, _wait_of(new), place)
        # These change no time, so begun work takes them too.
        is_changed |= (step.details, step.chance) != (new.details, new.chance)
        step.details = new.details
        step.chance = new.chance
        step.after_in_full = new.after_in_full
        is_changed |= self._revise_uses(step, new)
        is_changed |= step.max_wait != new.max_wait  # It binds only what has yet to begin.
        step.change_links(max_wait=new.max_wait)
        new.change_links(wait=_wait_of(step))
        has_same_terms = _terms_of(step) == _terms_of(new)
        if has_same_terms and self._has_same_times(step, new):
            step.times = step.times or new.times  # Work from the first release learns its group.
            return is_changed
        if step.is_open_gate and new.awaits and set(step.after) == set(new.after):
            pass  # No machine is at work on it, so what is expected of it can be revised until it is passed.
        elif step in self.has_begun:
            if not self.may_change(step, f"{place}/operations", "it cannot be changed or left out"):
                return is_changed
            goes_on = has_same_terms and step.last_place is not None and step.last_place.machine in new.durations
            if not goes_on:
                self.take_back([step])
        step.durations = new.durations
        step.conditions = new.conditions
        step.days_as_time = new.days_as_time
        step.times = new.times
        step.lost_before = new.lost_before
        step.after = new.after
        step.awaits = new.awaits
        step.family = new.family
        step.attributes = new.attributes
        step.pausable = new.pausable
        step.size = new.size
        step.links = new.links
        return True

    def _revise_uses(self, step: Operation, new: Operation) -> bool:
        """Work that has started takes them too, but they change nothing of what it took."""
        shop = self.change.shop
        if step.uses == new.uses:
            return False
        if has_started(shop, step):
            keep_what_it_took(shop.jobs[step.job], step)
        set_uses(step, new.uses)
        return True

    def _revise_wait(self, step: Operation, wait: int, place: str) -> bool:
        """A wait can be revised until what follows has begun."""
        begun = [other for other in self.slots.flow.followers.get(step, ()) if other in self.has_begun]
        refusal = f"the `wait` of operation {step.id} before it cannot be changed"
        if not all(self.may_change(other, f"{place}/operations", refusal) for other in begun):
            return False
        if wait > _wait_of(step):
            self.take_back(begun)
        step.change_links(wait=wait)
        return True

    def may_change(self, begun: Operation, place: str, refusal: str) -> bool:
        """Returns whether this work may be changed after all. A `job_change` is refused if it may not."""
        if not self.is_list and not self._is_known_begun(begun):
            self.corrected[begun.job] = None
            return True
        if not self.is_list:
            refuse_or_lose(place, f"{begun.name} has begun, so {refusal}", self.change.losses)
        self.skipped[begun.job] = None
        return False

    def _is_known_begun(self, step: Operation) -> bool:
        """Returns whether a fact tells of it, or of anything that waits for it."""
        found = [step]
        seen = {step}
        for other in found:  # It grows meanwhile.
            if other.reported or other.stints:
                return True
            followers = [one for one in self.slots.flow.followers.get(other, ()) if one not in seen]
            seen.update(followers)
            found += followers
        return False

    def take_back(self, steps: Sequence[Operation]) -> None:
        """They were only assumed to have begun, and now have not."""
        shop = self.change.shop
        for step in take_back_starts(shop, steps, shop.clock):
            self.has_begun.discard(step)
            self.change.past.pop(step, None)

    def _has_same_times(self, old: Operation, new: Operation) -> bool:
        if old.times == new.times and (old.times or old.durations == new.durations):
            return True
        ours = self.durations.paces(times_of(old))
        theirs = self.durations.paces(times_of(new))
        return ours.keys() == theirs.keys() and all(_is_same_pace(ours[name], theirs[name]) for name in ours)


def _in_old_places(routing: dict[str, Operation], wanted: set[str], old_steps: list[Operation]) -> dict[str, Operation]:
    """Puts each step that stays, though it was left out, behind the one that it stood behind."""
    names = merged_order([name for name in routing if name in wanted], [step.id for step in old_steps], routing)
    return {name: routing[name] for name in names}


def _terms_of(step: Operation) -> object:
    return set(step.after), step.awaits, step.family, step.attributes, step.pausable, step.size, step.links


def _wait_of(step: Operation) -> int:
    return (step.links or NO_LINKS).wait


def _is_same_pace(one: Pace, other: Pace) -> bool:
    """They need only be as near as a number that has been through JSON and back."""
    is_same_rate = math.isclose(one.per_unit or 0, other.per_unit or 0)
    is_same_setup = whole_seconds(one.setup) == whole_seconds(other.setup)
    is_same_lot_time = whole_seconds(one.fixed) == whole_seconds(other.fixed)
    return is_same_rate and is_same_setup and is_same_lot_time and one.lead_days == other.lead_days
