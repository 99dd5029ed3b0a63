"""Uncommitted alternatives expire. Events, runs and versions never do."""

from contextlib import suppress

from app.errors import BusyError
from app.service.context import Service
from app.shop.model.limits import DAY
from app.store import runs

RUNS_A_TRANSACTION = 100


def expire(service: Service) -> None:
    cutoff = service.now() - service.settings.alternatives_days * DAY
    with service.database.read() as session:
        waiting = runs.shops_with_expiring_runs(session, cutoff)
    for shop in waiting:
        expired = RUNS_A_TRANSACTION
        with suppress(BusyError):  # its turn comes again
            while expired == RUNS_A_TRANSACTION:
                with service.database.change(shop, patience=0) as session:
                    expired = runs.expire_alternatives(session, shop, cutoff, RUNS_A_TRANSACTION)
