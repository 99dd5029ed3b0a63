"""Checks calendars, machines and resources, and builds them."""

from collections.abc import Sequence
from typing import get_args

from app.errors import InvalidError
from app.shop.model import limits
from app.shop.model.machines import ANY_FAMILY, Crew, Machine, Resource, Rules, Setting
from app.shop.model.shop import Shop
from app.shop.model.units import Units
from app.shop.model.worktime.calendars import Calendar, Shift, Weekly
from app.shop.model.worktime.spans import Span
from app.shop.requests.bodies import (
    CalendarRequest,
    ClosureRequest,
    CrewRequest,
    MachineRequest,
    ResourceRequest,
    ShiftRequest,
    Weekday,
)
from app.shop.requests.fields import seconds_of_day
from app.shop.requests.routing.needs import read_needs

WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def read_weekly(calendar: str, requests: Sequence[ShiftRequest] | None, place: str) -> Weekly:
    shifts = []
    for shift in requests or ():
        opens, closes = seconds_of_day(shift.opens) / 60, seconds_of_day(shift.to) / 60
        if closes <= opens:
            closes += 24 * 60
        shifts += [Shift(WEEKDAYS.index(day), opens, closes) for day in dict.fromkeys(shift.days) if opens < closes]
    if requests is not None and not shifts:
        raise InvalidError.at(f"{place}/weekly", f"calendar {calendar} has no open time")
    return tuple(shifts) or None


def read_closed(calendar: str, requests: Sequence[ClosureRequest], units: Units, place: str) -> tuple[Span, ...]:
    closed = []
    for number, closure in enumerate(requests):
        here = f"{place}/closed/{number}"
        closed.append((units.instant(closure.start, f"{here}/start"), units.instant(closure.end, f"{here}/end")))
        if closed[-1][0] >= closed[-1][1]:
            raise InvalidError.at(f"{here}/end", f"calendar {calendar}: a closure must end after it starts")
    return tuple(closed)


def read_calendar(name: str, request: CalendarRequest, units: Units, place: str) -> Calendar:
    weekly, former = read_weekly(name, request.weekly, place), list[tuple[int, Weekly]]()
    for number, change in enumerate(request.changes):
        here = f"{place}/changes/{number}"
        since = units.instant(change.since, f"{here}/from")
        if former and since <= former[-1][0]:
            raise InvalidError.at(f"{here}/from", f"calendar {name}: its changes must be in the order of time")
        former.append((since, weekly))
        weekly = read_weekly(name, change.weekly, here)
    return Calendar(weekly, read_closed(name, request.closed, units, place), tuple(former))


def read_machine(shop: Shop, request: MachineRequest, place: str, losses: list[str] | None = None) -> Machine:
    name = f"machine {request.id}"
    require_calendar(shop, request.calendar, name, place)
    by_attribute = _read_changeovers(shop, request, place)
    lead_time = shop.units.seconds(request.lead_time, f"{place}/lead_time", name)
    if lead_time and not request.outside:
        raise InvalidError.at(f"{place}/lead_time", f"{name} has a `lead_time`, so it must be `outside`")
    if request.lead_days and not request.outside:
        raise InvalidError.at(f"{place}/lead_days", f"{name} has `lead_days`, so it must be `outside`")
    if request.lead_days and lead_time:
        raise InvalidError.at(f"{place}/lead_days", f"{name} has either `lead_days` or a `lead_time`, not both")
    if request.setups and request.outside:
        raise InvalidError.at(f"{place}/setups", f"{name} is `outside`, so it has no changeovers")
    if request.batch_capacity is not None and request.outside:
        raise InvalidError.at(f"{place}/batch_capacity", f"{name} is `outside`, so it has no `batch_capacity`")
    said = request.set_up_for
    return Machine(
        request.id,
        groups=tuple(dict.fromkeys(request.groups)),
        calendar=request.calendar,
        setups=by_attribute.get(None, {}),
        needs=read_needs(shop, name, request.needs, f"{place}/needs", losses),
        is_outside=request.outside,
        lead_time=lead_time,
        lead_days=request.lead_days,
        efficiency=request.efficiency,
        batch_capacity=request.batch_capacity,
        attribute_setups={attribute: rules for attribute, rules in by_attribute.items() if attribute is not None},
        set_up_for=Setting(said.family, tuple(sorted(said.attributes.items()))) if said else None,
        set_up_at=shop.clock,
    )


