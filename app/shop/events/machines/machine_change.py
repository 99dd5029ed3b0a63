"""A machine is added, or described anew. Its breakdowns and its begun work stay."""

from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError, listed, refuse_or_lose
from app.shop.events.base import Change, Event
from app.shop.events.jobs.revision import Revision
from app.shop.model import limits
from app.shop.model.calendars import rules_until
from app.shop.model.durations import Durations
from app.shop.model.machines import Machine
from app.shop.requests.bodies import MachineRequest
from app.shop.requests.equipment import read_machine
from app.shop.requests.fields import Id


class MachineChange(Event):
    type: Literal["machine_change"]
    machine: MachineRequest
    like: Id | None = Field(None, description="It can also do the open work of this machine, in the same times")

    def apply(self, change: Change) -> None:
        shop, new = change.shop, read_machine(change.shop, self.machine, "/machine")
        old = shop.machines.get(new.id)
        if old:
            new.reports, new.former_calendars = old.reports, old.former_calendars
            if new.calendar != old.calendar:
                new.former_calendars = rules_until(old.former_calendars, old.calendar, shop.clock)
        elif len(shop.machines) == limits.MACHINES:
            raise InvalidError.at("/machine", f"a shop may have {limits.MACHINES:,} machines (the limit)")
        shop.machines[new.id] = new
        change.floor.replan(change.past)
        revision = Revision(change)
        # Work may still name a machine that a retraction took away, which then counts as a group of one.
        _regroup(revision, new, set(new.groups) ^ set(old.groups) if old else {new.id, *new.groups})
        if self.like in shop.machines:
            _share_work(revision, self.like, new.id)
        elif self.like is not None:
            refuse_or_lose("/like", f"there is no machine {self.like}", change.losses)
        revision.finish()

    def history_line(self) -> dict[str, Any]:
        return {"machine": self.machine.id}


def _regroup(revision: Revision, machine: Machine, groups: set[str]) -> None:
    """Open work that is addressed to the groups which the machine has joined or left gains or loses it."""
    shop, durations = revision.shop, Durations(revision.shop)
    mates = {name for group in groups for name in durations.groups.get(group, ())}
    fixed_lists, without_rate = dict[str, None](), dict[str, None]()
    for job in shop.jobs.values():
        for step in (step for step in job.operations if not revision.change.is_under_way(step) and not step.dropped):
            if step.times and any(group in groups for group, _ in step.times.groups):
                had_a_machine = bool(step.durations)
                step.durations = durations.of(step.times, step.pieces_of(job.quantity))
                if had_a_machine and not step.durations:
                    fault = f"{step.name} would have no machine left without {machine.id}"
                    refuse_or_lose("/machine/groups", fault, revision.change.losses)
                revision.revised[job] = None
                if machine.id in durations.paces(step.times) and machine.id not in step.durations:
                    without_rate[job.id] = None
            elif job.arrived is None and not step.times and not mates.isdisjoint(step.durations):
                fixed_lists[job.id] = None
    if fixed_lists:
        revision.change.warnings.add(
            f"work stored by an earlier release keeps its list of machines, in {listed('job', list(fixed_lists))}; "
            "send its routing again to address it to a group"
        )
    if without_rate:
        revision.change.warnings.add(
            f"`per_unit` lacks machine {machine.id}, which is not used for {listed('job', list(without_rate))}"
        )


def _share_work(revision: Revision, model: str, twin: str) -> None:
    durations = Durations(revision.shop)
    for job in revision.shop.jobs.values():
        for step in (step for step in job.operations if not revision.change.is_under_way(step) and not step.dropped):
            if model in step.durations and twin not in step.durations:
                step.durations = {**step.durations, twin: step.durations[model]}
                if (times := step.times) and (pace := durations.paces(times).get(model)):
                    rates = (
                        (*times.per_unit, (twin, pace.per_unit or 0))
                        if isinstance(times.per_unit, tuple)
                        else times.per_unit
                    )
                    step.times = times._replace(machines=(*times.machines, (twin, pace.fixed)), per_unit=rates)
                revision.revised[job] = None
                job.note_decision(["operations"], revision.change.known_at)
