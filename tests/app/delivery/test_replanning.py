"""With `replan`, a report starts a run once the floor has drifted."""

import pytest

from tests.support.shops import QUICK, at, event, job, shop

AUTO = {**QUICK, "objective": "delivery", "stability": "sequence", "replan": "auto"}


def begun(api, due, **defaults):
    """J runs on A for 300 minutes, and K follows."""
    jobs = job("J", {"A": 300}), job("K", {"A": 30, "B": 30}, due=at(due))
    starts = {"J.1": ("A", 0), "K.1": ("A", 300)}
    api.create(shop(*jobs, schedule=starts, progress="reported", defaults={**AUTO, **defaults}))
    api.tell(event("operation_started", 0, "J.1"))


def overrun(api, time, remaining=600):
    """Returns the run that the report is answered with, if any."""
    return api.tell(event("operation_progress", time, "J.1", remaining=remaining)).get("id")


def test_an_overrun_that_puts_an_order_at_risk_starts_a_run_which_saves_it(api):
    begun(api, 400, commit="recommended")
    assert api.finish(overrun(api, 200))
    assert [row["job"] for row in api.get("machines/B/dispatch")["operations"]] == ["K"]


@pytest.mark.parametrize(
    ("due", "time", "remaining", "replan"),
    [(400, 20, 600, "auto"), (9000, 200, 600, "auto"), (400, 200, 100, "auto"), (400, 200, 600, None)],
    ids=["too soon", "nothing at risk", "no drift", "not asked for"],
)
def test_other_reports_start_none(api, due, time, remaining, replan):
    begun(api, due, replan=replan)
    assert overrun(api, time, remaining) is None


def test_a_run_that_awaits_a_choice_is_left_in_peace(api):
    begun(api, 400)
    run, _ = api.finish(overrun(api, 200))
    assert overrun(api, 500) is None
    assert api.get(f"runs/{run}")["status"] == "done"


def test_a_weighty_order_is_not_left_waiting_beside_a_machine_that_has_become_free(api):
    others = [job(f"O{number}", {"B": 20}, due=at(5000)) for number in range(6)]
    jobs = job("J", {"A": 30}), job("R", {"A": 10, "B": 10}, due=at(60), weight=10), *others
    starts = {"J.1": ("A", 0), "R.1": ("A", 30), **{f"O{number}.1": ("B", 20 * number) for number in range(6)}}
    api.create(shop(*jobs, schedule=starts, progress="reported", defaults=AUTO))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_started", 0, "O0.1"))
    assert "id" in api.tell(event("operation_finished", 15, "O0.1"))
