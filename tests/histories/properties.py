"""What must hold for any seed. Each returns a count of what it sent."""

import random
from collections import Counter

from tests.histories.chance import DECISIONS, FACTS, KINDS, Chance
from tests.histories.play import Play, Watched
from tests.histories.round_trip import verify_round_trip
from tests.histories.rules import Rules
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
        self.api, self.draw, self.name, self.tally = (
            api,
            random.Random(seed),
            f"{seed}-{len(api.get('/v1/shops')['shops'])}",
            Counter(),
        )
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
    pinned = {
        (row["job"], row["operation"]) for row in gantt["operations"] if "pinned" in row and row["state"] != "done"
    }
    down = [[one for one in machine.get("down", []) if one["end"] is None] for machine in gantt["machines"]]
    return shop.rows(), sorted(map(str, gantt["blocked"])), pinned, down, shop.get()["now"]


def the_order_of_facts_does_not_matter(api, seed, chance=Chance):
    twins = Twins(api, seed, chance)
    draw, chance = twins.draw, twins.chance
    decisions = [chance.event(draw.choice(["pin", "pin", *DECISIONS]), 0) for _ in range(2)]
    facts = {}
    for time in draw.sample(range(1, 60), 10):  # at one time, or of two starts or ends, the later to arrive corrects
        fact = chance.event(draw.choice(FACTS), time)
        is_once = fact["type"] in {"operation_started", "operation_finished"}
        facts[(fact["type"], fact["job"], fact["operation"]) if is_once else time] = fact
    in_time = sorted(facts.values(), key=lambda fact: fact["at"])
    outcomes = []
    for name, order in enumerate([in_time, in_time[::-1], draw.sample(in_time, len(in_time))]):
        shop = twins.another(name)
        accepted = twins.send(shop, [*decisions, *order])
        outcomes.append((standing(shop), sorted(event["id"] for event in accepted)))
    assert outcomes[0] == outcomes[1] == outcomes[2]
    return twins.tally


def a_retraction_leaves_the_shop_as_without_its_event(api, seed, chance=Chance):
    twins = Twins(api, seed, chance)
    draw, chance, shop, events = twins.draw, twins.chance, twins.another("with"), []
    while len(events) < 8:
        for event in twins.send(
            shop, [chance.event(draw.choice(KINDS), max(1, chance.rules.clock + draw.randint(-6, 10)))]
        ):
            chance.rules.take(event, None)
            events.append(event)
    mistake, twin = draw.choice(events), twins.another("without")
    assert twins.send(shop, [{"id": "undo", "type": "retraction", "at": at(0), "event": mistake["id"]}])
    twins.send(twin, [event for event in events if event is not mistake])
    ours, theirs = (
        {name: value for name, value in one.get().items() if name not in {"id", "version", "run"}}
        for one in (shop, twin)
    )
    assert ours == theirs
    if twin.get("/schedule")["at"] != theirs["now"]:  # its last events moved the clock, but made no version
        for one in (shop, twin):
            twins.send(one, [{"id": "spare", "type": "resource_change", "at": at(0), "resource": {"id": "spare"}}])
    assert standing(shop) == standing(twin)
    return twins.tally


PROPERTIES = [
    nothing_is_infeasible_rewritten_or_lost,
    the_order_of_facts_does_not_matter,
    a_retraction_leaves_the_shop_as_without_its_event,
]
