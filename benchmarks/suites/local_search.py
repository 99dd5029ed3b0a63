"""The paper's test of LS1 to LS5: `djaya-paper` with and without each, by a one-sided t-test on IGD."""

from collections import Counter, defaultdict
from itertools import product

from scipy.stats import ttest_ind

from benchmarks.cases import Case
from benchmarks.fronts import Front, Scale, joint
from benchmarks.generator import PAPER_SIZES
from benchmarks.report import Bench
from solver import Algorithm, MaxIterations, Objective
from solver.djaya.ensembles import Recipe

LEVEL = 0.05
WITHOUT = {
    "LS1": (Objective.MAKESPAN, Recipe(own_operator=False)),
    "LS2": (Objective.MAX_WORKLOAD, Recipe(own_operator=False)),
    "LS3": (Objective.TOTAL_FLOW_TIME, Recipe(own_operator=False)),
    "LS4": (Objective.TOTAL_WORKLOAD, Recipe(own_operator=False)),
    "LS5": (Objective.MAKESPAN, Recipe(ls5=False)),
}


def play(trial: tuple[Case, tuple[Objective, Recipe], int, int]) -> Front:
    case, (objective, recipe), seed, iterations = trial
    return case.front(
        objective, MaxIterations(iterations), seed, algorithm=Algorithm.PAPER, threads=1, recipe=recipe, settle=False
    )


def verdict(with_it: list[Front], without: list[Front]) -> str:
    scale, best = Scale(with_it + without), joint(with_it + without)
    samples = [[scale.igd(front, best) for front in fronts] for fronts in (with_it, without)]
    chance = ttest_ind(*samples, equal_var=False, alternative="less").pvalue if samples[0] != samples[1] else 0.5
    return "better" if chance < LEVEL else "worse" if chance > 1 - LEVEL else "same"


def run(bench: Bench) -> None:
    cases = bench.cases(bench.pick(PAPER_SIZES[:2], PAPER_SIZES))
    repeats, iterations = (30, 1000) if bench.paper_setting else bench.pick((4, 30), (6, 100))
    variants = dict.fromkeys([*WITHOUT.values(), *((objective, Recipe()) for objective, _ in WITHOUT.values())])
    trials = list(product(cases, variants, range(repeats), [iterations]))
    fronts = defaultdict(list)
    for (case, variant, _, _), front in zip(trials, bench.on_every_core(play, trials), strict=True):
        fronts[case.name, variant].append(front)
    rows = []
    for name, variant in WITHOUT.items():
        verdicts = Counter(
            verdict(fronts[case.name, (variant[0], Recipe())], fronts[case.name, variant]) for case in cases
        )
        rows.append([name, verdicts["better"], verdicts["same"], verdicts["worse"]])
    title = f"Shops on which an operator changes IGD significantly ({repeats} runs of {iterations} iterations)."
    bench.table(title, ["operator", "better", "same", "worse"], rows)
