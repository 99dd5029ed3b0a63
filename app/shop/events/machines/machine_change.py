"""A machine is added, or described anew. Its breakdowns and its begun work stay."""

from collections.abc import Mapping
from typing import Any, Literal

from app.errors import InvalidError, listed
from app.shop.events.base import Change, Event
from app.shop.events.jobs.revision import Revision
from app.shop.model import limits
from app.shop.model.calendars import rules_until
from app.shop.model.durations import Durations
from app.shop.model.machines import Machine
from app.shop.model.work import Operation
from app.shop.requests.bodies import MachineRequest
from app.shop.requests.equipment import read_machine


class MachineChange(Event):
    type: Literal["machine_change"]
    machine: MachineRequest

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
        _regroup(revision, new, set(new.groups) ^ set(old.groups if old else ()))
        revision.finish()

    def history_line(self) -> dict[str, Any]:
        return {"machine": self.machine.id}


def _regroup(revision: Revision, machine: Machine, groups: set[str]) -> None:
    """Open work that is addressed to the groups which the machine has joined or left gains or loses it."""
    shop, durations = revision.shop, Durations(revision.shop)
    mates = {name for group in groups for name in durations.groups.get(group, ())}
    fixed_lists, without_rate = dict[str, None](), dict[str, None]()
    for job in shop.jobs.values():
        for step in (step for step in job.operations if step not in revision.has_begun and not step.dropped):
            if step.times and any(group in groups for group, _ in step.times.groups):
                step.durations = _required(step, durations.of(step.times, job.quantity), machine)
                revision.revised[job] = None
                if machine.id in durations.paces(step.times) and machine.id not in step.durations:
                    without_rate[job.id] = None
            elif job.arrived is None and not step.times and not mates.isdisjoint(step.durations):
                fixed_lists[job.id] = None
    if fixed_lists:
        revision.change.warnings.append(
            f"work stored by an earlier release keeps its list of machines, in {listed('job', list(fixed_lists))}; "
            "send its routing again to address it to a group"
        )
    if without_rate:
        revision.change.warnings.append(
            f"`per_unit` lacks machine {machine.id}, which is not used for {listed('job', list(without_rate))}"
        )


def _required(step: Operation, durations: Mapping[str, int], machine: Machine) -> Mapping[str, int]:
    if not durations:
        raise InvalidError.at("/machine/groups", f"{step.name} would have no machine left without {machine.id}")
    return durations
