"""Waiting for one's turn, within one limit however many locks there are to pass."""

import hashlib
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Lock
from weakref import WeakValueDictionary

already_waited = ContextVar("already_waited", default=0.0)  # seconds, by a request in its shop's queue


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0)

    @property
    def milliseconds(self) -> int:
        """Never 0, which to a database means no limit."""
        return max(round(1000 * self.left), 1)


class Turns:
    """A lock among this process's threads."""

    def __init__(self) -> None:
        self._lock = Lock()

    @contextmanager
    def taken(self, deadline: Deadline, refusal: Exception) -> Iterator[None]:
        if not self._lock.acquire(timeout=deadline.left):
            raise refusal
        try:
            yield
        finally:
            self._lock.release()


class ShopTurns:
    def __init__(self) -> None:
        self._turns, self._lock = WeakValueDictionary[str, Turns](), Lock()

    def of(self, shop: str) -> Turns:
        with self._lock:
            return self._turns.setdefault(shop, Turns())


def short_name(shop: str) -> str:
    """Safe as a file's name, whatever the id holds."""
    return hashlib.sha256(shop.encode()).hexdigest()[:16]
