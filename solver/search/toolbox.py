"""The strong operators of one searcher, sized by effort: the number of operations that they may pass over."""

import random
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import Searcher, decode_in_order, load_and_assess
from solver.problem.tables import NEVER, Problem, least_of_options, most_moves, shortest_durations, typical_duration
from solver.schedule.graph import Solution, new_solution
from solver.schedule.scoring import FIRST_TIE, SECOND_TIE, VALUE, Score
from solver.search.annealing.anneal import AnnealTerms, anneal
from solver.search.annealing.sweep import Sweeper, SweepTerms, sweep
from solver.search.balance import BalanceTerms, balance
from solver.search.dispatching.job_walk import JobWalk
from solver.search.dispatching.redispatch import redispatch
from solver.search.dispatching.rules import Rule, dispatch_by_rule, new_queues
from solver.search.tabu.search import TabuTerms, tabu_search
from solver.search.tabu.search import supports as tabu_supports
from solver.search.workspace import best_of, new_workspace

# What things cost, in operations passed.
STEP_OVERHEAD = 50  # Any step.
DISPATCH_COST, SWEEP_COST = 16, 20  # One operation.
BALANCE_COST = 4  # One step.
RESOURCE_FACTOR = 4  # Resources make each of those this much dearer.

# Prices and heats are in typical durations, or shares of the value's weight.
MOVE_PRICE = 0.4  # The most that a move is charged within the budget.
OVERRUN_HEATS = 2  # A move over the budget costs this many times the heat, so a walk may stray there briefly.
WORKLOAD_PRICE = 0.7
LATE_END_PRICE = 0.1
MOST_DELAY = 8
JOB_MOVE_SHARE = 0.08
TIE_PRICE = 1e-4  # So low that a gain in a tie seldom pays for any loss in the value.
SECOND_TIE_SHARE = 0.05
TIE_COOLING = 4
SLOWNESS_PRICE, LEAST_SLOWNESS_PRICE, MOST_SLOWNESS_PRICE = 0.2, 0.4, 8


class Task(NamedTuple):
    start: Solution
    budget: int  # Of moved operations.
    effort: int


