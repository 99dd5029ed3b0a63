"""Shops that this process changed last, kept with their timing worked out, so that the next report costs little."""

from threading import Lock

from cachetools import LRUCache

from app.shop.timing.pushing.floor import Floor
from app.store.states.revisions import Revision

CACHED_OPERATIONS = 200_000


class Floors:
    def __init__(self) -> None:
        self._kept = LRUCache[str, tuple[Floor, int]](CACHED_OPERATIONS, lambda kept: kept[1])
        self._lock = Lock()

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()

    def take(self, revision: Revision) -> Floor:
        """It is the caller's to change, and is lost unless it is kept again."""
        with self._lock:
            kept = self._kept.pop(revision.token, None)
        return kept[0] if kept else Floor(revision.image.shop())

    def keep(self, revision: Revision, floor: Floor) -> None:
        with self._lock:
            self._kept[revision.token] = floor, min(revision.image.size, CACHED_OPERATIONS)
