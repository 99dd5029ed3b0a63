"""Random solver problems with ovens, and every schedule of one, load by load and tick by tick."""

import math
import random
from dataclasses import replace
from itertools import combinations, groupby

from solver import Links, Need, Objective, Resource
from tests.support.tiny.floors import random_floor
from tests.support.tiny.linked_floors import LinkedFloor, with_a_schedule


class OvenFloor(LinkedFloor):
    def may_share(self, steps, machine):
        capacity = self.machines[machine].batch_capacity
        if capacity is None or not all(step.durations.get(machine) for step in steps):
            return len(steps) == 1 and machine in steps[0].durations
        kinds = {(step.family, step.pausable, tuple(step.links.needs)) for step in steps}
        return len(kinds) == 1 and sum(step.size for step in steps) <= capacity

    def every_schedule(self):
        operations = self.operations
        seen = set()

        def floors_of(index, places):
            step, job, before = operations[index]
            waits = [places[other][2] + operations[other][0].links.wait for other in before]
            ready = max(step.release, self.jobs[job].release, *waits)
            stays_near = step.current and self.tolerance is not None
            return ready, max(ready, step.current.start - self.tolerance) if stays_near else ready

        def extend(places, states, used):
            if places in seen:
                return
            seen.add(places)
            if all(places):
                yield places
            unplaced = [index for index, place in enumerate(places) if not place]
            waiting = [index for index in unplaced if all(places[other] for other in operations[index][2])]
            loads = [load for count in (1, 2, 3) for load in combinations(waiting, count)]
            for load, machine in ((load, machine) for load in loads for machine in range(len(self.machines))):
                steps = [operations[index][0] for index in load]
                stocked = self.stocked(load, places)
                if stocked == math.inf or not self.may_share(steps, machine):
                    continue
                longest = max(steps, key=lambda step: step.durations[machine])
                floors = [floors_of(index, places) for index in load]
                for ready in {max(near, stocked, *(first for first, _ in floors)) for _, near in [(0, 0), *floors]}:
                    start, _, end, total = self.earliest(longest, machine, (ready, 0), states[machine], used)
                    following = {**states, machine: (end, longest.family)} if end > start else states
                    placed = tuple((machine, start, end) if index in load else one for index, one in enumerate(places))
                    yield from extend(placed, following, total)

        states = {number: (one.ready, one.last_family) for number, one in enumerate(self.machines)}
        return extend((None,) * len(operations), states, {})

    def measure(self, objective, places):
        moves, value = super().measure(objective, places)
        if objective not in {Objective.MAX_WORKLOAD, Objective.TOTAL_WORKLOAD}:
            return moves, value
        times = [
            (*place, step.durations[place[0]]) for (step, _, _), place in zip(self.operations, places, strict=True)
        ]
        workloads = [machine.workload for machine in self.machines]
        for (machine, _, _), load in groupby(sorted(times), key=lambda one: one[:3]):
            workloads[machine] += max(one[3] for one in load)
        return moves, max(workloads) if objective == Objective.MAX_WORKLOAD else sum(workloads)

    def edits(self, places):
        """The fewest steps without which every two of a list are in the same order, or the same load, as before."""
        rows = [(step, *place) for (step, _, _), place in zip(self.operations, places, strict=True) if step.current]
        stayed = [row for row in rows if row[1] == row[0].current.machine]
        listed = [(machine, step.current.start, start) for step, machine, start, end in stayed if end > start]

        def agree(one, other):
            is_as_before = (one[1] < other[1], one[1] == other[1]) == (one[2] < other[2], one[2] == other[2])
            return one[0] != other[0] or is_as_before

        subsets = (subset for count in range(len(listed), -1, -1) for subset in combinations(listed, count))
        kept = next(subset for subset in subsets if all(agree(*pair) for pair in combinations(subset, 2)))
        return len(rows) - len(stayed) + len(listed) - len(kept)


def random_oven_floor(seed, jobs, steps, by_sequence, machines=2):
    """Every other machine is an oven. In half of the floors, one person serves some of the steps."""
    draw = random.Random(seed)
    base = random_floor(seed, jobs, steps, machines=machines, by_sequence=by_sequence)
    equipment = [replace(one, batch_capacity=None if number % 2 else 5) for number, one in enumerate(base.machines)]
    staffed_share = draw.choice([0, 0.75])

    def part(step):
        links = Links([Need(0)] * (draw.random() < staffed_share), wait=draw.choice([0, 0, 2]))
        traits = {"family": int(draw.random() < 0.2), "pausable": draw.random() < 0.9, "size": draw.randint(1, 3)}
        durations = {0: draw.randint(5, 9)} | step.durations
        return replace(step, durations=durations, current=None, fixed_start=False, links=links, **traits)

    every = [replace(job, operations=list(map(part, job.operations))) for job in base.jobs]
    return with_a_schedule(OvenFloor(every, equipment, base.tolerance, by_sequence, [Resource([(0, 1)])]))
