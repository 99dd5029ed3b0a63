"""Random histories with skills, ovens, split orders and starting just in time, all in one shop."""

from tests.histories.described import DescribedChance, no_event_or_commit_fails
from tests.histories.properties import (
    a_retraction_leaves_the_shop_as_without_its_event,
    nothing_is_infeasible_rewritten_or_lost,
    the_order_of_facts_does_not_matter,
)

PEOPLE = {"ann": ["weld", "grind"], "bob": ["weld"], "cat": ["grind", "paint"]}
SKILLED = [
    [{"skill": "weld", "amount": 1, "during": "all"}],
    [{"skill": "grind", "amount": 0.5, "during": "run"}],
    [{"skill": "paint", "amount": 1, "during": "setup"}, {"skill": "weld", "amount": 1, "during": "all"}],
    [{"resource": "ann", "amount": 1, "during": "all"}],
]


class AllFourChance(DescribedChance):
    def shop(self):
        shop = super().shop()
        shop["jobs"] += [self._job(0) for _ in range(2)]
        return shop | {"resources": [*shop["resources"], *(self._person(name, PEOPLE[name]) for name in PEOPLE)]}

    def solve(self):
        return super().solve() | {"timing": self.draw.choice(["early", "early", "just_in_time"])}

    def _person(self, name, skills):
        return {"id": name, "capacity": 1, "calendar": self.draw.choice([None, "c"]), "stays": False, "skills": skills}

    def _machine(self, name, groups):
        machine = super()._machine(name, groups)
        is_oven = not machine.get("outside") and self.draw.random() < (0.9 if name == "A" else 0.3)
        return machine | {"batch_capacity": self.draw.choice([8, 12])} if is_oven else machine

    def _step(self, earlier):
        """Most are alike, so that they can share a load."""
        draw, step = self.draw, super()._step(earlier)
        if draw.random() < 0.3:
            return step | {"needs": draw.choice(SKILLED)}
        if "machines" in step:
            step["machines"].setdefault("A", draw.randint(8, 20))
        traits = {"family": "red", "pausable": True, "needs": draw.choice([[], [], SKILLED[0]]), "setup": None}
        return step | traits | {"size": draw.choice([None, 2])}

    def _target(self):
        return super()._target() | ({"machine": None} if self.draw.random() < 0.4 else {})

    def _operation_started(self, time):
        return super()._operation_started(time) | {"who": self.draw.sample(list(PEOPLE), self.draw.randint(0, 1))}

    def _closure(self, time):
        if self.draw.random() < 0.7:
            return super()._closure(time)
        return {**self._span(time), "resources": self.draw.sample(list(PEOPLE), 1)}

    def _resource_change(self, time):
        if self.draw.random() < 0.4:
            return super()._resource_change(time)
        return {"resource": self._person(self.draw.choice(["bob", "dan"]), self.draw.sample(["weld", "grind"], 1))}


class ReportedOneByOneChance(AllFourChance):
    """Which steps a report takes along depends on what is known when it comes. So here each speaks for itself."""

    def event(self, kind, time):
        return super().event(kind, time) | ({"alone": True} if kind.startswith("operation_") else {})

    _target = DescribedChance._target


def no_event_fails_with_all_four(api, seed, _=None):
    return no_event_or_commit_fails(api, f"four{seed}", AllFourChance, splits=True)


def the_oracle_accepts_skills_and_ovens(api, seed, _=None):
    return nothing_is_infeasible_rewritten_or_lost(api, seed, ReportedOneByOneChance)


def the_order_of_reports_on_single_steps_does_not_matter(api, seed, _=None):
    return the_order_of_facts_does_not_matter(api, seed, ReportedOneByOneChance)


def a_retraction_leaves_no_trace(api, seed, _=None):
    return a_retraction_leaves_the_shop_as_without_its_event(api, seed, AllFourChance)


ALL_FOUR_PROPERTIES = [
    the_oracle_accepts_skills_and_ovens,
    the_order_of_reports_on_single_steps_does_not_matter,
    a_retraction_leaves_no_trace,
]
