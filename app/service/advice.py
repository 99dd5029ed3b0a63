"""What machines were told to take next. Under a wall clock, the answer would otherwise waver from second to second."""

from collections.abc import Hashable
from threading import Lock

from cachetools import LRUCache

from app.shop.planning.take_next.advice import Advice, advise
from app.shop.planning.take_next.candidates import Candidates

REMEMBERED_ANSWERS = 10_000
LONGEST_MEMORY = 3600  # Seconds. After so long with no news, time itself has changed things.


class Advisor:
    def __init__(self) -> None:
        self._given = LRUCache[Hashable, Advice | None](REMEMBERED_ANSWERS)
        self._lock = Lock()

    def advice(self, candidates: Candidates, revision: Hashable, stored_clock: int) -> Advice | None:
        """It stays the same until the shop has another `revision`, or other steps can start."""
        steps = tuple((one.step.job, one.step.id) for one in candidates.all)
        age = (candidates.shop.clock - stored_clock) // LONGEST_MEMORY
        key = candidates.shop.id, revision, candidates.machine, candidates.station.is_free, steps, age
        with self._lock:
            if key in self._given:
                return self._given[key]
        advice = advise(candidates)
        with self._lock:
            return self._given.setdefault(key, advice)
