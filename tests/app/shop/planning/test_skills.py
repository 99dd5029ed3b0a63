"""People who can stand in for each other."""

import pytest

from solver.timer import placing, timer
from solver.timer.room import first_room
from tests.support.shops import at, daily, event, insertion, job, minute, shop, step

WELD, GRIND = {"skill": "weld"}, {"skill": "grind"}
BOTH, WELDER = {"id": "both", "skills": ["weld", "grind"]}, {"id": "welder", "skills": ["weld"]}
SHIFTS = {"early": daily(("06:00", "14:00")), "late": daily(("14:00", "22:00")), "night": daily(("16:00", "24:00"))}


def needing(name, machine, minutes, *needs, **fields):
    return job(name, step({machine: minutes}, needs=list(needs)), **fields)


def skilled(*jobs, resources=(BOTH, WELDER), **fields):
    return shop(*jobs, machines="ABC", resources=list(resources), calendars=SHIFTS, **fields)


def planned(api, body):
    api.work(api.create(body)["run"])


def who(api):
    rows = api.get("schedule")["gantt"]["operations"]
    return {
        row["job"]: [(one["resource"], minute(one["start"]), minute(one["end"])) for one in row["who"]] for row in rows
    }


def weld_then_grind(api, **fields):
    """J welds for an hour, and K grinds from minute 30 on."""
    jobs = needing("J", "A", 60, WELD), needing("K", "B", 60, GRIND)
    api.create(skilled(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 30)}, **fields))


def test_the_one_who_can_do_both_is_kept_for_what_only_they_can_do(api):
    planned(api, skilled(needing("J", "A", 60, WELD), needing("K", "B", 60, GRIND)))
    assert who(api) == {"J": [("welder", 0, 60)], "K": [("both", 0, 60)]}
    uses = {row["id"]: [one["amount"] for one in row["use"]] for row in api.get("schedule")["gantt"]["resources"]}
    assert uses == {"both": [1], "welder": [1]}


def test_nobody_is_in_two_places_though_each_skill_has_a_holder_to_spare(api, plan):
    planned(
        api, skilled(*(needing(name, name, 60, need) for name, need in zip("ABC", (WELD, WELD, GRIND), strict=True)))
    )
    assert sorted(plan().values()) == [(0, 60), (0, 60), (60, 120)]


@pytest.mark.parametrize(("calendar", "relief"), [("late", (480, 600)), ("night", (600, 720))])
def test_the_next_shift_takes_over_and_until_then_the_work_pauses(api, calendar, relief):
    people = [WELDER | {"calendar": "early"}, BOTH | {"calendar": calendar}]
    planned(api, skilled(needing("J", "A", 600, WELD), resources=people))
    assert who(api) == {"J": [("welder", 0, 480), ("both", *relief)]}
    assert [one["resource"] for one in api.get("machines/A/dispatch")["operations"][0]["who"]] == ["welder", "both"]


def test_a_step_that_needs_two_people_does_not_run_with_one_who_has_both_skills(api):
    planned(api, skilled(needing("J", "A", 60, WELD, GRIND), resources=[BOTH, WELDER | {"calendar": "late"}]))
    assert who(api) == {"J": [("both", 480, 540), ("welder", 480, 540)]}


def test_someone_who_is_needed_by_name_is_not_there_for_a_skill(api, plan):
    planned(api, skilled(needing("J", "A", 60, {"resource": "both"}), needing("K", "B", 60, GRIND)))
    assert sorted(plan().values()) == [(0, 60), (60, 120)]


def test_a_machine_can_need_a_skill_for_its_setups_alone(api, plan):
    machines = [{"id": name, "needs": [GRIND | {"during": "setup"}]} for name in "AB"]
    jobs = [job(name, step({name: 50}, setup=10)) for name in "AB"]
    planned(api, shop(*jobs, machines=machines, resources=[BOTH, WELDER]))
    assert sorted(plan().values()) == [(0, 60), (10, 70)]


