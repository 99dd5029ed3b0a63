"""A commit may have started work late only because of a mistake. Once that is taken back, so is the delay.

The commit's lists stand. Each step is timed as early as those allow, with the mistake and without it. One that started
about as early as it could does so again. One that was put later on purpose, as for its due date, stays there.
"""

from collections.abc import Mapping

from app.shop.model.materials.ledger import Ledger
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Booking, Placement
from app.shop.planning.adopt import Plan, may_go_to
from app.shop.planning.terms import LONGEST_HOLD
from app.shop.timing.freeze import begun
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.pushing.past import put_first

Key = tuple[str, str]  # A job and an operation.


def without_owed_delay(plan: Plan, mistaken: Shop, corrected: Shop) -> Plan:
    """The plan was committed to the `mistaken` shop, and is to be committed again to the `corrected` one."""
    if _what_lies_ahead(mistaken) == _what_lies_ahead(corrected):
        return plan
    at_once = dict.fromkeys(plan, 0)
    earliest_then = _timed(mistaken, plan, at_once)
    earliest_now = _timed(corrected, plan, at_once)
    current = {(step.job, step.id): step.placement for step in corrected.operations()}
    hours = hours_of(mistaken)
    starts = {key: planned.place.start for key, planned in plan.items()}
    for key in earliest_now:
        place = plan[key].place
        old_place = current[key]
        was_left_alone = plan[key].before == place
        could_start = earliest_then.get(key, place).start  # Work that was said to have begun could start no sooner.
        if old_place and was_left_alone:
            starts[key] = min(place.start, old_place.start)
        elif earliest_now[key].start < could_start:
            was_prompt = hours[place.machine].worked(could_start, place.start) <= LONGEST_HOLD
            starts[key] = earliest_now[key].start if was_prompt else place.start
    if all(start == plan[key].place.start for key, start in starts.items()):
        return plan
    places = _timed(corrected, plan, starts)
    return {key: planned._replace(place=places.get(key, planned.place)) for key, planned in plan.items()}


def safe_ends_after(safe_ends: Mapping[str, int], committed: Plan, sooner: Plan) -> dict[str, int]:
    """Each quote comes forward with its order."""
    old_ends, new_ends = _ends(committed), _ends(sooner)
    return {job: end - max(old_ends[job] - new_ends[job], 0) for job, end in safe_ends.items() if job in old_ends}


def _ends(plan: Plan) -> dict[str, int]:
    ends: dict[str, int] = {}
    for (job, _), planned in plan.items():
        ends[job] = max(planned.place.end, ends.get(job, 0))
    return ends


def _what_lies_ahead(shop: Shop) -> object:
    """Long after a mistake the two shops mostly agree again, which spares timing them."""
    clock = shop.clock
    work = [
        (
            job.id,
            job.release,
            step.id,
            step.placement,
            step.durations,
            step.after,
            step.links,
            step.conditions,
            step.uses,
        )
        for job in shop.jobs.values()
        for step in job.operations
        if not step.dropped and not shop.has_ended(step, step.placement)
    ]
    machines = [
        (one.id, one.calendar, [down for down in one.downtimes if down[1] is None or down[1] > clock])
        for one in shop.machines.values()
    ]
    changeovers = [(one.setups, one.attribute_setups, one.set_up_for) for one in shop.machines.values()]
    hours_changes = [change for change in shop.hours_changes if change.end > clock]
    return clock, work, machines, changeovers, hours_changes, shop.calendars, shop.resources, Ledger(shop).prospects()


def _timed(original: Shop, plan: Plan, starts: Mapping[Key, int]) -> dict[Key, Placement]:
    """Returns the places of the open work in the plan's lists, if each step starts as soon after its time as it can."""
    floor = Floor(original.copy())
    shop = floor.shop
    past = floor.past()
    has_begun = begun(shop, shop.clock)
    steps = {
        key: step
        for step in shop.operations()
        if (key := (step.job, step.id)) in plan and step not in has_begun
        if plan[key].routing == shop.jobs[step.job].routing and may_go_to(step, plan[key].place.machine)
    }
    put_first(has_begun, min((plan[key].place.start for key in steps), default=shop.clock))
    for key, step in steps.items():
        place = plan[key].place
        step.book(Booking(place.machine, max(starts[key], shop.clock), place.start, shop.clock))
    floor.replan(past)
    return {key: step.placement for key, step in steps.items() if step.placement}
