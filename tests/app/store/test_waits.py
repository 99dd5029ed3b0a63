"""Whatever holds one shop's lock, the others go on, and a wait ends in a 503."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from app.errors import UnavailableError
from app.service.ledger import open_ledger
from app.store.engine import database as engine
from tests.support.api import Api
from tests.support.processes import eventually
from tests.support.shops import RUSH, event, insertion, job, small_shop

STUCK = [f"stuck-{number}" for number in range(12)]  # more than a process has connections


def order(api, shop, name="e"):
    return api.send("POST", f"/v1/shops/{shop}/events", insertion(name, 2, job(name, {"A": 1})))


def test_requests_that_wait_for_other_shops_take_no_thread_or_connection_from_this_one(database):
    with (
        Api(database, lock_wait=600) as api,
        Api(database, lock_wait=600) as one,
        Api(database, lock_wait=600) as other,
    ):
        for shop in ["s", *STUCK]:
            api.create(small_shop(id=shop))
            order(api, shop, "first")
        with ThreadPoolExecutor(60) as pool, ExitStack() as frozen:
            for number, shop in enumerate(STUCK):
                ledger = frozen.enter_context(open_ledger((one, other)[number % 2].service, shop, None))
                if not api.service.database.is_sqlite:  # frozen as late as can be, with its counters written
                    ledger.start_run({})
                    ledger.close()
                    ledger.last_writes.clear()
            waiting = [pool.submit(order, api, shop, str(number)) for number in range(5) for shop in STUCK]
            eventually(lambda: len(api.app.state.shop_queues._locks) == len(STUCK))
            api.tell(insertion("e", 2, RUSH))
            assert not any(reply.done() for reply in waiting)
        assert {reply.result().status_code for reply in waiting} == {202}


def test_a_wait_ends_in_503_and_the_worker_goes_on_to_other_shops(database):
    with Api(database, lock_wait=0.2) as api, Api(database) as other:
        for shop in ("stuck", "s"):
            api.create(small_shop(id=shop))
        held, free = (order(api, shop).json()["id"] for shop in ("stuck", "s"))
        with open_ledger(other.service, "stuck", None), ThreadPoolExecutor(3) as pool:
            replies = list(pool.map(lambda name: order(api, "stuck", name), "abc"))
            api.work()
        assert {(reply.status_code, reply.headers["Retry-After"]) for reply in replies} == {(503, "2")}
        assert "shop stuck is busy" in replies[0].json()["detail"]
        assert (api.get(f"/v1/shops/stuck/runs/{held}")["status"], api.get(f"runs/{free}")["status"]) == (
            "queued",
            "done",
        )


def test_postgresql_ends_the_transaction_of_a_process_that_froze(postgresql_database, monkeypatch):
    monkeypatch.setattr(engine, "LEAST_IDLE_LIMIT", 0)
    with Api(postgresql_database, lock_wait=60) as api, Api(postgresql_database, lock_wait=0.1) as frozen:
        api.create(small_shop())

        def freeze_and_thaw():
            with open_ledger(frozen.service, "s", None) as ledger:
                ledger.shop.jobs.clear()
                ledger.save()
                api.tell(insertion("e", 2, RUSH))

        with pytest.raises(UnavailableError):
            freeze_and_thaw()
        frozen.tell(event("operation_started", 2, "J.1"))
        assert [one["id"] for one in frozen.get("/v1/shops/s")["jobs"]] == ["J", "K", "R"]


def test_waits_for_sqlites_one_writer_end_in_503(sqlite_database):
    with Api(sqlite_database, lock_wait=0.2) as api, closing(sqlite3.connect(sqlite_database)) as writer:
        for shop in "abc":
            api.create(small_shop(id=shop))
        writer.execute("BEGIN IMMEDIATE")
        with ThreadPoolExecutor(3) as pool:
            assert [reply.status_code for reply in pool.map(lambda shop: order(api, shop), "abc")] == [503] * 3
        writer.rollback()
        assert order(api, "a").status_code == 202
