import pytest

from app.api.routes import examples
from tests.support.shops import RUSH, at, front, insertion, job, shop, small_shop, spans


def test_a_rush_order_from_event_to_commit(any_api):
    api = any_api
    assert api.create(small_shop())["version"] == 1
    response = api.send("POST", "events", insertion("e", 2, RUSH))
    assert (response.status_code, response.json()["status"]) == (202, "queued")
    assert api.get(response.headers["Location"])["effective_at"] == at(2)
    run, listing = api.finish(response.json()["id"])
    assert front(listing) == [(0, 28), (1, 18)]
    fastest = listing["alternatives"][1]
    assert fastest["metrics"] == {
        "makespan": 18, "total_flow_time": 10 + 20 + 18, "max_workload": 18, "total_workload": 30,
        "moved_operations": 1, "instability": 100, "shifted_operations": 1, "total_start_shift": 2,
        "weighted_tardiness": 0, "late_orders": 0, "edited_operations": 1, "near_edits": 1, "near_moves": 1,
        "delivery": pytest.approx((8 + 18 + 18) / 100, abs=0.01),
    }  # fmt: skip
    assert spans(fastest) == {"J.1": ("A", 0, 10), "K.1": ("B", 8, 20), "R.1": ("A", 10, 20)}
    rows = fastest["gantt"]["operations"]
    assert [(row["state"], row["change"]) for row in rows] == [
        ("running", "none"),
        ("planned", "moved"),
        ("planned", "new"),
    ]
    assert (rows[1]["previous_machine"], rows[1]["previous_start"]) == ("A", at(10))
    assert fastest["new_jobs"] == [{"job": "R", "end": at(20)}]
    assert spans(listing["keep"])["R.1"] == ("A", 20, 30)
    assert api.get(f"runs/{run}/alternatives/{fastest['id']}") == fastest
    assert "gantt" not in api.get(f"runs/{run}/alternatives?gantt=false")["keep"]

    committed = api.commit(run, fastest)
    assert (committed["version"], spans(committed)) == (2, spans(fastest))
    assert api.get("schedule") == committed
    assert spans(api.get("schedule?version=1")) == {"J.1": ("A", 0, 10), "K.1": ("A", 10, 20)}
    assert [version["cause"]["type"] for version in api.get("versions")["versions"]] == ["given", "commit"]


def test_an_alternative_says_which_jobs_end_later(api):
    api.create(small_shop())
    _, listing = api.solve(insertion("e", 2, job("R", {"A": 1}), solve={"objective": "total_flow_time"}))
    assert listing["alternatives"][0]["delayed_jobs"] == [{"job": "K", "end": at(21), "delay": 1}]


def test_a_shop_without_a_schedule_is_planned_and_committed(api):
    run = api.create(shop(job("J", {"A": 10}), job("K", {"A": 10, "B": 12})))["run"]
    assert "no schedule yet" in api.get("schedule", 404)["detail"]
    api.finish(run)
    assert spans(api.get("schedule?version=1")) == {"J.1": ("A", 0, 10), "K.1": ("B", 0, 12)}


def test_an_event_before_the_first_plan_is_part_of_it(api):
    api.create(shop(job("J", {"A": 10})))
    api.solve(insertion("e", 0, RUSH))
    assert set(spans(api.get("schedule"))) == {"J.1", "R.1"}


@pytest.mark.parametrize("schedule", [None, {}])
def test_an_empty_shop(api, schedule):
    api.create(shop(schedule=schedule))
    api.work()
    assert spans(api.get("schedule")) == {}
    assert front(api.solve(insertion("e", 5, RUSH))[1]) == [(0, 10)]


def test_a_shop_with_no_machines_at_all(api):
    api.finish(api.create(shop(machines=[]))["run"])
    assert api.get("schedule")["version"] == 1
    api.finish(api.post("runs", {"solve": {"objective": "delivery", "frozen": 60}}, 202)["id"])
    assert (api.get("outlook")["jobs"], api.get("results")["machines"]) == ([], [])


