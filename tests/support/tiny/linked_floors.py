"""Random solver problems with resources and links, and every schedule of one, timed tick by tick."""

import math
import random
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from itertools import count, product
from operator import itemgetter

from solver import Links, MaxRuntime, Need, Objective, Resource, Slot, build_problem, solve
from tests.support.tiny.floors import HORIZON, Floor, places_of, random_floor


@dataclass
class LinkedFloor(Floor):
    resources: list = field(default_factory=list)
    transport: dict = field(default_factory=dict)
    materials: list = field(default_factory=list)

    @property
    def problem(self):
        links = {"resources": self.resources, "transport": self.transport, "by_sequence": self.by_sequence}
        return build_problem(self.jobs, self.machines, HORIZON, self.tolerance, materials=self.materials, **links)

    def lots(self, material, places):
        """Those that are bought, and those of the jobs that have all their places."""
        lots = list(self.materials[material])
        for number, job in enumerate(self.jobs):
            own = [place for (_, of, _), place in zip(self.operations, places, strict=True) if of == number]
            if job.makes and job.makes.material == material and all(own):
                lots.append((max(place[2] for place in own), job.makes.quantity))
        return lots

    def stocked(self, starting, places):
        """When there is enough for the operations that are `starting` and all that have a place. It may be never."""
        ready = 0
        for material in {use.material for index in starting for use in self.operations[index][0].uses}:
            served = [step for index, (step, _, _) in enumerate(self.operations) if places[index] or index in starting]
            wanted = sum(use.quantity for step in served for use in step.uses if use.material == material)
            lots = self.lots(material, places)
            enough = [time for time, _ in lots if sum(more for then, more in lots if then <= time) >= wanted]
            ready = max(ready, min(enough, default=math.inf))
        return ready

    def is_ever_short(self, places):
        steps = [(step, place[1]) for (step, _, _), place in zip(self.operations, places, strict=True)]
        takes = [(start, use) for step, start in steps for use in step.uses]
        return any(
            sum(other.quantity for then, other in takes if then <= time and other.material == use.material)
            > sum(quantity for then, quantity in self.lots(use.material, places) if then <= time)
            for time, use in takes
        )

    def capacity(self, resource, tick):
        levels = self.resources[resource].capacity
        return levels[bisect_right(levels, tick, key=itemgetter(0)) - 1][1]

    def is_there(self, needs, tick):
        return all(self.capacity(need.resource, tick) >= need.amount for need in needs)

    def stays(self, resource):
        return self.resources[resource].stays

    def is_enough(self, used, resource, tick):
        return used[resource, tick] <= (self.capacity(resource, tick) or math.inf)

    def ticks(self, machine, needs, ticks, amount):
        """The first `amount` of these in which the machine is open and the resources are there."""
        found = []
        for tick in ticks:
            if len(found) == amount:
                break
            if self.is_open(machine, tick) and self.is_there(needs, tick):
                found.append(tick)
        return found

    def own_setup(self, step, machine):
        return min(step.links.own_setups.get(machine, 0), step.durations[machine])

    def attempt(self, step, machine, start, state):
        """Its ticks of work and what it uses, if its machine can be ready by `start`."""
        (free, family), duration = state, step.durations[machine]
        setup = self.machines[machine].setups.get((family, step.family), 0)
        needs = [need for need in step.links.needs if need.machine in {None, machine}]
        for_setup = [need for need in needs if need.during_setup]
        for_run = [need for need in needs if need.during_run]
        before = self.ticks(machine, for_setup, range(start - 1, free - 1, -1), setup)
        own_setup = self.ticks(machine, for_setup, count(start), self.own_setup(step, machine))
        set_up = max(own_setup, default=start - 1) + 1
        pieces = self.ticks(machine, for_run, count(set_up), duration - len(own_setup))
        run = own_setup + pieces
        if start < free or len(before) < setup or run[0] != start or not (step.pausable or run[-1] < start + duration):
            return None
        staying = [range(min(before, default=start), set_up), range(set_up, run[-1] + 1)]
        whole = {True: staying, False: [before + own_setup, pieces]}
        return run, [
            (need.resource, tick, need.amount)
            for phase, needs in enumerate([for_setup, for_run])
            for need in needs
            for tick in whole[self.stays(need.resource)][phase]
        ]

    def earliest(self, step, machine, bounds, state, used):
        """Its start, its hand-over, its end, and what is in use with it."""
        ready, least_end = bounds
        if not step.durations[machine]:
            return *[max(ready, least_end)] * 3, used
        for start in count(ready):
            if (found := self.attempt(step, machine, start, state)) and found[0][-1] + 1 >= least_end:
                (run, uses), total = found, dict(used)
                for resource, tick, amount in uses:
                    total[resource, tick] = total.get((resource, tick), 0) + amount
                if all(self.is_enough(total, one, tick) for one, tick, _ in uses):
                    own_setup = self.own_setup(step, machine)
                    share = own_setup + math.ceil(step.links.pass_on * (len(run) - own_setup))
                    return start, run[share - 1] + 1 if share else start, run[-1] + 1, total
        raise AssertionError

    def every_schedule(self):
        firsts = [sum(len(job.operations) for job in self.jobs[:number]) for number in range(len(self.jobs))]
        operations = [
            (step, job, [*before, *(firsts[other] + position for other, position in step.links.after)])
            for step, job, before in self.operations
        ]
        seen = set()

        def extend(places, states, used):
            if places not in seen and all(places):
                yield tuple(place[:3] for place in places)
            waiting = [] if places in seen else [index for index, place in enumerate(places) if not place]
            seen.add(places)
            for index in (one for one in waiting if all(places[other] for other in operations[one][2])):
                step, job, before = operations[index]
                floors = {max(step.release, self.jobs[job].release, self.stocked([index], places))}
                if math.inf in floors:
                    continue
                if step.current and self.tolerance is not None:
                    floors.add(max(*floors, step.current.start - self.tolerance))
                for machine, floor in product(step.durations, floors):
                    delays = {
                        other: operations[other][0].links.wait + self.transport.get((places[other][0], machine), 0)
                        for other in before
                    }
                    ready = max([floor, *(places[other][3] + delay for other, delay in delays.items())])
                    least_end = max([0, *(places[other][2] + delay for other, delay in delays.items())])
                    start, passed, end, total = self.earliest(step, machine, (ready, least_end), states[machine], used)
                    takes_turn = step.durations[machine] and not self.machines[machine].outside
                    following = {**states, machine: (end, step.family)} if takes_turn else states
                    place = machine, start, end, passed
                    yield from extend((*places[:index], place, *places[index + 1 :]), following, total)

        states = {number: (one.ready, one.last_family) for number, one in enumerate(self.machines)}
        return extend((None,) * len(operations), states, {})


