"""Changes jobs that are in the shop, and finds a place for the steps that lack one."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from app.errors import InvalidError, listed
from app.shop.events.base import Change
from app.shop.model.durations import Pace, times_of
from app.shop.model.spans import FOREVER
from app.shop.model.units import whole_seconds
from app.shop.model.work import NO_LINKS, Job, Operation
from app.shop.requests.bodies import JobFields
from app.shop.requests.links import check_links
from app.shop.requests.new_jobs import check_size, set_fields
from app.shop.requests.routing import RoutingReader, in_working_order
from app.shop.timing.pushing.slots import Slots


class Revision:
    """Make it before the shop is changed, and `finish` it afterwards."""

    def __init__(self, change: Change, *, is_list: bool = False) -> None:
        """In a list, a step's omitted fields keep their values too, and a begun step's differences are skipped."""
        self.change, self.shop, self.is_list = change, change.shop, is_list
        self.has_begun, self.slots, self.reader = change.has_begun, Slots(change.floor.flow), RoutingReader(change.shop)
        self.revised: dict[Job, None] = {}
        self.skipped: dict[str, None] = {}

    def revise(self, job: Job, request: JobFields, place: str) -> bool:
        """Returns whether that changed anything."""
        old, steps = replace(job), {step.id: step for step in job.operations}
        set_fields(self.shop, job, request, place)
        if set(job.after) - set(old.after) and self._has_set_out(job):
            self._keep_order(job, old, place)
        is_rerouted = False
        if request.operations is not None:
            wanted = self.reader.read(job, request.operations, place, steps if self.is_list else None)
            is_rerouted = self._reroute(job, steps, wanted, place)
        elif request.names("operations") and not self.is_list:
            raise InvalidError.at(
                f"{place}/operations", f"job {job.id} cannot be without operations; cancel it instead"
            )
        if job.quantity != old.quantity:
            for step in job.operations:
                if step.times and step.times.per_unit is not None and not self.shop.has_ended(step, step.placement):
                    self._requantify(job, step, place)
        if job.hold != old.hold:
            self._change_hold(job)
        if is_rerouted or job.quantity != old.quantity or job.hold != old.hold:
            self.revised[job] = None
        return is_rerouted or job.terms() != old.terms()

    def _change_hold(self, job: Job) -> None:
        """Other work may have taken a held step's place, so when the hold ends it is booked anew, into a gap."""
        for step in job.operations:
            if job.hold and step.has_pinned_start and step not in self.change.past:
                released = f"the pin of {step.name} is released, as its order is on hold"
                self.change.warnings.add(released, kind="pin released")
                step.pin = None
            if not job.hold and not step.placement and not step.interrupted:
                step.booking = step.held = None

    def _has_set_out(self, job: Job) -> bool:
        """One of its first steps has begun, which are those that wait for the orders in its `after`."""
        return any(step in self.has_begun for step in job.operations if not step.after)

    def _reroute(self, job: Job, steps: Mapping[str, Operation], wanted: Sequence[Operation], place: str) -> bool:
        asked, before = {step.id: step for step in wanted}, list(job.operations)
        routing = {step.id: step for step in before if step in self.has_begun and step.id not in asked}
        routing |= {step.id: steps.get(step.id, step) for step in wanted}
        is_changed = False
        for name, step in routing.items():
            new = asked.get(name)
            if new is step:
                self.change.new_steps.add(step)
            elif new and self._is_same(step, new):
                step.times = step.times or new.times  # work from the first release learns its group
            elif step in self.has_begun:
                self._skip(step, routing, place)
            elif new:
                step.durations, step.times, step.after = new.durations, new.times, new.after
                step.lost_before = new.lost_before
                step.family, step.pausable, step.links, is_changed = new.family, new.pausable, new.links, True
        for step in before:
            if step.id not in routing:
                self.slots.forget(step)
        job.operations = in_working_order(routing, place)
        return is_changed or job.operations != before

    def _is_same(self, old: Operation, new: Operation) -> bool:
        if (set(old.after), old.family, old.pausable, old.links) != (
            set(new.after),
            new.family,
            new.pausable,
            new.links,
        ):
            return False
        if old.times == new.times and (old.times or old.durations == new.durations):
            return True
        ours, theirs = (self.reader.durations.paces(times_of(step)) for step in (old, new))
        return ours.keys() == theirs.keys() and all(_is_same_pace(ours[name], theirs[name]) for name in ours)

    def _skip(self, step: Operation, routing: Mapping[str, Operation], place: str) -> None:
        if not self.is_list:
            raise InvalidError.at(f"{place}/operations", f"{step.name} has begun, so it cannot be changed or left out")
        self.skipped[step.job] = None
        step.after = tuple(name for name in step.after if name in routing and routing[name] in self.has_begun)

    def _keep_order(self, job: Job, old: Job, place: str) -> None:
        if not self.is_list:
            raise InvalidError.at(
                f"{place}/after", f"job {job.id} has begun, so it cannot wait for another; let a later step wait"
            )
        job.after, self.skipped[job.id] = old.after, None

    def _requantify(self, job: Job, step: Operation, place: str) -> None:
        """Running work keeps its machine, and the time that it has had."""
        old, where = step.durations, step.last_place
        if job.quantity is None:
            raise InvalidError.at(f"{place}/quantity", f"{step.name} has `per_unit`, so its job needs a `quantity`")
        if step not in self.has_begun or not where:
            self.reader.give_times(step, times_of(step), job.quantity, f"{place}/quantity")
            return
        machine, draft = where.machine, replace(step, pausable=True)
        self.reader.give_times(draft, times_of(step), job.quantity, f"{place}/quantity")
        duration = draft.durations.get(machine, old[machine])
        if step.reports:
            step.reports = step.reports.with_more_remaining(duration - old[machine])
        stretches = [*((stint.start, stint.end) for stint in step.stints), (where.start, self.shop.clock)]
        had = min(sum(self.change.floor.hours[machine].worked(*span) for span in stretches), old[machine])
        step.durations = {**old, **draft.durations, machine: max(duration, had, min(old[machine], 1))}

    def _free_begun_followers(self) -> None:
        """An order that has begun waited for another as that was then, and not for the steps that it has gained."""
        grown = {step.job for step in self.change.new_steps}
        for job in self.shop.jobs.values() if grown else ():
            awaited = [name for name in job.after if name in grown]
            if awaited and self._has_set_out(job):
                job.after = tuple(name for name in job.after if name not in grown)
                self.change.warnings.add(
                    f"job {job.id} has begun, so it no longer waits for {listed('job', awaited)}",
                    kind="no longer waits",
                )

    def finish(self) -> None:
        self._free_begun_followers()
        check_links(self.shop)
        for job in self.revised:
            self.reader.durations.allow_for_scrap(job)
            self._place_steps(job)
        if self.skipped:
            self.change.warnings.add(f"differences in begun steps are skipped, in {listed('job', list(self.skipped))}")
        check_size(self.shop)

    def _place_steps(self, job: Job) -> None:
        """A pending job waits for its commit. In any other, a step without a place goes where it ends first."""
        ends: dict[Operation, int] = {}
        for step, predecessors in job.with_predecessors():
            ready = max(
                [
                    self.shop.clock,
                    job.release_of(step),
                    *(ends[other] + (other.links or NO_LINKS).wait for other in predecessors),
                ]
            )
            if step.pin and step.pin.machine not in step.durations:
                self.change.warnings.add(
                    f"the pin of {step.name} is released, as it can no longer run there", kind="pin released"
                )
                step.pin = None
            if step.booking and step.booking.machine not in step.durations:
                self.slots.forget(step)
                step.booking = step.held = None
            if step.booking or step.reported:
                ends[step] = self._expected_end(step, ready)
            elif job.pending or job.hold or step.dropped:
                ends[step] = FOREVER
            else:
                for later in _following(job, step):  # they make way for it
                    self.slots.forget(later)
                ends[step] = self.slots.book_where_it_ends_first(step, ready)

    def _expected_end(self, step: Operation, ready: int) -> int:
        place = step.placement
        if place is None or step.reported:
            return place.end if place else FOREVER
        start = place.start if step in self.has_begun else max(place.start, ready)
        return self.slots.flow.hours[place.machine].after(start, step.durations[place.machine])


def _following(job: Job, first: Operation) -> Iterator[Operation]:
    awaited = {first.id}
    for step in job.operations:
        if not awaited.isdisjoint(step.after) and not step.reported:
            awaited.add(step.id)
            yield step


def _is_same_pace(one: Pace, other: Pace) -> bool:
    """As near as a number that has been through JSON and back."""
    is_same_rate = math.isclose(one.per_unit or 0, other.per_unit or 0)
    return is_same_rate and whole_seconds(one.fixed) == whole_seconds(other.fixed)
