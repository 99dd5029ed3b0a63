"""Gives machines a new description, and lets it reach the work that has not begun."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from app.errors import InvalidError, refuse_or_lose
from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.jobs.reopened import move_rests_with_their_machines
from app.shop.events.jobs.revision import Revision
from app.shop.model import limits
from app.shop.model.durations import ByName, Durations
from app.shop.model.machines import Machine, MachineReport
from app.shop.model.routings.stored import Times
from app.shop.model.routings.whole import without_machines
from app.shop.model.work import Job, Operation, times_of
from app.shop.model.worktime.calendars import rules_until
from app.shop.requests.bodies import MachineRequest
from app.shop.requests.equipment import read_machine, require_changeovers_that_can_apply
from app.shop.requests.routing.needs import idle_needs, unmet_needs_of_machines


class Description(NamedTuple):
    """Each place is that of the field before it, in the event."""

    machine: MachineRequest
    place: str
    like: str | None
    place_of_like: str


def describe_anew(change: Change, descriptions: Sequence[Description]) -> None:
    shop = change.shop
    old_machines = dict(shop.machines)
    for description in descriptions:
        _replace(change, description)
    unmet = {} if change.is_replayed else unmet_needs_of_machines(shop)
    for description in descriptions:
        if fault := unmet.get(description.machine.id):
            raise InvalidError.at(f"{description.place}/needs", fault)
    move_rests_with_their_machines(shop, shop.operations())
    change.floor.replan(change.past)
    refitting = _Refitting(change)
    for description in descriptions:
        name = description.machine.id
        refitting.follow(shop.machines[name], old_machines.get(name), description.place)
        if description.like in shop.machines:
            refitting.share_work(description.like, name)
        elif description.like is not None:
            refuse_or_lose(description.place_of_like, f"there is no machine {description.like}", change.losses)
    refitting.finish()


def withdraw(change: Change, places: Mapping[str, str]) -> None:
    """Takes these machines out of their groups and out of all open work. Each comes with its place in the event."""
    for name in places:
        change.shop.machines[name].groups = ()
    refitting = _Refitting(change)
    refitting.do_without(places)
    refitting.finish()


def _replace(change: Change, description: Description) -> None:
    shop = change.shop
    new = read_machine(shop, description.machine, description.place, change.losses)
    if not change.is_replayed:
        require_changeovers_that_can_apply(shop, description.machine, description.place, shop.machines.get(new.id))
    if old := shop.machines.get(new.id):
        new.reports = (*old.reports, MachineReport(shop.clock, is_up=True)) if old.is_removed else old.reports
        new.former_calendars = old.former_calendars
        if new.set_up_for is None:  # That is news of the machine, and no part of its description.
            new.set_up_for = old.set_up_for
            new.set_up_at = old.set_up_at
        if new.calendar != old.calendar:
            new.former_calendars = rules_until(old.former_calendars, old.calendar, shop.clock)
    elif len(shop.real_machines) == limits.MACHINES:
        raise InvalidError.at(description.place, f"a shop may have {limits.MACHINES:,} machines (the limit)")
    shop.machines[new.id] = new


class _Refitting:
    def __init__(self, change: Change) -> None:
        self._change = change
        self._revision = Revision(change)
        self._durations = Durations(change.shop)
        self._with_new_needs: dict[Operation, None] = {}

    def _open_steps(self) -> Iterator[tuple[Job, Operation]]:
        for job in self._change.shop.jobs.values():
            yield from ((job, one) for one in job.operations if not self._change.is_under_way(one) and not one.dropped)

    def _give(self, job: Job, step: Operation, times: Times) -> None:
        old_needs = step.all_needs
        self._durations.give(step, times, job.quantity)
        self._revision.revised[job] = None
        if step.all_needs != old_needs:
            self._with_new_needs[step] = None

    def follow(self, machine: Machine, old: Machine | None, place: str) -> None:
        # Work may still name a machine that a retraction took away, which then counts as a group of one.
        self._regroup(machine, set(machine.groups) ^ set(old.groups) if old else {machine.id, *machine.groups}, place)
        if old and _bearing_on_work(old) != _bearing_on_work(machine):
            for job, step in self._open_steps():
                was_too_small = old.batch_capacity is not None and machine.id in self._durations.paces(times_of(step))
                if machine.id in step.durations or was_too_small:
                    had_a_machine = bool(step.durations)
                    self._give(job, step, times_of(step))
                    if had_a_machine and (fault := self._durations.lack_of_room(step, job.quantity)):
                        refuse_or_lose(f"{place}/batch_capacity", f"{step.name} {fault}", self._change.losses)

    def _regroup(self, machine: Machine, groups: set[str], place: str) -> None:
        """Open work that is addressed to the groups which the machine has joined or left gains or loses it."""
        mates = {name for group in groups for name in self._durations.groups.get(group, ())}
        fixed_lists: dict[str, None] = {}
        without_rate: dict[str, None] = {}
        for job, step in self._open_steps() if groups else ():
            if (times := step.times) and any(group in groups for group, _ in times.groups):
                had_a_machine = bool(step.durations)
                self._give(job, step, times)
                if had_a_machine and not step.durations:
                    fault = f"{step.name} would have no machine left without {machine.id}"
                    refuse_or_lose(f"{place}/groups", fault, self._change.losses)
                if (pace := self._durations.paces(times).get(machine.id)) and pace.per_unit is None:
                    without_rate[job.id] = None
            elif job.arrived is None and not step.times and not mates.isdisjoint(step.durations):
                fixed_lists[job.id] = None
        warn = self._change.warnings.add
        if fixed_lists:
            warn(Warn.FIXED_MACHINES(jobs=list(fixed_lists)))
        if without_rate:
            warn(Warn.NO_RATE_FOR_MACHINE(machine=machine.id, jobs=list(without_rate)))

    def share_work(self, model: str, twin: str) -> None:
        for job, step in self._open_steps():
            times = times_of(step)
            if model in step.durations and twin not in step.durations:
                pace = self._durations.paces(times).get(model)
                machines = (*times.machines, (twin, pace.fixed if pace else step.durations[model]))
                rates = _with_one_more(times.per_unit, twin, pace.per_unit if pace else 0)
                setups = _with_one_more(times.setup, twin, pace.setup if pace else 0)
                days = times.lead_days
                if pace and pace.lead_days is not None:
                    days = _with_one_more(days, twin, pace.lead_days)
                self._give(job, step, Times(machines, times.groups, rates, setups, days))
                job.note_decision(["operations"], self._change.known_at)

    def do_without(self, places: Mapping[str, str]) -> None:
        for job, step in self._open_steps():
            times = times_of(step)
            if lost := [name for name in (*step.durations, *dict(times.machines)) if name in places]:
                self._give(job, step, without_machines(times, places))
                if not step.durations:
                    detail = f"{step.name} would have no machine left without {lost[0]}"
                    raise InvalidError.at(places[lost[0]], detail, "last_machine", machine=lost[0], job=job.id)

    def finish(self) -> None:
        self._revision.finish()
        self._change.warnings.extend(idle_needs(self._change.shop, self._with_new_needs))


def _bearing_on_work(machine: Machine) -> object:
    lead = machine.lead_time, machine.lead_days
    return (
        machine.needs,
        machine.is_outside,
        lead,
        machine.efficiency,
        machine.batch_capacity,
        machine.attributes_of_a_load,
    )


def _with_one_more(given: float | ByName | None, machine: str, time: float | None) -> float | ByName | None:
    return (*given, (machine, time or 0)) if isinstance(given, tuple) else given
