"""Whether the floor has drifted so far from its plan that a new run would pay."""

from collections.abc import Mapping

from app.shop.model.hours import Hours
from app.shop.model.shop import Shop
from app.shop.model.work import Job

# These were chosen on simulated months: see docs/benchmarks.md.
LEAST_PAUSE = 3 * 3600  # Of open time, since the last commit.
WORTHWHILE_SLIP = 1.0  # Weighted, in lengths of the orders' last steps.
MARGIN = 8 * 3600  # An order is at risk if it ends within this much open time of its due date.


def has_drifted(shop: Shop, hours: Mapping[str, Hours]) -> bool:
    """It looks only at the last step of each order, so that a report stays cheap."""
    slip = 0.0
    lengths = []
    committed_at = 0
    for job in shop.jobs.values():
        last = job.operations[-1]
        if last.booking and last.placement and not last.reported and last.placement.start >= shop.clock:
            lengths.append(last.durations[last.placement.machine])
            committed_at = max(committed_at, last.booking.not_before)
            own_hours = hours[last.placement.machine]
            slip += _slip_at_risk(
                job, own_hours, own_hours.worked(last.booking.start, last.placement.start), last.placement.end
            )
    if not slip or slip < WORTHWHILE_SLIP * sum(lengths) / len(lengths):
        return False
    pauses = sorted(one.worked(committed_at, shop.clock) for one in hours.values())
    return pauses[len(pauses) // 2] >= LEAST_PAUSE


def _slip_at_risk(job: Job, hours: Hours, slip: int, end: int) -> float:
    """Returns the weighted part of its slip that lies in the margin before its due date, or after that."""
    if not slip or job.due is None:
        return 0.0
    into_margin = MARGIN - hours.worked(end, job.due) + hours.worked(job.due, end)
    return job.weight * min(slip, max(into_margin, 0))
