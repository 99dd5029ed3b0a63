"""A report holds for what is in the oven, and for nothing else."""

import pytest

from tests.support.features.ovens import OVEN, one_load, with_ovens
from tests.support.shops import at, event, job, spans, step

K = {"job": "K", "operation": "2"}


def states(api):
    rows = api.get("schedule")["gantt"]["operations"]
    return {f"{row['job']}.{row['operation']}": row["state"] for row in rows}


def codes(reply):
    return [one["code"] for one in reply["messages"]]


def two_ovens(api, small):
    jobs = [job(name, step({"F": 60, "G": 60}, family="harden", size=4)) for name in "JK"]
    machines = [OVEN, {"id": "G", "batch_capacity": small}]
    api.create(with_ovens(*jobs, machines=machines, schedule={"J.1": ("F", 30), "K.1": ("F", 30)}))


@pytest.mark.parametrize("progress", ["assumed", "reported"])
@pytest.mark.parametrize("minute", [30, 35])
def test_a_step_that_was_not_put_in_is_not_heated(api, progress, minute):
    one_load(api, progress=progress)
    api.tell(event("operation_finished", 30, "K.1"))
    api.tell(event("operation_started", minute, "J.2", machine="F", load=[]))
    api.tell(event("operation_progress", minute + 10, "J.2", remaining=80))
    assert (states(api)["J.2"], states(api)["K.2"]) == ("running", "planned")
    assert spans(api.get("schedule"))["K.2"][1] >= spans(api.get("schedule"))["J.2"][2]


def test_the_named_steps_start_together_and_one_retraction_takes_all_back(api):
    one_load(api, progress="reported")
    api.tell(event("operation_started", 40, "J.2", machine="F", load=[K]) | {"id": "start"})
    places = spans(api.get("schedule"))
    assert places["J.2"] == places["K.2"] == ("F", 40, 160)
    api.tell(event("retraction", 41, event="start"))
    assert set(states(api).values()) == {"planned"}


@pytest.mark.parametrize(("capacity", "machine_of_k"), [(4, "F"), (8, "G")])
def test_a_load_follows_a_step_to_another_oven_only_if_it_fits(api, capacity, machine_of_k):
    two_ovens(api, capacity)
    api.tell(event("operation_started", 0, "J.1", machine="G"))
    assert spans(api.get("schedule"))["K.1"][0] == machine_of_k


def test_a_step_is_taken_from_another_oven_without_its_load(api):
    two_ovens(api, 8)
    api.tell(event("operation_started", 0, "J.1", machine="G", load=[]))
    assert spans(api.get("schedule")) == {"J.1": ("G", 0, 60), "K.1": ("F", 30, 90)}


def test_an_overfull_load_is_a_fact_with_a_warning(api):
    two_ovens(api, 4)
    reply = api.tell(event("operation_started", 0, "J.1", machine="G", load=[K | {"operation": "1"}]))
    assert "overfull_load" in codes(reply)
    assert spans(api.get("schedule"))["K.1"][:2] == ("G", 0)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"load": [K]}, "needs its `machine`"),
        ({"load": [K], "machine": "F", "alone": True}, "excludes `alone`"),
        ({"load": [K | {"operation": "1"}], "machine": "F"}, "job K, operation 1 cannot run on machine F"),
        ({"load": [K | {"job": "Z"}], "machine": "F"}, "there is no job Z"),
    ],
)
def test_a_wrong_load_is_refused(api, fields, words):
    one_load(api)
    assert words in api.tell(event("operation_started", 30, "J.2", **fields), 422)["detail"]
    assert api.get("/v1/shops/s")["now"] == at(0)
