"""Random shops and events that also have resources, waits, transport, and orders that wait for others."""

from tests.histories.chance import Chance
from tests.support.shops import at

NEEDS = [
    {"resource": "setter", "amount": 1, "during": "setup"},
    {"resource": "crew", "amount": 1, "during": "run"},
    {"resource": "crew", "amount": 0.5, "during": "all"},
    {"resource": "mould", "amount": 1, "during": "all"},
]


class LinkedChance(Chance):
    def shop(self):
        draw = self.draw
        shifts = [{"amount": draw.choice([0.5, 1]), "calendar": None}, {"amount": 1, "calendar": "c"}]
        routes = [("*", "*"), ("A", "*"), ("A", "B"), ("C", "A")]
        return super().shop() | {
            "resources": [
                {"id": "setter", "capacity": 1, "calendar": draw.choice([None, "c"]), "stays": False},
                {"id": "crew", "capacity": shifts, "calendar": None, "stays": False},
                {"id": "mould", "capacity": 1, "calendar": None, "stays": True},
            ],
            "transport": [
                {"from": one, "to": other, "duration": draw.randint(0, 6)}
                for one, other in routes
                if draw.random() < 0.4
            ],
        }

    def _step(self, earlier):
        draw, step = self.draw, super()._step(earlier)
        step["needs"] = list({need["resource"]: need for need in NEEDS if draw.random() < 0.35}.values())
        step["wait"] = draw.choice([0, 0, 0, 4, 11])
        if self.rules and draw.random() < 0.1:
            step["release"] = at(self.rules.clock + draw.randint(0, 20))
        return step

    def _job_insertion(self, time):
        draw, job, other = self.draw, self._job(time), self._recent_job()
        if other["id"] not in self.rules.cancelled and draw.random() < 0.3:
            job["after"] = [other["id"]]
        elif other["id"] not in self.rules.cancelled and draw.random() < 0.4:
            draw.choice(job["operations"])["after"].append(
                {"job": other["id"], "operation": draw.choice(other["operations"])["id"]}
            )
        return {"jobs": [job]}

    def _closure(self, time):
        if self.draw.random() < 0.5:
            return super()._closure(time)
        return {**self._span(time), "resources": self.draw.sample(["setter", "crew", "mould"], 1)}

    _overtime = _closure

    def _resource_change(self, time):
        if self.draw.random() < 0.5:
            return super()._resource_change(time)
        return {"resource": {"id": "crew", "capacity": self.draw.randint(1, 3), "calendar": None, "stays": False}}
