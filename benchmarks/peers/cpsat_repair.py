"""CP-SAT with longest waits, and with a choice of routings."""

from typing import Any

import solver
from benchmarks.peers.cpsat_model import MINUTE, Model
from solver.problem.tables import NEVER, Problem, successors


class WaitModel(Model):
    """The steps that have a longest wait must not be pausable, as it would let them straddle a night."""

    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        super().__init__(problem, objective, horizon)
        for operation in problem.limited.tolist():
            task = self.tasks[operation]
            limit = problem.wait_limits[operation]
            if limit["latest_start"] < NEVER:
                self.model.add(task.start <= int(limit["latest_start"]) // MINUTE)
            for later in successors(problem, operation) if limit["longest"] < NEVER else ():
                self.model.add(self.tasks[later].start <= task.end + int(limit["longest"]) // MINUTE)


class RoutingModel(Model):
    """The steps of a routing are left out together, and all routings of a job but one are."""

    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        super().__init__(problem, objective, horizon)
        for job in problem.jobs[problem.jobs["end_of_routings"] > 0]:
            routings = problem.routings[job["first_routing"] : job["end_of_routings"]]
            absences = [list(map(self._absence, range(one["first"], one["end"]))) for one in routings]
            self.model.add_exactly_one(~first for first, *_ in absences)
            for first, *others in absences:
                for other in others:
                    self.model.add(other == first)

    def _absence(self, operation: int) -> Any:
        return self.tasks[operation].chosen[int(self.problem.operations[operation]["left_out"])]
