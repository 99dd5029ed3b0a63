"""Carrying out one run. A run may be delivered more than once, so every write first checks that it is still ours."""

import logging
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread, get_native_id

import solver
from app.errors import BusyError, NotFoundError, ReshopError, UnavailableError
from app.service.commit import Committed, commit_or_rerun
from app.service.context import Service
from app.service.ledger import Ledger, open_run
from app.service.states import seen_by, shop_of_run
from app.service.views import request_of
from app.shop.model.shop import Shop
from app.shop.planning.alternatives import Choice, Rescheduling
from app.shop.planning.take_next.correction import corrected
from app.shop.planning.terms import kernels_for
from app.shop.remedies.effort import Effort
from app.shop.remedies.proof import Origin
from app.shop.remedies.search import find_remedies
from app.shop.remedies.shapes import Remedies
from app.shop.timing.risk.experience import learn
from app.store import runs, shops
from app.store.tables import UNFINISHED, RunRow

log = logging.getLogger("reshop.worker")

WATCH_SECONDS = 0.25
PATIENCE = 1  # seconds, for a shop's lock: other shops' runs are waiting
LONGEST_WAIT_FOR_REMEDIES = 2  # seconds; by then an idle worker would have taken the run that waits
PREVIEW_SIZE = 12
PREVIEW_SHARE = 0.05  # of one core, at most
SOLVER_NICENESS = 10


def yield_to_requests() -> None:
    """On Linux a thread has its own priority: the solver gives way to the API and the database."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, get_native_id(), SOLVER_NICENESS)


class Execution:
    def __init__(self, service: Service, run_id: str, worker: str, shutdown: Event) -> None:
        self.service, self.run_id, self.worker, self.shutdown = service, run_id, worker, shutdown
        self.stop, self.monitor, self.attempt, self.shop = Event(), solver.Monitor(), 0, ""
        self.is_interrupted = False

    def carry_out(self) -> None:
        try:
            if run := self._claim():
                work = self._solve if run.to_save is None else self._find_remedies
                work(run)
        except NotFoundError:
            log.info("run %s was deleted with its shop", self.run_id)
        except BusyError:
            log.warning("run %s waits, as its shop is locked", self.run_id)  # until it is delivered again
        except UnavailableError:
            raise  # the run is delivered again
        except ReshopError as error:
            self._fail(error.detail)
        except Exception as error:
            log.exception("run %s failed", self.run_id)
            self._fail(f"internal error ({type(error).__name__}); the worker's log has the details")

    def _claim(self) -> RunRow | None:
        with self.service.database.read() as session:
            self.shop = runs.shop_of(session, self.run_id)
        with open_run(self.service, self.shop, self.run_id, PATIENCE) as (ledger, run):
            if run.status not in UNFINISHED or self.shutdown.is_set():
                return None
            run.status = "running"
            if run.attempts >= self.service.settings.max_attempts:
                ledger.fail_run(run, f"its worker stopped {run.attempts} times while solving it")
                return None
            self.attempt = run.attempts = run.attempts + 1
            run.worker, run.started_at = self.worker, ledger.now
            return run

    def _solve(self, run: RunRow) -> None:
        whole = self._shop_of(run)
        snapshot = seen_by(run, whole)
        request = request_of(run)
        solver.warm_up(kernels=kernels_for(request))  # Before the time limit begins to run.
        if request.correction:
            choice = corrected(whole, request)
        else:
            question = Rescheduling(snapshot, request, learn(whole, request.variation))
            with self._watched(question):
                choice = question.solve(self._options(), self.stop)
        self._conclude(lambda ledger, run: _finish(ledger, run, snapshot, choice))

    def _find_remedies(self, run: RunRow) -> None:
        whole = self._shop_of(run)
        effort = Effort(request_of(run), len(seen_by(run, whole).operations()), self._options(), self.stop)
        with self.service.database.read() as session:
            origin = Origin(run.id, shops.version_at(session, run.shop, run.revision or 0), whole.clock)
        with self._watched(None):
            found = find_remedies(whole, run.to_save or None, effort, origin)
        self._conclude(lambda ledger, run: _finish_remedies(ledger, run, found))

    def _shop_of(self, run: RunRow) -> Shop:
        with self.service.database.read() as session:
            return shop_of_run(self.service, session, runs.get_run(session, run.shop, run.id))

    def _options(self) -> solver.Options:
        threads = self.service.settings.threads or solver.available_cores()
        return solver.Options(threads=threads, monitor=self.monitor, on_thread_start=yield_to_requests)

    @contextmanager
    def _watched(self, question: Rescheduling | None) -> Iterator[None]:
        watcher = Thread(target=self._watch, args=[question], name="watcher")
        watcher.start()
        try:
            yield
        finally:
            self.stop.set()
            watcher.join()

    def _conclude(self, finish: Callable[[Ledger, RunRow], None]) -> None:
        log.info("run %s of shop %r: %s", self.run_id, self.shop, "stopped" if self.is_interrupted else "solved")
        self._persist(_release if self.is_interrupted else finish)

    def _watch(self, question: Rescheduling | None) -> None:
        """Shows progress and the best so far, and stops the solver once the run is no longer wanted."""
        # A preview takes about as long as preparing did.
        next_preview = 2 * time.monotonic() - question.began if question else math.inf
        while not self.stop.wait(WATCH_SECONDS):
            preview, began = None, time.monotonic()
            if question and began >= next_preview and self.monitor.progress < 1:
                try:
                    preview = self._preview(question)
                    next_preview = began + (time.monotonic() - began) / PREVIEW_SHARE
                except Exception:
                    # The run can do without previews, but not without this thread, which notices its cancellation.
                    log.exception("run %s shows no more previews", self.run_id)
                    next_preview = math.inf
            wanted = True
            with suppress(UnavailableError):
                wanted = self._show(preview)
            if not self.stop.is_set() and (not wanted or self.shutdown.is_set()):
                self.is_interrupted = True
                self.stop.set()

    def _preview(self, question: Rescheduling) -> Choice | None:
        best_so_far = self.monitor.best_so_far
        size = min(PREVIEW_SIZE, question.request.max_alternatives)
        return question.preview(best_so_far(size)) if best_so_far else None

    def _show(self, preview: Choice | None) -> bool:
        def write(ledger: Ledger, run: RunRow) -> None:
            run.progress = min(self.monitor.progress, 0.99)
            if preview:
                runs.write_choice(ledger.session, run, preview)
            if run.to_save is not None and _must_give_way(ledger, run):
                self.stop.set()

        return self._if_ours(write, patience=0)

    def _fail(self, reason: str) -> None:
        with suppress(BusyError):
            self._persist(lambda ledger, run: ledger.fail_run(run, reason))

    def _persist(self, write: Callable[[Ledger, RunRow], None]) -> None:
        """A result is worth waiting for the database to come back."""
        while True:
            try:
                self._if_ours(write)
            except BusyError:
                raise
            except UnavailableError:
                if self.shutdown.wait(1):
                    raise
            else:
                return

    def _if_ours(self, write: Callable[[Ledger, RunRow], None], patience: float | None = None) -> bool:
        with suppress(NotFoundError), open_run(self.service, self.shop, self.run_id, patience) as (ledger, run):
            if (run.status, run.worker, run.attempts) == ("running", self.worker, self.attempt):
                write(ledger, run)
                return True
        return False


def _release(_: Ledger, run: RunRow) -> None:
    """A clean shutdown is not the run's fault, so the attempt does not count."""
    run.status, run.worker, run.progress, run.attempts = "queued", None, 0.0, run.attempts - 1


