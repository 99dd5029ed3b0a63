"""Random solver problems that mix every feature, and a slow, obvious way to time a schedule of one."""

import math
import random
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

from solver import Job, Machine, MaxRuntime, Objective, Operation, Slot, build_problem, solve

HORIZON = 2000


@dataclass
class Floor:
    jobs: list
    machines: list
    tolerance: int | None = None
    by_sequence: bool = False

    @property
    def problem(self):
        return build_problem(self.jobs, self.machines, HORIZON, self.tolerance, by_sequence=self.by_sequence)

    @cached_property
    def operations(self):
        """Each with its job's number and the numbers of its predecessors."""
        flat = []
        for number, job in enumerate(self.jobs):
            first = len(flat)
            for position, step in enumerate(job.operations):
                after = range(position)[-1:] if step.after is None else step.after
                flat.append((step, number, [first + other for other in after]))
        return flat

    def is_open(self, machine, tick):
        windows = self.machines[machine].windows
        if windows is None:
            return True
        opened = bisect_right(windows, (tick, math.inf))
        return opened > 0 and tick < windows[opened - 1][1]

    def work(self, machine, tick, amount):
        while amount:
            amount -= self.is_open(machine, tick)
            tick += 1
        return tick

    def span(self, step, machine, ready, free, family):
        """Tick by tick."""
        duration = step.durations[machine]
        if not duration:
            return ready, ready
        start = max(ready, self.work(machine, free, self.machines[machine].setups.get((family, step.family), 0)))
        while not all(self.is_open(machine, start + tick) for tick in range(1 if step.pausable else duration)):
            start += 1
        return start, self.work(machine, start, duration)

    def measure(self, objective, places):
        """Moved operations and value, from a (machine, start, end) for each operation."""
        ends, loads, moved = [0] * len(self.jobs), [machine.workload for machine in self.machines], 0
        for (step, job, _), (machine, start, end) in zip(self.operations, places, strict=True):
            ends[job] = max(ends[job], end)
            if self.machines[machine].outside:
                loads.append(step.durations[machine])
            else:
                loads[machine] += step.durations[machine]
            if step.current:
                shifted = self.tolerance is not None and abs(start - step.current.start) > self.tolerance
                moved += machine != step.current.machine or shifted
        return self.edits(places) if self.by_sequence else moved, [
            max(*ends, *(machine.ready for machine in self.machines)),
            sum(end - job.release for end, job in zip(ends, self.jobs, strict=True)),
            max(loads),
            sum(loads),
            sum(job.weight * max(0, end - job.due) for end, job in zip(ends, self.jobs, strict=True)),
            sum(job.weight for end, job in zip(ends, self.jobs, strict=True) if end > job.due),
            sum(expected_cost(job, end) for end, job in zip(ends, self.jobs, strict=True)),
        ][objective]

    def edits(self, places):
        rows = [(step, *place) for (step, _, _), place in zip(self.operations, places, strict=True) if step.current]
        stayed = [
            (start, machine, step.current.start, end)
            for step, machine, start, end in rows
            if machine == step.current.machine
        ]
        runs = []
        for start, machine, old_start, end in sorted(stayed):
            if end > start and not self.machines[machine].outside:
                earlier = [length for other, theirs, length in runs if other == machine and theirs < old_start]
                runs.append((machine, old_start, 1 + max(earlier, default=0)))
        in_order = sum(
            max(length for other, _, length in runs if other == machine) for machine in {run[0] for run in runs}
        )
        return len(rows) - len(stayed) + len(runs) - in_order

    def standing(self, objective, places):
        """Moves and value, then the ties that the search settles: lateness, and the finish."""
        ends = [
            max(place[2] for (_, of, _), place in zip(self.operations, places, strict=True) if of == job)
            for job in range(len(self.jobs))
        ]
        finish = 0
        if objective in {Objective.WEIGHTED_TARDINESS, Objective.LATE_ORDERS, Objective.DELIVERY}:
            finish = sum(end for end, job in zip(ends, self.jobs, strict=True) if not job.operations[0].current)
        elif objective in {Objective.MAX_WORKLOAD, Objective.TOTAL_WORKLOAD}:
            finish = self.measure(Objective.MAKESPAN, places)[1]
        return *self.measure(objective, places), self.measure(Objective.WEIGHTED_TARDINESS, places)[1], finish

    def is_feasible(self, places):
        states = [(machine.ready, machine.last_family) for machine in self.machines]
        for index in sorted(range(len(places)), key=lambda index: places[index][1]):
            (step, job, before), (machine, start, end) = self.operations[index], places[index]
            ready = max(step.release, self.jobs[job].release, *(places[other][2] for other in before))
            if start < ready or self.span(step, machine, start, *states[machine]) != (start, end):
                return False
            if step.fixed_start and (machine, start) != step.current:
                return False
            if step.durations[machine]:
                states[machine] = end, step.family
        return True

    def every_schedule(self):
        """Every order and machine, each operation as early as it can be or as early as counts as unmoved."""
        operations, seen = self.operations, set()

        def extend(places, states):
            if places in seen:
                return
            seen.add(places)
            if all(places):
                yield places
            for index, (step, job, before) in enumerate(operations):
                if places[index] or not all(places[other] for other in before):
                    continue
                ready = max(step.release, self.jobs[job].release, *(places[other][2] for other in before))
                waits = {ready}
                if step.current and (step.fixed_start or self.tolerance is not None):
                    waits.add(max(ready, step.current.start - (0 if step.fixed_start else self.tolerance)))
                for machine, wait in product(step.durations, waits):
                    start, end = self.span(step, machine, wait, *states[machine])
                    if not step.fixed_start or (machine, start) == step.current:
                        following = {**states, machine: (end, step.family)} if step.durations[machine] else states
                        yield from extend((*places[:index], (machine, start, end), *places[index + 1 :]), following)

        return extend(
            (None,) * len(operations), {n: (one.ready, one.last_family) for n, one in enumerate(self.machines)}
        )


