"""A multi-objective artificial bee colony: employed bees, onlookers and scouts around a Pareto archive."""

import numpy as np

from benchmarks.fronts import Front
from benchmarks.peers.genome import Genomes
from solver.djaya.archive import members, solution_in
from solver.djaya.population import POPULATION_SIZE
from solver.kernel.jit import Array

TRIAL_LIMIT = 60


def _dominates(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one != other and one[0] <= other[0] and one[1] <= other[1]


def moabc(genomes: Genomes) -> Front:
    draw, archive, sources = genomes.draw, genomes.searcher.archive, list(genomes.first(POPULATION_SIZE // 2))
    points, trials = [genomes.evaluate(source) for source in sources], [0] * len(sources)

    def visit(number: int, guide: Array) -> None:
        neighbour = genomes.mutate(genomes.cross(sources[number], guide))
        point = genomes.evaluate(neighbour)
        trials[number] = 0 if _dominates(point, points[number]) else trials[number] + 1
        if not trials[number] or (not _dominates(points[number], point) and draw.random() < 0.5):
            sources[number], points[number] = neighbour, point

    while not genomes.spent:
        for number, slot in enumerate(draw.choice(members(archive), len(sources))):
            visit(number, np.concatenate(solution_in(archive, slot)))
        fitness = np.array([1.0 + sum(_dominates(one, other) for other in points) for one in points])
        for number in draw.choice(len(sources), len(sources), p=fitness / fitness.sum()):
            visit(number, sources[draw.integers(len(sources))])
        if trials[tired := int(np.argmax(trials))] > TRIAL_LIMIT:
            sources[tired], trials[tired] = genomes.first(3)[draw.integers(3)], 0
            points[tired] = genomes.evaluate(sources[tired])
    return genomes.front()
