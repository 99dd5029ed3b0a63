"""Shops with materials, ovens and people, that also have longest waits, gates, chances, products and routings."""

from tests.histories.stocked.chance import StockedAllFourChance
from tests.support.features.repair import steps_of
from tests.support.shops import minute

KINDS = ["operation_change", "operation_change", "product_change", "operation_finished", "job_insertion", "job_split"]
PRODUCTS = ["pump", "valve"]
ATTRIBUTES = {"colour": ["black", "white"], "size": ["S", "L"]}


class Sight:
    """What whoever sends the events knows of the shop. It stands in for the oracle's rules, which know no routings."""

    cancelled = frozenset()

    def __init__(self, shop, gantt):
        self.clock = int(minute(shop["now"]))
        self.described = {job["id"]: job for job in shop["jobs"]}
        self.jobs = {name: job | {"operations": steps_of(job)} for name, job in self.described.items()}
        self.machines = [machine["id"] for machine in shop["machines"]]
        self.rows = {(row["job"], row["operation"]): row for row in gantt["operations"]}
        self.facts = self
        self._down = {one["id"] for one in gantt["machines"] if one.get("down")}

    def is_down(self, machine, _):
        return machine in self._down

    def finish(self, key):
        return key in self.rows and self.rows[key]["state"] == "done"


class RepairChance(StockedAllFourChance):
    first_stocks = (2, 5, 30, 50)

    def __init__(self, draw):
        super().__init__(draw)
        self.kinds = [*self.kinds, *KINDS, *KINDS]

    def shop(self):
        return super().shop() | {"products": [self._product(name) for name in PRODUCTS]}

    def _machine(self, name, groups):
        draw, machine = self.draw, super()._machine(name, groups)
        if machine.get("outside") or draw.random() < 0.5:
            return machine
        rules = [{"attribute": one, "from": "*", "to": "*", "duration": draw.randint(1, 4)} for one in ATTRIBUTES]
        setting = draw.choice([None, {"attributes": self._attributes()}, {"family": "red"}])
        return machine | {"setups": [*machine["setups"], *rules], "set_up_for": setting}

    def _attributes(self):
        return {name: self.draw.choice(values) for name, values in ATTRIBUTES.items() if self.draw.random() < 0.7}

    def _step(self, earlier):
        draw, step = self.draw, super()._step(earlier)
        if earlier and draw.random() < 0.15:
            return {
                "id": step["id"],
                "awaits": "approval",
                "duration": draw.randint(0, 20),
                "after": step["after"],
                "uses": [],
            }
        if draw.random() < 0.3:
            step["max_wait"] = step["wait"] + draw.choice([0, 5, 30])
        if earlier and draw.random() < 0.3:
            step["chance"] = draw.choice([0.2, 0.7])
        return step | {"attributes": self._attributes()}

    def _routing(self):
        steps = []
        for _ in range(self.draw.randint(1, 3)):
            steps.append({name: value for name, value in self._step(steps).items() if name != "release"})
        return steps

    def _routings(self):
        return [{"id": name, "operations": self._routing()} for name in ("one", "two")]

    def _product(self, name):
        return {"id": name, **self.draw.choice([{"operations": self._routing()}, {"routings": self._routings()}])}

    def _job(self, time):
        job = super()._job(time)
        way = self.draw.choice([None, None, {"product": self.draw.choice(PRODUCTS)}, {"routings": self._routings()}])
        return job if way is None else {name: job[name] for name in job if name not in {"operations", "makes"}} | way

    def _recent_job(self):
        if not self.rules.jobs:
            return {"id": "unknown", "operations": [{"id": "1", "after": []}]}
        return super()._recent_job()

    def _target(self):
        """Now and then it is a step of another routing."""
        draw, job = self.draw, self._recent_job()
        steps = (
            draw.choice(job["routings"])["operations"]
            if "routings" in job and draw.random() < 0.3
            else job["operations"]
        )
        step = draw.choice(steps)
        return {"job": job["id"], "operation": step["id"], "machine": draw.choice([None, *step.get("machines", ())])}

    def _job_insertion(self, time):
        job, other = self._job(time), self._recent_job()
        return {"jobs": [job | {"after": [other["id"]]} if self.draw.random() < 0.2 else job]}

    def _job_change(self, time):
        draw, job = self.draw, self._recent_job()
        unsure = {step["id"]: draw.randint(0, 1) for step in job["operations"] if "chance" in step}
        changes = [{"routing": draw.choice(["one", "two"])}, {"product": draw.choice(PRODUCTS)}, {"chances": unsure}]
        return {"job": job["id"], **draw.choice(changes)} if draw.random() < 0.4 else super()._job_change(time)

    def _job_split(self, _):
        return {"job": self._recent_job()["id"], "quantity": 1, "new_job": f"part{self.serial}"}

    def _product_change(self, _):
        return {"product": self._product(self.draw.choice(PRODUCTS))}

    def _operation_change(self, _):
        draw, target = self.draw, self._target()
        changes = [
            {"chance": draw.choice([0, 1, 1, 0.3])},
            {"duration": draw.randint(0, 15)},
            {"max_wait": draw.choice([None, 12, 40])},
            {"attributes": self._attributes()},
        ]
        return {"job": target["job"], "operation": target["operation"], **draw.choice(changes)}

    def _operation_resumed(self, _):
        paused = [key for key, row in self.rules.rows.items() if row.get("paused")]
        return dict(zip(("job", "operation"), self.draw.choice(paused), strict=True)) if paused else self._target()
