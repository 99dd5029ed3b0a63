"""Reshop against CP-SAT, at equal time and at 30 times the time; and Reshop's gap against time."""

from statistics import mean

from matplotlib.figure import Figure

from benchmarks.cases import Case
from benchmarks.fronts import Front, front_of, gap, joint
from benchmarks.generator import PAPER_SIZES
from benchmarks.peers.cpsat import cpsat_front
from benchmarks.peers.starts import cheap_starts
from benchmarks.report import Bench
from solver import MaxRuntime, Objective

PEER_FACTOR = 30
Results = dict[tuple[str, Objective], dict[str, Front]]


def compare(bench: Bench, pairs: list[tuple[Case, Objective]], seconds: float, other_limits: list[float]) -> Results:
    results: Results = {}
    seeds, rows = range(bench.pick(1, 3)), []
    for case, objective in bench.track(pairs):
        ours = [case.front(objective, MaxRuntime(seconds), seed) for seed in seeds]
        fronts = {f"Reshop, {seconds:g} s": ours[0]}
        fronts |= {
            f"CP-SAT, {limit:g} s": cpsat_front(case.problem, objective, limit)
            for limit in (seconds, PEER_FACTOR * seconds)
        }
        peers = [*list(fronts.values())[1:], front_of(cheap_starts(case.problem, objective))]
        fronts |= {f"{limit:g}": case.front(objective, MaxRuntime(limit)) for limit in other_limits}
        best = fronts["best"] = joint([*fronts.values(), *ours])
        results[case.name, objective] = fronts
        rows.append(
            [
                case.name,
                objective.name.lower(),
                mean(gap(front, best) for front in ours),
                *(gap(peer, best) for peer in peers),
            ]
        )
    rows.append(["mean", "", *(mean(row[column] for row in rows) for column in (2, 3, 4, 5))])
    title = f"Gap in % to the joint front of all runs; Reshop's is the mean of {len(seeds)} seeds."
    bench.table(title, ["shop", "objective", *list(fronts)[:3], "CP-SAT's start"], rows)
    return results


def run(bench: Bench) -> None:
    seconds, limits = bench.pick(0.3, 2.0), bench.pick([0.1, 1.0], [0.1, 0.3, 1.0, 3.0, 10.0])
    objectives = [Objective.MAKESPAN, Objective.TOTAL_FLOW_TIME]
    cases = bench.cases(bench.pick(PAPER_SIZES[2:3], PAPER_SIZES[2::4]))
    results = compare(bench, [(case, objective) for case in cases for objective in objectives], seconds, limits)
    curves = {
        objective.name.lower(): [
            mean(
                gap(results[case.name, objective][f"{limit:g}"], results[case.name, objective]["best"])
                for case in cases
            )
            for limit in limits
        ]
        for objective in objectives
    }
    bench.table(
        "Reshop's mean gap in % against time.",
        ["objective", *(f"{limit:g} s" for limit in limits)],
        [[name, *gaps] for name, gaps in curves.items()],
    )
    figure = Figure((12, 3.6), layout="constrained")
    *front_plots, time_plot = figure.subplots(1, 3)
    for plot, objective in zip(front_plots, objectives, strict=True):
        fronts = list(results[cases[-1].name, objective].items())[:3]
        widest = max(front[-1][0] for _, front in fronts)
        for (label, front), style in zip(fronts, ["-", ":", "--"], strict=True):
            moved, values = zip(*front, (widest, front[-1][1]), strict=True)
            plot.step(moved, [value / 60 for value in values], style, where="post", label=label)
        plot.set(
            xlabel="operations moved",
            ylabel=f"{objective.name.lower().replace('_', ' ')}, minutes",
            title=cases[-1].name,
        )
    front_plots[0].legend()
    for (name, gaps), marker in zip(curves.items(), "os", strict=True):
        time_plot.semilogx(limits, gaps, marker=marker, label=name.replace("_", " "))
    time_plot.set(xlabel="seconds", ylabel="gap, %", title="Reshop against time")
    time_plot.legend()
    bench.save(figure, "cpsat")
