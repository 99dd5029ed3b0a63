"""What must hold for any seed. Each returns a count of what it sent."""

import random
from collections import Counter

from tests.histories.chance import Chance
from tests.histories.oracle.rules import Rules
from tests.histories.play import Play, Watched, misfits_in
from tests.histories.round_trip import require_same, verify_round_trip
from tests.support.shops import at


def nothing_is_infeasible_rewritten_or_lost(api, seed, chance=Chance, moves=30):
    play = Play(api, seed, chance)
    for _ in range(moves):
        play.go_on()
    play.forget()
    verify_round_trip(api, play.shop)
    return play.tally


class Twins:
    """Shops that start alike."""

    def __init__(self, api, seed, chance):
        self.api, self.draw, self.tally = api, random.Random(seed), Counter()
        self.name = f"{seed}-{len(api.get('/v1/shops')['shops'])}"
        self.chance = chance(self.draw)
        self.body = self.chance.shop()
        self.chance.rules = Rules(self.body)
        self.first = Watched(api, self.name, {**self.body, "solve": self.chance.solve()})

    def another(self, name):
        return Watched(self.api, f"{self.name}-{name}", {**self.body, "schedule": self.first.given_schedule()})

    def send(self, shop, events):
        """Returns those that were accepted."""
        replies = [shop.post("/events", event) for event in events]
        assert {reply.status_code for reply in replies} <= {202, 422}
        self.tally.update((event["type"], reply.status_code) for event, reply in zip(events, replies, strict=True))
        return [event for event, reply in zip(events, replies, strict=True) if reply.is_success]


def standing(shop):
    gantt = shop.get("/schedule")["gantt"]
    rows = gantt["operations"]
    return {
        "rows": shop.rows(),
        "blocked": {(row["job"], row["operation"]): row for row in gantt["blocked"]},
        "pinned": {(row["job"], row["operation"]) for row in rows if "pinned" in row and row["state"] != "done"},
        "down": [[one for one in machine.get("down", []) if one["end"] is None] for machine in gantt["machines"]],
        "now": shop.get()["now"],
    }


def the_order_of_facts_does_not_matter(api, seed, chance=Chance):
    twins = Twins(api, seed, chance)
    draw, chance = twins.draw, twins.chance
    decisions = [chance.event(draw.choice(["pin", "pin", *chance.decisions]), 0) for _ in range(2)]
    facts = {}
    for time in draw.sample(range(1, 60), 10):  # at one time, or of two starts or ends, the later to arrive corrects
        fact = chance.event(draw.choice(chance.facts), time)
        is_once = fact["type"] in {"operation_started", "operation_finished"}
        facts[(fact["type"], fact["job"], fact["operation"]) if is_once else time] = fact
    for pause in [fact for fact in facts.values() if fact["type"] == "operation_paused"]:
        # With no reported start, a pause takes one from the schedule, and so from the facts that came before it.
        target = {name: pause[name] for name in ("job", "operation", "machine")}
        facts["operation_started", pause["job"], pause["operation"]] = chance.event("operation_started", 0) | target
    in_time = sorted(facts.values(), key=lambda fact: fact["at"])

    def outcome(name, order):
        shop = twins.another(name)
        accepted = twins.send(shop, [*decisions, *order])
        return standing(shop) | {"accepted": {event["id"] for event in accepted}}

    expected = outcome("in-time", in_time)
    if lone_pauses := _pauses_with_a_refused_start(in_time, expected["accepted"]):
        in_time = [fact for fact in in_time if fact not in lone_pauses]
        expected = outcome("in-time-again", in_time)
    require_same(expected, outcome("backward", in_time[::-1]))
    require_same(expected, outcome("shuffled", draw.sample(in_time, len(in_time))))
    return twins.tally


