"""Checks a posted shop and builds it."""

from collections import defaultdict

from app.errors import Cause, InvalidError, pointer
from app.messages.message import Message
from app.shop.model import limits
from app.shop.model.durations import Durations
from app.shop.model.links import precedence
from app.shop.model.machines import GATES, Machine
from app.shop.model.opening import hours_of
from app.shop.model.ovens import Placed
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.units import Units
from app.shop.model.work import Booking, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.bodies import PlacementRequest, ShopRequest
from app.shop.requests.defaults import set_defaults
from app.shop.requests.equipment import read_calendar, read_machine, read_resource, require_changeovers_that_can_apply
from app.shop.requests.materials.reading import stock_shop
from app.shop.requests.new_jobs import add_jobs, add_products
from app.shop.requests.routing.links import read_transport
from app.shop.requests.routing.needs import idle_needs, unmet_needs_of_machines
from app.shop.requests.routing.scheduled import follow_the_schedule
from app.shop.requests.standing import StandingRequest
from app.shop.requests.under_way.restore import Restoration
from app.shop.timing.check.longest_waits import LongestWaitCheck
from app.shop.timing.check.schedule import Check
from app.shop.timing.timetable import Timetable

WALL_DECISION_TIME = 300


def new_shop(request: ShopRequest, now: int, notes: list[Message] | None = None) -> Shop:
    """`notes` is told what a `standing` has changed in the schedule, and of needs that never apply."""
    units, wall = Units(request.timezone, request.time_unit), request.clock == "wall"
    starts = [units.instant(row.start, f"/schedule/{n}/start") for n, row in enumerate(request.schedule or ())]
    start = units.instant(request.start, "/start") if request.start else min(starts, default=now)
    shop = Shop(request.id, start, start, units, wall, WALL_DECISION_TIME * wall, request.progress == "reported")
    if request.decision_time is not None:
        shop.decision_time = units.seconds(request.decision_time, "/decision_time", "decision_time")
    if request.defaults:
        set_defaults(shop, request.defaults)
    _equip(shop, request)
    if request.standing or _is_under_way(request):
        restoration = Restoration(shop, request.standing or StandingRequest(), now, [] if notes is None else notes)
        stock_shop(shop, request.materials, request.purchases)
        add_products(shop, request.products)
        restoration.run(request.jobs, request.schedule)
    else:
        stock_shop(shop, request.materials, request.purchases)
        add_products(shop, request.products)
        add_jobs(shop, request.jobs, start)
        if request.schedule is not None:
            follow_the_schedule(shop, request.schedule)
            _adopt_schedule(shop, request.schedule, starts)
    for number, machine in enumerate(request.machines):
        require_changeovers_that_can_apply(shop, machine, pointer("machines", number), None)
    if notes is not None:
        notes += idle_needs(shop, shop.operations())
    shop.advance_clock(shop.clock, now)
    shop.tidied_at = shop.clock
    return shop


def _is_under_way(request: ShopRequest) -> bool:
    """Returns whether some work has begun, or would have to leave the given schedule."""
    steps = [step for job in request.jobs for step in job.operations or ()]
    steps += [step for job in request.jobs for routing in job.routings or () for step in routing.operations]
    has_begun = any(step.status in {"running", "done"} or step.quantity_done for step in steps)
    return has_begun or (request.schedule is not None and any(job.hold for job in request.jobs))


