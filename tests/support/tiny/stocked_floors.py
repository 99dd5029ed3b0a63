"""Random solver problems with materials: one that is bought, and one that the first job makes too."""

import random
from dataclasses import replace

from solver import Item, Links, Lot
from tests.support.tiny.floors import random_floor
from tests.support.tiny.linked_floors import LinkedFloor, random_linked_floor, with_a_schedule
from tests.support.tiny.oven_floors import random_oven_floor

BOUGHT, MADE = 0, 1


def _plain_floor(seed, jobs, steps, by_sequence, machines):
    base = random_floor(seed, jobs, steps, machines=machines, by_sequence=by_sequence)
    every = [replace(job, operations=[replace(step, links=Links()) for step in job.operations]) for job in base.jobs]
    return LinkedFloor(every, base.machines, base.tolerance, by_sequence)


KINDS = {"plain": _plain_floor, "linked": random_linked_floor, "ovens": random_oven_floor}


def random_stocked_floor(kind, seed, jobs, steps, by_sequence, machines=2):
    """There is just enough of each material, and most of it comes late."""
    draw = random.Random(seed)
    base = KINDS[kind](seed, jobs, steps, by_sequence, machines=machines)

    def taking(number, step):
        materials = [material for material in (BOUGHT, MADE) if draw.random() < 0.5 and (number or material == BOUGHT)]
        uses = [Item(material, draw.randint(1, 3)) for material in materials]
        return replace(step, current=None, fixed_start=False, uses=uses)

    every = [
        replace(job, operations=[taking(number, step) for step in job.operations])
        for number, job in enumerate(base.jobs)
    ]
    uses = [use for job in every for step in job.operations for use in step.uses]
    totals = [sum(use.quantity for use in uses if use.material == material) for material in (BOUGHT, MADE)]
    every[0] = replace(every[0], makes=Item(MADE, totals[MADE] // 2))
    totals[MADE] -= totals[MADE] // 2
    materials = []
    for total in totals:
        first, second = sorted(draw.randint(0, total) for _ in range(2))
        soon = draw.randint(3, 3 * jobs * steps)
        materials.append([Lot(0, first), Lot(soon, second - first), Lot(soon + draw.randint(1, 15), total - second)])
    return with_a_schedule(replace(base, jobs=every, materials=materials))
