"""Each objective's own operator in the default ensemble. Heats are in typical durations."""

from abc import ABC, abstractmethod

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.kernel.jit import Array
from solver.schedule.graph import Solution, copy_solution, new_solution, solution_of
from solver.schedule.objectives import MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD, WEIGHTED_TARDINESS, Score, is_workload
from solver.search.bounds import workload_savers
from solver.search.toolbox import Errand, Toolbox

WALK_ENDS = 0.75  # of the run; the rest polishes the archive
FIRST_HEAT, LAST_HEAT = 1.2, 0.3
COOLABLE_SIZE = 300  # a larger shop cannot be cooled from full heat in seconds
WORTHWHILE_GAIN = 0.002
JOB_WALK_ENDS = 0.88
JOB_ORDER_SHARES = (0.95, 0.3)  # for a first plan, and with a current schedule
HOPELESSLY_BEHIND = 0.3
ROAMING_SHARE = 0.35
TIE_SHARE = 0.25  # at the end of a run


class Strategy(ABC):
    """Restarts from the archive polish what is there. A walk that goes on from errand to errand finds what is not."""

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        self.bounds = bounds
        self.tools, self.archive, self.chance = tools, tools.lane.archive, tools.random.random
        self.walker, self.is_walking = new_solution(tools.problem), False

    def serve(self, errand: Errand, progress: float) -> Score | None:
        """Ties get a growing share of the effort, and all of it where the budget's best is proven."""
        is_proven = self.archive.scores[best_within(self.archive, errand.budget)].value <= self.bounds[errand.budget]
        if self._has_ties() and (is_proven or self.chance() < TIE_SHARE * progress**2):
            return self.break_a_tie(errand)
        return self.improve(errand, progress)

    def _has_ties(self) -> bool:
        scores = self.archive.scores[members(self.archive)]
        return bool(scores["finish" if self.tools.lane.objective == WEIGHTED_TARDINESS else "lateness"].any())

    @abstractmethod
    def improve(self, errand: Errand, progress: float) -> Score | None:
        """Leaves its result, if it has one, in the toolbox's `best`."""

    def may_walk(self, progress: float, share: float) -> bool:
        return self.tools.recipe.long_walk and progress <= WALK_ENDS and self.chance() < share

    def walks(self, errand: Errand, progress: float, share: float) -> bool:
        if not self.may_walk(progress, share):
            return False
        if not self.is_walking:
            copy_solution(errand.start, self.walker)
        self.is_walking = True
        return True

    def rest_walker(self, result: Score) -> Score:
        copy_solution(solution_of(self.tools.lane.graph), self.walker)
        return result

    def anneals(self) -> bool:
        """Annealing shares the work where the tabu search's estimates are blind, or blurred by closed hours."""
        tools = self.tools
        is_blurred = not tools.problem.plain and tools.lane.objective == MAKESPAN
        share = 0.6 if tools.has_time_rules else 0.3 if is_blurred else 0
        return not tools.recipe.own_operator or (share > 0 and self.chance() < share)

    def anneal_briefly(self, errand: Errand) -> Score:
        heat = self.tools.between(0.03, 0.8)
        return self.tools.anneal(errand, heat, heat / 3)

    def break_a_tie(self, errand: Errand) -> Score:
        """Improves an archived solution's lateness or finish, with its value and moves held."""
        tools = self.tools
        slot = tools.random.choice(members(self.archive))
        score = self.archive.scores[slot]
        held = Errand(solution_in(self.archive, slot), int(score.moved), errand.effort)
        if is_workload(tools.lane.objective) and self.chance() > (0.8 if score.lateness else 0):
            return tools.tabu(held)
        return tools.anneal_ties(held, tools.between(0.03, 0.8))


class Makespan(Strategy):
    def improve(self, errand: Errand, progress: float) -> Score:
        if self.anneals():
            return self.anneal_briefly(errand)
        if self.walks(errand, progress, 0.6 if self.tools.movable else 0):
            return self.rest_walker(self.tools.tabu(errand._replace(start=self.walker)))
        return self.tools.tabu(errand)