@pytest.mark.parametrize(
    ("time", "expected"), [(500, [(0, 10)]), (20, [(0, 10)]), (10, [(0, 20), (1, 12)]), (0, [(0, 30), (1, 20)])]
)
def test_an_insertion_after_all_work_or_just_as_an_operation_starts_or_ends(api, time, expected):
    api.create(small_shop())
    assert front(api.solve(insertion("e", time, RUSH))[1]) == expected


@pytest.mark.parametrize("algorithm", ["djaya", "djaya-paper"])
def test_a_shop_with_no_choice_of_machine(api, algorithm):
    api.create(shop(job("J", {"A": 9}, {"B": 1}), schedule={"J.1": ("A", 5), "J.2": ("B", 14)}))
    _, listing = api.solve(insertion("e", 0, job("R", {"A": 6}, {"B": 9}), solve={"algorithm": algorithm}))
    assert front(listing) == [(0, 16)]


def test_workload_ties_go_to_the_shorter_makespan_and_then_to_less_shift(api):
    api.create(shop(job("J", {"A": 5}), job("K", {"B": 2}), schedule={"J.1": ("A", 20), "K.1": ("B", 3)}))
    _, listing = api.solve(insertion("e", 0, RUSH, solve={"objective": "total_workload"}))
    assert spans(listing["alternatives"][0]) == {"R.1": ("A", 0, 10), "J.1": ("A", 10, 15), "K.1": ("B", 3, 5)}


def test_the_schedule_has_an_etag(api):
    api.create(small_shop())
    unchanged = {"If-None-Match": api.send("GET", "schedule").headers["ETag"]}
    run, _ = api.solve(insertion("e", 2, RUSH))
    assert api.send("GET", "schedule", headers=unchanged).status_code == 304
    api.commit(run, "keep")
    assert api.send("GET", "schedule", headers=unchanged).status_code == 200


def test_units_zones_and_numeric_ids(api):
    jobs = [{"id": 7, "operations": [{"id": 10, "machines": {"1": 1.5}}, {"id": 20, "machines": {"1": "PT10M"}}]}]
    api.create(shop(*jobs, machines=[{"id": 1}], time_unit="hour", timezone="Asia/Tokyo", start="2027-01-04T15:00:00"))
    api.work()
    assert spans(api.get("schedule")) == {"7.10": ("1", 0, 90), "7.20": ("1", 90, 100)}
    assert api.get("schedule")["gantt"]["operations"][0]["start"] == "2027-01-04T15:00:00+09:00"


def test_deleting_a_shop_frees_its_name(any_api):
    any_api.create(small_shop())
    any_api.create(small_shop(), 409)
    run, _ = any_api.solve(insertion("e", 2, RUSH))
    any_api.call("DELETE", "/v1/shops/s", None, 204)
    assert any_api.get("/v1/shops")["shops"] == []
    any_api.create(small_shop())
    any_api.get(f"runs/{run}", 404)


def test_every_request_in_openapi_has_examples_that_work(api):
    paths = api.get("/openapi.json")["paths"]
    sent, run = 0, None
    for path, methods in paths.items():
        content = methods.get("post", {}).get("requestBody", {}).get("content", {})
        for example in content["application/json"]["examples"].values() if "application/json" in content else ():
            if "{run}" in path:
                api.work()
            response = api.send(
                "POST", path.format(shop="example", run=run, alternative="recommended"), example["value"]
            )
            assert response.is_success, (example, response.text)
            sent, run = sent + 1, response.json().get("id", run) if response.content else run
    kinds = examples.SHOPS, examples.EVENTS, examples.PREVIEWS, examples.RUNS, examples.COMMITS, examples.REMEDIES
    assert sent == sum(map(len, [*kinds, examples.HANDOUTS]))
