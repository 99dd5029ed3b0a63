"""The timer knows the hours only for a fortnight past the work, and runs as plain Python until it is compiled."""

import pytest

from solver.kernel.jit import IS_COMPILING
from solver.kernel.sealed import SealedFiles
from tests.histories.all_four import ReportedOneByOneChance
from tests.histories.memory.api import MemoryApi
from tests.histories.properties import nothing_is_infeasible_rewritten_or_lost
from tests.support.shops import DAY, at, daily, event, job, shop, spans, step

MORNINGS = {"mornings": daily(("06:00", "07:00"))}


def test_work_that_is_pushed_months_ahead_keeps_to_its_shifts(api):
    jobs = job("J", {"A": 30}), job("K", {"A": 90})
    machines = [{"id": "A", "calendar": "mornings"}]
    api.create(shop(*jobs, machines=machines, calendars=MORNINGS, schedule={"J.1": ("A", 0), "K.1": ("A", 30)}))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_progress", 0, "J.1", remaining=200 * 60 + 30))
    assert spans(api.get("schedule"))["K.1"] == ("A", 200 * DAY + 30, 201 * DAY + 60)


def test_a_tool_on_a_machine_with_no_repair_in_sight_blocks_those_that_need_it(api):
    jobs = [job(name, step({machine: 60}, needs=[{"resource": "mould"}])) for name, machine in ("JA", "KB")]
    api.create(shop(*jobs, resources=[{"id": "mould", "stays": True}], schedule={"J.1": ("A", 0), "K.1": ("B", 60)}))
    api.tell(event("machine_down", 10, machine="A"))
    assert [row["job"] for row in api.get("schedule")["gantt"]["blocked"]] == ["J", "K"]
    api.tell(event("machine_up", 30, machine="A"))
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 80), "K.1": ("B", 80, 140)}


def test_a_skill_counts_only_for_as_long_as_somebody_had_it(api):
    people = [{"id": "first", "skills": ["weld"]}, {"id": "second", "skills": ["grind"]}]
    jobs = [job(name, step({machine: 60}, needs=[{"skill": "weld"}])) for name, machine in ("JA", "KB")]
    api.create(shop(*jobs, resources=people, schedule={"J.1": ("A", 0), "K.1": ("B", 60)}))
    api.tell(event("resource_change", 70, resource={"id": "second", "skills": ["weld"]}))
    api.tell(event("operation_progress", 50, "J.1", remaining=40))
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 90), "K.1": ("B", 70, 130)}
    assert api.get("schedule")["at"] == at(70)


@pytest.mark.parametrize("seed", [1, 2])
def test_events_have_the_same_outcome_while_the_timer_is_being_compiled(monkeypatch, seed):
    def schedule_after_a_history():
        api = MemoryApi()
        nothing_is_infeasible_rewritten_or_lost(api, seed, ReportedOneByOneChance, moves=12)
        return api.get(f"/v1/shops/s{seed}/schedule")

    compiled = schedule_after_a_history()
    monkeypatch.setattr(IS_COMPILING, "is_set", lambda: True)
    monkeypatch.setattr(SealedFiles, "is_empty", True)
    assert schedule_after_a_history() == compiled
