"""CP-SAT with materials. Each is a reservoir, which lots and makers fill and which each start drains."""

import math
from collections import defaultdict
from typing import Any

import solver
from benchmarks.peers.cpsat_model import MINUTE, Model
from solver.problem.tables import Problem, uses_of
from solver.schedule.stock import lots_of


class StockModel(Model):
    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        super().__init__(problem, objective, horizon)
        flows: dict[int, list[tuple[Any, int]]] = defaultdict(list)
        for operation, task in enumerate(self.tasks if problem.has_materials else ()):
            for use in uses_of(problem, operation):
                flows[int(use["material"])].append((task.start, -int(use["quantity"])))
        for maker in problem.stock.makers:
            end = self.tasks[problem.jobs[maker["job"]].last].end
            flows[int(maker["material"])].append((end, int(maker["quantity"])))
        for material, own in flows.items():
            lots = lots_of(problem.stock, material).tolist()
            self._add_reservoir([*own, *((math.ceil(time / MINUTE), quantity) for time, quantity in lots)])

    def _add_reservoir(self, flows: list[tuple[Any, int]]) -> None:
        unit = math.gcd(*(quantity for _, quantity in flows))
        changes = [quantity // unit for _, quantity in flows]
        most = sum(change for change in changes if change > 0)
        self.model.add_reservoir_constraint([time for time, _ in flows], changes, 0, most)