def _must_give_way(ledger: Ledger, remedies: RunRow) -> bool:
    """A newer run of their shop outdates remedies. Any shop's order is more urgent than a long search for them."""
    own_runs = runs.live_runs(ledger.session, remedies.shop)
    if any(other.id > remedies.id and other.status == "queued" for other in own_runs):
        return True
    a_while_ago = ledger.now - LONGEST_WAIT_FOR_REMEDIES
    has_had_its_turn = (remedies.started_at or 0) <= a_while_ago
    return has_had_its_turn and runs.is_a_plan_awaited(ledger.session, since=a_while_ago)


def _finish_remedies(ledger: Ledger, run: RunRow, found: Remedies) -> None:
    run.progress, run.messages, run.remedies = 1.0, found["messages"], dict(found)
    ledger.end_run(run, "done")


def _finish(ledger: Ledger, run: RunRow, snapshot: Shop, choice: Choice) -> None:
    run.progress, run.messages = 1.0, [*run.messages, *choice.warnings]
    ledger.end_run(run, "done")
    by_name = {
        "keep": choice.keep,
        "recommended": next(one for one in choice.alternatives if one.id == choice.recommended),
    }
    wanted = by_name.get(request_of(run).commit or "") or (None if ledger.row.version else choice.alternatives[-1])
    if wanted and not run.what_if:
        outcome = commit_or_rerun(ledger, run, snapshot, wanted, None, automatic=True, adapt=bool(run.adapts))
        if isinstance(outcome, Committed):
            run.messages = [*run.messages, *outcome.warnings]
    runs.write_choice(ledger.session, run, choice)
