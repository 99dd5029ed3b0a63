"""What must hold of materials for any seed."""

import random
from collections import Counter

from app.shop.timing.retire import with_all_work
from app.shop.views.materials.stock import material_view
from tests.histories.oracle.rules import Rules
from tests.histories.play import Watched, misfits_in, verify_afresh
from tests.histories.properties import a_retraction_leaves_the_shop_as_without_its_event
from tests.histories.round_trip import require_same, verify_round_trip
from tests.histories.stocked.books import Books
from tests.histories.stocked.chance import (
    MATERIALS,
    StockedAllFourChance,
    StockedLinkedChance,
    StockedOneByOneChance,
)
from tests.support.shops import at

A_MILLIONTH = 1e-6
MOVES = 25


class StockedPlay:
    def __init__(self, api, name, chance):
        self.api, self.draw, self.tally = api, random.Random(name), Counter()
        self.chance = chance(self.draw)
        self.body = self.chance.shop()
        self.shop = Watched(api, name, {**self.body, "solve": self.chance.solve()})
        self.rules = self.chance.rules = Rules(self.body)
        self.events = []

    def send_event(self):
        """Returns its run, if it is accepted."""
        time = max(1, self.rules.clock + self.draw.randint(-6, 10))
        event = self.chance.event(self.draw.choice(self.chance.kinds), time) | {"solve": self.chance.solve()}
        reply = self.shop.post("/events", event)
        self.tally[event["type"], reply.status_code] += 1
        assert reply.status_code in {202, 422}, reply.text
        if not reply.is_success:
            return None
        self.rules.take(event, None)
        self.events.append(event | {"codes": [message["code"] for message in reply.json()["messages"]]})
        return self.solved(reply)

    def solved(self, reply):
        run = f"/runs/{reply.json()['id']}"
        self.api.work()
        assert self.shop.get(run)["status"] == "done", self.shop.get(run)
        return run

    def commit(self, run):
        name = self.draw.choice(["keep", "recommended", "recommended"])
        reply = self.shop.post(f"{run}/alternatives/{name}/commit", {"at": at(self.rules.clock), "adapt": True})
        assert reply.status_code == 200, reply.text

    def retract_news_of_materials(self):
        if news := [event for event in self.events[-6:] if event["type"] in {"stock_count", "purchase_received"}]:
            mistake = self.draw.choice(news)
            undo = {"id": f"not {mistake['id']}", "type": "retraction", "at": at(0), "event": mistake["id"]}
            reply = self.shop.post("/events", undo | {"solve": self.chance.solve()})
            assert reply.is_success, reply.text
            self.tally["retraction", 202] += 1
            gone = {mistake["id"], *misfits_in(reply.json()["warnings"])}
            self.events = [event for event in self.events if event["id"] not in gone]
            self.solved(reply)

    def split(self):
        """A part of an order on hold would make nothing, though the whole was about to."""
        jobs = [job["id"] for job in self.shop.get()["jobs"] if not job.get("hold")] or ["unknown"]
        part = f"part-{self.draw.random()}"
        event = {"id": part, "type": "job_split", "at": at(0), "job": self.draw.choice(jobs), "quantity": 1}
        reply = self.shop.post("/events", event | {"new_job": part, "solve": self.chance.solve()})
        assert reply.status_code in {202, 422}, reply.text
        self.tally["job_split", reply.status_code] += 1
        if reply.is_success:
            self.solved(reply)

    def views(self):
        """No planned start takes what is not there."""
        verify_afresh(self.api, self.shop.name)
        shop = self.api.stored_afresh(self.shop.name)
        views = {name: material_view(shop, name) for name in MATERIALS}
        for view in views.values():
            takes = [flow for flow in view["flows"] if flow["quantity"] < 0 and flow["at"]]
            assert all(flow["stock"] >= 0 for flow in takes), view
        return views

    def balances(self):
        """What would be left of each, once all has come and gone."""
        return {
            name: view["stock"] + view["on_order"] + view["to_be_made"] - view["wanted"]
            for name, view in self.views().items()
        }

    def verify_the_books(self):
        views = self.views()
        shop = with_all_work(self.api.stored_afresh(self.shop.name))
        expected = Books(self.body, self.events, self.chance.uses).stock_and_demand(shop, views)
        require_same({name: (view["stock"], view["wanted"]) for name, view in views.items()}, expected)


def no_unit_is_lost_or_counted_twice(api, seed, _=None):
    play = StockedPlay(api, f"books{seed}", StockedLinkedChance)
    for _ in range(MOVES):
        run = play.send_event()
        play.verify_the_books()
        if run and play.draw.random() < 0.4:
            play.commit(run)
        elif play.draw.random() < 0.15:
            play.retract_news_of_materials()
        play.verify_the_books()
    return play.tally


def no_commit_or_split_changes_a_balance(api, seed, _=None):
    play = StockedPlay(api, f"balance{seed}", StockedAllFourChance)
    for _ in range(MOVES):
        run = play.send_event()
        before = play.balances()
        if run and play.draw.random() < 0.4:
            play.commit(run)
        elif play.draw.random() < 0.3:
            play.split()
        after = play.balances()
        assert all(abs(after[name] - before[name]) < 100 * A_MILLIONTH for name in MATERIALS), (before, after)
    return play.tally


def played_for_a_workbook(api, seed):
    play = StockedPlay(api, f"book{seed}", StockedLinkedChance)
    for _ in range(MOVES // 2):
        if (run := play.send_event()) and play.draw.random() < 0.4:
            play.commit(run)
    return play


def a_workbook_holds_the_stock(api, seed, _=None):
    play = played_for_a_workbook(api, seed)
    verify_round_trip(api, play.shop)
    return play.tally


def a_retraction_restores_the_stock(api, seed, _=None):
    return a_retraction_leaves_the_shop_as_without_its_event(api, seed, StockedOneByOneChance)


STOCKED_PROPERTIES = [
    no_unit_is_lost_or_counted_twice,
    no_commit_or_split_changes_a_balance,
    a_workbook_holds_the_stock,
    a_retraction_restores_the_stock,
]