def _pauses_with_a_refused_start(facts, accepted):
    """The decisions may have taken the machine of that start away."""
    starts = [fact for fact in facts if fact["type"] == "operation_started"]
    unstarted = {_step_of(start) for start in starts if start["id"] not in accepted}
    pauses = [fact for fact in facts if fact["type"] == "operation_paused" and fact["id"] in accepted]
    return [pause for pause in pauses if _step_of(pause) in unstarted]


def _step_of(event):
    return event["job"], event["operation"]


def a_retraction_leaves_the_shop_as_without_its_event(api, seed, chance=Chance):
    twins = Twins(api, seed, chance)
    draw, chance, shop, events = twins.draw, twins.chance, twins.another("with"), []
    while len(events) < 8:
        for event in twins.send(
            shop, [chance.event(draw.choice(chance.kinds), max(1, chance.rules.clock + draw.randint(-6, 10)))]
        ):
            chance.rules.take(event, None)
            events.append(event)
    mistake, twin = draw.choice(events), twins.another("without")
    had = {job["id"] for job in shop.get()["jobs"]}
    reply = shop.post("/events", {"id": "undo", "type": "retraction", "at": at(0), "event": mistake["id"]})
    assert reply.is_success, reply.text
    others = [event for event in events if event is not mistake]
    accepted, misfits = twins.send(twin, others), misfits_in(reply.json()["warnings"])
    if kept_in_part := [event for event in others if event not in accepted and event["id"] not in misfits]:
        # A retraction keeps what it can of orders and reports, where a shop that never had the event refuses them.
        # So it does of hours for several machines. Any further refusal may only follow from the first.
        assert kept_in_part[0]["type"].startswith(("job_", "operation_", "closure", "overtime"))
        assert had & _orders_in(others) <= {job["id"] for job in shop.get()["jobs"]} | _left_in(shop, others)
        return twins.tally
    if (as_meant := _with_the_machines_meant(others, shop, twin)) != others:
        twin = twins.another("as-meant")
        twins.send(twin, as_meant)
    ours, theirs = (
        {name: value for name, value in one.get().items() if name not in {"id", "version", "run"}}
        for one in (shop, twin)
    )
    require_same(ours, theirs)
    if twin.get("/schedule")["at"] != theirs["now"] or theirs["pending_jobs"]:  # Its last events made no version.
        for one in (shop, twin):
            twins.send(one, [{"id": "spare", "type": "resource_change", "at": at(0), "resource": {"id": "spare"}}])
    require_same(standing(shop), standing(twin))
    return twins.tally


def _with_the_machines_meant(events, shop, twin):
    """A report that names no machine keeps the one that it meant, which may have followed from the mistake."""
    if all(event.get("machine") for event in events if "operation" in event):
        return events
    ours, theirs = shop.rows(), twin.rows()
    meant = {key: ours[key].machine for key in ours.keys() & theirs.keys() if ours[key].machine != theirs[key].machine}

    def as_meant(event):
        is_vague = event["type"].startswith("operation_") and not event["machine"] and _step_of(event) in meant
        return event | {"machine": meant[_step_of(event)]} if is_vague else event

    return list(map(as_meant, events))


def _orders_in(events):
    """Returns those that came with a routing of their own, as new ones do."""
    bodies = [job for event in events if event["type"] != "job_cancellation" for job in event.get("jobs", [])]
    return {job["id"] for job in bodies if "due" in job}


def _left_in(shop, events):
    """Returns the orders that may have been finished or cancelled."""
    left = {job for job, _ in shop.rows()}
    for number, event in enumerate(events):
        if event["type"] == "job_cancellation":
            left.update(event["jobs"])
        elif event["type"] == "job_sync":
            left |= _orders_in(events[:number]) - {job["id"] for job in event["jobs"]}
    return left


PROPERTIES = [
    nothing_is_infeasible_rewritten_or_lost,
    the_order_of_facts_does_not_matter,
    a_retraction_leaves_the_shop_as_without_its_event,
]