def _equip(shop: Shop, request: ShopRequest) -> None:
    resources = {}
    shop.calendars = {
        name: read_calendar(name, calendar, shop.units, pointer("calendars", name))
        for name, calendar in request.calendars.items()
    }
    for number, resource in enumerate(request.resources):
        if resource.id in resources:
            raise InvalidError.at(pointer("resources", number, "id"), f"there is already a resource {resource.id}")
        resources[resource.id] = read_resource(shop, resource, pointer("resources", number))
    shop.resources = resources
    for number, machine in enumerate(request.machines):
        if machine.id in shop.machines:
            raise InvalidError.at(pointer("machines", number, "id"), f"there is already a machine {machine.id}")
        shop.machines[machine.id] = read_machine(shop, machine, pointer("machines", number))
    shop.transport = read_transport(shop, request.transport)
    for name, fault in unmet_needs_of_machines(shop).items():
        raise InvalidError.at(pointer("machines", list(shop.machines).index(name), "needs"), fault)
    for name, hours in hours_of(shop).items():
        if hours.first_stretch(shop.start, 1) == FOREVER:
            never_open = str(shop.machines[name].calendar)
            raise InvalidError.at(pointer("calendars", never_open), f"calendar {never_open} has no open time")


def _adopt_schedule(shop: Shop, rows: list[PlacementRequest], starts: list[int]) -> None:
    hours, by_key = hours_of(shop), {(operation.job, operation.id): operation for operation in shop.operations()}
    row_of: dict[Operation, int] = {}
    causes, staffing = [], Staffing(shop)
    durations = Durations(shop)
    for number, (row, start) in enumerate(zip(rows, starts, strict=True)):
        place, operation = pointer("schedule", number), by_key.get((row.job, row.operation))
        if operation is None:
            causes.append(
                Cause(place, f"the schedule names job {row.job}, operation {row.operation}, which is unknown")
            )
        elif row_of.setdefault(operation, number) != number:
            causes.append(Cause(place, f"{operation.name} is in the schedule twice"))
        elif operation.awaits and row.machine is None:
            pass  # It begins when the steps before it end.
        elif row.machine is None:
            causes.append(Cause(f"{place}/machine", f"{operation.name} needs a `machine`"))
        elif row.machine not in operation.durations:
            causes.append(Cause(f"{place}/machine", f"{operation.name} cannot run on machine {row.machine}"))
        else:
            durations.follow_the_shifts(operation, start)
            end = staffing.hours(operation, row.machine, hours[row.machine]).end(
                start, operation.durations[row.machine]
            )
            if end > shop.start + limits.HORIZON // 2:
                causes.append(Cause(f"{place}/start", f"{operation.name} would not end within the horizon limit"))
            operation.placement = Placement(row.machine, start, start, end)
            operation.booking = Booking(row.machine, start, start)
    if causes:
        raise InvalidError.of(causes)
    for name, work in shop.work_by_machine().items():
        _add_changeovers(shop.machines[name], work, staffing, hours[name])
    if GATES in shop.machines:
        _place_gates(shop)
    table = Timetable.of(shop)
    if faults := [*Check(shop, None).faults(table), *LongestWaitCheck(shop).faults(table)]:
        places = {operation: pointer("schedule", number) for operation, number in row_of.items()}
        raise InvalidError.of([Cause(places.get(operation, "/schedule"), detail) for operation, detail in faults])
    for job in shop.jobs.values():
        job.pending = False


def _place_gates(shop: Shop) -> None:
    for step, awaited in precedence(shop).items():
        if step.awaits:
            ends = (one.placement.end + (one.links or NO_LINKS).wait for one in awaited if one.placement)
            start = max([shop.jobs[step.job].release_of(step), *ends])
            step.placement = Placement(GATES, start, start, start + step.durations[GATES])
            step.booking = Booking(GATES, start, start)


def _add_changeovers(machine: Machine, work: list[Placed], staffing: Staffing, hours: Hours) -> None:
    """Steps that start together in an oven are one load, and end together too."""
    turns: dict[object, list[Placed]] = defaultdict(list)
    for step, place in work:
        turns[place.start if step.is_in_oven(machine.id) else step].append((step, place))
    previous = None
    for turn in turns.values():
        longest, given = turn[-1]
        setup = machine.changeover(previous, longest)
        setup_start = (
            staffing.hours(longest, machine.id, hours).setup.before(given.start, setup) if setup else given.start
        )
        for step, _ in turn:
            step.placement = Placement(machine.id, setup_start, given.start, given.end, setup)
        previous = longest
