"""A seeded random history of events, commits and retractions, with every answer held against the oracle."""

import copy
import random
import re
from collections import Counter

from app.shop.timing.pushing.floor import Floor
from tests.histories.chance import HOURS, Chance
from tests.histories.oracle import schedule as oracle
from tests.histories.oracle.rules import Rules
from tests.histories.round_trip import differences
from tests.support.shops import at, minute

A_FORTNIGHT = 14 * 1440
NO_SEARCH = {"iterations": 0, "max_alternatives": 2}
TAKING_PEOPLE = {"closure", "resource_change", "calendar_change", "overtime"}
ORDERS = {"job_insertion", "job_sync"}  # No retraction of another event may take these out.


class Watched:
    """A shop, as the API shows it."""

    def __init__(self, api, name, body):
        self.api, self.name, self.path = api, name, f"/v1/shops/{name}"
        if run := api.create({**body, "id": name})["run"]:
            api.work(run)
        self.first = oracle.rows_of(self.get("/schedule")["gantt"]["operations"])

    def get(self, path=""):
        return self.api.get(self.path + path)

    def post(self, path, body):
        return self.api.send("POST", self.path + path, body)

    def rows(self):
        """With the finished work, which a version leaves out."""
        changes = self.get("/changes?from=1")
        removed = {(one["job"], one["operation"]) for one in changes["removed"]}
        return {key: row for key, row in self.first.items() if key not in removed} | oracle.rows_of(
            changes["operations"]
        )

    def given_schedule(self):
        return [
            {"job": job, "operation": step, "machine": row.machine, "start": at(float(row.start))}
            for (job, step), row in self.first.items()
        ]


def verify_afresh(api, name):
    """A cache is never the truth, and a report's shortcut gives what starting afresh would."""
    floor = Floor(api.stored_afresh(name))
    floor.retime()
    moved = {step.name: (old, step.placement) for step, old in floor.moved.items() if old != step.placement}
    assert not moved, moved


def misfits_in(warnings):
    """Returns the events that a retraction has left out whole."""
    return set(re.findall(r"(?:^|, |; |fit: )event (e\d+)", "\n".join(warnings), re.MULTILINE))


def _steps_of(job):
    return job.get("operations", []) if isinstance(job, dict) else []


