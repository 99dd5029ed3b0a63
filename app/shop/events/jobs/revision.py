"""Changes jobs that are in the shop, and finds a place for the steps that lack one."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

from app.errors import InvalidError
from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.jobs.new_ways import NewWays
from app.shop.events.jobs.rerouting import Rerouting
from app.shop.model.machines import GATES
from app.shop.model.materials.flows import has_started, keep_what_it_took
from app.shop.model.materials.unclaimed import Unclaimed
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.work import Booking, Job, Operation, times_of
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.bodies import JobFields, OperationRequest
from app.shop.requests.new_jobs import check_size, set_fields
from app.shop.requests.routing.links import check_links
from app.shop.requests.routing.needs import idle_needs
from app.shop.requests.routing.reader import RoutingReader
from app.shop.requests.routing.uses import require_sound_uses
from app.shop.requests.under_way.statuses import Listed, StatusRecorder, is_listed_as_begun
from app.shop.timing.pushing.slots import Slots


class Revision:
    """Make it before the shop is changed, and `finish` it afterwards."""

    def __init__(self, change: Change, *, is_list: bool = False, keeps_links: bool = False) -> None:
        """In a list, the fields that a step leaves out keep their values too."""
        self.change = change
        self.shop = change.shop
        self.has_begun = change.has_begun
        self.slots = Slots(change.floor.flow)
        self.reader = RoutingReader(change.shop, losses=change.losses)
        self.rerouting = Rerouting(change, self.slots, self.reader.durations, is_list=is_list)
        self.ways = NewWays(self.reader, self.rerouting, keeps_links=keeps_links)
        self.revised: dict[Job, None] = {}  # Those whose steps may need another place.

    def revise(self, job: Job, request: JobFields, place: str) -> bool:
        """Returns whether that changed anything."""
        old = replace(job)
        set_fields(self.shop, job, request, place, self.change.losses)
        for step in job.operations if job.quantity != old.quantity else ():
            if step.bill and has_started(self.shop, step):
                keep_what_it_took(old, step)
        if set(job.after) - set(old.after):
            self._wait_for_more(job, old, place)
        is_rerouted = self.ways.take(job, request, place)
        if job.quantity != old.quantity:
            for step in job.operations:
                if step.times and step.times.per_unit is not None and not self.shop.has_ended(step, step.placement):
                    self._requantify(job, step, place)
                elif self.shop.has_ovens and not self.change.is_under_way(step) and not step.dropped:
                    self.reader.give_times(step, times_of(step), job.quantity, f"{place}/quantity")  # It may not fit.
        require_sound_uses(job, place)
        if job.hold != old.hold:
            self._change_hold(job)
        was_reopened = any(step.statuses and not step.booking and not step.reported for step in job.operations)
        if is_rerouted or was_reopened or job.quantity != old.quantity or job.hold != old.hold:
            self.revised[job] = None
        return is_rerouted or job.terms() != old.terms()

    def add(self, job: Job) -> None:
        """Adds a job whose steps are to be booked at once, unless it is pending."""
        self.shop.jobs.pop(job.id, None)
        self.shop.jobs[job.id] = job
        self.change.new_steps.update(job.operations)
        self.revised[job] = None

    def change_step(self, job: Job, changed: OperationRequest) -> None:
        self.ways.change_step(job, changed)
        require_sound_uses(job, "")
        self.revised[job] = None

    def _first_steps_begun(self, job: Job) -> list[Operation]:
        return [step for step in job.first_steps if step in self.has_begun]

    def _wait_for_more(self, job: Job, old: Job, place: str) -> None:
        begun = self._first_steps_begun(job)
        refusal = "its job cannot wait for another; let a later step wait"
        if all(self.rerouting.may_change(step, f"{place}/after", refusal) for step in begun):
            self.rerouting.take_back(begun)
        else:
            job.after = old.after

    def _change_hold(self, job: Job) -> None:
        """Other work may have taken a held step's place, so when the hold ends it is booked anew, into a gap."""
        for step in job.operations:
            if job.hold and step.has_pinned_start and step not in self.change.past:
                self._release_pin(step, Warn.PIN_RELEASED_BY_HOLD(step))
            if not job.hold and not step.placement and not step.interrupted:
                step.booking = step.held = None

    def _release_pin(self, step: Operation, warning: Message) -> None:
        self.change.warnings.add(warning)
        step.pin = None

    def _requantify(self, job: Job, step: Operation, place: str) -> None:
        """Running work keeps its machine, and the time that it has had."""
        old = step.durations
        where = step.last_place
        if job.quantity is None:
            raise InvalidError.at(f"{place}/quantity", f"{step.name} has `per_unit`, so its job needs a `quantity`")
        if not self.change.is_under_way(step) or not where:
            self.reader.give_times(step, times_of(step), job.quantity, f"{place}/quantity")
            return
        machine = where.machine
        draft = replace(step, pausable=True, size=0)  # It is in its oven already, whatever its size.
        self.reader.give_times(draft, times_of(step), job.quantity, f"{place}/quantity")
        duration = draft.durations.get(machine, old[machine])
        if step.reports:
            step.reports = step.reports.with_more_remaining(duration - old[machine])
        stretches = [*((stint.start, stint.end) for stint in step.stints), (where.start, self.shop.clock)]
        had = min(sum(self.change.floor.hours[machine].worked(*span) for span in stretches), old[machine])
        step.durations = {**old, **draft.durations, machine: max(duration, had, min(old[machine], 1))}
        on_new_machines = {name: one for name, one in (draft.conditions or {}).items() if name not in old}
        step.conditions = {**(step.conditions or {}), **on_new_machines} or None
        step.days_as_time = draft.days_as_time

    def finish(self, statuses_of_new_steps: Collection[Listed] = ()) -> None:
        self._free_begun_followers()
        with_new_needs = self.reader.steps_with_new_needs()
        check_links(self.shop, with_new_needs, self.change.losses)
        warnings = self.change.warnings
        warnings.extend(idle_needs(self.shop, with_new_needs))
        StatusRecorder(self.shop, self.change.known_at, warnings).record(statuses_of_new_steps)
        for job in self.revised:
            self.reader.durations.allow_for_scrap(job)
            self._place_steps(job)
        if skipped := list(self.rerouting.skipped):
            warnings.add(Warn.BEGUN_STEPS_SKIPPED(jobs=skipped))
        if corrected := list(self.rerouting.corrected):
            warnings.add(Warn.ASSUMED_WORK_CHANGED(jobs=corrected))
        check_size(self.shop)

    def _free_begun_followers(self) -> None:
        """An order that has begun waited for another as that was then, and not for the steps that it has gained."""
        grown = {step.job for step in self.change.new_steps}
        for job in self.shop.jobs.values() if grown else ():
            freed = []
            if self._first_steps_begun(job):
                freed += [name for name in job.after if name in grown]
                job.after = tuple(name for name in job.after if name not in grown)
            for step in job.operations:
                if step.links and step.links.after and step in self.has_begun:
                    whole = [one for one in step.links.after if one[0] in grown and one[1] is None]
                    step.change_links(after=tuple(one for one in step.links.after if one not in whole))
                    freed += [name for name, _ in whole]
            if freed:
                self.change.warnings.add(Warn.NO_LONGER_WAITS(job=job.id, awaited=list(dict.fromkeys(freed))))

    def _place_steps(self, job: Job) -> None:
        """A pending job waits for its commit. In any other, a step without a place goes where it ends first."""
        ends: dict[Operation, int] = {}
        for step, awaited in job.with_predecessors():
            parts_there = [ends[other] + (other.links or NO_LINKS).wait for other in awaited]
            ready = max([self.shop.clock, job.release_of(step), *parts_there])
            if step.pin and step.pin.machine not in step.durations:
                self._release_pin(step, Warn.PIN_RELEASED_BY_ROUTING(step))
            if step.booking and step.booking.machine not in step.durations:
                self.slots.forget(step)
                step.booking = step.held = None
            if step.booking or step.reported:
                ends[step] = self._expected_end(step, ready)
            elif is_listed_as_begun(step) and not step.rest:
                ends[step] = ready
            elif job.pending or job.hold or step.dropped or not step.durations:
                ends[step] = FOREVER
            else:
                for later in _following(job, step):  # They make way for it.
                    self.slots.forget(later)
                ends[step] = self._book(step, ready)

    def _book(self, step: Operation, ready: int) -> int:
        """Returns its end. It takes no material from other work. So if none is left, it comes after all of that."""
        if step.awaits:
            step.book(Booking(GATES, self.shop.clock, self.shop.clock, self.shop.clock))
            return min(ready + step.durations[GATES], FOREVER)
        if not step.bill:
            return self.slots.book_where_it_ends_first(step, ready)
        stocked = self._unclaimed.first_start(step)
        if stocked == FOREVER:
            stocked = max((other.placement.end for other in self.shop.operations() if other.placement), default=0)
        end = self.slots.book_where_it_ends_first(step, max(ready, stocked))
        if step.booking:
            self._unclaimed.claim(step, step.booking.start)
        return end

    @cached_property
    def _unclaimed(self) -> Unclaimed:
        return Unclaimed(self.shop)

    def _expected_end(self, step: Operation, ready: int) -> int:
        place = step.placement
        if place is None or step.reported:
            return place.end if place else FOREVER
        start = place.start if step in self.has_begun else max(place.start, ready)
        return self.slots.flow.hours[place.machine].after(start, step.open_durations[place.machine])


def _following(job: Job, first: Operation) -> Iterator[Operation]:
    awaited = {first.id}
    for step in job.operations:
        if not awaited.isdisjoint(step.after) and not step.reported:
            awaited.add(step.id)
            yield step
