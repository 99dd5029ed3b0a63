"""Pieces are lost, and the later steps are timed for the rest."""

from itertools import permutations

import pytest

from tests.support.shops import event, job, shop, spans, step


@pytest.fixture
def lot(api):
    """Twenty pieces take 6 minutes each on A, then 4 on B, and then 10 minutes and 1 each on A."""
    steps = step({"A": 0}, per_unit=6), step({"B": 0}, per_unit=4), step({"A": 10}, per_unit=1)
    api.create(shop(job("J", *steps, quantity=20), schedule={"J.1": ("A", 0), "J.2": ("B", 120), "J.3": ("A", 200)}))
    return api


def test_a_finish_with_scrap_shortens_the_later_steps_and_warns(lot, plan):
    warnings = lot.tell(event("operation_finished", 120, "J.1", scrap=5, quantity_done=15))["warnings"]
    assert warnings == ["job J will fall short: 5 of its 20 pieces are lost"]
    assert plan() == {"J.1": (0, 120), "J.2": (120, 180), "J.3": (200, 225)}
    gantt = lot.get("schedule")["gantt"]
    assert (gantt["jobs"][0]["scrap"], [row.get("quantity") for row in gantt["operations"]]) == (5, [None, 15, 15])


def test_scrap_counts_as_worked_in_its_own_step_and_the_latest_count_stands(lot, plan):
    lot.tell(event("operation_progress", 60, "J.1", quantity_done=8, scrap=4))
    assert (plan()["J.1"], plan()["J.2"]) == ((0, 108), (120, 184))
    assert lot.tell(event("operation_progress", 70, "J.1", scrap=0))["warnings"] == []
    assert plan()["J.2"] == (120, 200)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_losses_add_up_in_any_order_of_arrival(lot, plan, order):
    facts = [
        event("operation_finished", 120, "J.1", scrap=5),
        event("operation_started", 120, "J.2"),
        event("operation_progress", 140, "J.2", quantity_done=3, scrap=2),
    ]
    for number in order:
        lot.tell(facts[number])
    assert (plan()["J.2"], plan()["J.3"]) == ((120, 180), (200, 223))


def test_an_assembly_has_as_many_as_its_worst_part(api, plan):
    steps = {"A": 10}, step({"B": 10}, after=[]), step({"A": 0}, per_unit=10, after=["1", "2"])
    api.create(shop(job("J", *steps, quantity=10), schedule={"J.1": ("A", 0), "J.2": ("B", 0), "J.3": ("A", 10)}))
    api.tell(event("operation_finished", 10, "J.1", scrap=2))
    api.tell(event("operation_finished", 10, "J.2", scrap=3))
    assert plan()["J.3"] == (10, 80)


def test_the_loss_outlasts_a_new_quantity_and_a_new_routing(lot, plan):
    lot.tell(event("operation_finished", 100, "J.1", scrap=5))
    lot.tell(event("job_change", 100, job="J", quantity=25))
    assert plan()["J.2"] == (120, 200)
    lot.tell(
        event("job_sync", 100, jobs=[{"id": "J", "operations": [{"id": "1"}, {"id": "2", "per_unit": 1}, {"id": "3"}]}])
    )
    assert plan()["J.2"] == (120, 140)


def test_a_run_plans_for_the_rest_and_a_retraction_brings_the_pieces_back(lot, plan):
    _, listing = lot.solve(event("operation_finished", 120, "J.1", scrap=20, solve={"iterations": 2}, id="lost"))
    assert spans(listing["alternatives"][-1])["J.3"] == ("A", 120, 130)
    lot.tell(event("retraction", 120, event="lost"))
    assert plan()["J.2"] == (120, 200)


@pytest.mark.parametrize(
    ("kind", "scrap", "words"),
    [
        ("operation_finished", 21, "cannot lose 21 pieces of 20"),
        ("operation_finished", -1, "scrap"),
        ("operation_started", 1, "a start has no `scrap`"),
    ],
)
def test_impossible_scrap_is_refused(lot, kind, scrap, words):
    assert words in lot.tell(event(kind, 10, "J.1", scrap=scrap), 422)["detail"]
    assert lot.get("schedule")["version"] == 1


def test_scrap_needs_a_quantity(line):
    assert "needs a `quantity`" in line.tell(event("operation_finished", 10, "J.1", scrap=1), 422)["detail"]
