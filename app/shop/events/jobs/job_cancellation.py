"""Cancelled jobs keep only the work that has begun."""

from app.shop.events.kinds import JobCancellation
from app.shop.events.lookup import named_job
from app.shop.model.shop import Operation, Shop


def cancel(shop: Shop, event: JobCancellation, has_begun: set[Operation]) -> list[str]:
    warnings = []
    for number, name in enumerate(event.jobs):
        job = named_job(shop, name, f"/jobs/{number}")
        job.cancelled, job.pending, job.due = True, False, None
        if has_begun.issuperset(job.operations):
            warnings.append(f"all the work of job {name} had begun")
    return warnings


def drop_cancelled_work(shop: Shop, has_begun: set[Operation]) -> bool:
    """Returns whether there was any."""
    dropped = False
    for job in [job for job in shop.jobs.values() if job.cancelled and not has_begun.issuperset(job.operations)]:
        job.operations, dropped = [operation for operation in job.operations if operation in has_begun], True
        left = {operation.id for operation in job.operations}
        for operation in job.operations:
            operation.after = tuple(name for name in operation.after if name in left)
        if not left:
            del shop.jobs[job.id]
    return dropped
