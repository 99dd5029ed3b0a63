"""Shares a run's time among the remedies, and tells how far it has come."""

import time
from dataclasses import dataclass, field
from threading import Event

import solver
from app.shop.model import limits
from app.shop.requests.bodies import RunTerms

# Unless the request names a time limit, a larger shop gets more seconds, and so do several orders.
LEAST_SECONDS, OPERATIONS_A_SECOND, MOST_SECONDS = 1.5, 110, 7.5
MOST_ORDERS_COUNTED = 4
SHORTEST_SEARCH = 0.05
# Proving the remedies and dating the promises take this many times as long as preparing the search does.
PROOFS_BY_PREPARATION = 8
MOST_FOR_PROOFS = 0.3  # Of the limit. They go on beyond it, as a remedy is worth nothing without them.


@dataclass
class Effort:
    """With `iterations`, the same seed gives the same remedies, unless the time limit comes first."""

    request: RunTerms
    operations: int
    options: solver.Options
    hurry: Event  # Once it is set, each search gives what it has.
    orders: int = 1  # Those that are to be saved.
    share: float = 1  # Of the whole time, for the attempt that is under way.
    began: float = field(default_factory=time.monotonic)
    attempt_began: float = field(default_factory=time.monotonic)
    was_cut_short: bool = False
    kept_for_proofs: float = 0  # Seconds.

    @property
    def limit(self) -> float:
        """The seconds after which it searches no more."""
        return (self.request.time_limit or limits.TIME_LIMIT) - self.kept_for_proofs

    def keep_time_for_proofs(self) -> None:
        """Call it once the search is prepared."""
        preparation = time.monotonic() - self.began
        self.kept_for_proofs = min(PROOFS_BY_PREPARATION * preparation, MOST_FOR_PROOFS * self.limit)

    def has_time(self, until_share: float = 1) -> bool:
        """Returns whether it may begin on something that it could do without, before that share of its limit.

        The caller leaves that out on a no, which is therefore noted in `was_cut_short`.
        """
        has_time = not self.hurry.is_set() and time.monotonic() - self.began < until_share * self.limit
        self.was_cut_short |= not has_time
        return has_time

    @property
    def seconds(self) -> float:
        for_an_order = min(LEAST_SECONDS + self.operations / OPERATIONS_A_SECOND, MOST_SECONDS)
        for_all_orders = for_an_order * min(max(self.orders, 1), MOST_ORDERS_COUNTED)
        return self.share * (self.limit if self.request.time_limit else for_all_orders)

    def begin_another_attempt(self) -> None:
        """It gets the time that the first has left over."""
        self.share = 1 - self.share
        self.attempt_began = time.monotonic()

    @property
    def _spent(self) -> float:
        return (time.monotonic() - self.attempt_began) / self.seconds

    def stop_after(self, share: float) -> solver.Stop:
        """Returns the rule for one search, which may take that share of the whole time."""
        self._show_progress()
        iterations = self.request.iterations
        left = self.began + self.limit - time.monotonic()
        seconds = min(share * self.seconds, left) if iterations is None else left
        rules = [] if iterations is None else [solver.MaxIterations(iterations)]
        return solver.FirstOf(*rules, solver.MaxRuntime(max(seconds, SHORTEST_SEARCH)), solver.Cancelled(self.hurry))

    def is_spent(self) -> bool:
        """Returns whether the attempt has had its share of the time."""
        self._show_progress()
        return self.request.iterations is None and self._spent >= 1

    def _show_progress(self) -> None:
        self.options.monitor.progress = max(min(self._spent, 1) * self.share, self.options.monitor.progress)
