"""What the plant was like when the work that is under way began. That work keeps those terms."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from app.errors import InvalidError, pointer
from app.shop.model.conditions import Need
from app.shop.model.machines import Crew
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.requests.equipment import require_calendar
from app.shop.requests.lookup import named_job, named_operation, require_machine
from app.shop.requests.routing.needs import unknown_pool
from app.shop.requests.standing import FormerMachineRequest, FormerResourceRequest


def add_former_resources(shop: Shop, rows: Sequence[FormerResourceRequest]) -> None:
    by_resource: dict[str, dict[int, list[FormerResourceRequest]]] = defaultdict(lambda: defaultdict(list))
    for number, row in enumerate(rows):
        place = pointer("standing", "former_resources", number)
        until = shop.units.instant(row.until, f"{place}/until")
        if row.resource not in shop.resources:
            raise InvalidError.at(f"{place}/resource", f"there is no resource {row.resource}")
        if until > shop.clock:
            raise InvalidError.at(f"{place}/until", f"this lies after `now`, {shop.units.stamp(shop.clock)}")
        for calendar in row.shift, row.calendar:
            require_calendar(shop, calendar, f"resource {row.resource}", place)
        by_resource[row.resource][until].append(row)
    for name, by_time in by_resource.items():
        versions = sorted(by_time.items())
        former = tuple((until, (_crews_in(own), own[0].calendar)) for until, own in versions)
        skills = tuple((until, tuple(own[0].skills)) for until, own in versions)
        present = shop.resources[name]
        had_others = any(set(one) != set(present.skills) for _, one in skills)
        resource = replace(present, former=former, former_skills=skills if had_others else ())
        shop.resources = {**shop.resources, name: resource}


def _crews_in(rows: Sequence[FormerResourceRequest]) -> tuple[Crew, ...]:
    return tuple(Crew(row.capacity, row.shift) for row in rows)


def add_former_machines(shop: Shop, rows: Sequence[FormerMachineRequest]) -> None:
    needs: dict[tuple[Operation, str], list[Need]] = defaultdict(list)
    for number, row in enumerate(rows):
        place = pointer("standing", "former_machines", number)
        step = named_operation(named_job(shop, row.job, f"{place}/job"), row.operation, f"{place}/operation")
        require_machine(step, row.machine, f"{place}/machine")
        if row.outside and row.batch_capacity is not None:
            raise InvalidError.at(f"{place}/batch_capacity", "a machine that is `outside` has no `batch_capacity`")
        own_needs = needs[step, row.machine]
        if need := _need_in(shop, row, place):
            if any(need.overlaps(other) for other in own_needs):
                raise InvalidError.at(place, f"{step.name} needs {need.kind} {need.resource} twice; give one `amount`")
            own_needs.append(need)
        conditions = step.conditions_on(row.machine)._replace(
            setup=shop.units.seconds(row.setup, f"{place}/setup", step.name),
            needs=tuple(own_needs),
            is_outside=row.outside,
            efficiency=row.efficiency,
            batch_capacity=row.batch_capacity,
        )
        duration = shop.units.seconds(row.duration, f"{place}/duration", step.name)
        step.durations = {**step.durations, row.machine: duration}
        step.conditions = {**(step.conditions or {}), row.machine: conditions}


def _need_in(shop: Shop, row: FormerMachineRequest, place: str) -> Need | None:
    if row.resource and row.skill:
        raise InvalidError.at(f"{place}/skill", "a need names either a `resource` or a `skill`")
    if not (name := row.resource or row.skill):
        return None
    need = Need(name, row.amount, row.during, is_skill=row.skill is not None)
    if fault := unknown_pool(shop, need):
        raise InvalidError.at(f"{place}/{need.kind}", fault)
    return need