def random_linked_floor(seed, jobs, steps, by_sequence, machines=2, described=False):
    """A crew that is smaller or away at times, a setter, and a mould. All jobs but the last have a schedule.

    If it is `described`, steps have their own setups and needs by machine, and its last machine may be outside.
    """
    draw, base = random.Random(seed), random_floor(seed, jobs, steps, machines=machines, by_sequence=by_sequence)
    shifts = [(since + lag, amount) for since in range(0, HORIZON, 60) for lag, amount in [(0, 2), (40, 1), (55, 0)]]
    resources = [Resource(shifts), Resource([(0, 1)]), Resource([(0, 1)], stays=True)]
    transport = {(0, 1): draw.randint(0, 3), (1, 0): draw.randint(0, 3)}

    if described:
        hours_of_setter = [(since + lag, there) for since in range(0, HORIZON, 30) for lag, there in [(0, 1), (22, 0)]]
        resources[1] = Resource(hours_of_setter)
    if described and draw.random() < 0.5:
        base.machines[-1] = replace(base.machines[-1], setups={}, workload=0, outside=True)

    def linked(job, step):
        wanted = [Need(0, draw.randint(1, 2), during_setup=False), Need(1, during_run=False), Need(2)]
        after = [(draw.randrange(job), draw.randrange(steps))] if job and draw.random() < 0.2 else []
        needs = [need for need in wanted if draw.random() < 0.45]
        links = Links(needs, after, draw.choice([0, 0, 3]), draw.choice([1, 1, 1, 0.5]))
        if described:
            needs = [need._replace(machine=draw.choice([None, *step.durations])) for need in needs]
            links = replace(links, needs=needs, own_setups={one: draw.randint(0, 4) for one in step.durations})
        return replace(step, current=None, fixed_start=False, links=links)

    every = [
        replace(job, operations=[linked(number, step) for step in job.operations])
        for number, job in enumerate(base.jobs)
    ]
    return with_a_schedule(LinkedFloor(every, base.machines, base.tolerance, by_sequence, resources, transport))


def with_a_schedule(floor):
    """Gives all jobs but the last a current one."""
    first = replace(floor, jobs=floor.jobs[:-1], tolerance=None, by_sequence=False)
    slots = iter(places_of(solve(first.problem, Objective.MAKESPAN, MaxRuntime(0)).keep))
    planned = [
        replace(job, operations=[replace(step, current=Slot(*next(slots)[:2])) for step in job.operations])
        for job in first.jobs
    ]
    return replace(floor, jobs=[*planned, floor.jobs[-1]])
