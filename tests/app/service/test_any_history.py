"""Seeded random mixes of all features, events and commits, against the minute-by-minute model."""

import copy
import os
import random

import pytest

from tests.support.minutes import MinuteModel, rows_of
from tests.support.shops import at, daily, minute

OBJECTIVES = ["makespan", "total_flow_time", "max_workload", "total_workload", "weighted_tardiness"]
FAMILIES = ["red", "blue", "green"]


class Play:
    def __init__(self, api, seed):
        self.api, self.draw, self.serial, self.runs = api, random.Random(seed), 0, []
        draw = self.draw
        hourly = daily(
            *((f"{hour:02}:00", f"{hour:02}:{draw.randint(35, 55)}") for hour in range(24)),
            closed=[{"start": at(70), "end": at(85)}],
        )
        rules = [
            {"from": one, "to": other, "duration": draw.randint(0, 9)}
            for one in FAMILIES
            for other in FAMILIES
            if one != other
        ]
        machines = [
            {"id": name, "calendar": draw.choice([None, "c"]), "setups": draw.choice([[], rules])} for name in "ABC"
        ]
        body = {
            "id": "s",
            "start": at(0),
            "timezone": draw.choice(["UTC", "Asia/Kathmandu"]),
            "calendars": {"c": hourly},
            "machines": machines,
        }
        self.model = MinuteModel(body)
        jobs = [self.new_job(self.model) for _ in range(draw.randint(1, 5))]
        api.finish(
            api.create({**body, "jobs": jobs, "solve": self.solve(), "decision_time": draw.choice([0, 0, 4])})["run"]
        )
        self.model.schedule = self.model.verify(api.get("schedule")["gantt"])

    def solve(self):
        draw = self.draw
        stability = draw.choice(["machine", "start", "sequence"])
        return {
            "iterations": draw.randint(0, 1),
            "objective": draw.choice(OBJECTIVES),
            "stability": stability,
            "tolerance": draw.randint(0, 5),
            "max_alternatives": 3,
        }

    def new_job(self, model):
        draw, name = self.draw, f"J{len(model.jobs)}"
        steps = [
            {
                "id": str(number),
                "machines": {
                    machine: draw.choice([0, *range(1, 16)]) for machine in draw.sample("ABC", draw.randint(1, 3))
                },
                "after": [str(other) for other in range(number) if draw.random() < 0.7],
                "family": draw.choice(FAMILIES),
                "pausable": draw.random() < 0.7,
            }
            for number in range(draw.randint(1, 4))
        ]
        release, due = model.clock + draw.choice([0, 0, 9]), model.clock + draw.randint(5, 60)
        return model.jobs.setdefault(
            name,
            {"id": name, "operations": steps, "release": at(release), "due": at(due), "weight": draw.randint(0, 3)},
        )

    def draw_event(self, model, time):
        """Changes the model as the event will if it is accepted."""
        draw, key, machine = self.draw, self.draw.choice(model.keys()), self.draw.choice("ABC")
        target = {"job": key[0], "operation": key[1]}
        kind = draw.choice(
            ["job_insertion"] * 3
            + ["operation_started", "operation_finished", "pin", "machine"] * 2
            + ["unpin", "job_cancellation"]
        )
        if kind == "job_insertion":
            return {"type": kind, "jobs": [self.new_job(model)]}
        if kind == "job_cancellation":
            model.cancelled.add(key[0])
            return {"type": kind, "jobs": [key[0]]}
        if kind == "machine":
            spans = model.downtimes[machine]
            time = max([time, *(start + 1 for start, _ in spans)])
            if spans and (spans[-1][1] is None or spans[-1][1] > time):
                spans[-1] = spans[-1][0], time
                return {"type": "machine_up", "machine": machine, "at": at(time)}
            spans.append((time, draw.choice([None, time + draw.randint(1, 30)])))
            return {
                "type": "machine_down",
                "machine": machine,
                "at": at(time),
                "until": spans[-1][1] and at(spans[-1][1]),
            }
        machine = draw.choice(list(model.step(key)["machines"]))
        if key in model.schedule and draw.random() < 0.7:
            machine = model.schedule[key].machine
        if kind == "pin":
            model.pins[key] = machine, draw.choice([None, time + draw.randint(1, 40)])
            return {"type": kind, **target, "machine": machine, "start": model.pins[key][1] and at(model.pins[key][1])}
        model.pins.pop(key, None)
        if kind != "unpin":
            model.reports.setdefault(key, {}).update({"machine": machine, kind.removeprefix("operation_"): time})
        return {"type": kind, **target, "machine": machine}

    def send_event(self):
        model, draw = copy.deepcopy(self.model), self.draw
        self.serial += 1
        time = max(1, model.clock + draw.randint(-6, 10))
        body = {"id": self.serial, "at": at(time), "what_if": draw.random() < 0.1, **self.draw_event(model, time)}
        model.clock = max(model.clock, int(minute(body["at"])))
        if not body["type"].startswith("operation_") or draw.random() < 0.4:
            body["solve"] = self.solve()
        before = self.api.get("schedule")
        reply = self.api.send("POST", "events", body)
        assert reply.status_code == 202 or (reply.status_code == 422 and body["type"] != "job_insertion"), reply.text
        if reply.status_code == 422 or body["what_if"]:
            assert self.api.get("schedule") == before
            assert minute(self.api.get("/v1/shops/s")["now"]) == self.model.clock
        if reply.status_code == 422:
            return
        for warning in reply.json()["warnings"]:
            released = [
                key
                for key in model.pins
                if "released" in warning
                and warning.removeprefix("the pin of ").startswith("job {}, operation {}".format(*key))
            ]
            model.pins = {key: pin for key, pin in model.pins.items() if key not in released}
        if not body["what_if"]:
            self.model = model
            self.see_schedule(keeps_past=body["type"] in {"job_insertion", "job_cancellation", "pin", "unpin"})
        if "id" in reply.json():
            self.see_alternatives(model, reply.json(), body["what_if"])

    def see_schedule(self, keeps_past):
        model = self.model
        rows = model.verify(self.api.get("schedule")["gantt"], self.api.get("/v1/shops/s")["pending_jobs"])
        if keeps_past:
            model.verify_past_is_kept(rows, model.clock)
        model.schedule = rows

    def see_alternatives(self, model, run, what_if):
        _, listing = self.api.finish(run["id"])
        assert listing["alternatives"][0]["metrics"]["moved_operations"] == 0
        if what_if:
            return
        assert all(
            rows_of(listing["keep"]["gantt"]).get(key, row)[::2] == row[::2] for key, row in model.schedule.items()
        )
        for alternative in [listing["keep"], *listing["alternatives"]]:
            model.verify_past_is_kept(model.verify(alternative["gantt"]), minute(run["decide_by"]))
            assert len(alternative["edits"]) == alternative["metrics"]["edited_operations"]
            if run["solve"]["stability"] == "sequence":
                assert len(alternative["edits"]) == alternative["metrics"]["moved_operations"]
            self.runs.append((run["id"], alternative["id"]))

    def commit(self):
        run, alternative = self.draw.choice(self.runs[-6:])
        version, time = self.api.get("schedule")["version"], self.model.clock + self.draw.choice([0, 0, 3, 8])
        reply = self.api.send("POST", f"runs/{run}/alternatives/{alternative}/commit", {"at": at(time)})
        assert reply.status_code in {200, 409}, reply.text
        self.model.clock = int(minute(self.api.get("/v1/shops/s")["now"]))
        if reply.is_success and reply.json()["version"] > version:
            assert self.model.clock == time
            self.see_schedule(keeps_past=True)
        elif "fresh run" in reply.text:
            self.see_alternatives(self.model, self.api.get(reply.json()["location"]), what_if=False)


@pytest.mark.parametrize("seed", range(int(os.environ.get("TEST_HISTORIES", "25"))))
def test_nothing_is_infeasible_rewritten_or_lost(api, seed):
    play = Play(api, seed)
    for _ in range(20):
        play.commit() if play.runs and play.draw.random() < 0.3 else play.send_event()
