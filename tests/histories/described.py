"""Random histories in shops whose machines have needs, efficiencies and lead times, and whose steps have setups."""

import random
from collections import Counter

from tests.histories.linked_chance import NEEDS
from tests.histories.oracle.rules import Rules
from tests.histories.play import Watched, verify_afresh
from tests.histories.round_trip import verify_round_trip
from tests.histories.unruly_chance import UnrulyLinkedChance
from tests.support.shops import QUICK, at

NEEDS_OF_MACHINES = [need for need in NEEDS if need["resource"] != "mould"]


class DescribedChance(UnrulyLinkedChance):
    def _machine(self, name, groups):
        draw, machine = self.draw, super()._machine(name, groups)
        if draw.random() < 0.25:
            return machine | {"setups": [], "outside": True, "lead_time": draw.choice([0, 7, 20])}
        needs = [draw.choice(NEEDS_OF_MACHINES)] * (draw.random() < 0.6)
        return machine | {"needs": needs, "efficiency": draw.choice([1, 1, 0.5, 2])}

    def _step(self, earlier):
        step = super()._step(earlier)
        step["needs"] = [need for need in step["needs"] if need["resource"] == "mould" or need["amount"] < 1]
        return step | {"setup": self.draw.choice([None, 3, 8])}


class JustInTimeChance(DescribedChance):
    def solve(self):
        return super().solve() | {"timing": "just_in_time"}


def no_event_or_commit_fails(api, seed, chance=DescribedChance, moves=20, *, splits=False):
    draw, tally = random.Random(seed), Counter()
    chance = chance(draw)
    body = chance.shop()
    shop = Watched(api, f"d{seed}", {**body, "solve": chance.solve()})
    rules = chance.rules = Rules(body)
    verify_round_trip(api, shop)
    for _ in range(moves):
        time = max(1, rules.clock + draw.randint(-6, 10))
        event = chance.event(draw.choice(chance.kinds), time) | {"solve": chance.solve()}
        reply = shop.post("/events", event)
        tally[event["type"], reply.status_code] += 1
        assert reply.status_code in {202, 422}, reply.text
        if reply.is_success:
            rules.take(event, None)
            run = f"/runs/{reply.json()['id']}"
            api.work()
            assert shop.get(run)["status"] == "done", shop.get(run)
            if draw.random() < 0.4:
                commit = shop.post(f"{run}/alternatives/recommended/commit", {"at": at(rules.clock), "adapt": True})
                assert commit.status_code == 200, commit.text
            verify_afresh(api, shop.name)
        if splits and draw.random() < 0.4:
            tally["job_split", _split_some_order(api, shop, draw, rules.clock)] += 1
    return tally


def _split_some_order(api, shop, draw, time):
    """Those who send the other events are not told, just as an ERP is not."""
    before = {job["id"]: job.get("quantity") for job in shop.get()["jobs"]}
    name, part = draw.choice([*before, "unknown"]), f"part-{draw.random()}"
    event = {"id": part, "type": "job_split", "at": at(time), "job": name, "quantity": 1, "new_job": part}
    reply = shop.post("/events", event | {"solve": QUICK})
    assert reply.status_code in {202, 422}, reply.text
    if reply.is_success:
        after = {job["id"]: job.get("quantity") for job in shop.get()["jobs"]}
        assert after[name] + after[part] == before[name]
        api.work()
        assert shop.get(f"/runs/{reply.json()['id']}")["status"] == "done"
        verify_afresh(api, shop.name)
    return reply.status_code


def nor_does_any_when_orders_are_split(api, seed, chance=DescribedChance):
    return no_event_or_commit_fails(api, f"split{seed}", chance, splits=True)


def nor_when_they_start_just_in_time(api, seed, _=None):
    return no_event_or_commit_fails(api, f"late{seed}", JustInTimeChance)
