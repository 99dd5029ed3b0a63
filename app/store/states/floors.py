"""Shops that this process has changed, kept with their timing worked out, so that the next report costs little."""

from threading import Lock

from cachetools import LRUCache

from app.shop.timing.pushing.floor import Floor
from app.store.states.image import Image
from app.store.states.revisions import Revision

CACHED_OPERATIONS = 200_000


class Floors:
    def __init__(self) -> None:
        self._kept = LRUCache[str, tuple[Floor, Revision]](CACHED_OPERATIONS, _size)
        self._lock = Lock()

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()

    def take(self, shop: str, revision: Revision) -> Floor:
        """It is the caller's to change, and is lost unless it is kept again."""
        with self._lock:
            floor, kept = self._kept.pop(shop, (None, revision))
        if floor and (kept.token == revision.token or _catches_up(floor, kept.image, revision.image)):
            return floor
        return Floor(revision.image.shop())

    def keep(self, revision: Revision, floor: Floor) -> None:
        with self._lock:
            self._kept[floor.shop.id] = floor, revision


def _size(kept: tuple[Floor, Revision]) -> int:
    return min(kept[1].image.size, CACHED_OPERATIONS)


def _catches_up(floor: Floor, old: Image, new: Image) -> bool:
    """Follows the reports that another process has taken. It succeeds only if that gives just what is stored."""
    was, now = old.tables["operations"], new.tables["operations"]
    if any(was[field] != now[field] for field in ("job", "id", "durations", "booking")):
        return False
    reported = []
    for operation, reports, pin in zip(floor.shop.operations(), now["reports"], now["pin"], strict=True):
        if operation.reports != reports:
            operation.reports, operation.pin = reports, pin
            reported.append(operation)
    for field in ("clock", "finished_before", "shown_from"):
        setattr(floor.shop, field, new.tables["shop"][field][0])
    floor.follow(reported)
    return Image.of(floor.shop, new) == new
