"""What must hold of a repair shop for any seed."""

import random
from collections import Counter

from tests.histories.play import Watched, misfits_in, verify_afresh
from tests.histories.properties import standing
from tests.histories.repair import checks
from tests.histories.repair.chance import RepairChance, Sight
from tests.histories.round_trip import require_same, verify_round_trip
from tests.support.shops import at

MOVES = 20
EVENTS_FOR_TWINS = 8
ANSWERS = {202, 422}


class RepairPlay:
    def __init__(self, api, name):
        self.api, self.draw, self.tally = api, random.Random(name), Counter()
        self.chance = RepairChance(self.draw)
        self.body = self._acceptable_shop(name)
        self.shop = Watched(api, name, self.body)
        self.events = []
        self.look()

    def _acceptable_shop(self, name):
        """Some of the longest waits that are drawn can never be kept."""
        while True:
            body = self.chance.shop() | {"solve": self.chance.solve()}
            reply = self.api.send("POST", "/v1/shops", body | {"id": f"{name}-trial"})
            if reply.is_success:
                return body
            assert "max_wait" in reply.text, reply.text

    def look(self):
        shop = self.shop.get()
        self.sight = self.chance.rules = Sight(shop, self.shop.get("/schedule")["gantt"])

    def send_event(self):
        """Returns its run, if it is accepted."""
        time = max(1, self.sight.clock + self.draw.randint(-6, 10))
        event = self.chance.event(self.draw.choice(self.chance.kinds), time) | {"solve": self.chance.solve()}
        if event["type"].startswith("operation_") and event["type"] != "operation_change":
            event["alone"] = self.draw.random() < 0.5
        reply = self.shop.post("/events", event)
        self.tally[event["type"], reply.status_code] += 1
        assert reply.status_code in ANSWERS, reply.text
        if not reply.is_success:
            return None
        self.events.append(event)
        self.look()
        return f"/runs/{reply.json()['id']}"

    def verify_alternatives(self, run):
        self.api.work()
        assert self.shop.get(run)["status"] == "done", self.shop.get(run)
        listing = self.shop.get(f"{run}/alternatives")
        for alternative in [listing["keep"], *listing["alternatives"]]:
            checks.verify(self.sight, alternative["gantt"])
            checks.verify_gates(alternative["gantt"], self.events)
            left = sum(one["edits"] for one in alternative.get("rerouted_jobs", ()))
            assert len(alternative["edits"]) + left == alternative["metrics"]["edited_operations"]

    def commit(self, run):
        name = self.draw.choice(["keep", "recommended", "recommended"])
        reply = self.shop.post(f"{run}/alternatives/{name}/commit", {"at": at(self.sight.clock), "adapt": True})
        assert reply.status_code == 200, reply.text
        self.look()
        checks.verify(self.sight, self.shop.get("/schedule")["gantt"])

    def play(self, moves):
        for _ in range(moves):
            if run := self.send_event():
                self.verify_alternatives(run)
                if self.draw.random() < 0.4:
                    self.commit(run)
                verify_afresh(self.api, self.shop.name)
        return self


def every_plan_keeps_the_routings_and_lists_broken_waits(api, seed, _=None):
    return RepairPlay(api, f"repair{seed}").play(MOVES).tally


def a_workbook_holds_a_repair_shop(api, seed, _=None):
    play = RepairPlay(api, f"book{seed}").play(MOVES // 2)
    verify_round_trip(api, play.shop)
    return play.tally


def a_retraction_restores_a_repair_shop(api, seed, _=None):
    play = RepairPlay(api, f"undo{seed}")
    twin = Watched(api, f"undo{seed}-without", play.body)
    while len(play.events) < EVENTS_FOR_TWINS:
        play.send_event()
    mistake = play.draw.choice(play.events)
    reply = play.shop.post("/events", {"id": "undo", "type": "retraction", "at": at(0), "event": mistake["id"]})
    assert reply.is_success, reply.text
    verify_afresh(api, play.shop.name)
    others = [event for event in play.events if event is not mistake]
    names_its_machine = all(event.get("machine") for event in others if "alone" in event)
    if all(twin.post("/events", event).is_success for event in others) and names_its_machine:
        assert not misfits_in(reply.json()["warnings"])
        for one in (play.shop, twin):
            one.post("/events", {"id": "spare", "type": "resource_change", "at": at(0), "resource": {"id": "spare"}})
        require_same(play.shop.get()["jobs"], twin.get()["jobs"])
        require_same(standing(play.shop), standing(twin))
    return play.tally


REPAIR_PROPERTIES = [
    every_plan_keeps_the_routings_and_lists_broken_waits,
    a_workbook_holds_a_repair_shop,
    a_retraction_restores_a_repair_shop,
]
