"""Random shops and events that mix every feature. Many of the events are impossible, and must be refused."""

from tests.support.shops import at

OBJECTIVES = ["makespan", "total_flow_time", "max_workload", "total_workload", "weighted_tardiness"]
FAMILIES = ["red", "blue", "green"]
TIMES = ["machines", "group", "duration", "per_unit"]
FACTS = ["operation_started", "operation_finished", "operation_progress", "machine_down", "machine_up"]
HOURS = ["closure", "overtime", "calendar_change"]
DECISIONS = [
    *HOURS,
    "job_insertion",
    "job_cancellation",
    "job_change",
    "job_sync",
    "pin",
    "unpin",
    "machine_change",
    "resource_change",
]
KINDS = [*FACTS, *FACTS, *DECISIONS, "job_insertion", "job_insertion", "job_change", "pin"]


class Chance:
    facts, decisions, kinds = FACTS, DECISIONS, KINDS

    def __init__(self, draw):
        self.draw, self.serial, self.rules = draw, 0, None

    def shop(self):
        draw = self.draw
        return {
            "start": at(0),
            "timezone": draw.choice(["UTC", "Asia/Kathmandu"]),
            "progress": draw.choice(["assumed", "assumed", "reported"]),
            "calendars": {"c": {"weekly": self._hourly(), "closed": [{"start": at(70), "end": at(85)}]}},
            "machines": [self._machine(name, groups=["g"] * (name != "C")) for name in "ABC"],
            "jobs": [self._job(0) for _ in range(draw.randint(1, 5))],
            "decision_time": draw.choice([0, 0, 4]),
        }

    def solve(self):
        draw = self.draw
        return {
            "iterations": 0,
            "algorithm": "djaya" if draw.random() < 0.03 else "djaya-paper",  # which is far quicker to start
            "objective": draw.choice(OBJECTIVES),
            "stability": draw.choice(["machine", "start", "sequence"]),
            "tolerance": draw.randint(0, 5),
            "max_alternatives": 2,
        }

    def event(self, kind, time):
        self.serial += 1
        return {"id": f"e{self.serial}", "type": kind, "at": at(time), **getattr(self, f"_{kind}")(time)}

    def commit(self, time):
        return {"at": at(time)}

    def _hourly(self):
        """A break in each of the hours that a history is likely to reach."""
        hours = [0, 6, 7, 8, 9, 11, 12, 13, 14, 15]
        ends = [f"{following - 1:02}:{self.draw.randint(35, 55)}" for following in hours[1:]] + ["24:00"]
        monday = [{"days": ["mon"], "from": f"{hour:02}:00", "to": end} for hour, end in zip(hours, ends, strict=True)]
        return [*monday, {"days": ["tue", "wed", "thu", "fri", "sat", "sun"], "from": "00:00", "to": "24:00"}]

    def _machine(self, name, groups):
        draw = self.draw
        setups = [
            {"from": one, "to": other, "duration": draw.randint(0, 9)}
            for one in FAMILIES
            for other in FAMILIES
            if one != other
        ]
        return {"id": name, "groups": groups, "calendar": draw.choice([None, "c"]), "setups": draw.choice([[], setups])}

    def _times(self):
        draw = self.draw
        if draw.random() < 0.3:
            return {"group": "g", "duration": draw.randint(1, 12), "per_unit": draw.randint(0, 2)}
        return {"machines": {name: draw.randint(0, 15) for name in draw.sample("ABC", draw.randint(1, 3))}}

    def _step(self, earlier):
        draw, self.serial = self.draw, self.serial + 1
        after = [step["id"] for step in earlier if draw.random() < 0.7]
        return {
            "id": str(self.serial),
            **self._times(),
            "after": after,
            "family": draw.choice(FAMILIES),
            "pausable": draw.random() < 0.7,
        }

    def _job(self, time):
        draw, steps = self.draw, []
        for _ in range(draw.randint(1, 4)):
            steps.append(self._step(steps))
        dates = {"release": at(time + draw.choice([0, 0, 9])), "due": at(time + draw.randint(5, 60))}
        return {
            "id": f"J{self.serial}",
            "operations": steps,
            **dates,
            "weight": draw.randint(0, 3),
            "quantity": draw.randint(1, 5),
        }

    def _recent_job(self):
        names = list(self.rules.jobs)
        return self.rules.jobs[self.draw.choice(names[-6:] if self.draw.random() < 0.9 else names)]

    def _target(self):
        job = self._recent_job()
        step = self.draw.choice(job["operations"])
        machines = list(self.rules.ways[job["id"], step["id"]][-1]) or ["A"]
        return {"job": job["id"], "operation": step["id"], "machine": self.draw.choice([machines[0], *machines])}

    def _span(self, time):
        start = time + self.draw.randint(-10, 40)
        return {"start": at(start), "end": at(start + self.draw.randint(1, 30))}

    def _job_insertion(self, time):
        return {"jobs": [self._job(time)]}

    def _job_cancellation(self, _):
        return {"jobs": [self._recent_job()["id"]]}

    def _job_change(self, time):
        draw, job = self.draw, self._recent_job()
        steps, position = list(job["operations"]), draw.randrange(len(job["operations"]))
        old, new = steps[position], self._step(steps[:position])
        retimed = {name: value for name, value in old.items() if name not in TIMES} | self._times()
        routings = [
            [*steps[:position], retimed, *steps[position + 1 :]],
            [*steps[:position], new, old | {"after": [new["id"]]}, *steps[position + 1 :]],
            [*steps, self._step(steps)],
            steps[:-1] or steps,
        ]
        changes = [{"due": at(time + 20)}, {"release": at(time + 15)}, {"quantity": draw.randint(1, 8)}]
        return {"job": job["id"], **draw.choice([*changes, *({"operations": one} for one in routings)])}

    def _job_sync(self, time):
        draw, rules = self.draw, self.rules
        kept = [job for name, job in rules.jobs.items() if name not in rules.cancelled and draw.random() < 0.9]
        jobs = [
            {"id": job["id"], **draw.choice([{}, {"operations": job["operations"]}, {"quantity": 3}])} for job in kept
        ]
        return {"jobs": jobs + [self._job(time) for _ in range(draw.randint(0, 1))]}

    def _closure(self, time):
        lists = [{}, {"machines": self.draw.sample("ABC", 2)}, {"machines": ["A"]}, {"resources": ["setter"]}]
        return {**self._span(time), **self.draw.choice(lists)}

    _overtime = _closure

    def _calendar_change(self, time):
        change = self.draw.choice([{"weekly": self._hourly()}, {"closed": [self._span(time)]}])
        return {"calendar": "c", **change, **self.draw.choice([{}, {"from": at(time + self.draw.randint(0, 60))}])}

    def _machine_change(self, _):
        return {"machine": self._machine(self.draw.choice("ABCD"), self.draw.choice([[], ["g"], ["g"]]))}

    def _resource_change(self, _):
        return {"resource": {"id": "setter", "capacity": self.draw.randint(1, 3), "calendar": "c", "stays": False}}

    def _machine_down(self, time):
        return {
            "machine": self.draw.choice("ABC"),
            "until": self.draw.choice([None, at(time + self.draw.randint(1, 30))]),
        }

    def _machine_up(self, _):
        down = [name for name in "ABC" if self.rules.is_down(name, 10**7)]
        return {"machine": self.draw.choice(down or "ABC")}

    def _pin(self, time):
        return {**self._target(), "start": self.draw.choice([None, at(time + self.draw.randint(1, 40))])}

    def _unpin(self, _):
        return self._target()

    _operation_started = _operation_finished = _unpin

    def _operation_progress(self, _):
        return {**self._target(), **self.draw.choice([{"remaining": self.draw.randint(0, 20)}, {"quantity_done": 2}])}
