"""For each rule of the check, a sound schedule is broken in just that way, and refused."""

import pytest

from app.formats.case import EVENT, parse_case
from app.shop.events.apply import apply
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.check.schedule import Check
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.timetable import UNPLACED, Timetable
from tests.support.features.materials import purchase, seals, taker
from tests.support.features.ovens import OVEN
from tests.support.shops import DAY, at, daily, event, job, shop, step

MORNINGS = {"mornings": daily(("06:00", "08:00"))}
CREW = [{"resource": "crew"}]
PEOPLE = [{"id": "first", "skills": ["mill", "turn"]}, {"id": "second", "skills": ["grind", "turn"]}]


def built(*jobs, events=(), **fields):
    made = new_shop(parse_case({"shop": shop(*jobs, **fields)}).shop, 0)
    floor = Floor(made)
    for body in events:
        apply(floor, parse(EVENT, body), 0)
    return made


def faults(made, changes, *, is_current=False):
    """`changes` maps "job.operation" to (machine, start, end), or to that and the start of its changeover."""
    check = Check(made, made.clock, is_current=is_current)
    table = Timetable.of(made)
    assert check.faults(table) == []
    rows = {f"{one.job}.{one.id}": row for row, one in enumerate(made.operations())}
    for key, (machine, start, end, *set_up_from) in changes.items():
        row = rows[key]
        table.machine[row] = list(made.machines).index(machine) if machine else UNPLACED
        table.setup_start[row] = made.start + 60 * min([start, *set_up_from])
        table.start[row] = made.start + 60 * start
        table.end[row] = made.start + 60 * end
    return "; ".join(fault.detail for fault in check.faults(table))


def plain(*events, **fields):
    jobs = job("J", {"A": 10}, {"B": 5}), job("K", {"A": 10, "B": 10}, **fields)
    schedule = {"J.1": ("A", 0), "J.2": ("B", 10), "K.1": ("A", 20)}
    return built(*jobs, schedule=schedule, events=[event("operation_started", 0, "J.1"), *events])


def in_shifts(**fields):
    machines = [{"id": "A", "calendar": "mornings"}]
    return built(
        job("J", step({"A": 60}, **fields)), machines=machines, calendars=MORNINGS, schedule={"J.1": ("A", 10)}
    )


def with_one_seal():
    """A purchase brings another, and M makes a third."""
    jobs = taker("J"), taker("K", "B"), taker("L", "B"), job("M", {"A": 10}, makes="seal")
    schedule = {"J.1": ("A", 0), "K.1": ("B", 100), "M.1": ("A", 300), "L.1": ("B", 400)}
    return built(*jobs, schedule=schedule, materials=seals(1), purchases=[purchase(100)])


def with_changeovers():
    machines = [{"id": "A", "setups": [{"from": "*", "to": "*", "duration": 5}]}]
    jobs = job("J", step({"A": 10}, family="red")), job("K", step({"A": 10}, family="blue"))
    return built(*jobs, machines=machines, schedule={"J.1": ("A", 0), "K.1": ("A", 15)})


def linked(first=(), **fields):
    order = job("J", step({"A": 20}, **dict(first)), {"B": 4})
    return built(order, schedule={"J.1": ("A", 0), "J.2": ("B", 60)}, **fields)


def both_running():
    starts = [event("operation_started", 0, "J.1"), event("operation_started", 12, "J.2")]
    return linked({"pass_on": 0.5}, events=starts)


def assembly():
    jobs = job("part", {"A": 20}), job("J", {"B": 5}, after=["part"])
    return built(*jobs, schedule={"part.1": ("A", 0), "J.1": ("B", 20)})


def sharing(resource, need=CREW, **fields):
    jobs = [job(name, step({machine: 60}, needs=need, **fields)) for name, machine in ("JA", "KB")]
    schedule = {"J.1": ("A", 0), "K.1": ("B", 2 * DAY)}
    return built(*jobs, resources=[{"id": "crew", **resource}], calendars=MORNINGS, schedule=schedule)


