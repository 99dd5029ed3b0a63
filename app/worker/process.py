"""The worker: takes runs off the queue, one at a time, and keeps house."""

import gc
import logging
import secrets
import socket
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread

from dbos import DBOS, DBOSPortableJSONSerializer, WorkflowSerializationFormat

import solver
from app.connections.keeper import Keeper
from app.errors import UnavailableError
from app.logs import logging_as
from app.service.context import Service
from app.service.queue import APPLICATION, APPLICATION_VERSION, WORKFLOW
from app.store import workers
from app.store.engine.database import cause_of
from app.worker.courier import Courier
from app.worker.execution import Execution
from app.worker.expiry import expire
from app.worker.recovery import Hand, drop_unwanted, recover

log = logging.getLogger("reshop.worker")

BEATS_IN_A_SILENCE = 5
STOP_SECONDS = 10
ROUND_SECONDS = 0.5
COMPILING = "Compiling the solver. This takes under a minute, and happens once."


class Worker:
    """A process can have only one, as DBOS keeps its state in globals."""

    def __init__(self, service: Service, on_exit: Callable[[], None]) -> None:
        self._on_exit, self.crashed = on_exit, False
        self.service, self.id = service, f"{socket.gethostname()}-{secrets.token_hex(4)}"
        self.shutdown, self.compiled = Event(), Event()
        self._hand = Hand(self.id, service.settings.worker_silence)
        self._thread = Thread(target=self._guarded_run, name="worker", daemon=True)

    def start(self) -> None:
        self._thread.start()

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def stop(self) -> None:
        """A run in hand goes back to the queue."""
        self.shutdown.set()
        if self.compiled.is_set():
            self._thread.join(2 * STOP_SECONDS)

    def _guarded_run(self) -> None:
        try:
            self._run()
        except Exception:
            log.exception("The worker crashed.")
            self.crashed = True
        self._on_exit()

    def _run(self) -> None:
        courier = Courier(self.service, self.shutdown)
        Thread(target=self._repeat, args=[courier.make_rounds, ROUND_SECONDS], name="courier", daemon=True).start()
        solver.begin_warming_up(lambda: log.warning(COMPILING))
        solver.warm_up(kernels=solver.Kernels.USUAL)  # A run that needs the others waits for them.
        gc.freeze()  # the compiler's many objects would make every full collection a long pause
        self.compiled.set()
        keeper = Keeper(self.service, self.id)
        Thread(target=self._repeat, args=[keeper.make_a_round, ROUND_SECONDS], name="keeper", daemon=True).start()
        self._register()
        while not self.shutdown.is_set() and not self._attempt(self._launch):
            DBOS.destroy()
            self.shutdown.wait(1)
        log.info("Worker %s is ready.", self.id)
        interval = self.service.settings.worker_silence / BEATS_IN_A_SILENCE
        Thread(target=self._repeat, args=[self._keep_house, interval], name="housekeeping", daemon=True).start()
        self._repeat(self._beat, interval)
        keeper.stop()
        DBOS.destroy(workflow_completion_timeout_sec=STOP_SECONDS)
        with suppress(UnavailableError), self.service.database.write() as session:
            workers.forget_worker(session, self.id)

    def _register(self) -> None:
        @DBOS.step(name="carry_out")
        def carry_out(run_id: str) -> None:
            with logging_as(run_id=run_id), self._hand.holding(DBOS.workflow_id):
                execution = Execution(self.service, run_id, self.id, self.shutdown)
                execution.carry_out()
                if not execution.attempt:  # it had ended already, and so may others in the queue
                    drop_unwanted(self.service)

        @DBOS.workflow(name=WORKFLOW, serialization_type=WorkflowSerializationFormat.PORTABLE)
        def solve_run(run_id: str) -> None:
            carry_out(run_id)

    def _launch(self) -> None:
        database = self.service.database
        self.service.queue.register()
        self._beat()  # before taking a run, or another worker would think that run abandoned
        DBOS(
            config={
                "name": APPLICATION,
                "application_version": APPLICATION_VERSION,
                "executor_id": self.id,
                "system_database_url": database.url.render_as_string(hide_password=False),
                "sys_db_idle_transaction_timeout_sec": database.idle_limit,
                "sys_db_pool_size": 5,
                "serializer": DBOSPortableJSONSerializer(),
                "run_migrations": False,
                "use_listen_notify": False,
                "log_level": "ERROR",
            }
        )
        DBOS.launch()

    def _beat(self) -> None:
        with self.service.database.write() as session:
            workers.beat(session, self.id)

    def _keep_house(self) -> None:
        recover(self.service, self._hand)
        expire(self.service)
        with self.service.database.write() as session:
            workers.forget_silent_workers(session, 10 * self.service.settings.worker_silence)

    def _repeat(self, chore: Callable[[], None], interval: float) -> None:
        while not self.shutdown.is_set():
            self._attempt(chore)
            self.shutdown.wait(interval)

    def _attempt(self, chore: Callable[[], None]) -> bool:
        try:
            chore()
        except Exception as error:  # noqa: BLE001 (a worker outlives any outage)
            log.warning("%s; trying again", cause_of(error))
            return False
        return True
