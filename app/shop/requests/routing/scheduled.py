"""A given schedule tells which routing each order is on."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from app.shop.model.durations import Durations
from app.shop.model.routings.switching import other_routings, switch, switched
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.requests.bodies import PlacementRequest


def follow_the_schedule(shop: Shop, schedule: Iterable[PlacementRequest]) -> None:
    """An order whose rows fit none of its routings stays as it is, and the rows are refused later."""
    rows_of = defaultdict(list)
    for row in schedule:
        rows_of[row.job].append(row)
    durations = Durations(shop)
    for job in shop.jobs.values():
        rows = rows_of[job.id]
        if job.routings and not _fit(rows, job):
            fitting = (name for name in other_routings(job) if _fit(rows, switched(job, name, durations)))
            if name := next(fitting, None):
                switch(job, name, durations)


def _fit(rows: Sequence[PlacementRequest], job: Job) -> bool:
    steps = {step.id: step for step in job.operations}
    return all(row.operation in steps and row.machine in {None, *steps[row.operation].durations} for row in rows)
