"""Brings finished jobs back when an event is about them, or may show that they had not finished."""

from app.errors import InvalidError
from app.service.ledger import Ledger
from app.shop.events import kinds as events
from app.store import shops


def recall_jobs(ledger: Ledger, event: events.Event) -> None:
    session, shop = ledger.session, ledger.shop
    if isinstance(event, events.JobInsertion):
        ids = [job.id for job in event.jobs]
        for job in shops.retired_among(session, shop.id, ids):
            raise InvalidError.at(
                f"/jobs/{ids.index(job.id)}/id", f"there is already a job {job.id}, which has finished"
            )
        return
    recalled = {job.id: job for job in shops.retired_among(session, shop.id, _jobs_named(event))}
    if isinstance(event, events.Progress | events.MachineDown | events.MachineUp):
        times = [shop.units.instant(event.at, "/at")]
        if isinstance(event, events.Progress) and (concerned := shop.jobs.get(event.job) or recalled.get(event.job)):
            steps = [step for step in concerned.operations if step.id == event.operation]
            times += [step.placement.setup_start for step in steps if step.placement]
            # An end reported alone may put the start this much earlier.
            times += [times[0] - max(step.durations.values()) for step in steps]
        recalled |= {job.id: job for job in shops.retired_since(session, shop.id, min(times))}
    if not event.what_if:
        shops.unretire(session, shop.id, recalled)
    shop.jobs = recalled | shop.jobs


def _jobs_named(event: events.Event) -> list[str]:
    if isinstance(event, events.JobCancellation):
        return event.jobs
    return [event.job] if isinstance(event, events.OperationEvent) else []