def with_a_tool():
    jobs = job("J", step({"A": 150}, needs=CREW)), job("K", step({"B": 60}, needs=CREW))
    machines = [{"id": "A", "calendar": "mornings"}, "B"]
    fields = {"machines": machines, "calendars": MORNINGS, "resources": [{"id": "crew", "stays": True}]}
    return built(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 2 * DAY)}, **fields)


def skilled(amount):
    needs = {"A": ("mill", amount), "B": ("grind", amount), "C": ("turn", 1)}
    jobs = [job(name, step({name: 60}, needs=[{"skill": one, "amount": part}])) for name, (one, part) in needs.items()]
    schedule = {"A.1": ("A", 0), "B.1": ("B", 0), "C.1": ("C", 60)}
    return built(*jobs, machines="ABC", resources=PEOPLE, schedule=schedule)


def oven(**fields):
    jobs = job("J", step({"F": 60}, size=4)), job("K", step({"F": 60}, **{"size": 4, **fields}))
    schedule = {"J.1": ("F", 10), "K.1": ("F", 70)}
    return built(*jobs, machines=[OVEN], resources=[{"id": "crew"}], schedule=schedule)


def outside():
    jobs = job("J", {"X": 60}), job("K", {"X": 60})
    return built(*jobs, machines=[{"id": "X", "outside": True}], schedule={"J.1": ("X", 0), "K.1": ("X", 60)})


def listed(status):
    jobs = [{"id": "J"}, {"id": "K", "operations": [{"id": "1", "status": status}]}]
    return plain(event("job_sync", 25, jobs=jobs))


def paused(**fields):
    return plain(event("operation_paused", 5, "J.1", **fields), event("operation_progress", 0, "J.1", remaining=10))


