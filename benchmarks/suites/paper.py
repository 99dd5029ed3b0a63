"""The paper's comparison: both DJayas against NSGA-II, MOEA/D and MOABC, each on one thread."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from statistics import mean
from typing import NamedTuple

from benchmarks.cases import Case
from benchmarks.fronts import Front, Scale, joint, share
from benchmarks.generator import PAPER_SIZES
from benchmarks.peers.evolution import moead, nsga2
from benchmarks.peers.genome import Genomes
from benchmarks.peers.moabc import moabc
from benchmarks.report import Bench
from solver import Algorithm, MaxRuntime, Monitor, Objective

PEERS = {"NSGA-II": nsga2, "MOEA/D": moead, "MOABC": moabc}
ALGORITHMS = ["djaya", "djaya-paper", *PEERS]
OBJECTIVES = list(Objective)[:4]


@dataclass(frozen=True)
class MaxEvaluations:
    monitor: Monitor
    evaluations: float
    counts_iterations = False

    def progress(self, iterations: int, seconds: float) -> float:
        return self.monitor.evaluations() / self.evaluations


class Trial(NamedTuple):
    case: Case
    objective: Objective
    algorithm: str
    seed: int
    seconds: float
    evaluations: float


def play(trial: Trial) -> Front:
    case, objective, algorithm, seed, seconds, evaluations = trial
    if algorithm in PEERS:
        return PEERS[algorithm](Genomes(case.problem, objective, seed, seconds, evaluations))
    monitor = Monitor()
    stop = MaxRuntime(seconds) if seconds < math.inf else MaxEvaluations(monitor, evaluations)
    return case.front(objective, stop, seed, algorithm=Algorithm(algorithm), threads=1, monitor=monitor, settle=False)


def run(bench: Bench) -> None:
    cases = bench.cases(bench.pick(PAPER_SIZES[::6], PAPER_SIZES))
    repeats, seconds, evaluations = (
        (30, 2.0, 50_000) if bench.paper_setting else bench.pick((1, 0.2, 1000), (3, 0.5, 5000))
    )
    for label, budget in {
        f"{seconds} s": (seconds, math.inf),
        f"{evaluations:,} evaluations": (math.inf, evaluations),
    }.items():
        trials = [Trial(*choice, *budget) for choice in product(cases, OBJECTIVES, ALGORITHMS, range(repeats))]
        fronts: dict[tuple[str, Objective], dict[str, list[Front]]] = defaultdict(lambda: defaultdict(list))
        for trial, front in zip(trials, bench.on_every_core(play, trials), strict=True):
            fronts[trial.case.name, trial.objective][trial.algorithm].append(front)
        rows = []
        for objective in OBJECTIVES:
            scores = [_scores(fronts[case.name, objective]) for case in cases]
            cells = [
                "{:.3f} / {:.0f} / {:.2f}".format(*map(mean, zip(*(one[name] for one in scores), strict=True)))
                for name in ALGORITHMS
            ]
            contested = [one for one in scores if any(igd > 0 for igd, _, _ in one.values())]
            wins = [
                sum(
                    all(one[name][0] < one[peer][0] and one[name][1] > one[peer][1] for peer in PEERS)
                    for one in contested
                )
                for name in ALGORITHMS[:2]
            ]
            rows.append([objective.name.lower(), *cells, *(f"{count} of {len(contested)}" for count in wins)])
        title = (
            f"At {label} each, {repeats} runs on each of {len(cases)} shops: mean IGD / % of the joint front / "
            "hypervolume. A win is a shop on which IGD and share are both better than those of all three peers."
        )
        bench.table(title, ["objective", *ALGORITHMS, "djaya wins", "djaya-paper wins"], rows)


def _scores(runs: dict[str, list[Front]]) -> dict[str, tuple[float, float, float]]:
    every = [front for fronts in runs.values() for front in fronts]
    scale, best = Scale(every), joint(every)
    return {
        name: (
            mean(scale.igd(front, best) for front in fronts),
            share(joint(fronts), best),
            mean(map(scale.hypervolume, fronts)),
        )
        for name, fronts in runs.items()
    }
