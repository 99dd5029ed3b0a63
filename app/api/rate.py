"""The limit on requests: a token bucket for each caller, in each process."""

import time
from collections.abc import Callable

from app.errors import TooManyError

BURST_SECONDS = 2


class RateLimit:
    def __init__(self, per_second: float, clock: Callable[[], float] = time.monotonic) -> None:
        self.per_second, self.clock, self.burst = per_second, clock, max(1, BURST_SECONDS * per_second)
        self._buckets: dict[str, tuple[float, float]] = {}

    def admit(self, caller: str) -> None:
        now = self.clock()
        tokens, then = self._buckets.get(caller, (self.burst, now))
        tokens = min(self.burst, tokens + (now - then) * self.per_second)
        if tokens < 1:
            raise TooManyError(f"a key may send {self.per_second:g} requests a second (the rate limit)")
        self._buckets[caller] = tokens - 1, now
