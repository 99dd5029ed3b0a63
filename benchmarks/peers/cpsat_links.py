"""CP-SAT on a first plan with resources and links. All machines must share one calendar, and nothing may overlap.

PyJobShop cannot say that a changeover needs a setter, so the model is our own.
"""

from itertools import pairwise, product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

import solver
from benchmarks.peers.cpsat_model import MINUTE, Model, new_solver
from solver.djaya.archive import members, solution_in
from solver.linked.anneal import new_walker, reorder_jobs
from solver.linked.decode import decode_from, new_decoder
from solver.linked.job_orders import job_orders
from solver.linked.plans import like
from solver.linked.schedule import Schedule
from solver.linked.tables import LinkedProblem, waits_for
from solver.problem.tables import NEVER

GREEDY_INSERTIONS = 200


class LinkedModel(Model):
    """On the machines' common working clock nothing pauses, so a resource is an ordinary cumulative constraint."""

    problem: LinkedProblem

    def __init__(self, problem: LinkedProblem, objective: solver.Objective, horizon: int) -> None:
        super().__init__(problem, objective, horizon)
        (calendar,) = {*problem.ways["run_calendar"].tolist(), *problem.ways["setup_calendar"].tolist()}
        self.windows = self._windows(calendar)
        for operation in range(problem.size):
            for other in waits_for(problem, operation):
                self._wait(other, operation)
        for resource in range(len(problem.resources)):
            self._share(resource)

    def _wait(self, earlier: int, later: int) -> None:
        problem, first, second = self.problem, self.tasks[earlier], self.tasks[later]
        machines, wait = problem.options["shop_machine"], int(problem.steps[earlier]["wait"])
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

    def _share(self, resource: int) -> None:
        model, problem = self.model, self.problem
        first, count = problem.resources[resource].tolist()
        levels = [(*one, later[0]) for one, later in pairwise(problem.levels[first : first + count].tolist())]
        spans = [(self._worked(since), self._worked(until), free) for since, free, until in levels if free < NEVER]
        peak = max(free for _, _, free in spans)
        uses = [(model.new_fixed_size_interval_var(a, b - a, ""), peak - free) for a, b, free in spans if free < peak]
        for task, step in zip(self.tasks, problem.steps, strict=False):
            for need in problem.needs[step["first_need"] : step["end_of_needs"]]:
                if need["resource"] == resource and (need["during_run"] or task.setups):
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


def _timed(problem: LinkedProblem, objective: solver.Objective, schedule: Schedule, floors: Any = 0) -> int:
    floors = np.zeros(problem.size, np.int64) + floors
    return int(decode_from(problem, new_decoder(problem, objective), schedule, floors)[0].value)


def _from_starts(problem: LinkedProblem, machines: Any, starts: Any) -> Schedule:
    ways, rows = problem.options["shop_machine"], problem.operations[: problem.size]
    options = [
        next(way for way in range(row["first_option"], row["end_of_options"]) if ways[way] == machine)
        for row, machine in zip(rows, machines, strict=True)
    ]
    return like(problem, np.argsort(starts, kind="stable"), np.array(options))


def cheap_start(problem: LinkedProblem, objective: solver.Objective) -> tuple[Schedule, int]:
    """The best of Reshop's own starts, and of greedy insertions of whole jobs from the best of its orders of jobs."""
    plan, walker = (
        solver.solve(problem, objective, solver.MaxIterations(0)).plans[-1],
        new_walker(problem, objective, 0, 0),
    )
    ranks = min(job_orders(problem, objective), key=lambda ranks: reorder_jobs(problem, walker, ranks, 0.0, 0))
    reorder_jobs(problem, walker, ranks, 0.0, GREEDY_INSERTIONS)
    starts = [
        _from_starts(problem, plan.machine, plan.start),
        like(problem, *solution_in(walker.archive, members(walker.archive)[-1])),
    ]
    return min(((one, _timed(problem, objective, one)) for one in starts), key=lambda pair: pair[1])


def cpsat_value(problem: LinkedProblem, objective: solver.Objective, start: Schedule, seconds: float) -> int:
    """Building the model and completing the hint are not counted. Each side must accept the other's schedule."""
    model = LinkedModel(problem, objective, int(start.times["end"].max()) * 5 // 4)
    model.hint(model.complete_hint(start.option.tolist(), start.times["start"].tolist()))
    search = new_solver(seconds)
    if search.solve(model.model) not in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
        return _timed(problem, objective, start)
    starts = np.array([search.value(task.start) * MINUTE for task in model.tasks])
    options = [next(way for way, literal in task.chosen.items() if search.value(literal)) for task in model.tasks]
    found = like(problem, np.argsort(starts, kind="stable"), np.array(options))
    value = _timed(problem, objective, found, starts)
    if (found.times["start"] != starts).any():
        raise RuntimeError("the CP-SAT model allows a schedule that Reshop's rules forbid")
    return min(value, _timed(problem, objective, found))
