"""Uncommitted alternatives expire. Events, runs and versions never do."""

from app.service.context import Service
from app.shop.model.limits import DAY
from app.store import runs

RUNS_A_TRANSACTION = 100


def expire(service: Service) -> None:
    cutoff, expired = service.now() - service.settings.alternatives_days * DAY, RUNS_A_TRANSACTION
    while expired == RUNS_A_TRANSACTION:
        with service.database.write() as session:
            expired = runs.expire_alternatives(session, cutoff, RUNS_A_TRANSACTION)
