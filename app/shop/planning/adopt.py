"""Makes a chosen alternative the shop's schedule, though the floor may have moved on since it was planned."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from app.messages.message import Message, texts
from app.messages.warnings import Warn
from app.shop.model.durations import Durations
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.routings.switching import other_routings, switch
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.alternatives import Alternative
from app.shop.timing.freeze import Availability, begun, under_way
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.rationing import send_unserved_to_the_back
from app.shop.timing.retire import last_end, note_placed_jobs


class Planned(NamedTuple):
    """One operation in an alternative."""

    place: Placement
    before: Placement | None  # In the schedule that the run saw. None for new work.
    paused_at: int | None  # If it was paused then, `place` is that of its rest.
    had_begun: bool
    routing: str | None  # Of its order.

    @property
    def changes_machine(self) -> bool:
        return self.before is not None and self.before.machine != self.place.machine


Plan = Mapping[tuple[str, str], Planned]  # by job and operation
Chosen = Mapping[Operation, Planned]


class OvertakenError(Exception):
    """The message says what has happened that the alternative did not foresee."""


class Adoption(NamedTuple):
    warnings: list[Message]
    misplaced: list[str]  # Why some of the plan could not be followed. These are among the warnings.
    made_late: list[str]  # The orders that the alternative had on time, and that now end late.


def plan_of(snapshot: Shop, alternative: Alternative) -> Plan:
    """The `snapshot` is the shop that the run saw."""
    planned_for = alternative.shop_from(snapshot)
    had_begun = under_way(planned_for, planned_for.operations(), planned_for.clock)
    rows = zip(planned_for.operations(), alternative.timetable.placements(planned_for), strict=True)
    return {
        (operation.job, operation.id): Planned(
            place,
            operation.last_place,
            _paused_at(operation),
            operation in had_begun,
            planned_for.jobs[operation.job].routing,
        )
        for operation, place in rows
        if place
    }


def _paused_at(operation: Operation) -> int | None:
    return operation.rest.paused_at if operation.rest else None


def adopt(floor: Floor, plan: Plan, safe_ends: Mapping[str, int] | None = None, *, adapt: bool = False) -> Adoption:
    """Commits at the shop's clock. After an error the shop is in no state to be stored.

    Begun work stays as it began, and the rest follows the plan. Unless it is to `adapt`, this raises OvertakenError
    where that would undo something that the alternative was chosen for. A new order is quoted its entry in `safe_ends`,
    or else its end.
    """
    shop = floor.shop
    stuck = _change_routings(floor, {job: one.routing for (job, _), one in plan.items()})
    chosen = {step: one for step in shop.operations() if (one := plan.get((step.job, step.id))) and not step.dropped}
    chosen = {step: one for step, one in chosen.items() if step.job not in stuck}
    has_begun = begun(shop, shop.clock)
    has_begun.update(step for step, one in chosen.items() if step.rest and _paused_at(step) != one.paused_at)
    still_open = {step: one.place for step, one in chosen.items() if step not in has_begun}
    misplaced = [step for step, place in still_open.items() if not may_go_to(step, place.machine)]
    warnings = [Warn.MISPLACED(step, machine=still_open.pop(step).machine) for step in misplaced]
    warnings += [Warn.STAYS_ON_ITS_ROUTING(job=job, routing=routing) for job, routing in stuck.items()]
    faults = texts(warnings)
    if not adapt and (fault := next(iter(faults), None) or next(_contradictions(chosen, has_begun), None)):
        raise OvertakenError(fault)
    floor.mark()
    send_unserved_to_the_back(shop, {step: step.placement for step in has_begun} | still_open)
    try:
        floor.book(still_open, has_begun, must_keep_pins=not adapt)
    except BrokenPinError as error:
        raise OvertakenError(str(error)) from None
    if not adapt and (fault := next(_materials_gone(shop, chosen, has_begun), None)):
        raise OvertakenError(fault)
    if left_out := [step for step in still_open if step.bill and not step.placement]:
        floor.warnings.extend(Availability(shop, floor.hours).rationing().warnings_of(left_out))
    note_placed_jobs(shop, safe_ends or {})
    floor.warnings.extend(warnings)
    if late := _made_late(shop, chosen):
        floor.warnings.add(Warn.OVERTAKEN_AND_LATE(jobs=late))
    return Adoption(list(floor.warnings), faults, late)


def _change_routings(floor: Floor, wanted: Mapping[str, str | None]) -> dict[str, str | None]:
    """Returns the orders that can no longer change theirs, each with the one that it was to take."""
    shop = floor.shop
    jobs = [job for name, routing in wanted.items() if (job := shop.jobs.get(name)) and job.routing != routing]
    if not jobs:
        return {}
    past = floor.past()
    has_begun = begun(shop, shop.clock)
    durations = Durations(shop)
    stuck = {}
    for job in jobs:
        routing = wanted[job.id]
        is_bound = job.cancelled or any(step in has_begun or step.stints or step.pin for step in job.operations)
        if routing and routing in other_routings(job) and not is_bound:
            switch(job, routing, durations)
        else:
            stuck[job.id] = routing
    floor.replan(past)
    return stuck


def may_go_to(operation: Operation, machine: str) -> bool:
    return machine in operation.open_durations and (operation.pin is None or operation.pin.machine == machine)


def _made_late(shop: Shop, chosen: Chosen) -> list[str]:
    """Returns the orders that the alternative had on time, and that now end late."""
    late = []
    for job in shop.jobs.values():
        if job.due is not None and job.due < last_end(job) and not job.pending and not job.hold:
            planned_end = max(chosen[step].place.end if step in chosen else FOREVER for step in job.operations)
            if planned_end <= job.due:
                late.append(job.id)
    return late


def _contradictions(chosen: Chosen, has_begun: Collection[Operation]) -> Iterator[str]:
    """Yields where begun work goes against an edit of the alternative, or against new work that it puts first.

    Where the alternative only repeats the old lists, the floor may do as it likes.
    """
    lists: dict[str, list[Operation]] = defaultdict(list)
    for step, planned in sorted(chosen.items(), key=lambda entry: (entry[1].place.start, entry[1].place.end)):
        if step.durations.get(planned.place.machine):
            lists[planned.place.machine].append(step)
    actual = {step: place for step in chosen if step in has_begun and (place := _as_begun(step, chosen[step]))}
    for step, place in actual.items():
        planned = chosen[step]
        if planned.had_begun:
            continue
        if planned.changes_machine and place.machine != planned.place.machine:
            yield f"{step.name} has begun on {place.machine}, not on {planned.place.machine}"
        for other in _passed_over(step, lists[place.machine], actual, chosen):
            if _puts_first(chosen[other], planned):
                yield f"{step.name} has begun on {place.machine} ahead of {other.name}"


def _materials_gone(shop: Shop, chosen: Chosen, has_begun: Collection[Operation]) -> Iterator[str]:
    """Yields where work has begun out of its turn, with a material for which the alternative's work must now wait."""
    taken_by = {
        use.material: step
        for step in shop.operations()
        if step in has_begun and step.bill and _is_ahead_of(chosen.get(step), step)
        for use in step.uses
    }
    if not taken_by:
        return
    pegging = Pegging(Ledger(shop))
    for step, planned in chosen.items():
        for peg in pegging.awaited_by(step):
            is_held_up = peg.lot is None or peg.lot.time > planned.place.start
            if is_held_up and peg.material in taken_by:
                yield f"{taken_by[peg.material].name} has begun, and taken the {peg.material} of {step.name}"


