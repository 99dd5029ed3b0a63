"""Checks a posted shop and builds it."""

from itertools import pairwise
from typing import get_args

from app.errors import Cause, InvalidError, pointer
from app.shop.model import limits
from app.shop.model.hours import FOREVER, hours_of
from app.shop.model.shop import Calendar, Machine, Operation, Placement, Shift, Shop
from app.shop.model.units import Units
from app.shop.requests.bodies import CalendarRequest, MachineRequest, PlacementRequest, ShopRequest, Weekday
from app.shop.requests.defaults import set_defaults
from app.shop.requests.fields import seconds_of_day
from app.shop.requests.new_jobs import add_jobs
from app.shop.timing.check import Check
from app.shop.timing.timetable import Timetable

WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
WALL_DECISION_TIME = 300


def new_shop(request: ShopRequest, now: int) -> Shop:
    units, wall = Units(request.timezone, request.time_unit), request.clock == "wall"
    starts = [units.instant(row.start, f"/schedule/{n}/start") for n, row in enumerate(request.schedule or ())]
    start = units.instant(request.start, "/start") if request.start else min(starts, default=now)
    shop = Shop(request.id, start, start, units, wall, WALL_DECISION_TIME * wall)
    if request.decision_time is not None:
        shop.decision_time = units.seconds(request.decision_time, "/decision_time", "decision_time")
    if request.defaults:
        set_defaults(shop, request.defaults)
    shop.calendars = {name: _calendar(name, calendar, units) for name, calendar in request.calendars.items()}
    for number, machine in enumerate(request.machines):
        shop.machines[machine.id] = _machine(shop, machine, pointer("machines", number))
    for name, hours in hours_of(shop).items():
        if hours.first_stretch(start, 1) == FOREVER:
            calendar = str(shop.machines[name].calendar)
            raise InvalidError.at(pointer("calendars", calendar), f"calendar {calendar} has no open time")
    add_jobs(shop, request.jobs, start)
    if request.schedule is not None:
        _adopt_schedule(shop, request.schedule, starts)
    shop.advance_clock(start, now)
    return shop


def _calendar(name: str, request: CalendarRequest, units: Units) -> Calendar:
    place = pointer("calendars", name)
    shifts = []
    for shift in request.weekly or ():
        opens, closes = seconds_of_day(shift.opens) / 60, seconds_of_day(shift.to) / 60
        if closes <= opens:
            closes += 24 * 60
        shifts += [Shift(WEEKDAYS.index(day), opens, closes) for day in dict.fromkeys(shift.days) if opens < closes]
    if request.weekly is not None and not shifts:
        raise InvalidError.at(f"{place}/weekly", f"calendar {name} has no open time")
    closed = []
    for number, closure in enumerate(request.closed):
        here = f"{place}/closed/{number}"
        closed.append((units.instant(closure.start, f"{here}/start"), units.instant(closure.end, f"{here}/end")))
        if closed[-1][0] >= closed[-1][1]:
            raise InvalidError.at(f"{here}/end", f"calendar {name}: a closure must end after it starts")
    return Calendar(tuple(shifts) or None, tuple(closed))


def _machine(shop: Shop, request: MachineRequest, place: str) -> Machine:
    name = f"machine {request.id}"
    if request.id in shop.machines:
        raise InvalidError.at(f"{place}/id", f"there is already a {name}")
    if request.calendar is not None and request.calendar not in shop.calendars:
        raise InvalidError.at(f"{place}/calendar", f"{name}: there is no calendar {request.calendar}")
    machine = Machine(request.id, tuple(dict.fromkeys(request.groups)), request.calendar)
    for number, rule in enumerate(request.setups):
        here, targets = f"{place}/setups/{number}", machine.setups.setdefault(rule.source, {})
        if rule.to in targets:
            raise InvalidError.at(here, f"{name} has two changeovers from {rule.source} to {rule.to}")
        targets[rule.to] = shop.units.seconds(rule.duration, f"{here}/duration", name)
    return machine


def _adopt_schedule(shop: Shop, rows: list[PlacementRequest], starts: list[int]) -> None:
    hours, by_key = hours_of(shop), {(operation.job, operation.id): operation for operation in shop.operations()}
    row_of: dict[Operation, int] = {}
    causes = []
    for number, (row, start) in enumerate(zip(rows, starts, strict=True)):
        place, operation = pointer("schedule", number), by_key.get((row.job, row.operation))
        if operation is None:
            causes.append(
                Cause(place, f"the schedule names job {row.job}, operation {row.operation}, which is unknown")
            )
        elif row_of.setdefault(operation, number) != number:
            causes.append(Cause(place, f"{operation.name} is in the schedule twice"))
        elif row.machine not in operation.durations:
            causes.append(Cause(f"{place}/machine", f"{operation.name} cannot run on machine {row.machine}"))
        elif (
            end := hours[row.machine].after(start, operation.durations[row.machine])
        ) > shop.start + limits.HORIZON // 2:
            causes.append(Cause(f"{place}/start", f"{operation.name} would not end within the horizon limit"))
        else:
            operation.placement = Placement(row.machine, start, start, end)
    if causes:
        raise InvalidError.of(causes)
    for name, lane in shop.lanes().items():
        for (previous, _), (operation, given) in pairwise(lane):
            if setup := shop.machines[name].changeover(previous, operation):
                operation.placement = Placement(
                    name, hours[name].before(given.start, setup), given.start, given.end, setup
                )
    if faults := Check(shop, None).faults(Timetable.of(shop)):
        places = {operation: pointer("schedule", number) for operation, number in row_of.items()}
        raise InvalidError.of([Cause(places.get(operation, "/schedule"), detail) for operation, detail in faults])
    for job in shop.jobs.values():
        job.pending = False
