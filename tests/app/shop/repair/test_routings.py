"""Other ways to make an order."""

import pytest

from tests.support.features.materials import codes, recommended, seals, tell, uses
from tests.support.features.repair import LINES, orders, refusal, two_lines
from tests.support.shops import at, event, insertion, job, shop, spans

ON_LINE_A = {"J.1": ("A", 10), "J.2": ("A2", 40)}
FASTEST = {"objective": "makespan", "frozen": 0}


def routing(api, name="J"):
    return orders(api.get("schedule?present=true"))[name]["routing"]


def machines(view):
    return [machine for key, (machine, _, _) in spans(view).items() if key.startswith("J.")]


@pytest.fixture
def on_line_a(api):
    api.create(shop(two_lines(), machines=LINES, schedule=ON_LINE_A, progress="reported"))
    return api


def switch_offered(api):
    """Returns a run in which line A is down, and its alternative that takes line B."""
    run, listing = api.solve(event("machine_down", 0, machine="A", until=at(500), solve={"iterations": 2, **FASTEST}))
    return run, listing, listing["alternatives"][-1]


def test_the_search_puts_each_order_on_one_line(api):
    api.create(shop(two_lines("J", 60, 70), two_lines("K", 60, 70), machines=LINES))
    api.work()
    assert {routing(api, "J"), routing(api, "K")} == {"line A", "line B"}
    assert machines(api.get("schedule")) in (["A", "A2"], ["B", "B2"])


def test_a_given_schedule_tells_the_routing(api):
    api.create(shop(two_lines(), machines=LINES, schedule={"J.1": ("B", 0), "J.2": ("B2", 40)}))
    assert routing(api) == "line B"


def test_a_change_of_routing_counts_as_edits(on_line_a):
    _, listing, fastest = switch_offered(on_line_a)
    assert fastest["rerouted_jobs"] == [{"job": "J", "previous_routing": "line A", "routing": "line B", "edits": 2}]
    assert (fastest["metrics"]["edited_operations"], fastest["metrics"]["moved_operations"]) == (2, 2)
    assert "rerouted_jobs" not in listing["keep"]


def test_it_holds_once_it_is_committed(on_line_a):
    run, _, fastest = switch_offered(on_line_a)
    assert machines(on_line_a.get(f"runs/{run}/alternatives/{fastest['id']}")) == ["B", "B2"]
    assert routing(on_line_a) == "line A"
    on_line_a.commit(run, fastest)
    assert (routing(on_line_a), machines(on_line_a.get("schedule"))) == ("line B", ["B", "B2"])
    assert on_line_a.stored_afresh("s").jobs["J"].routing == "line B"


def test_an_alternative_can_be_exported(on_line_a):
    run, _, fastest = switch_offered(on_line_a)
    assert "B2" in on_line_a.send("GET", f"runs/{run}/alternatives/{fastest['id']}/export?format=csv").text


def test_an_order_stays_once_a_step_has_begun(on_line_a):
    tell(on_line_a, "operation_started", 10, "J.1")
    _, listing = on_line_a.solve(event("machine_down", 20, machine="A2", until=at(900)))
    assert not any("rerouted_jobs" in one for one in listing["alternatives"])
    assert (
        "stays on routing line A" in on_line_a.tell(event("job_change", 20, job="J", routing="line B"), 422)["detail"]
    )


def test_a_commit_does_not_undo_a_start_that_came_meanwhile(api):
    api.create(shop(two_lines(first=600), machines=LINES, schedule={"J.1": ("A", 10), "J.2": ("A2", 310)}))
    run, listing = api.solve(event("resource_change", 0, resource={"id": "spare"}, solve={"iterations": 2, **FASTEST}))
    tell(api, "operation_started", 1, "J.1")
    assert "can no longer take routing line B" in api.commit(run, listing["alternatives"][-1], expect=409)["detail"]
    assert routing(api) == "line A"


def test_a_pinned_order_stays(on_line_a):
    tell(on_line_a, "pin", 0, "J.2", machine="A2")
    assert "rerouted_jobs" not in switch_offered(on_line_a)[2]


def test_a_planner_may_choose(on_line_a):
    tell(on_line_a, "job_change", 0, job="J", routing="line B")
    assert machines(on_line_a.get("schedule")) == ["B", "B2"]


def test_a_start_on_the_other_line_puts_the_order_there(on_line_a):
    tell(on_line_a, "operation_started", 5, "J.1", machine="B")
    assert (routing(on_line_a), machines(on_line_a.get("schedule"))) == ("line B", ["B", "B2"])


def test_a_list_that_knows_one_routing_does_not_undo_the_choice(api):
    making = {"id": "make", "operations": [{"id": "turn", "machines": {"A": 500}}]}
    buying = {"id": "buy", "operations": [{"id": "order", "machines": {"B": 50}}]}
    api.create(shop({"id": "J", "routings": [making, buying], "release": at(100)}))
    api.work()
    tell(api, "job_sync", 10, jobs=[{"id": "J", "operations": making["operations"]}])
    assert routing(api) == "buy"
    tell(api, "job_sync", 110, jobs=[{"id": "J", "operations": [{"id": "turn", "status": "running"}]}])
    assert routing(api) == "make"


def test_an_order_that_lacks_material_takes_the_way_that_needs_none(api):
    making = {"id": "make", "operations": job("", uses({"A": 10}))["operations"]}
    buying = {"id": "buy", "operations": job("", {"B": 500})["operations"]}
    api.create(shop(materials=seals(0), schedule={}))
    run, listing = api.solve(insertion("new", 0, {"id": "J", "routings": [making, buying]}))
    assert "blocked" not in codes(api.get(f"runs/{run}"))
    api.commit(run, recommended(listing))
    assert routing(api) == "buy"


def test_a_step_of_another_routing_can_be_changed(api):
    making = {"id": "make", "operations": [{"id": "turn", "machines": {"A": 50}}]}
    buying = {"id": "buy", "operations": [{"id": "order", "machines": {"B": 500}}]}
    api.create(shop({"id": "J", "routings": [making, buying]}))
    api.work()
    tell(api, "operation_change", 0, "J.order", duration=5)
    assert api.get("/v1/shops/s")["jobs"][0]["routings"][1]["operations"][0]["machines"] == {"B": 5}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"routing": "line C"}, ("/jobs/0/routing", "job J has no routing line C")),
        (
            {"operations": [{"id": "1", "machines": {"A": 1}}]},
            ("/jobs/0/routings", "job J has either `operations` or `routings`, not both"),
        ),
        ({"routings": two_lines()["routings"][:1] * 2}, ("/jobs/0/routings/1/id", "job J has two routings line A")),
    ],
)
def test_faults_are_named(api, fields, expected):
    assert refusal(api.create(shop(two_lines() | fields, machines=LINES), 422)) == expected