def _is_ahead_of(planned: Planned | None, step: Operation) -> bool:
    if step.placement is None or planned is None:
        return step.placement is not None
    return not planned.had_begun and step.placement.start < planned.place.start


def _as_begun(step: Operation, planned: Planned) -> Placement | None:
    """Returns the first stretch of it that the run did not know to be over."""
    later_stints = [stint for stint in step.stints if stint.end > (planned.paused_at or 0)]
    return later_stints[0] if later_stints else step.last_place


def _passed_over(
    step: Operation, work: list[Operation], actual: Mapping[Operation, Placement], chosen: Chosen
) -> Iterator[Operation]:
    """Yields the work on the alternative's list for its machine that was to come first, but did not."""
    place = actual[step]
    is_on_the_list = chosen[step].place.machine == place.machine
    for other in work if step.queues_at(place.machine) else ():
        if other is step or (not is_on_the_list and chosen[other].place.start >= place.end):
            return
        theirs = actual.get(other)
        if theirs is None or (theirs.machine == place.machine and theirs.start > place.start):
            yield other


def _puts_first(first: Planned, second: Planned) -> bool:
    """Returns whether it is the alternative's doing that the first goes before the second."""
    if first.before is None or first.changes_machine:
        return True
    if second.before is None or second.place.machine != first.place.machine:
        return False
    return second.changes_machine or second.before.start < first.before.start
