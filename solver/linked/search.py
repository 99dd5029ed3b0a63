"""The search for a problem with links: walks at several budgets of moves, which share what they find."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.linked.anneal import Walker, anneal, new_walker, reorder_jobs
from solver.linked.job_orders import HASTES, job_orders
from solver.linked.retiming import usual_cost
from solver.linked.schedule import Schedule, new_schedule
from solver.linked.tables import LinkedProblem
from solver.objectives import Objective
from solver.search.shared_archive import SharedArchive

WORK_A_ROUND = 150_000  # steps times operations, by one searcher in one iteration
WORK_OF_AN_OPTION = 5  # in a step of the order of jobs, which tries them all
MOST_STEPS = 2_000
FIRST_HEAT, LAST_HEAT = 0.12, 0.008  # of an operation's mean duration
SMALL_SHOP, SMALL_SHOP_HEAT = 30, 200
JOB_ORDER_UNTIL = 0.35
SHORT_WALKS = 2  # in one iteration
RETURNS = 8  # how often in a run a long walk goes back to the best that is known


class Searcher:
    def __init__(self, problem: LinkedProblem, objective: int, seed: int, number: int, fallback: Schedule) -> None:
        self.fallback = fallback
        self.problem, self.objective, self.number = problem, objective, number
        self.walker: Walker = new_walker(problem, objective, seed, number)
        self.draw = np.random.default_rng([seed, number])
        self.walks: dict[int, Schedule] = {}
        self.spare, self.stage, self.evaluations = new_schedule(problem), -1, 0
        self.steps = min(max(WORK_A_ROUND // problem.size, 1), MOST_STEPS)
        self.job_steps = min(max(WORK_A_ROUND // (WORK_OF_AN_OPTION * len(problem.options)), 1), MOST_STEPS // 2)
        self.unit = usual_cost(problem, objective)
        self.anneals_jobs = not problem.has_fixed_starts and objective != Objective.MAKESPAN
        self.untried = [] if problem.has_fixed_starts else job_orders(problem, objective)
        self.ranks, self.energy_of_ranks = np.zeros(len(problem.jobs)), math.inf

    def take_up(self, schedules: Sequence[Schedule]) -> None:
        for schedule in schedules:
            anneal(self.problem, self.walker, schedule, self.problem.size, 0.0, 0)

    def _try_job_orders(self) -> None:
        for ranks in self.untried[: self.job_steps]:
            energy = reorder_jobs(self.problem, self.walker, ranks, 0.0, 0)
            if energy < self.energy_of_ranks:
                self.ranks, self.energy_of_ranks = ranks, energy
            self.evaluations += 1
        del self.untried[: self.job_steps]

    def go_on(self, progress: float, iteration: int) -> None:
        if self.untried:
            self._try_job_orders()
            if self.job_steps < len(HASTES):  # in a large shop, that was a round's work
                return
        problem, heat = self.problem, self.unit * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        if problem.size <= SMALL_SHOP:  # it has few ways round a bad step, and time to spare
            heat *= SMALL_SHOP_HEAT ** self.draw.uniform(0, 1)
        if int(progress * RETURNS) != self.stage:
            self.stage = int(progress * RETURNS)
            self.walks.clear()
        turn, can_move = (iteration + self.number) % 4, problem.options["moved"].any() or problem.scheduled
        if self.anneals_jobs and progress < JOB_ORDER_UNTIL and (turn == 0 or not can_move):
            self.evaluations += self.job_steps
            reorder_jobs(problem, self.walker, self.ranks, heat, self.job_steps)
            return
        self.evaluations += self.steps
        if turn == 0 or not can_move:
            self._walk_on(problem.size, heat)
        elif turn == 2:
            self._walk_on(0, heat)
        else:
            for _ in range(SHORT_WALKS):
                self._walk_briefly(heat * self.draw.uniform(0, 1))

    def _walk_briefly(self, heat: float) -> None:
        most = int(self.walker.archive.scores["moved"][members(self.walker.archive)].max(initial=0))
        budget = int((most + 2) ** self.draw.uniform(0, 1))
        anneal(self.problem, self.walker, self._load(self.spare, budget), budget, heat, -(-self.steps // SHORT_WALKS))

    def _walk_on(self, budget: int, heat: float) -> None:
        if budget not in self.walks:
            self.walks[budget] = self._load(new_schedule(self.problem), budget)
        anneal(self.problem, self.walker, self.walks[budget], budget, heat, self.steps)

    def _load(self, schedule: Schedule, budget: int) -> Schedule:
        """The best that is known within the budget; failing that, the steadiest."""
        archive = self.walker.archive
        if found := members(archive):
            slot = found[0] if archive.scores["moved"][found[0]] > budget else best_within(archive, budget)
            schedule.order[:], schedule.option[:] = solution_in(archive, slot)
        else:
            schedule.order[:], schedule.option[:] = self.fallback.order, self.fallback.option
        return schedule


class LinkedSearch:
    def __init__(
        self,
        problem: LinkedProblem,
        objective: int,
        seed: int,
        searchers: int,
        starts: Sequence[Schedule],
        progress: Callable[[], float],
    ) -> None:
        """The first of `starts` is the current schedule."""
        self.problem, self.starts, self.progress = problem, starts, progress
        self.iterations, self.proven_optimal, self.is_done = -1, problem.size == 0, problem.size == 0
        self.searchers = [
            Searcher(problem, objective, seed, number, starts[0]) for number in range(searchers if problem.size else 0)
        ]
        self.shared = SharedArchive(problem, [searcher.walker.archive for searcher in self.searchers])
        self.archive = self.shared.archive

    @property
    def evaluations(self) -> int:
        return sum(searcher.evaluations for searcher in self.searchers)

    @property
    def front_size(self) -> int:
        return len(members(self.archive))

    def next_steps(self) -> list[Callable[[], None]]:
        if self.iterations < 0:
            return [
                partial(searcher.take_up, self.starts[number :: len(self.searchers)])
                for number, searcher in enumerate(self.searchers)
            ]
        return [partial(searcher.go_on, self.progress(), self.iterations) for searcher in self.searchers]

    def finish_steps(self) -> None:
        self.shared.share()
        self.iterations += 1

    def halt(self) -> None:
        """An iteration is short enough to let it end."""
