"""Random solver problems with longest waits, and every schedule of one, found by putting steps off tick by tick."""

import random
from dataclasses import replace
from itertools import permutations, product

from tests.support.tiny.linked_floors import with_a_schedule
from tests.support.tiny.stocked_floors import KINDS, random_stocked_floor

LAST_START = 150
FLOORS = {**KINDS, "stocked": lambda *size, machines: random_stocked_floor("linked", *size, machines=machines)}


def random_waiting_floor(kind, seed, jobs, steps, by_sequence, machines=2):
    draw = random.Random(seed)
    base = FLOORS[kind](seed, jobs, steps, by_sequence, machines=machines)

    def limited(step):
        step = replace(step, current=None, fixed_start=False)
        if draw.random() < 0.3:
            return step
        least = step.links.wait + max(base.transport.values(), default=0)
        links = replace(step.links, longest_wait=least + draw.choice([0, 1, 4]))
        return replace(step, links=links, pausable=False)

    every = [replace(job, operations=list(map(limited, job.operations))) for job in base.jobs]
    return with_a_schedule(replace(base, jobs=every, tolerance=None))


def overstays(floor, places):
    """Yields each step whose longest wait is broken."""
    steps = len(floor.jobs[0].operations)
    for (step, _, before), (_, start, _) in zip(floor.operations, places, strict=True):
        for earlier in [*before, *(job * steps + position for job, position in step.links.after)]:
            longest = floor.operations[earlier][0].links.longest_wait
            if longest is not None and start > places[earlier][2] + longest:
                yield earlier


def every_schedule(floor):
    """For a floor of the kind `plain`."""
    steps = floor.operations
    seen = set()
    for order in permutations(range(len(steps))):
        if any(order.index(other) > order.index(index) for index in order for other in steps[index][2]):
            continue
        for machines in product(*(step.durations for step, _, _ in steps)):
            lists = machines, tuple(sorted(order, key=machines.__getitem__))
            if lists not in seen and (places := _earliest(floor, order, machines)):
                yield places
            seen.add(lists)


def _earliest(floor, order, machines):
    floors = [0] * len(order)
    while max(floors) < LAST_START:
        places = [None] * len(order)
        states = [(machine.ready, machine.last_family) for machine in floor.machines]
        for index in order:
            (step, job, before), machine = floor.operations[index], machines[index]
            ready = max(floors[index], floor.jobs[job].release, *(places[other][2] for other in before))
            places[index] = machine, *floor.span(step, machine, ready, *states[machine])
            if step.durations[machine]:
                states[machine] = places[index][2], step.family
        broken = set(overstays(floor, places))
        if not broken:
            return places
        for index in broken:
            floors[index] = places[index][1] + 1
    return None
