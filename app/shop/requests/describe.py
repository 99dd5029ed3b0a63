"""A shop's calendars, machines and jobs, in the form in which they are posted."""

from collections.abc import Iterator, Sequence

from app.shop.model.conditions import Need
from app.shop.model.durations import ByName, Durations, Pace
from app.shop.model.machines import GATES, Machine, Resource, Route, Setting
from app.shop.model.routings.stored import Links, Routing, Template, Times
from app.shop.model.routings.whole import untimed, whole_steps
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN, whole_seconds
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.calendars import Calendar, HoursChange, Weekly, eras
from app.shop.requests.bodies import Weekday
from app.shop.requests.described import (
    AwaitedView,
    ByMachine,
    CalendarView,
    ChangeoverView,
    ClosedView,
    CrewView,
    HoursChangeView,
    JobBody,
    MachineView,
    NeedBody,
    OperationBody,
    ProductBody,
    ResourceView,
    RoutingBody,
    RuleView,
    SettingView,
    ShiftView,
    TimesView,
)
from app.shop.requests.equipment import WEEKDAYS
from app.shop.requests.materials.describe import describe_use


def _wall_time(minutes: float) -> str:
    whole, second = divmod(round(60 * minutes), 60)
    return f"{whole // 60 % 24:02}:{whole % 60:02}" + (f":{second:02}" if second else "")


