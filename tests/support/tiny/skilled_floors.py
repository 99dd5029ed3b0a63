"""Random solver problems with skills. Whether people suffice is found by trying every way to share them out."""

import random
from dataclasses import replace
from functools import cache
from itertools import product

from solver import Links, Need, Resource, Skill
from tests.support.tiny.floors import HORIZON, random_floor
from tests.support.tiny.linked_floors import LinkedFloor, with_a_schedule


@cache
def can_share_out(candidates, present):
    """`candidates` has, for each person who is wanted, those who would do."""
    return any(all(chosen.count(one) <= present[one] for one in chosen) for chosen in product(*candidates))


class SkilledFloor(LinkedFloor):
    def stays(self, resource):
        return False

    def is_there(self, needs, tick):
        return self._suffice([(need.resource, need.amount) for need in needs], tick)

    def is_enough(self, used, resource, tick):
        return self._suffice([(one, used.get((one, tick), 0)) for one in range(len(self.resources))], tick)

    def _suffice(self, wanted, tick):
        people = [number for number, one in enumerate(self.resources) if isinstance(one, Resource)]
        holders = [tuple(getattr(one, "holders", [number])) for number, one in enumerate(self.resources)]
        candidates = tuple(holders[resource] for resource, amount in wanted for _ in range(amount))
        return can_share_out(candidates, tuple(self.capacity(person, tick) for person in people))


def random_skilled_floor(seed, jobs, steps, by_sequence, machines=3):
    """Three people, two of them in shifts, have two of three skills each. One is also asked for by name."""
    draw = random.Random(seed)
    base = random_floor(seed, jobs, steps, machines=machines, by_sequence=by_sequence)

    def shifts(first, last):
        return [(day + hour, there) for day in range(0, HORIZON, 30) for hour, there in [(first, 1), (last, 0)]]

    people = [Resource([(0, 1)]), Resource(shifts(0, 20)), Resource([(0, 0), *shifts(6, 28)])]
    resources = [*people, Skill([0, 1]), Skill([1, 2]), Skill([0, 2])]

    def skilled(step):
        wanted = draw.sample([1, 3, 4, 5], draw.choice([1, 1, 2]))
        phases = [(True, True), (True, True), (True, False), (False, True)]
        needs = [Need(one, 1, *draw.choice(phases), draw.choice([None, None, *step.durations])) for one in wanted]
        links = Links(needs, own_setups={machine: draw.randint(0, 3) for machine in step.durations})
        return replace(step, current=None, fixed_start=False, pausable=True, links=links)

    every = [replace(job, operations=list(map(skilled, job.operations))) for job in base.jobs]
    return with_a_schedule(SkilledFloor(every, base.machines, base.tolerance, by_sequence, resources))
