"""The DBOS queue of runs, in the application's own database. Names here outlive releases."""

from collections.abc import Sequence
from contextlib import suppress

from dbos import DBOSClient, DBOSPortableJSONSerializer, WorkflowSerializationFormat, WorkflowStatus, error
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from app.store.engine.database import Database
from app.store.tables import RunRow

APPLICATION = "reshop"
APPLICATION_VERSION = "1"  # DBOS's default is a hash of the source, with which an upgrade would strand queued runs
QUEUE = "runs"
WORKFLOW = "solve_run"
POLL_SECONDS = 0.1


def workflow_id(run: RunRow) -> str:
    return f"{run.id}.{run.deliveries}" if run.deliveries else run.id


class Queue:
    def __init__(self, database: Database) -> None:
        self._client = DBOSClient(
            system_database_url=database.url.render_as_string(hide_password=False),
            system_database_pool_size=2,
            serializer=DBOSPortableJSONSerializer(),
            application_name=APPLICATION,
            retry_connection_errors=False,
            lazy=True,
        )

    def register(self) -> None:
        """Before a worker launches, which would otherwise take a second to notice the queue."""
        self._client.register_queue(QUEUE, worker_concurrency=1, polling_interval_sec=POLL_SECONDS)

    def put(self, session: Session, run: RunRow, runs_ahead: int) -> None:
        """Part of the session's transaction. A shop's second run waits for every other shop's first."""
        self._client.enqueue_in_transaction(
            session,
            {
                "workflow_name": WORKFLOW,
                "queue_name": QUEUE,
                "workflow_id": workflow_id(run),
                "app_version": APPLICATION_VERSION,
                "priority": 1 + runs_ahead,
                "serialization_type": WorkflowSerializationFormat.PORTABLE,
            },
            run.id,
        )

    def workflows(self) -> dict[str, WorkflowStatus]:
        return {one.workflow_id: one for one in self._client.list_workflows(load_input=False, load_output=False)}

    def forget(self, workflows: Sequence[str]) -> None:
        """A failure does no harm, as housekeeping sweeps up what is left."""
        if workflows:
            with suppress(SQLAlchemyError, error.DBOSException):
                self._client.delete_workflows(list(workflows))

    def close(self) -> None:
        self._client.destroy()
