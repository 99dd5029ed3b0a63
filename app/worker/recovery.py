"""Finds runs that no living worker will finish and queues them again. DBOS does not notice dead workers."""

import logging
from contextlib import suppress

from dbos import WorkflowStatus

from app.errors import BusyError, NotFoundError
from app.service.context import Service
from app.service.ledger import open_run
from app.service.queue import workflow_id
from app.store import runs, workers
from app.store.tables import UNFINISHED, RunRow

log = logging.getLogger("reshop.worker")


def recover(service: Service) -> None:
    """Safe to call from all workers at once. Also deletes the workflows that have served their purpose."""
    with service.database.read() as session:
        unfinished = runs.unfinished_runs(session)
    # Read in this order, a run's workflow and that workflow's worker are always seen.
    workflows = service.queue.workflows()
    with service.database.read() as session:
        living = workers.living_workers(session, service.settings.worker_silence)

    def is_under_way(workflow: WorkflowStatus | None) -> bool:
        held = workflow is not None and workflow.status == "PENDING" and workflow.executor_id in living
        return held or (workflow is not None and workflow.status == "ENQUEUED")

    for run in unfinished:
        if not is_under_way(workflows.get(workflow_id(run))):
            _deliver_again(service, run)
    service.queue.forget([name for name, workflow in workflows.items() if not is_under_way(workflow)])


def drop_unwanted(service: Service) -> None:
    """Takes cancelled and superseded runs off the queue, each of which would cost a worker a poll."""
    waiting = [name for name, workflow in service.queue.workflows().items() if workflow.status == "ENQUEUED"]
    with service.database.read() as session:  # read second, so that a new run is never taken for an ended one
        wanted = {workflow_id(run) for run in runs.unfinished_runs(session)}
    service.queue.forget([name for name in waiting if name not in wanted])


def _deliver_again(service: Service, seen: RunRow) -> None:
    with suppress(NotFoundError, BusyError), open_run(service, seen.shop, seen.id, patience=0.1) as (ledger, run):
        if run.status in UNFINISHED and run.deliveries == seen.deliveries:
            log.warning("run %s lost its worker and is queued again", run.id)
            run.status, run.worker, run.progress, run.deliveries = "queued", None, 0.0, run.deliveries + 1
            service.queue.put(ledger.session, run, runs_ahead=0)
