"""Finished jobs leave the shop, so that its size follows the open work and not the history."""

from app.shop.model import Job, Shop


def retire_finished(shop: Shop) -> list[Job]:
    """A job stays while a machine with changeovers last ran it: the next changeover depends on its family."""
    remembered = set()
    for machine, lane in shop.lanes().items():
        if shop.machines[machine].setups:
            remembered.update([operation.job for operation, place in lane if place.end < shop.clock][-1:])
    finished = [
        job
        for job in shop.jobs.values()
        if job.id not in remembered
        and all(step.placement and step.placement.end < shop.clock for step in job.operations)
    ]
    for job in finished:
        del shop.jobs[job.id]
    return finished