def _read_changeovers(shop: Shop, request: MachineRequest, place: str) -> dict[str | None, Rules]:
    """Those between families are under None."""
    name = f"machine {request.id}"
    by_attribute: dict[str | None, dict[str, dict[str, int]]] = {}
    for number, rule in enumerate(request.setups):
        here = f"{place}/setups/{number}"
        targets = by_attribute.setdefault(rule.attribute, {}).setdefault(rule.source, {})
        if rule.to in targets:
            raise InvalidError.at(here, f"{name} has two changeovers from {rule.source} to {rule.to}")
        for value in filter(has_a_star_inside, (rule.source, rule.to) if rule.attribute else ()):
            raise InvalidError.at(here, f"{name}: `*` stands only alone, and not as in {value}; name each value")
        targets[rule.to] = shop.units.seconds(rule.duration, f"{here}/duration", name)
    if sum(rule.attribute is not None for rule in request.setups) > limits.ATTRIBUTE_RULES:
        raise InvalidError.at(
            f"{place}/setups", f"{name} may have {limits.ATTRIBUTE_RULES:,} rules by attribute (the limit)"
        )
    of_others = {
        attribute for one in shop.machines.values() if one.id != request.id for attribute in one.attribute_setups
    }
    if len(of_others | by_attribute.keys() - {None}) > limits.ATTRIBUTES:
        raise InvalidError.at(
            f"{place}/setups", f"a shop may have changeovers by {limits.ATTRIBUTES} attributes (the limit)"
        )
    return dict(by_attribute)


def require_changeovers_that_can_apply(shop: Shop, request: MachineRequest, place: str, old: Machine | None) -> None:
    """`*` is no wildcard within a name. The rules that the `old` machine had are not held against it."""
    starred = [
        (number, name)
        for number, rule in enumerate(request.setups)
        for name in (rule.source, rule.to)
        if has_a_star_inside(name) and not (old and rule.to in old.setups.get(rule.source, ()))
    ]
    families = {step.family for step in shop.operations()} if starred else set()
    for number, name in starred:
        if name not in families:
            fault = f"machine {request.id}: a changeover with {name} can never apply, as `*` stands only alone"
            raise InvalidError.at(f"{place}/setups/{number}", f"{fault}; name each family")


def has_a_star_inside(family: str) -> bool:
    return ANY_FAMILY in family and family != ANY_FAMILY


def read_resource(shop: Shop, request: ResourceRequest, place: str) -> Resource:
    name = f"resource {request.id}"
    require_calendar(shop, request.calendar, name, place)
    if request.skills and request.stays:
        fault = f"{name} `stays` with paused work, so nobody can take over from it, and it can have no `skills`"
        raise InvalidError.at(f"{place}/skills", fault)
    listed = request.capacity if isinstance(request.capacity, list) else [CrewRequest(amount=request.capacity)]
    for number, crew in enumerate(listed):
        require_calendar(shop, crew.calendar, name, f"{place}/capacity/{number}")
    crews = tuple(Crew(crew.amount, crew.calendar) for crew in listed)
    return Resource(request.id, crews, request.calendar, request.stays, skills=tuple(dict.fromkeys(request.skills)))


def require_calendar(shop: Shop, calendar: str | None, subject: str, place: str) -> None:
    if calendar is not None and (calendar not in shop.calendars or shop.calendars[calendar].is_removed):
        raise InvalidError.at(f"{place}/calendar", f"{subject}: there is no calendar {calendar}")
