"""Whether the floor has drifted so far from its plan that a new run would pay. It is asked after each report."""

from collections.abc import Collection, Iterable, Mapping
from statistics import median_high
from typing import Any

from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.hours import Hours
from app.shop.planning.take_next.correction import correction_in
from app.shop.planning.terms import corrects_its_lists
from app.shop.requests.defaults import with_defaults

# These were chosen on simulated months: see docs/benchmarks.md. Times are open time.
LEAST_INTERVAL = 3 * 3600  # Since the last commit.
WORTHWHILE_SLIP = 1.0  # Weighted, in lengths of the orders' last steps.
MARGIN = 16 * 3600  # An order is at risk if it ends within this of its due date.
WEIGHTY = 3  # Times the mean weight. Such an order is not left waiting for that interval.

CORRECTION: dict[str, Any] = {"correction": True, "decision_time": 0}


def terms_of_a_run(shop: Shop, hours: Mapping[str, Hours], reported: Collection[Operation]) -> dict[str, Any] | None:
    """Returns None unless a run would pay, and else the fields in which it differs from the usual one."""
    if not corrects_its_lists(shop):
        return {} if _has_drifted(shop, hours, reported) else None
    has_freed_a_machine = any(step.reported_over for step in reported)
    if has_freed_a_machine and correction_in(shop, with_defaults(shop, CORRECTION)):
        return CORRECTION
    return {} if _has_drifted(shop, hours, ()) else None


def _has_drifted(shop: Shop, hours: Mapping[str, Hours], reported: Iterable[Operation]) -> bool:
    """`reported` are the operations that the last report has told of."""
    waiting = [job for job in shop.jobs.values() if _is_planned(shop, job.operations[-1])]
    bookings = [booking for job in waiting if (booking := job.operations[-1].booking)]
    committed_at = max([shop.start, *(booking.not_before for booking in bookings)])
    if not bookings or committed_at >= shop.clock:
        return False
    freed = {step.placement.machine for step in reported if step.placement and step.reported_over}
    if freed and _passes_a_weighty_order(shop, waiting, hours, freed):
        return True
    interval = median_high(one.worked(committed_at, shop.clock) for one in hours.values())
    return interval >= LEAST_INTERVAL and _has_slipped(waiting, hours)


def _is_planned(shop: Shop, operation: Operation) -> bool:
    return bool(operation.placement and not operation.reported and operation.placement.start >= shop.clock)


def _passes_a_weighty_order(shop: Shop, jobs: list[Job], hours: Mapping[str, Hours], freed: set[str]) -> bool:
    """Returns whether such an order is at risk and waits, though a machine that has just become free could run it."""
    least_weight = WEIGHTY * sum(job.weight for job in jobs) / len(jobs)
    for job in jobs:
        if job.weight >= least_weight > 0 and _into_margin(job, hours) > 0:
            for step, awaited in job.with_predecessors():
                place = step.placement
                if place and _is_planned(shop, step) and all(shop.has_ended(one, one.placement) for one in awaited):
                    goes_next = place.machine in freed and place.setup_start <= shop.clock
                    if not goes_next and not freed.isdisjoint(step.open_durations):
                        return True
    return False


def _has_slipped(jobs: list[Job], hours: Mapping[str, Hours]) -> bool:
    """Only that part of an order's slip counts which lies in the margin before its due date, or after it."""
    slip = lengths = 0.0
    for job in jobs:
        last = job.operations[-1]
        if last.booking and last.placement:
            lengths += last.durations[last.placement.machine]
            own_slip = hours[last.placement.machine].worked(last.booking.start, last.placement.start)
            slip += job.weight * min(own_slip, max(_into_margin(job, hours), 0))
    return slip > WORTHWHILE_SLIP * lengths / len(jobs)


def _into_margin(job: Job, hours: Mapping[str, Hours]) -> int:
    """Returns by how much it ends after the margin before its due date begins. It is at risk if that is positive."""
    place = job.operations[-1].placement
    if job.due is None or place is None:
        return 0
    own_hours = hours[place.machine]
    return MARGIN - own_hours.worked(place.end, job.due) + own_hours.worked(job.due, place.end)