class Toolbox:
    """Every operator leaves its result in `best`, and returns its score."""

    def __init__(self, problem: Problem, searcher: Searcher, recipe: Recipe) -> None:
        self.problem = problem
        self.searcher = searcher
        self.scoring = searcher.scoring
        self.recipe = recipe
        self.work = new_workspace(problem)
        self.best = best_of(self.work)
        self.random = random.Random(int(searcher.generator[0]))
        self.typical_duration = typical_duration(problem)
        self.weight = float(self.scoring.weights[VALUE])
        self.cost_factor = RESOURCE_FACTOR if problem.has_resources else 1
        self.step_cost = self.cost_factor * problem.size + STEP_OVERHEAD
        self.has_time_rules = problem.has_fixed_starts or problem.has_deadlines or problem.tolerance != NEVER
        self.has_tabu = tabu_supports(problem)
        can_move = least_of_options(problem, -problem.options["moved"]) < 0
        only_machines_count = problem.tolerance == NEVER and not problem.by_sequence
        self.movable = most_moves(problem, int(np.count_nonzero(can_move)) if only_machines_count else problem.size)
        self._by_start = new_solution(problem)

    @cached_property
    def slowness_price(self) -> float:
        """What a slower machine costs, for the makespan. It is high where machines differ little, so that it tells."""
        durations = self.problem.options["duration"]
        counts = np.diff(self.problem.operations["first_option"][: self.problem.size], append=len(durations))
        excess = np.maximum(durations - np.repeat(shortest_durations(self.problem), counts), 0)
        mean_excess = excess.sum() / max(1, len(durations) - self.problem.size)
        price = SLOWNESS_PRICE * self.typical_duration / max(mean_excess, 1e-9)
        return float(np.clip(price, LEAST_SLOWNESS_PRICE, MOST_SLOWNESS_PRICE))

    def between(self, low: float, high: float) -> float:
        """Returns a random number, every order of magnitude being equally likely."""
        return float(low * (high / low) ** self.random.random())

    def decode(self, solution: Solution) -> Score:
        """Lets each operation take the earliest gap."""
        return decode_in_order(self.problem, self.searcher, solution, self.best)

    def load(self, solution: Solution) -> tuple[Score, Solution]:
        """Times exactly this solution. Also returns it in the order of its starts, which holds until the next call."""
        result = load_and_assess(self.problem, self.searcher, solution, self._by_start)
        self.best.order[:], self.best.option[:] = solution
        return result, self._by_start

    def tabu(self, task: Task) -> Score:
        price = MOVE_PRICE * self.typical_duration * self.random.random()
        terms = TabuTerms(self._steps(task), task.budget, price, self.slowness_price, self.recipe.ls5)
        return tabu_search(self.problem, self.searcher, self.work, task.start, terms)

    def resequence(self, task: Task) -> Score:
        """For a workload: shortens the schedule, and keeps the value."""
        return self.tabu(task) if self.has_tabu else self.anneal_ties(task, self.between(0.03, 0.8))

    def anneal(
        self,
        task: Task,
        first_heat: float,
        last_heat: float,
        thrift: float | None = None,
        job_move_share: float = JOB_MOVE_SHARE,
    ) -> Score:
        """`thrift` is the share of the full price that a move is charged. By default it is a random one."""
        unit = self.typical_duration * self.weight
        is_makespan = not self.scoring.sums_jobs and not self.scoring.is_workload
        terms = AnnealTerms(
            aim=VALUE,
            budget=task.budget,
            first_heat=first_heat * unit,
            last_heat=last_heat * unit,
            move_price=MOVE_PRICE * min(first_heat, 1) * unit * (self.random.random() if thrift is None else thrift),
            overrun_price=OVERRUN_HEATS * first_heat * unit,
            workload_price=WORKLOAD_PRICE * self.weight * self.scoring.sums_jobs,
            late_end_price=LATE_END_PRICE * (is_makespan and not self.has_tabu),
            first_tie_price=self.scoring.prices[FIRST_TIE],
            second_tie_price=0.0,
            job_move_share=job_move_share if self.recipe.job_moves else 0.0,
            most_delay=MOST_DELAY * self.typical_duration,
        )
        return anneal(self.problem, self.searcher, self.work, task.start, self._steps(task), terms)

    def anneal_ties(self, task: Task, heat: float) -> Score:
        """Holds the value and the moves, and lessens the ties."""
        unit = TIE_PRICE * self.typical_duration
        terms = AnnealTerms(
            aim=FIRST_TIE,
            budget=task.budget,
            first_heat=heat * unit,
            last_heat=heat * unit / TIE_COOLING,
            move_price=0.0,
            overrun_price=self.typical_duration,
            workload_price=0.0,
            late_end_price=0.0,
            first_tie_price=TIE_PRICE / self.scoring.weights[FIRST_TIE],
            second_tie_price=TIE_PRICE * SECOND_TIE_SHARE / self.scoring.weights[SECOND_TIE],
            job_move_share=JOB_MOVE_SHARE if self.recipe.job_moves else 0.0,
            most_delay=MOST_DELAY * self.typical_duration,
        )
        return anneal(self.problem, self.searcher, self.work, task.start, self._steps(task), terms)

    def redispatch(self, task: Task) -> Score:
        steps = self._steps(task, DISPATCH_COST)
        return redispatch(self.problem, self.searcher, self.work, task.start, task.budget, steps, self.typical_duration)

    @cached_property
    def job_walk(self) -> JobWalk:
        return JobWalk(self.problem, self.searcher, self.work, self.typical_duration)

    def reorder_jobs(self, effort: int, progress: float) -> Score:
        return self.job_walk.go_on(effort // (DISPATCH_COST * self.cost_factor), progress)

    def dispatch(self, start: Solution, rule: Rule) -> Score:
        return dispatch_by_rule(self.problem, self.searcher, self.work, new_queues(self.problem), start, rule)

    def sweep(self, sweeper: Sweeper, effort: int, heat: float) -> Score:
        """Where a change of machine is all that counts as a move, it makes none."""
        reassigns = self.problem.by_sequence or not self.movable
        terms = SweepTerms(heat * self.typical_duration, self.slowness_price, reassigns)
        rounds = 1 + effort // (SWEEP_COST * self.step_cost)
        return sweep(self.problem, self.searcher, self.work, sweeper, rounds, terms)

    def balance(self, task: Task, to_beat: int) -> Score:
        heat = self.typical_duration * self.between(0.01, 0.2)
        terms = BalanceTerms(to_beat - self.work.grain, task.budget, heat, workload_price=self.between(0.03, 0.15))
        balance(self.problem, self.searcher, self.work, task.start, 1 + task.effort // BALANCE_COST, terms)
        if not self.problem.by_sequence:
            return self.decode(self.best)
        self.best.order[:] = solution_in(self.searcher.archive, 0).order  # In it, only a change of machine is an edit.
        return self.resequence(Task(self.best, task.budget, 0))

    def _steps(self, task: Task, cost: int = 1) -> int:
        return 1 + task.effort // (cost * self.step_cost)