class SumOverJobs(Strategy):
    """Flow time and tardiness. Which jobs finish first is settled only by slow cooling, so the walk spans the run."""

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        super().__init__(tools, bounds)
        self.redispatch_share = float(tools.recipe.redispatch)
        self.roamer: Solution | None = None

    def improve(self, errand: Errand, progress: float) -> Score | None:
        if self.chance() < self._job_order_share(progress):
            return self.tools.reorder_jobs(errand, progress / JOB_WALK_ENDS)
        if self.chance() < self.redispatch_share and (
            not self.tools.problem.by_sequence or errand.budget == self.tools.movable
        ):
            return self._redispatch(errand)
        if self.tools.problem.by_sequence and self.may_walk(progress, ROAMING_SHARE):
            return self._roam(errand, progress / WALK_ENDS)
        if self.walks(errand, progress, 0.85):
            heat = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** (progress / WALK_ENDS)
            heat *= min(1, COOLABLE_SIZE / self.tools.problem.size)
            return self.rest_walker(self.tools.anneal(errand._replace(start=self.walker), heat, heat))
        heat = self.tools.between(0.15, 0.8)
        return self.tools.anneal(errand, heat, 0.4 * heat)

    def _roam(self, errand: Errand, progress: float) -> Score:
        """The least value lies beyond many edits that gain nothing by themselves, so this walk pays for them late."""
        tools = self.tools
        if self.roamer is None:
            self.roamer = new_solution(tools.problem)
            copy_solution(solution_in(self.archive, members(self.archive)[-1]), self.roamer)
        heat = 0.5 * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress * min(1, COOLABLE_SIZE / tools.problem.size)
        result = tools.anneal(Errand(self.roamer, tools.movable, errand.effort), heat, heat, progress**3)
        copy_solution(solution_of(tools.lane.graph), self.roamer)
        return result

    def _job_order_share(self, progress: float) -> float:
        """It fades as the other operators outdo it. With a current schedule it serves only the front's far end."""
        tools, bound = self.tools, int(self.bounds[-1])
        if not tools.recipe.job_order or len(tools.problem.jobs) < 2 or progress > JOB_WALK_ENDS:
            return 0
        behind = (tools.job_walk.best_value - bound) / max(1, int(self.archive.best_up_to[-1]) - bound) - 1
        return JOB_ORDER_SHARES[tools.movable > 0] * max(0.02, 1 - max(0, behind) / HOPELESSLY_BEHIND)

    def _redispatch(self, errand: Errand) -> Score:
        """Goes on while it pays, which in a large shop is long, and then fades out."""
        before = self.archive.best_up_to.copy()
        result = self.tools.redispatch(errand)
        if (self.archive.best_up_to < before * (1 - WORTHWHILE_GAIN)).any():
            self.redispatch_share, self.is_walking = 1.0, False
        else:
            self.redispatch_share *= 0.6
        return result


class MaxWorkload(Strategy):
    def improve(self, errand: Errand, progress: float) -> Score:
        if self.anneals():
            return self.anneal_briefly(errand)
        if self.chance() < progress**2:
            return self.break_a_tie(errand)
        result = self.tools.balance(errand, int(self.archive.scores[best_within(self.archive, errand.budget)].value))
        return self.tools.tabu(Errand(self.tools.best, result.moved, errand.effort // 4))


class TotalWorkload(Strategy):
    has_swept = False

    def improve(self, errand: Errand, progress: float) -> Score:
        if not self.has_swept:
            self.has_swept = True
            self._sweep(errand.effort)
        return self.anneal_briefly(errand) if self.anneals() else self.break_a_tie(errand)

    def _sweep(self, effort: int) -> None:
        """The exact front: the largest savings first, each point sequenced on from the one before."""
        tools, order = self.tools, solution_in(self.archive, 0).order
        option, fastest, savers = workload_savers(tools.problem)
        last_of_slot = np.flatnonzero(np.diff(self.archive.slot_of[: len(savers) + 1], append=-1))
        for moves in last_of_slot.tolist():
            if tools.lane.halt[0]:
                return
            option[savers[:moves]] = fastest[savers[:moves]]
            tools.tabu(Errand(Solution(order, option), moves, effort // 50 if moves else effort))
            order = tools.best.order


def strategy_for(tools: Toolbox, bounds: Array) -> Strategy:
    kinds: dict[int, type[Strategy]] = {MAKESPAN: Makespan, MAX_WORKLOAD: MaxWorkload, TOTAL_WORKLOAD: TotalWorkload}
    return kinds.get(tools.lane.objective, SumOverJobs)(tools, bounds)