def test_a_report_may_name_somebody_else_and_work_that_only_they_can_do_then_waits(api, plan):
    weld_then_grind(api)
    assert who(api) == {"J": [("welder", 0, 60)], "K": [("both", 30, 90)]}
    api.tell(event("operation_started", 0, "J.1", who=["both"]))
    assert who(api) == {"J": [("both", 0, 60)], "K": [("both", 60, 120)]}
    api.tell(event("operation_progress", 20, "J.1", who=["welder"]))
    assert who(api) == {"J": [("both", 0, 20), ("welder", 20, 60)], "K": [("both", 30, 90)]}


def test_someone_who_was_named_is_relieved_when_their_shift_ends(api):
    people = [WELDER | {"calendar": "early"}, BOTH]
    api.create(skilled(needing("J", "A", 600, WELD), resources=people, schedule={"J.1": ("A", 0)}))
    api.tell(event("operation_started", 0, "J.1", who=["welder"]))
    assert who(api) == {"J": [("welder", 0, 480), ("both", 480, 600)]}


def test_naming_someone_who_lacks_the_skill_is_kept_with_a_warning(api):
    weld_then_grind(api)
    reply = api.tell(event("operation_started", 30, "K.1", who=["welder"]))
    assert "welder is named for job K, operation 1, but lacks skill grind" in reply["warnings"]
    assert who(api)["K"] == [("welder", 30, 90)]


def test_an_absence_pushes_only_the_work_for_which_nobody_is_left(api, plan):
    weld_then_grind(api)
    api.tell(event("closure", 0, resources=["welder"], start=at(0), end=at(480)))
    assert plan() == {"J.1": (0, 60), "K.1": (60, 120)}
    assert who(api)["J"] == [("both", 0, 60)]


def test_the_reason_of_a_late_order_names_the_skill(api):
    api.create(skilled(needing("J", "A", 60, GRIND), schedule={"J.1": ("A", 0)}))
    run, _ = api.solve(insertion("rush", 10, needing("R", "B", 30, GRIND, due=at(40))))
    [reason] = api.get(f"runs/{run}/alternatives/keep")["reasons"]
    first = reason["chain"][0]
    assert (first["kind"], first["resource"], first["skill"], minute(first["end"])) == ("resource", "grind", True, 60)


def test_a_new_skill_counts_from_now_on(api, plan):
    jobs = needing("J", "A", 60, GRIND), needing("K", "B", 60, GRIND)
    api.create(skilled(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 60)}))
    taught = event("resource_change", 20, resource=WELDER | {"skills": ["weld", "grind"]})
    run, listing = api.solve(taught)
    api.commit(run, listing["alternatives"][-1])
    assert who(api) == {"J": [("both", 0, 60)], "K": [("welder", 20, 80)]}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"jobs": [needing("J", "A", 5, {"skill": "paint"})]}, "job J, operation 1: nobody has skill paint"),
        (
            {"jobs": [needing("J", "A", 5, GRIND | {"amount": 2})]},
            "2 of skill grind, of which there is never more than 1",
        ),
        ({"jobs": [needing("J", "A", 5, GRIND, {"resource": "both"})]}, "never there for long enough"),
        ({"jobs": [needing("J", "A", 5, GRIND | {"resource": "both"})]}, "either a `resource` or a `skill`"),
        ({"jobs": [needing("J", "A", 5, GRIND, GRIND)]}, "needs skill grind twice"),
        ({"resources": [BOTH | {"stays": True}]}, "it can have no `skills`"),
        ({"schedule": {"J.1": ("A", 0), "K.1": ("B", 0), "L.1": ("C", 0)}}, "too little of skill weld and skill grind"),
    ],
)
def test_what_cannot_be_is_refused_by_name(api, fields, message):
    three = needing("J", "A", 5, WELD), needing("K", "B", 5, WELD), needing("L", "C", 5, GRIND)
    fields = dict(fields)
    assert message in api.create(skilled(*fields.pop("jobs", three), **fields), expect=422)["detail"]


