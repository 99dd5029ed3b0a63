"""NSGA-II and MOEA/D, from pymoo."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.util.ref_dirs import get_reference_directions

from benchmarks.fronts import Front
from benchmarks.peers.genome import Genomes
from solver.djaya.population import POPULATION_SIZE


class _Rescheduling(Problem):
    def __init__(self, genomes: Genomes) -> None:
        super().__init__(n_var=2 * genomes.problem.size, n_obj=2, vtype=int)
        self.genomes, self.scale = genomes, None

    def _evaluate(self, rows: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        points = np.array([self.genomes.evaluate(row) for row in rows], float)
        if self.scale is None:  # MOEA/D's weights need objectives of like size
            self.scale = np.maximum(np.ptp(points, axis=0), 1)
        out["F"] = points / self.scale


class _Cross(Crossover):
    def _do(self, problem: _Rescheduling, parents: Any, *_: Any, **__: Any) -> Any:
        return np.array(
            [[problem.genomes.cross(*pair) for pair in zip(*sides, strict=True)] for sides in (parents, parents[::-1])]
        )


class _Mutate(Mutation):
    def _do(self, problem: _Rescheduling, rows: Any, *_: Any, **__: Any) -> Any:
        return np.array([problem.genomes.mutate(row) for row in rows])


def _run(genomes: Genomes, kind: Any, **settings: Any) -> Front:
    algorithm = kind(
        sampling=genomes.first(POPULATION_SIZE), crossover=_Cross(2, 2, prob=0.9), mutation=_Mutate(), **settings
    )
    algorithm.setup(_Rescheduling(genomes), termination=NoTermination(), seed=int(genomes.draw.integers(2**31)))
    while not genomes.spent:
        algorithm.next()
    return genomes.front()


def nsga2(genomes: Genomes) -> Front:
    return _run(genomes, NSGA2, pop_size=POPULATION_SIZE, eliminate_duplicates=False)


def moead(genomes: Genomes) -> Front:
    weights = get_reference_directions("uniform", 2, n_partitions=POPULATION_SIZE - 1)
    return _run(genomes, ParallelMOEAD, ref_dirs=weights, n_neighbors=10)
