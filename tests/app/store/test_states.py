"""An event stores what it changed, and no cache is ever the truth."""

import random

from sqlalchemy import func, select

from app.shop.timing.pushing import floor
from app.store.states import revisions
from app.store.tables import RevisionRow
from tests.support.api import Api
from tests.support.shops import RUSH, event, insertion, job, minute, shop, small_shop, spans


def large_shop():
    draw, machines = random.Random(0), [f"M{number}" for number in range(100)]
    jobs = [job(f"J{number}", {machines[number % 100]: draw.randint(5, 20)}) for number in range(2000)]
    return shop(*jobs, machines=machines, schedule={f"J{n}.1": (machines[n % 100], n // 100 * 20) for n in range(2000)})


def test_a_report_stores_and_retimes_little_of_a_large_shop_whichever_process_takes_it(database, monkeypatch):
    with Api(database) as one, Api(database) as other:
        one.create(large_shop())
        for number, api in enumerate([one, other]):
            api.tell(event("operation_finished", 50, f"J{number}.1"))
        monkeypatch.setattr(floor, "Flow", None)  # which starting afresh would need
        for number, api in enumerate([one, other, other, one], 2):
            api.tell(event("operation_finished", 50, f"J{number}.1"))
        rows = {row["job"]: row["start"] for row in one.get("changes?from=1")["operations"]}
        assert [minute(rows[f"J10{number}"]) for number in range(6)] == [50] * 6
        with one.service.database.read() as session:
            whole, *deltas = session.scalars(select(func.length(RevisionRow.data)).order_by(RevisionRow.number))
        assert max(deltas) < whole / 50


def test_a_process_sees_what_another_has_done_and_nothing_of_what_was_refused(database):
    with Api(database) as one, Api(database) as other:
        one.create(small_shop())
        one.tell(event("operation_started", 1, "J.1"))
        other.tell(event("job_cancellation", 2, jobs=["K"]))
        one.tell(insertion("bad", 3, RUSH, job("S", {"X": 1})), 422)
        one.tell(event("operation_finished", 5, "J.1"))
        assert (spans(other.get("schedule")), other.get("/v1/shops/s")["pending_jobs"]) == ({"J.1": ("A", 1, 5)}, [])
        other.call("DELETE", "/v1/shops/s", None, 204)
        other.create(small_shop(machines=["A", "B", "C"]))
        one.tell(event("operation_started", 4, "J.1"))
        assert spans(one.get("schedule")) == {"J.1": ("A", 4, 14), "K.1": ("A", 14, 24)}


def test_any_version_is_read_from_a_bounded_number_of_rows(api, monkeypatch):
    monkeypatch.setattr(revisions, "LONGEST_CHAIN", 8)
    api.create(small_shop())
    for number in range(1, 40):
        api.tell(event("operation_progress", 1, "J.1", remaining=10 + number))
    read = []
    monkeypatch.setattr(
        revisions.delta,
        "decode",
        lambda old, rows, real=revisions.delta.decode: read.append(len(rows)) or real(old, rows),
    )
    for number in range(1, 40):
        api.service.revisions.clear()
        assert spans(api.get(f"schedule?version={number + 1}"))["K.1"] == ("A", 11 + number, 21 + number)
    assert max(read) == 8
