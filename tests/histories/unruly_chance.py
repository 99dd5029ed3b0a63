"""A floor that does not follow the plan: pauses, scrap, holds, overlap, and an ERP that lists only the open steps."""

from tests.histories.chance import DECISIONS, FACTS, KINDS, Chance
from tests.histories.linked_chance import LinkedChance
from tests.support.shops import at

PAUSES = ["operation_paused", "operation_paused", "operation_resumed"]


class Unruly:
    facts = (*FACTS, *PAUSES)
    decisions = DECISIONS
    kinds = (*KINDS, *PAUSES, *PAUSES, "job_sync", "job_sync", "job_change")

    def commit(self, time):
        return super().commit(time) | {"adapt": self.draw.random() < 0.5}

    def _times(self):
        """Now and then it names the machine that an event has added, which a retraction may take away."""
        if self.rules and "D" in self.rules.machines and self.draw.random() < 0.3:
            names = self.draw.choice(["D", "AD"])
            return {"machines": {name: self.draw.randint(1, 15) for name in names}}
        return super()._times()

    def _step(self, earlier):
        step = super()._step(earlier)
        return step | {"pass_on": 0.5} if self.draw.random() < 0.2 else step

    def _job_change(self, time):
        if self.draw.random() < 0.65:
            return super()._job_change(time)
        job = self._recent_job()
        return {"job": job["id"], "hold": not job.get("hold")}

    def _job_sync(self, time):
        listed = super()._job_sync(time)
        has_statuses = self.draw.random() < 0.6
        for job in listed["jobs"]:
            if "operations" in job:
                job["operations"] = self._as_listed(job, has_statuses)
        return listed

    def _as_listed(self, job, has_statuses):
        steps = job["operations"]
        without_finished = [step for step in steps if not self.rules.facts.finish((job["id"], step["id"]))]
        if without_finished and self.draw.random() < 0.7:
            steps = without_finished
        if not has_statuses:
            return steps
        reached = self.draw.randint(0, len(steps) - 1)
        names = ["done"] * reached + [self.draw.choice(["open", "running"])] + ["open"] * len(steps)
        return [step | {"status": name} for step, name in zip(steps, names, strict=False)]

    def _scrap(self):
        return {"scrap": self.draw.randint(0, 1)} if self.draw.random() < 0.4 else {}

    def _operation_finished(self, time):
        return super()._operation_finished(time) | self._scrap()

    def _operation_progress(self, time):
        return super()._operation_progress(time) | self._scrap()

    def _operation_paused(self, time):
        draw = self.draw
        extras = [{}, {}, {"until": at(time + draw.randint(1, 30))}, {"remaining": draw.randint(1, 20)}]
        return self._target() | draw.choice(extras)

    def _operation_resumed(self, _):
        """Mostly of work that is paused, though the report may be dated before the pause."""
        facts = self.rules.facts
        paused = [key for key in facts.reports if facts.is_paused(key)]
        if not paused or self.draw.random() < 0.2:
            return self._target()
        key = self.draw.choice(paused)
        return {"job": key[0], "operation": key[1], "machine": facts.in_order(key)[-1]["machine"]}


class UnrulyChance(Unruly, Chance):
    pass


class UnrulyLinkedChance(Unruly, LinkedChance):
    pass
