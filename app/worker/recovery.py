"""Finds runs that no living worker will finish and queues them again. DBOS does not notice dead workers."""

import logging
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from dbos import WorkflowStatus

from app.errors import BusyError, NotFoundError
from app.service.context import Service
from app.service.ledger import open_run
from app.service.queue import workflow_id
from app.store import runs, workers
from app.store.tables import UNFINISHED, RunRow

log = logging.getLogger("reshop.worker")


class Hand:
    """What one worker is at. If DBOS cannot write to SQLite, a workflow stays that worker's though nothing runs it."""

    def __init__(self, worker: str, patience: float) -> None:
        self._worker, self._patience = worker, patience
        self._held: set[str | None] = set()
        self._unheld_since: dict[str, float] = {}

    @contextmanager
    def holding(self, workflow: str | None) -> Iterator[None]:
        self._held.add(workflow)
        try:
            yield
        finally:
            self._held.discard(workflow)

    def dropped(self, workflows: Iterable[WorkflowStatus]) -> set[str]:
        """Not at first sight, as every workflow is unheld for a moment at its start and its end."""
        own = {one.workflow_id for one in workflows if one.status == "PENDING" and one.executor_id == self._worker}
        now = time.monotonic()
        self._unheld_since = {name: self._unheld_since.get(name, now) for name in own - self._held}
        return {name for name, since in self._unheld_since.items() if now - since > self._patience}


def recover(service: Service, hand: Hand) -> None:
    """Safe to call from all workers at once. Also deletes the workflows that have served their purpose."""
    with service.database.read() as session:
        unfinished = runs.unfinished_runs(session)
    # Read in this order, a run's workflow and that workflow's worker are always seen.
    workflows = service.queue.workflows()
    with service.database.read() as session:
        living = workers.living_workers(session, service.settings.worker_silence)
    under_way = {
        name
        for name, workflow in workflows.items()
        if workflow.status == "ENQUEUED" or (workflow.status == "PENDING" and workflow.executor_id in living)
    } - hand.dropped(workflows.values())
    for run in unfinished:
        if workflow_id(run) not in under_way:
            _deliver_again(service, run)
    service.queue.forget([name for name in workflows if name not in under_way])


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