class Play:
    def __init__(self, api, seed, chance=Chance):
        self.api, self.draw, self.tally = api, random.Random(seed), Counter()
        self.chance = chance(self.draw)
        self.body = self.chance.shop()
        self.shop = Watched(api, f"s{seed}", {**self.body, "solve": self.chance.solve()})
        self.rules = self.chance.rules = Rules(self.body)
        self.log, self.taken_back, self.offers, self.run = [], {}, [], None
        self.see_version()

    def go_on(self):
        moves = [self.send_event, self.retract, self.see_alternatives, self.commit, self.forget]
        self.draw.choices(moves, [14, 1, 3 * bool(self.run), 3 * bool(self.offers), 1])[0]()

    def forget(self):
        verify_afresh(self.api, self.shop.name)

    def send_event(self):
        draw, clock = self.draw, self.rules.clock
        time = max(1, clock + draw.randint(-6, 10)) + (A_FORTNIGHT if draw.random() < 0.002 else 0)
        event = self.chance.event(draw.choice(self.chance.kinds), time) | {"what_if": draw.random() < 0.05}
        if not event["type"].startswith("operation_") or draw.random() < 0.2:
            event["solve"] = self.chance.solve()
        elif event["what_if"]:  # Its run is carried out, and must not be a timed one.
            event["solve"] = NO_SEARCH
        reply = self.shop.post("/events", event)
        self.tally[event["type"], reply.status_code] += 1
        has_group = any(self.rules.machine(name)["groups"] for name in self.rules.machines)
        may_be_refused = event["type"] != "job_insertion" or not has_group
        assert reply.status_code == 202 or (reply.status_code in {422, 429} and may_be_refused) or event["what_if"], (
            reply.text
        )
        if not reply.is_success or event["what_if"]:
            assert (self.shop.get("/schedule"), minute(self.shop.get()["now"])) == (self.version, clock)
            if reply.is_success:
                calmest = self.solved(reply.json()["id"])["alternatives"][0]
                assert calmest["metrics"]["moved_operations"] == 0, (event, calmest["metrics"], calmest["edits"])
            return
        event["freed"] = self.freed_followers(reply.json()["warnings"], max(time, clock))
        before, was_blocked = self.rows, self.version["gantt"]["blocked"]
        now = max(time, clock)
        has_slid = self.rules.is_reported or oracle.assumed_until(self.rules, before, now) < now
        self.rules.take(event, None if has_slid else lambda key: self.has_begun(key, now))
        self.log.append(event)
        self.run = reply.json().get("id") or self.run
        rewrites_hours = (
            event["type"] in HOURS and minute(event.get("start", event.get("from", event["at"]))) <= self.rules.clock
        )
        if (
            self.see_version()
            and event["type"] not in self.chance.facts
            and not (rewrites_hours or was_blocked or self.rules.is_reported)
        ):
            self.verify_decision(before, event, reply.json()["messages"])

    def freed_followers(self, warnings, time):
        """Orders that had begun when one that they wait for gained a step."""
        freed = re.findall(r"job (\w+) has begun, so it no longer waits for jobs? ([^;\n]*)", "\n".join(warnings))
        for name, _ in freed:
            assert any(self.has_begun(key, time) for key in self.rules.steps() if key[0] == name)
        return freed

    def has_begun(self, key, time):
        """Generously: a changeover under way binds what it waits for."""
        is_bound = any(row.setup_start < time < row.start for row in self.rows.values())
        if self.rules.facts.signs(key) or key not in self.rows:
            return True
        return self.rows[key].setup_start < time or is_bound

    def is_in_its_setup(self, key, row):
        """A setup that is only assumed to have begun cannot pause for other work, and begins anew."""
        way, clock = self.rules.ways_on(key, row.machine)[0], self.rules.clock
        is_set_up = self.rules.set_up_by(way, row.machine, row.start, clock + 1) <= clock
        return bool(way.needs) and not is_set_up and not self.rules.facts.signs(key)

    def tells_of_the_past(self, event):
        """Returns whether this decision also brings facts, which may change what was taken to have happened."""
        has_statuses = any("status" in step for job in event.get("jobs", ()) for step in _steps_of(job))
        has_leavers = minute(event["at"]) in self.rules.left_at.values()
        # A count of pieces says something else of an order with another quantity.
        resized = {job["id"] for job in event.get("jobs", ()) if isinstance(job, dict) and "quantity" in job}
        resized |= {event["job"]} if "quantity" in event else set()
        has_new_counts = any(self.rules.facts.is_counted(key) for key in self.rules.steps() if key[0] in resized)
        return has_statuses or has_leavers or has_new_counts

    def verify_decision(self, before, event, messages):
        """Work that is only being set up for may have to wait after all."""
        if self.tells_of_the_past(event):
            return
        clock = oracle.assumed_until(self.rules, before, self.rules.clock)
        clock = min(clock, oracle.silent_since(self.rules, before, self.rows))
        is_correction = any("assumed to have begun" in message["text"] for message in messages)
        reopens = any(message["code"] == "listed_but_assumed_finished" for message in messages)
        is_correction |= reopens
        for key, row in before.items():
            if row.start < clock and key in self.rows:
                may_change = is_correction and self.rules.facts.start(key) is None  # It was only a guess.
                may_change |= key[0] in self.rules.cancelled and self.rules.facts.is_paused(key)  # It has no rest.
                may_change |= oracle.trails_an_overrun(self.rules, key, before, self.rows)
                may_change |= event["type"] in TAKING_PEOPLE and self.is_in_its_setup(key, row)
                may_change |= clock < self.rules.clock and oracle.needs_anything(self.rules, key, row)
                assert may_change or self.rows[key][:3] == row[:3], f"{key} had begun and was changed"
        for key, row in self.rows.items():
            had_begun = key in before and before[key].setup_start < clock
            # Work that slides with the clock gives up the people whom it was to have.
            finds_people = clock < self.rules.clock and self.rules.ways_on(key, row.machine)[-1].needs
            follows_a_fact = self.rules.facts.signs(key) or reopens or finds_people
            assert row.setup_start >= clock or had_begun or follows_a_fact, f"{key} begins in the past"

    def see_version(self):
        """Returns whether there is a new one."""
        shop, version = self.shop.get(), self.shop.get("/schedule")
        assert minute(shop["now"]) == self.rules.clock
        assert shop["resources"] == [history[-1][1] for history in self.rules.resources.values()]
        if version["version"] == getattr(self, "version", {}).get("version"):
            return False
        self.version, self.rows = version, oracle.Version(self.shop.rows())
        self.rows.clock = self.rules.clock
        oracle.verify(self.rules, self.rows, version["gantt"], shop["pending_jobs"])
        return True

    def solved(self, run):
        self.api.work(run)
        view = self.shop.get(f"/runs/{run}")
        assert view["status"] in {"done", "superseded"}, view
        return self.shop.get(f"/runs/{run}/alternatives")

    def see_alternatives(self):
        """Of a run that starts now, so that the rules are the ones that it sees."""
        run, self.run = self.shop.post("/runs", {"solve": self.chance.solve()}).json(), None
        listing = self.solved(run["id"])
        assert listing["alternatives"][0]["metrics"]["moved_operations"] == 0
        for alternative in [listing["keep"], *listing["alternatives"]]:
            gantt = alternative["gantt"]
            in_sight = {row["job"] for row in gantt["operations"] + gantt["blocked"]}
            rows = {key: row for key, row in self.rows.items() if key[0] not in in_sight} | oracle.rows_of(
                gantt["operations"]
            )
            oracle.verify(self.rules, rows, gantt)
            if not self.rules.is_reported:
                oracle.verify_past_is_kept(self.rules, self.rows, rows, minute(run["decide_by"]))
            assert len(alternative["edits"]) == alternative["metrics"]["edited_operations"]
            self.offers.append((run["id"], alternative["id"], rows, self.version["version"]))
        self.offers = self.offers[-3:]
        if self.draw.random() < 0.5:  # before any event supersedes them
            self.commit()

    def commit(self):
        run, alternative, offered, version = self.offers.pop(self.draw.randrange(len(self.offers)))
        time, before = self.rules.clock + self.draw.choice([0, 0, 3, 8]), self.rows
        is_on_time = version == self.version["version"] and time == minute(
            self.shop.get(f"/runs/{run}")["effective_at"]
        )
        reply = self.shop.post(f"/runs/{run}/alternatives/{alternative}/commit", body := self.chance.commit(time))
        assert reply.status_code in {200, 409}, reply.text
        assert not (body.get("adapt") and "fresh run" in reply.text), reply.text
        self.tally["commit", reply.status_code] += 1
        if (reply.is_success and reply.json()["version"] > self.version["version"]) or "fresh run" in reply.text:
            self.log.append({"type": "commit", "at": at(time), "id": reply.json().get("version")})
            self.rules.take(self.log[-1], None)
            self.offers = []
        assert not (is_on_time and "fresh run" in reply.text), reply.text
        if self.see_version():
            is_on_time &= not any(self.rules.feeding(key) and self.rules.facts.signs(key) for key in self.rows)
            places = [{key: row[::2] for key, row in rows.items()} for rows in (offered, self.rows)]
            assert not is_on_time or places[0] == places[1], list(differences(*places))
            if not self.rules.is_reported:
                oracle.verify_past_is_kept(self.rules, before, self.rows, time)

    def retract(self):
        """Of an event, a commit, or another retraction."""
        candidates = [entry for entry in self.log[-8:] if entry["id"] and entry["id"] not in self.retracted()]
        if not candidates:
            return
        target, self.chance.serial = self.draw.choice(candidates), self.chance.serial + 1
        named = {"version" if target["type"] == "commit" else "event": target["id"]}
        event = {
            "id": f"e{self.chance.serial}",
            "type": "retraction",
            "at": at(0),
            **named,
            "solve": self.chance.solve(),
        }
        reply = self.shop.post("/events", event)
        assert reply.status_code == 202, reply.text
        self.tally["retraction", 202] += 1
        self.log.append(event)
        misfits = misfits_in(reply.json()["warnings"])
        assert not any(entry["id"] in misfits and entry["type"] in ORDERS for entry in self.log), reply.text
        self.reread(misfits)
        self.run, self.offers = reply.json()["id"], []
        assert self.see_version()

    def retracted(self):
        found = set()
        for entry in reversed(self.log):
            if entry["type"] == "retraction" and entry["id"] not in found:
                found.add(entry.get("event", entry.get("version")))
        return found

    def reread(self, misfits):
        """What no longer fits stays out, until a retraction goes back past it again."""
        first = self.reach(len(self.log) - 1)
        for entry in self.log[first:]:
            entry["is_misfit"] = entry["id"] in misfits
        self.rules, left_out = Rules(self.body), self.retracted()
        for entry in self.log:
            if entry["id"] not in left_out and entry["type"] != "retraction" and not entry.get("is_misfit"):
                self.rules.take(copy.deepcopy(entry), None)
        self.chance.rules = self.rules

    def reach(self, position):
        first = position
        while position >= first:
            entry, position = self.log[position], position - 1
            if entry["type"] == "retraction":
                target = entry.get("event", entry.get("version"))
                first = min(first, next(number for number, one in enumerate(self.log) if one["id"] == target))
        return first
