"""Finished jobs leave the shop, so that its size follows the open work and not the history."""

from app.shop.model import limits
from app.shop.model.shop import Job, Shop

DOWNTIME_MEMORY = 30 * limits.DAY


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
    _forget_old_downtimes(shop)
    return finished


def _forget_old_downtimes(shop: Shop) -> None:
    starts = [place.setup_start for step in shop.operations() if (place := step.last_place)]
    cutoff = min([shop.clock, *starts]) - DOWNTIME_MEMORY
    for machine in shop.machines.values():
        machine.downtimes = [(start, until) for start, until in machine.downtimes if until is None or until > cutoff]
