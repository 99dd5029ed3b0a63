"""Waits, transport, material, overlap, and orders that wait for others."""

import pytest

from tests.support.shops import at, event, insertion, job, shop, spans, step

GROUPED = [{"id": "A", "groups": ["hall 1"]}, {"id": "B", "groups": ["hall 2"]}]


def route(source, target, duration):
    return {"from": source, "to": target, "duration": duration}


def assembly(api):
    """K waits for J."""
    jobs = job("J", {"A": 10}), job("K", {"B": 5}, after=["J"])
    api.create(shop(*jobs, schedule={"J.1": ("A", 5), "K.1": ("B", 15)}))


@pytest.mark.parametrize(
    ("first", "second", "transport", "times"),
    [
        ({"wait": 7}, {}, [], (17, 21)),
        ({"wait": 7}, {}, [route("*", "*", 3)], (20, 24)),
        ({}, {"machines": {"A": 4}}, [route("*", "*", 3)], (10, 14)),
        ({}, {}, [route("*", "*", 3), route("hall 1", "hall 2", 5)], (15, 19)),
        ({}, {}, [route("A", "B", 1), route("hall 1", "hall 2", 5)], (11, 15)),
        ({}, {}, [route("B", "A", 9)], (10, 14)),
        ({}, {"release": at(30)}, [], (30, 34)),
        ({"pass_on": 0.2}, {"machines": {"B": 20}}, [], (2, 22)),
        ({"pass_on": 0.2}, {}, [], (6, 10)),
    ],
)
def test_when_the_next_step_can_run(api, plan, first, second, transport, times):
    order = job("J", step({"A": 10}, **first), step({"B": 4}) | second)
    api.work(api.create(shop(order, machines=GROUPED, transport=transport))["run"])
    assert plan() == {"J.1": (0, 10), "J.2": times}
    api.tell(event("operation_started", 0, "J.1"))
    assert plan() == {"J.1": (0, 10), "J.2": times}


def test_the_search_prefers_a_slower_machine_to_a_long_way(api):
    body = shop(job("J", {"A": 10}, {"A": 8, "B": 4}), transport=[route("*", "*", 5)])
    api.work(api.create(body)["run"])
    assert spans(api.get("schedule"))["J.2"] == ("A", 10, 18)


def test_a_late_end_moves_the_order_that_waits(api, plan):
    assembly(api)
    api.tell(event("operation_finished", 22, "J.1"))
    assert plan()["K.1"] == (22, 27)


def test_a_step_waits_for_one_step_of_another_order_and_its_cooling(api):
    api.create(shop(job("J", step({"A": 10}, wait=5), {"A": 30}), schedule={"J.1": ("A", 0), "J.2": ("A", 15)}))
    rush = job("R", step({"B": 5}, after=[{"job": "J", "operation": "1"}]))
    assert spans(api.solve(insertion("e", 1, rush))[1]["keep"])["R.1"] == ("B", 15, 20)


def test_an_order_that_was_finished_long_ago_satisfies_it(api):
    assembly(api)
    for day in (20, 40):
        run, _ = api.solve(insertion(f"e{day}", day * 1440, job(f"L{day}", {"A": 1})))
        api.commit(run, "recommended")
    _, listing = api.solve(insertion("e", 60_000, job("R", {"A": 5}, after=["J"])))
    assert spans(listing["keep"])["R.1"] == ("A", 60_000, 60_005)


def test_cancelling_an_order_frees_those_that_wait(api):
    assembly(api)
    reply = api.tell(event("job_cancellation", 1, jobs=["J"]))
    assert "no longer waiting for what is cancelled: job K" in reply["warnings"]
    assert spans(api.finish(reply["id"])[1]["alternatives"][-1]) == {"K.1": ("B", 1, 6)}


@pytest.mark.parametrize(
    ("refused", "cause"),
    [
        (event("job_change", 1, job="J", after=["K"]), "wait for each other in a cycle"),
        (insertion("e", 1, job("R", {"A": 1}, after=["R"])), "cycle: R 1 → R 1"),
        (insertion("e", 1, job("R", {"A": 1}, after=["X"])), "job R comes after job X, which is unknown"),
        (
            insertion("e", 1, job("R", step({"A": 1}, after=[{"job": "J", "operation": "9"}]))),
            "job J, operation 9, which",
        ),
    ],
)
def test_a_cycle_or_an_unknown_id_is_refused(api, refused, cause):
    assembly(api)
    before = api.get("/v1/shops/s")
    assert cause in api.tell(refused, 422)["detail"]
    assert api.get("/v1/shops/s") == before


def test_the_reasons_name_the_other_order_the_wait_the_transport_and_the_resource(api):
    crew = [{"resource": "crew"}]
    fields = {"transport": [route("*", "*", 2)], "resources": [{"id": "crew"}], "machines": "ABC"}
    jobs = job("J", step({"A": 10}, wait=3)), job("K", step({"C": 20}, needs=crew))
    api.create(shop(*jobs, schedule={"J.1": ("A", 1), "K.1": ("C", 0)}, **fields))
    _, listing = api.solve(insertion("e", 1, job("R", step({"B": 5}, needs=crew), after=["J"])))
    chain = listing["keep"]["reasons"][0]["chain"]
    assert [(link["kind"], link["job"], link.get("resource")) for link in chain] == [
        ("operation", "J", None),
        ("wait", "J", None),
        ("transport", "R", None),
        ("resource", "R", "crew"),
        ("operation", "R", None),
    ]


def test_a_shop_reads_back_with_its_links(api):
    links = {"wait": 5, "pass_on": 0.5, "release": at(9), "after": [{"job": "J", "operation": "1"}]}
    jobs = job("J", {"A": 10}), job("K", step({"B": 5}, **links)), job("L", {"A": 1}, after=["K"])
    api.create(shop(*jobs, transport=[route("A", "*", 2)]))
    view = api.get("/v1/shops/s")
    assert links.items() <= view["jobs"][1]["operations"][0].items()
    assert (view["jobs"][2]["after"], view["transport"]) == (["K"], [route("A", "*", 2)])


def test_an_order_that_has_begun_does_not_wait_for_a_step_that_is_added_to_another(api):
    assembly(api)
    reply = api.tell(event("job_change", 17, job="J", operations=job("J", {"A": 10}, {"A": 30})["operations"]))
    assert "job K has begun, so it no longer waits for job J" in reply["warnings"]
    assert spans(api.get("schedule")) == {"J.1": ("A", 5, 15), "J.2": ("A", 17, 47), "K.1": ("B", 15, 20)}


@pytest.mark.parametrize("until", [None, at(50)])
def test_a_pin_gives_way_when_a_breakdown_keeps_its_tool_on_another_machine(api, until):
    jobs = [job(name, step({name: 20}, needs=[{"resource": "mould"}])) for name in "AB"]
    api.create(shop(*jobs, resources=[{"id": "mould", "stays": True}], schedule={"A.1": ("A", 0), "B.1": ("B", 20)}))
    api.tell(event("pin", 0, "B.1", start=at(30)))
    warnings = api.tell(event("machine_down", 10, machine="A", until=until))["warnings"]
    assert any("its pin is released" in warning for warning in warnings)
    assert spans(api.get("schedule")).get("B.1") == (until and ("B", 60, 80))
