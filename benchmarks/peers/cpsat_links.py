"""CP-SAT on a first plan with resources and links. All machines must share one calendar, and nothing may overlap.

PyJobShop cannot say that a changeover needs a setter, so the model is our own.
"""

from collections.abc import Collection, Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

import solver
from benchmarks.peers.cpsat_model import MINUTE, Model, new_solver
from benchmarks.peers.retiming import by_our_rules
from benchmarks.peers.starts import cheap_starts
from solver.djaya.archive import members, solution_in
from solver.problem.tables import NEVER, NONE, Problem, Profile, needs_of, predecessors
from solver.schedule.graph import Graph, new_graph
from solver.schedule.scoring import new_scoring, score
from solver.schedule.timing import load


def levels_of(profile: Profile, resource: int) -> Iterator[tuple[int, int]]:
    """Yields each time at which what is free changes, with what is free from then on."""
    buckets = profile.buckets[resource]
    for bucket in range(buckets["first"], buckets["last"] + 1):
        level, row = int(profile.free[bucket]), profile.first_changes[bucket]
        while row != NONE:
            time, amount, row = profile.changes[row].tolist()
            level += amount
            yield time, level


class LinkedModel(Model):
    """On the machines' common working clock nothing pauses, so a resource is an ordinary cumulative constraint."""

    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        super().__init__(problem, objective, horizon)
        (calendar,) = {*problem.options["run_calendar"].tolist(), *problem.options["setup_calendar"].tolist()}
        self.windows = self._windows(calendar)
        for operation in range(problem.size):
            for other in predecessors(problem, operation) if problem.has_lags else ():
                self._wait(other, operation)
        for resource in range(len(problem.profile.buckets)):
            self._share({resource}, list(levels_of(problem.profile, resource)))

    def _wait(self, earlier: int, later: int) -> None:
        problem, first, second = self.problem, self.tasks[earlier], self.tasks[later]
        machines, wait = problem.options["shop_machine"], int(problem.hand_overs[earlier]["wait"])
        delays = {
            (one, other): (wait + int(problem.transport[machines[one], machines[other]])) // MINUTE
            for one, other in product(first.chosen, second.chosen)
        }
        self.model.add(second.start >= first.end + min(delays.values()))
        for (one, other), delay in delays.items():
            if delay > min(delays.values()):
                self.model.add(second.start >= first.end + delay).only_enforce_if(
                    first.chosen[one], second.chosen[other]
                )

    def _worked(self, time: int) -> int:
        return sum(max(0, min(closes, time // MINUTE) - opens) for opens, closes, _ in self.windows)

    def _share(self, resources: Collection[int], free_from: list[tuple[int, int]]) -> None:
        """What is needed of these resources together must be free."""
        model, problem = self.model, self.problem
        levels = [(*one, later[0]) for one, later in pairwise(free_from)]
        spans = [(self._worked(since), self._worked(until), free) for since, free, until in levels if free < NEVER]
        peak = max(free for _, _, free in spans)
        uses = [(model.new_fixed_size_interval_var(a, b - a, ""), peak - free) for a, b, free in spans if free < peak]
        for operation, task in enumerate(self.tasks):
            for need in needs_of(problem, operation):
                if need["resource"] in resources and (need["during_run"] or task.setups):
                    setup = self._setup(task.setups if need["during_setup"] else [])
                    end = task.clock + (task.length if need["during_run"] else 0)
                    uses.append((self._interval(task.clock - setup, end), int(need["amount"])))
        if uses:
            unit = int(np.gcd.reduce([peak, *(amount for _, amount in uses)]))
            model.add_cumulative([one for one, _ in uses], [amount // unit for _, amount in uses], peak // unit)

    def _setup(self, setups: list[tuple[Any, int]]) -> Any:
        return sum(literal * minutes for literal, minutes in setups if minutes)

    def _interval(self, start: Any, end: Any) -> Any:
        bounds = self._time(), self._time(), self._time()
        self.model.add(bounds[0] == start)
        self.model.add(bounds[2] == end)
        return self.model.new_interval_var(*bounds, "")


def _value(problem: Problem, objective: solver.Objective, graph: Graph) -> int:
    return int(score(problem, graph, new_scoring(problem, objective)).value)


def cheap_start(problem: Problem, objective: solver.Objective) -> tuple[Graph, int]:
    """Returns the best of Reshop's own starts, and its value."""
    archive = cheap_starts(problem, objective)
    graph = new_graph(problem)
    load(problem, graph, solution_in(archive, members(archive)[-1]))
    return graph, _value(problem, objective, graph)


def cpsat_value(
    problem: Problem, objective: solver.Objective, start: Graph, seconds: float, kind: type[Model] = LinkedModel
) -> int:
    """Building the model and completing the hint are not counted. Each side must accept the other's schedule."""
    model = kind(problem, objective, int(start.ends.max()) * 5 // 4)
    model.hint(model.complete_hint(start))
    search = new_solver(seconds)
    if search.solve(model.model) not in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
        return _value(problem, objective, start)
    return min(_value(problem, objective, graph) for graph in by_our_rules(model, search))