def expected_cost(job, end):
    if job.cost_curve is None:
        return job.weight * max(0, end - job.due)
    pieces = list(pairwise(job.cost_curve))
    (since, cost), (until, next_cost) = next((piece for piece in pieces if end < piece[1][0]), pieces[-1])
    return cost + max(end - since, 0) * (next_cost - cost) // (until - since)


def with_curve(job):
    """Every other job gets one, which rises before its due date, steeply around it, and gently after."""
    curve = [(job.due - 4, 1), (job.due - 1, 4), (job.due + 1, 14), (job.due + 3, 14 + 2 * job.weight)]
    return replace(job, cost_curve=curve) if job.due % 2 else job


def places_of(plan):
    return list(zip(plan.machine.tolist(), plan.start.tolist(), plan.end.tolist(), strict=True))


def random_floor(seed, jobs=5, steps=4, machines=3, rich=True, by_sequence=False):
    """All jobs but the last have a current schedule."""
    draw = random.Random(seed)

    def chance(share):
        return rich and draw.random() < share

    def machine():
        period = draw.randint(12, 20)
        windows = [(opens, opens + period - 3) for opens in range(draw.randint(0, 3), HORIZON, period)]
        setups = {(one, other): draw.randint(0, 6) for one in range(3) for other in range(3) if one != other}
        ready = draw.randint(0, 3)
        return Machine(
            ready, ready, windows if chance(0.6) else None, draw.choice([None, 0, 1]), setups if chance(0.6) else {}
        )

    def operation(position):
        eligible = draw.sample(range(machines), draw.randint(1, machines))
        after = draw.sample(range(position), draw.randint(0, position)) if chance(0.3) else None
        durations = {one: 0 if chance(0.1) else draw.randint(1, 9) for one in eligible}
        return Operation(durations, after, family=draw.randrange(3), pausable=not chance(0.3))

    every = [
        Job([operation(n) for n in range(steps)], draw.randint(0, 5), draw.randint(5, 8 * steps), draw.randint(1, 3))
        for _ in range(jobs)
    ]
    every = [with_curve(job) for job in every]
    shop = [machine() for _ in range(machines)]
    slots = iter(places_of(solve(Floor(every[:-1], shop).problem, Objective.MAKESPAN, MaxRuntime(0)).keep))
    planned = [
        replace(
            job,
            operations=[
                replace(step, current=Slot(*next(slots)[:2]), fixed_start=chance(0.08)) for step in job.operations
            ],
        )
        for job in every[:-1]
    ]
    tolerance = draw.randint(0, 4) if chance(0.4) and not by_sequence else None
    return Floor([*planned, every[-1]], shop, tolerance, by_sequence)
