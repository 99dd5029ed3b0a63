"""Which worker attends to a connection, and when."""

from contextlib import closing

import pytest

from app.connections.admin import MOST_FOR_A_SHOP
from app.connections.keeper import Keeper
from app.errors import InvalidError, NotFoundError
from app.store import connections
from tests.support.api import Api
from tests.support.connections import Connections
from tests.support.shops import RUSH, event, insertion, small_shop


def due(api, seconds_later=0):
    with api.service.database.read() as session:
        return connections.due(session, api.service.now() + seconds_later)


def test_one_worker_has_a_source_until_it_falls_silent(plant, api, inbox):
    source = plant.add("source", "--folder", inbox)
    plant.keeper.make_a_round()
    colleague = Keeper(api.service, "colleague")
    colleague.make_a_round()
    assert plant.row(source).holder == "tester"
    earlier_now = api.service.now
    api.service.now = lambda: earlier_now() + api.service.settings.worker_silence
    colleague.make_a_round()
    plant.keeper.make_a_round()
    assert plant.row(source).holder == "colleague"
    colleague.stop()
    assert plant.row(source).holder is None


def test_a_commit_is_written_at_once_and_a_report_within_a_minute(database, tmp_path, inbox):
    with Api(database) as api, closing(Connections(api, tmp_path)) as plant:
        api.create(small_shop())
        target = plant.add("target", "--folder", inbox)
        plant.attend(target)
        assert due(api, 3600) == []
        api.tell(event("operation_progress", 1, "J.1", remaining=20))
        assert (due(api), due(api, 60)) == ([], [target])
        api.commit(api.solve(insertion("rush", 2, RUSH))[0], "recommended")
        assert due(api) == [target]


def test_a_source_can_be_removed_and_goes_with_its_shop(plant, api, inbox, sqlite_erp):
    folder = plant.add("source", "--folder", inbox)
    plant.add_query(sqlite_erp.address)
    with pytest.raises(NotFoundError):
        plant.command("targets", "remove", folder)
    plant.command("sources", "remove", folder)
    assert [one["kind"] for one in api.get("connections")["connections"]] == ["sql"]
    assert api.send("DELETE", "/v1/shops/s").is_success
    assert due(api) == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give one of"),
        (["--folder", "nowhere"], "there is no folder nowhere"),
        (["--sql", "postgresql:///erp"], "--sql and --query go together"),
        (["--mqtt", "http://127.0.0.1", "--topic", "a"], "must be a URL such as mqtt"),
        (["--folder", ".", "--option", "colour=red"], "there is no option colour"),
    ],
)
def test_a_bad_source_is_refused_with_the_cause(plant, api, words, cause):
    with pytest.raises(InvalidError, match=cause):
        plant.add("source", *words)
    assert api.get("connections") == {"connections": []}


def test_a_shop_has_a_limited_number(plant, inbox):
    for _ in range(MOST_FOR_A_SHOP):
        plant.add("target", "--folder", inbox)
    with pytest.raises(InvalidError, match="the limit"):
        plant.add("target", "--folder", inbox)