def _shifts(weekly: Weekly) -> list[ShiftView] | None:
    days: dict[tuple[str, str], list[Weekday]] = {}
    for shift in weekly or ():
        weekday = WEEKDAYS[(shift.weekday + int(shift.opens) // (24 * 60)) % 7]
        days.setdefault((_wall_time(shift.opens), _wall_time(shift.closes)), []).append(weekday)
    shifts: list[ShiftView] = [{"days": names, "from": opens, "to": closes} for (opens, closes), names in days.items()]
    return shifts or None


def describe_calendar(shop: Shop, calendar: Calendar, at: int | None = None) -> CalendarView:
    """The shifts are those in force `at`, by default now. `changes`, if there are any, are those that come later."""
    stamp, at = shop.units.stamp, shop.clock if at is None else at
    (_, now), *later = (
        (since, weekly) for since, until, weekly in eras(calendar.former, calendar.weekly) if until > at
    )
    closed = [ClosedView(start=stamp(start), end=stamp(end)) for start, end in calendar.closed]
    view = CalendarView(weekly=_shifts(now), closed=closed)
    if later:
        view["changes"] = [{"from": stamp(since), "weekly": _shifts(weekly)} for since, weekly in later]
    return view


def describe_hours_change(shop: Shop, change: HoursChange) -> HoursChangeView:
    stamp = shop.units.stamp
    view = HoursChangeView(
        type="overtime" if change.is_open else "closure", start=stamp(change.start), end=stamp(change.end)
    )
    if change.machines:
        view["machines"] = list(change.machines)
    if change.resources:
        view["resources"] = list(change.resources)
    if change.amount:
        view["amount"] = change.amount
    if change.reason:
        view["reason"] = change.reason
    return view


def describe_need(need: Need) -> NeedBody:
    if need.is_skill:
        return NeedBody(skill=need.resource, amount=need.amount, during=need.during)
    return NeedBody(resource=need.resource, amount=need.amount, during=need.during)


def describe_machines(shop: Shop) -> list[MachineView]:
    settings = shop.present_settings()
    return [_describe_machine(shop, machine, settings.get(name)) for name, machine in shop.real_machines.items()]


def _changeovers(shop: Shop, machine: Machine) -> Iterator[ChangeoverView]:
    for attribute, rules in [(None, machine.setups), *machine.attribute_setups.items()]:
        for source, targets in rules.items():
            for target, duration in targets.items():
                rule: ChangeoverView = {"from": source, "to": target, "duration": shop.units.amount(duration)}
                yield rule if attribute is None else {**rule, "attribute": attribute}


def _describe_machine(shop: Shop, machine: Machine, setting: Setting | None) -> MachineView:
    setups = list(_changeovers(shop, machine))
    view = MachineView(id=machine.id, groups=list(machine.groups), calendar=machine.calendar, setups=setups)
    if setting:
        view["set_up_for"] = SettingView() if setting.family is None else SettingView(family=setting.family)
    if setting and setting.attributes:
        view["set_up_for"]["attributes"] = dict(setting.attributes)
    if machine.needs:
        view["needs"] = list(map(describe_need, machine.needs))
    if machine.is_outside:
        view["outside"] = True
        view["lead_time"] = shop.units.amount(machine.lead_time)
    if machine.lead_days:
        view["lead_days"] = machine.lead_days
    if machine.efficiency != 1:
        view["efficiency"] = machine.efficiency
    if machine.batch_capacity is not None:
        view["batch_capacity"] = machine.batch_capacity
    return view


def describe_resource(resource: Resource) -> ResourceView:
    first, *others = resource.crews
    view = ResourceView(id=resource.id, capacity=first.amount, calendar=resource.calendar, stays=resource.stays)
    if others or first.calendar:
        view["capacity"] = [CrewView(amount=crew.amount, calendar=crew.calendar) for crew in resource.crews]
    if resource.skills:
        view["skills"] = list(resource.skills)
    return view


def describe_route(shop: Shop, route: Route) -> RuleView:
    return {"from": route.source, "to": route.target, "duration": shop.units.amount(route.duration)}


def describe_job(shop: Shop, durations: Durations, job: Job) -> JobBody:
    body = JobBody(
        id=job.id,
        release=shop.units.stamp(job.release),
        due=None if job.due is None else shop.units.stamp(job.due),
        weight=job.weight,
    )
    steps = [_describe_operation(shop, step, _times(shop, durations, step)) for step in whole_steps(job, durations)]
    if job.routing is None:
        body["operations"] = steps
    else:
        body["routing"] = job.routing
        body["routings"] = [
            RoutingBody(id=job.routing, operations=steps) if one.id == job.routing else _describe_routing(shop, one)
            for one in job.routings
        ]
    if job.product and job.product in shop.products:
        body["product"] = job.product
    if job.quantity is not None:
        body["quantity"] = job.quantity
    if job.details:
        body["details"] = dict(job.details)
    if job.after:
        body["after"] = list(job.after)
    if job.hold:
        body["hold"] = True
    if job.makes:
        body["makes"] = job.makes
    return body


def describe_product(shop: Shop, name: str, routings: Sequence[Routing]) -> ProductBody:
    described = [_describe_routing(shop, routing) for routing in routings]
    if routings[0].id is None:
        return ProductBody(id=name, operations=described[0]["operations"])
    return ProductBody(id=name, routings=described)


def _describe_routing(shop: Shop, routing: Routing) -> RoutingBody:
    return RoutingBody(id=routing.id or "", operations=[describe_template(shop, step) for step in routing.steps])


def describe_template(shop: Shop, template: Template) -> OperationBody:
    """Its groups stay groups."""
    body = _describe_operation(shop, untimed(template, ""), _times_as_given(shop, template.times))
    if len(template.times.groups) == 1 and not template.times.machines:
        [(body["group"], body["duration"])] = body.pop("machines").items()
    return body


def _describe_operation(shop: Shop, operation: Operation, times: TimesView) -> OperationBody:
    body = OperationBody(
        id=operation.id, after=list(operation.after), family=operation.family, pausable=operation.pausable
    )
    if operation.awaits:
        body["awaits"] = operation.awaits
        body["duration"] = times["machines"][GATES]
    else:
        body["machines"] = times["machines"]
    if "per_unit" in times:
        body["per_unit"] = times["per_unit"]
    if "setup" in times:
        body["setup"] = times["setup"]
    if operation.times and operation.times.lead_days is not None:
        body["lead_days"] = _in_units(operation.times.lead_days, 1)
    if operation.attributes:
        body["attributes"] = dict(operation.attributes)
    if operation.size is not None:
        body["size"] = operation.size
    if operation.links:
        _add_links(shop, operation.links, body)
    if operation.uses:
        body["uses"] = list(map(describe_use, operation.uses))
    if operation.chance is not None:
        body["chance"] = operation.chance
    if operation.details:
        body["details"] = dict(operation.details)
    return body


def _add_links(shop: Shop, links: Links, body: OperationBody) -> None:
    if links.after and not body["after"]:
        body["parallel"] = True
    for job, step in links.after:
        body["after"].append(AwaitedView(job=job) if step is None else AwaitedView(job=job, operation=step))
    if links.needs:
        body["needs"] = list(map(describe_need, links.needs))
    if links.wait:
        body["wait"] = shop.units.amount(links.wait)
    if links.max_wait is not None:
        body["max_wait"] = shop.units.amount(links.max_wait)
    if links.pass_on is not None:
        body["pass_on"] = links.pass_on
    if links.release is not None:
        body["release"] = shop.units.stamp(links.release)


def _in_units(given: float | ByName, unit: int) -> ByMachine:
    return {name: time / unit for name, time in given} if isinstance(given, tuple) else given / unit


def _times_as_given(shop: Shop, times: Times) -> TimesView:
    unit = SECONDS_IN[shop.units.time_unit]
    body = TimesView(machines={name: time / unit for name, time in (*times.machines, *times.groups)})
    if times.per_unit is not None:
        body["per_unit"] = _in_units(times.per_unit, unit)
    if times.setup is not None:
        body["setup"] = _in_units(times.setup, unit)
    return body


def _times(shop: Shop, durations: Durations, operation: Operation) -> TimesView:
    """Groups are spelled out as their machines."""
    times, amount, unit = operation.times, shop.units.amount, SECONDS_IN[shop.units.time_unit]
    if times is None:
        return TimesView(machines={machine: amount(duration) for machine, duration in operation.durations.items()})
    if not operation.durations:  # A retraction has left the step with no machine. It still names those that it had.
        return _times_as_given(shop, times)
    paces = durations.paces(times)
    if times.per_unit is None:  # Begun work may stand on a machine that has left its group.
        paces |= {name: Pace(time, 0) for name, time in operation.durations.items() if name not in paces}
    paces = {name: paces[name] for name in operation.durations if name in paces and paces[name].per_unit is not None}
    is_whole = times.per_unit is None and times.setup is None
    body = TimesView(
        machines={name: amount(whole_seconds(one.fixed) if is_whole else one.fixed) for name, one in paces.items()}
    )
    if times.per_unit is not None:
        rates = {name: (pace.per_unit or 0) / unit for name, pace in paces.items()}
        body["per_unit"] = rates if isinstance(times.per_unit, tuple) else times.per_unit / unit
    if times.setup is not None:
        setups = {name: pace.setup / unit for name, pace in paces.items()}
        body["setup"] = setups if isinstance(times.setup, tuple) else times.setup / unit
    return body
