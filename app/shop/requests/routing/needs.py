"""Checks what steps and machines need of the people and tools."""

from collections.abc import Iterable, Sequence
from functools import cache

from app.errors import InvalidError, refuse_or_lose
from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.model.conditions import Need
from app.shop.model.opening import planned_hours
from app.shop.model.people.amounts import WHOLE, parts
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation
from app.shop.requests.bodies import NeedRequest


def read_needs(
    shop: Shop, name: str, requests: Sequence[NeedRequest], place: str, losses: list[str] | None
) -> tuple[Need, ...]:
    needs: list[Need] = []
    for number, request in enumerate(requests):
        need = Need(request.skill or request.resource or "", request.amount, request.during, request.skill is not None)
        if fault := unknown_pool(shop, need):
            refuse_or_lose(f"{place}/{number}/{need.kind}", f"{name}: {fault}", losses)
            continue
        if any(need.overlaps(other) for other in needs):
            fault = f"{name} needs {need.kind} {need.resource} twice; give one `amount`"
            raise InvalidError.at(f"{place}/{number}", fault)
        needs.append(need)
    return tuple(needs)


def unknown_pool(shop: Shop, need: Need) -> str | None:
    """A skill that only done work needs may have been given up since. Open work is then refused for its amount."""
    if not need.is_skill:
        return None if need.resource in shop.resources else f"there is no resource {need.resource}"
    is_known = any(need.resource in resource.skills_ever for resource in shop.resources.values())
    return None if is_known else f"nobody has skill {need.resource}"


class _Crews:
    """What the shop's people and tools can ever provide."""

    def __init__(self, shop: Shop) -> None:
        self._clock = shop.clock
        self._staffing = staffing = Staffing(shop)
        self._hours = planned_hours(shop)
        self._peak_of = cache(lambda pool: staffing.capacities[pool].peak())

    def excess(self, needs: Iterable[Need]) -> str | None:
        """Tells of the first need that is more than there ever is."""
        for need in needs:
            most = self._peak_of(need.pool)
            wanted = f"{need.kind} {need.resource}"
            if need.is_skill and not most:
                return f"needs {wanted}, which nobody has"
            if parts(need.amount) > most:
                return f"needs {need.amount:g} of {wanted}, of which there is never more than {most / WHOLE:g}"
        return None

    def fault_of(self, step: Operation) -> str | None:
        """Tells why they can serve it on none of its machines."""
        excesses = [self.excess(needs) for needs in dict.fromkeys(map(step.needs_on, step.durations))]
        if excess := self.excess(step.own_needs) or (all(excesses) and next(iter(excesses), None)):
            return f"{step.name} {excess}"
        if not step.booking and not step.reported and self._lacks_hours(step):
            has_setup = any(map(step.setup_on, step.durations))
            wanted = dict.fromkeys(need.resource for need in step.all_needs if need.is_for("run") or has_setup)
            return f"{step.name} needs {' and '.join(wanted)}, never there for long enough while its machines are open"
        return None

    def _lacks_hours(self, step: Operation) -> bool:
        """Returns whether its machines would have the time for it, but not while its resources are there."""
        has_a_machine = False
        for name, work in step.durations.items():
            if self._hours[name].fits(self._clock, work, pausable=step.pausable):
                has_a_machine = True
                if self._staffing.hours(step, name, self._hours[name]).fits(self._clock, work, pausable=step.pausable):
                    return False
        return has_a_machine


def unmet_needs(shop: Shop, steps: Iterable[Operation]) -> dict[Operation, str]:
    """Returns the unfinished steps whose needs no crew will ever meet, each with the reason."""
    staffed = [one for one in steps if one.all_needs and not one.dropped and not shop.has_ended(one, one.placement)]
    if not staffed:
        return {}
    crews = _Crews(shop)
    return {step: fault for step in staffed if (fault := crews.fault_of(step))}


def unmet_needs_of_machines(shop: Shop) -> dict[str, str]:
    """Returns the machines that need more than there ever is, each with the reason."""
    staffed = [machine for machine in shop.machines.values() if machine.needs]
    if not staffed:
        return {}
    crews = _Crews(shop)
    return {one.id: f"machine {one.id} {excess}" for one in staffed if (excess := crews.excess(one.needs))}


def all_unmet_needs(shop: Shop) -> dict[Operation | str, str]:
    """Returns those of the steps, and then those of the machines."""
    return dict([*unmet_needs(shop, shop.operations()).items(), *unmet_needs_of_machines(shop).items()])


def idle_needs(shop: Shop, steps: Iterable[Operation]) -> list[Message]:
    """Returns a warning for each resource that these steps need only during a setup which they do not have."""
    jobs_by_resource: dict[str, dict[str, None]] = {}
    machines_by_resource: dict[str, dict[str, bool]] = {}  # Whether any of the steps is set up there.
    for step in (step for step in steps if step.all_needs):
        is_set_up = {
            name: bool(shop.machines[name].has_changeovers or step.conditions_on(name).setup) for name in step.durations
        }
        for need in step.own_needs:
            if need.during == "setup" and not any(is_set_up.values()):
                jobs_by_resource.setdefault(need.resource, {})[step.job] = None
        for name in step.durations:
            for need in step.conditions_on(name).needs:
                if need.during == "setup":
                    machines = machines_by_resource.setdefault(need.resource, {})
                    machines[name] = machines.get(name, False) or is_set_up[name]
    warnings = [Warn.IDLE_NEED_OF_JOBS(resource=name, jobs=list(jobs)) for name, jobs in jobs_by_resource.items()]
    for resource, machines in machines_by_resource.items():
        if idle := [name for name, is_used in machines.items() if not is_used]:
            warnings.append(Warn.IDLE_NEED_OF_MACHINES(resource=resource, machines=idle))
    return warnings