def test_the_last_holder_cannot_give_up_a_skill_that_open_work_needs(api):
    weld_then_grind(api)
    refusal = api.tell(event("resource_change", 0, resource=BOTH | {"skills": ["weld"]}), expect=422)
    assert "job K, operation 1 needs skill grind, which nobody has" in refusal["detail"]
    assert (
        "there is no resource ghost"
        in api.tell(event("operation_started", 0, "J.1", who=["ghost"]), expect=422)["detail"]
    )


def part_of(skill, amount):
    return {"skill": skill, "amount": amount}


def test_a_whole_person_is_not_made_of_two_halves(api, plan):
    people = [{"id": "first", "skills": ["mill", "turn"]}, {"id": "second", "skills": ["grind", "turn"]}]
    needs = {"A": part_of("mill", 0.5), "B": part_of("grind", 0.5), "C": part_of("turn", 1)}
    jobs = [needing(machine, machine, 120, need) for machine, need in needs.items()]
    together = {f"{machine}.1": (machine, 0) for machine in needs}
    refusal = api.create(skilled(*jobs, resources=people, schedule=together), 422)
    assert "finds too little of skill" in refusal["detail"]
    planned(api, skilled(*jobs, resources=people))
    assert max(end for _, end in plan().values()) == 240
    assert [len(people) for people in who(api).values()] == [1, 1, 1]


def test_one_person_tends_two_machines_with_two_skills_and_so_frees_another(api, plan):
    needs = {"A": part_of("weld", 0.5), "B": part_of("grind", 0.5), "C": part_of("weld", 1)}
    planned(api, skilled(*(needing(machine, machine, 60, need) for machine, need in needs.items())))
    assert who(api) == {"A": [("both", 0, 60)], "B": [("both", 0, 60)], "C": [("welder", 0, 60)]}


def test_three_needs_of_over_half_a_person_are_too_many_for_two(api, plan):
    jobs = [needing(machine, machine, 60, part_of("weld", 0.6)) for machine in "ABC"]
    api.create(skilled(*jobs, schedule={"A.1": ("A", 0), "B.1": ("B", 0), "C.1": ("C", 60)}))
    for name in "AB":
        api.tell(event("operation_progress", 10, f"{name}.1", remaining=80))
    assert plan()["C.1"] == (90, 150)


def test_a_step_of_a_second_waits_for_a_person_in_one_move(api, plan, monkeypatch):
    jobs = needing("J", "A", 60, GRIND), needing("K", "B", 1 / 60, GRIND)
    api.create(skilled(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 60)}))
    tries = []
    monkeypatch.setattr(timer, "take_turns", timer.take_turns.__wrapped__)  # As plain Python, which can be watched.
    monkeypatch.setattr(placing, "first_room", lambda *given: tries.append(1) or first_room(*given))
    api.tell(event("operation_progress", 0, "J.1", remaining=600))
    assert (plan()["K.1"][0], 0 < len(tries) < 10) == (600, True)


def test_a_report_that_moves_much_of_a_large_teams_work_moves_all_of_it(api, plan):
    people = [{"id": f"welder {number}", "skills": ["weld"]} for number in range(50)]
    jobs = [needing(f"J{number}", "A", 10, WELD) for number in range(20)]
    schedule = {f"J{number}.1": ("A", 10 * number) for number in range(20)}
    api.create(skilled(*jobs, resources=people, schedule=schedule))
    for remaining in (12, 15):  # The second follows from what the first has worked out.
        api.tell(event("operation_progress", 0, "J0.1", remaining=remaining))
    assert [plan()[f"J{number}.1"][0] for number in range(1, 20)] == list(range(15, 205, 10))