INTO_THE_LOAD = {"K.1": ("F", 10, 70)}
RULES = {
    "overlaps job J, operation 2 on machine B": (plain, {"K.1": ("B", 14, 24)}),
    "starts in the past": (plain, {"K.1": ("B", -5, 5)}),
    "has the wrong length": (plain, {"K.1": ("A", 20, 29)}),
    "is missing from the schedule": (plain, {"K.1": (None, 0, 0)}),
    "cannot run on that machine": (plain, {"J.2": ("A", 40, 45)}),
    "starts before operation 1 ends": (plain, {"J.2": ("B", 9, 14)}),
    "had begun and was changed": (plain, {"J.1": ("A", 0, 9)}),
    "starts before its job's release": (lambda: plain(release=at(20)), {"K.1": ("A", 19, 29)}),
    "is not where it is pinned": (lambda: plain(event("pin", 0, "K.1", machine="A")), {"K.1": ("B", 20, 30)}),
    "starts while machine B is closed": (
        lambda: plain(event("machine_down", 0, machine="B", until=at(8))),
        {"K.1": ("B", 1, 18)},
    ),
    "starts while machine A is closed": (in_shifts, {"J.1": ("A", 200, DAY + 60)}),
    "J, operation 1 has the wrong length": (in_shifts, {"J.1": ("A", 100, 160)}),
    "cannot pause, but runs into closed time": (lambda: in_shifts(pausable=False), {"J.1": ("A", 100, DAY + 40)}),
    "lacks its changeover": (with_changeovers, {"K.1": ("A", 15, 25, 12)}),
    "leaves no time for its changeover": (with_changeovers, {"K.1": ("A", 12, 22, 7)}),
    "leaves no time for the wait": (lambda: linked({"wait": 30}), {"J.2": ("B", 49, 53)}),
    "or the transport after": (
        lambda: linked(transport=[{"from": "A", "to": "B", "duration": 30}]),
        {"J.2": ("B", 49, 53)},
    ),
    "starts before operation 1 passes its work on": (lambda: linked({"pass_on": 0.5}), {"J.2": ("B", 9, 13)}),
    "ends before it has all the work": (lambda: linked({"pass_on": 0.5}), {"J.2": ("B", 10, 14)}),
    "operation 2 ends before it has all the work of job J": (both_running, {"J.2": ("B", 12, 16)}),
    "starts before job part, operation 1 ends": (assembly, {"J.1": ("B", 19, 24)}),
    "finds too little of resource crew at 2027-01-04T06:59": (lambda: sharing({}), {"K.1": ("B", 59, 119)}),
    "finds too little of resource crew at 2027-01-04T06:09": (
        lambda: sharing({}, [{"resource": "crew", "during": "setup"}], setup=10),
        {"K.1": ("B", 9, 79)},
    ),
    "or what it needs is away": (lambda: sharing({"calendar": "mornings"}), {"K.1": ("B", 200, DAY + 60)}),
    "K, operation 1 has the wrong length": (lambda: sharing({"calendar": "mornings"}), {"K.1": ("B", 100, 160)}),
    "finds too little of resource crew at 2027-01-04T09:20": (with_a_tool, {"K.1": ("B", 200, 260)}),
    "finds too little of skill": (lambda: skilled(1), {"C.1": ("C", 59, 119)}),
    "and skill turn at 2027-01-04T06:59": (lambda: skilled(0.5), {"C.1": ("C", 59, 119)}),
    "K, operation 1 takes more of material seal": (with_one_seal, {"K.1": ("B", 99, 159)}),
    "L, operation 1 takes more of material seal": (with_one_seal, {"M.1": ("A", 391, 401)}),
    "is of another family than the load": (lambda: oven(family="anneal"), INTO_THE_LOAD),
    "differs in its `needs`": (lambda: oven(needs=CREW), INTO_THE_LOAD),
    "or in `pausable` from the load": (lambda: oven(pausable=False), INTO_THE_LOAD),
    "does not fit into the load": (lambda: oven(size=7), INTO_THE_LOAD),
    "does not begin with the load": (oven, {"K.1": ("F", 10, 70, 5)}),
    "overlaps job J, operation 1 on machine F": (oven, {"K.1": ("F", 11, 71)}),
    "does not end when it was reported finished": (
        lambda: plain(event("operation_finished", 9, "J.1")),
        {"J.1": ("A", 0, 8)},
    ),
    "runs while it is paused": (lambda: paused(until=at(40)), {"J.1": ("A", 39, 44)}),
    "goes on, though nobody has ended its pause": (paused, {"J.1": ("A", 4, 9)}),
    "ends, though nobody has said so": (
        lambda: plain(event("operation_started", 12, "K.1", machine="B")),
        {"J.1": ("A", 0, 10)},
    ),
    "begins while its order is on hold": (
        lambda: plain(event("job_change", 0, job="K", hold=True)),
        {"K.1": ("A", 20, 30)},
    ),
    "ends after a list that calls it done": (lambda: listed("done"), {"K.1": ("A", 20, 30)}),
    "starts after a list that calls it running": (lambda: listed("running"), {"K.1": ("A", 26, 36)}),
    "starts before a list that calls it open": (lambda: listed("open"), {"K.1": ("A", 24, 34)}),
}


@pytest.mark.parametrize("fault", RULES)
def test_each_rule_refuses_a_schedule_that_breaks_it(fault):
    make, changes = RULES[fault]
    made = make()
    assert fault in faults(made, changes, is_current=any(one.hold for one in made.jobs.values()))


@pytest.mark.parametrize(
    ("make", "changes"),
    [
        (plain, {"K.1": ("B", 15, 25)}),
        (in_shifts, {"J.1": ("A", 100, DAY + 40)}),
        (lambda: linked({"wait": 30}), {"J.2": ("B", 50, 54)}),
        (lambda: sharing({"capacity": 2}), {"K.1": ("B", 0, 60)}),
        (oven, INTO_THE_LOAD),
        (with_one_seal, {"M.1": ("A", 390, 400)}),
        (outside, {"K.1": ("X", 10, 70)}),
    ],
)
def test_what_the_rules_only_just_allow_is_accepted(make, changes):
    assert faults(make(), changes) == ""
