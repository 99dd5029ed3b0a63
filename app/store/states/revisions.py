"""The chain of a shop's states. Reading any of them takes a bounded number of rows, however long the history is."""

import secrets
from threading import Lock
from typing import NamedTuple

from cachetools import LRUCache
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.states import delta
from app.store.states.image import EMPTY, Image
from app.store.tables import RevisionRow

LONGEST_CHAIN = 500
LEAST_BUDGET = 20_000
CACHED_OPERATIONS = 500_000


class Revision(NamedTuple):
    number: int
    token: str  # unlike the number, never the same for two states, even after a rollback or a restored backup
    base: int  # the last revision that is stored whole
    budget: int  # the bytes that deltas may still take before another is
    image: Image
    parent: str = ""  # the token before, where this process added it


NONE_YET = Revision(0, "", 0, -1, EMPTY)


class Revisions:
    """Remembers the states that it has met. The database says which one is meant, so none can be stale."""

    def __init__(self) -> None:
        self._known = LRUCache[str, Revision](CACHED_OPERATIONS, lambda one: min(one.image.size, CACHED_OPERATIONS))
        self._lock = Lock()

    def clear(self) -> None:
        with self._lock:
            self._known.clear()

    def _recall(self, token: str | None) -> Revision | None:
        with self._lock:
            return self._known.get(token or "")

    def _remember(self, revision: Revision) -> Revision:
        with self._lock:
            self._known[revision.token] = revision
        return revision

    def read(self, session: Session, shop: str, number: int, token: str | None = None) -> Revision:
        if known := self._recall(token):
            return known
        of_shop = RevisionRow.shop == shop
        heading = select(RevisionRow.token, RevisionRow.base, RevisionRow.budget)
        token, base, budget = session.execute(heading.where(of_shop, RevisionRow.number == number)).one()
        if known := self._recall(token):
            return known
        tokens = select(RevisionRow.token).where(of_shop, RevisionRow.number.between(base, number))
        nearest = next(
            filter(None, map(self._recall, session.scalars(tokens.order_by(RevisionRow.number.desc())).all())), None
        )
        first, image = (nearest.number + 1, nearest.image) if nearest else (base, EMPTY)
        deltas = select(RevisionRow.data).where(of_shop, RevisionRow.number.between(first, number))
        image = delta.decode(image, session.scalars(deltas.order_by(RevisionRow.number)).all())
        return self._remember(Revision(number, token, base, budget, image))

    def add(self, session: Session, shop: str, previous: Revision, image: Image) -> Revision:
        number, token = previous.number + 1, secrets.token_hex(8)
        if previous.budget < 0 or number - previous.base >= LONGEST_CHAIN:
            data = delta.encode(EMPTY, image)
            base, budget = number, max(2 * len(data), LEAST_BUDGET)
        else:
            data = delta.encode(previous.image, image)
            base, budget = previous.base, previous.budget - len(data)
        session.add(RevisionRow(shop=shop, number=number, token=token, base=base, budget=budget, data=data))
        with self._lock:  # two are enough to show a version, and one busy shop must not crowd out the others
            self._known.pop(previous.parent, None)
        return self._remember(Revision(number, token, base, budget, image, previous.token))
