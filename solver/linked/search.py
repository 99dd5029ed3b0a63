"""The search for a problem with links: walks at several budgets of moves, which share what they find."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.linked.anneal import Walker, anneal, new_walker, reorder_jobs
from solver.linked.schedule import Schedule, new_schedule
from solver.linked.tables import LinkedProblem
from solver.schedule.objectives import Objective
from solver.search.shared_archive import SharedArchive

WORK_A_ROUND = 60_000  # operations timed, by one lane in one iteration
MOST_STEPS = 2_000
FIRST_HEAT, LAST_HEAT = 0.12, 0.008  # of an operation's mean duration
SMALL_SHOP_HEAT = 200
JOB_ORDER_UNTIL = 0.35
RETURNS = 8  # how often in a run a long walk goes back to the best that is known


class Lane:
    def __init__(self, problem: LinkedProblem, objective: int, seed: int, number: int, fallback: Schedule) -> None:
        self.fallback = fallback
        self.problem, self.objective, self.number = problem, objective, number
        self.walker: Walker = new_walker(problem, objective, seed, number)
        self.draw = np.random.default_rng([seed, number])
        self.walks: dict[int, Schedule] = {}
        self.spare, self.stage, self.evaluations = new_schedule(problem), -1, 0
        self.steps = min(max(WORK_A_ROUND // problem.size, 1), MOST_STEPS)
        jobs = problem.jobs
        self.unit = float(problem.options["duration"].mean()) * (
            jobs["weight"].mean() if objective == Objective.WEIGHTED_TARDINESS else 1
        )
        self.ranks = np.argsort(np.argsort(jobs["due"], kind="stable")).astype(float)

    def take_up(self, schedules: Sequence[Schedule]) -> None:
        for schedule in schedules:
            anneal(self.problem, self.walker, schedule, self.problem.size, 0.0, 0)

    def go_on(self, progress: float, iteration: int) -> None:
        problem, heat = self.problem, self.unit * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        if self.steps == MOST_STEPS:  # a small shop has few ways round a bad step, and time to spare
            heat *= SMALL_SHOP_HEAT ** self.draw.uniform(0, 1)
        if int(progress * RETURNS) != self.stage:
            self.stage = int(progress * RETURNS)
            self.walks.clear()
        turn, can_move = (iteration + self.number) % 4, problem.options["moved"].any() or problem.scheduled
        self.evaluations += self.steps
        if (
            turn == 0
            and progress < JOB_ORDER_UNTIL
            and not problem.has_fixed_starts
            and self.objective != Objective.MAKESPAN
        ):
            reorder_jobs(problem, self.walker, self.ranks, heat, max(self.steps // 2, 1))
        elif turn == 0 or not can_move:
            self._walk_on(problem.size, heat)
        elif turn == 2:
            self._walk_on(0, heat)
        else:
            most = int(self.walker.archive.scores["moved"][members(self.walker.archive)].max(initial=0))
            budget = int((most + 2) ** self.draw.uniform(0, 1))
            anneal(
                problem, self.walker, self._load(self.spare, budget), budget, heat * self.draw.uniform(0, 1), self.steps
            )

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
        lanes: int,
        starts: Sequence[Schedule],
        progress: Callable[[], float],
    ) -> None:
        """The first of `starts` is the current schedule."""
        self.problem, self.starts, self.progress = problem, starts, progress
        self.iterations, self.proven_optimal, self.is_done = -1, problem.size == 0, problem.size == 0
        self.lanes = [
            Lane(problem, objective, seed, number, starts[0]) for number in range(lanes if problem.size else 0)
        ]
        self.shared = SharedArchive(problem, [lane.walker.archive for lane in self.lanes])
        self.archive = self.shared.archive

    @property
    def evaluations(self) -> int:
        return sum(lane.evaluations for lane in self.lanes)

    @property
    def front_size(self) -> int:
        return len(members(self.archive))

    def next_steps(self) -> list[Callable[[], None]]:
        if self.iterations < 0:
            return [
                partial(lane.take_up, self.starts[number :: len(self.lanes)]) for number, lane in enumerate(self.lanes)
            ]
        return [partial(lane.go_on, self.progress(), self.iterations) for lane in self.lanes]

    def finish_steps(self) -> None:
        self.shared.share()
        self.iterations += 1

    def halt(self) -> None:
        """An iteration is short enough to let it end."""
