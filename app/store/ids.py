"""Ids that sort in the order in which they were made."""

import secrets
import time
from threading import Lock


class _Ticks:
    """A clock that never gives one time twice. Windows's own moves in steps of 16 ms."""

    def __init__(self) -> None:
        self._last, self._lock = 0, Lock()

    def __call__(self) -> int:
        with self._lock:
            self._last = max(time.time_ns(), self._last + 1)
            return self._last


_tick = _Ticks()


def new_id() -> str:
    return f"{_tick():016x}{secrets.token_hex(4)}"
