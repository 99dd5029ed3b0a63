"""The strong operators of one searcher, sized by effort: the number of operations that they may pass over."""

import random
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import Searcher, decode_in_order
from solver.problem.tables import NEVER, Problem, least_of_options, typical_duration
from solver.schedule.graph import Solution
from solver.schedule.scoring import FIRST_TIE, SECOND_TIE, VALUE, Score
from solver.search.annealing.anneal import AnnealTerms, anneal
from solver.search.annealing.sweep import Sweeper, SweepTerms, sweep
from solver.search.balance import BalanceTerms, balance
from solver.search.dispatching.job_walk import JobWalk
from solver.search.dispatching.redispatch import redispatch
from solver.search.dispatching.rules import Rule, dispatch_by_rule
from solver.search.tabu.search import TabuTerms, tabu_search
from solver.search.workspace import best_of, new_workspace

STEP_OVERHEAD = 50  # what any step costs, in operations passed
DISPATCH_COST, SWEEP_COST = 16, 20  # of one operation
MOVE_PRICE = 0.4  # the most, in typical durations, that a move is charged within the budget
WORKLOAD_PRICE = 0.7
JOB_MOVE_SHARE = 0.08
TIE_PRICE = 1e-4  # so low that a gain in a tie seldom pays for any loss in the objective
SECOND_TIE_SHARE = 0.05


class Task(NamedTuple):
    start: Solution
    budget: int  # of moved operations
    effort: int


class Toolbox:
    """Every operator leaves its result in `best`, and returns its score."""

    def __init__(self, problem: Problem, searcher: Searcher, recipe: Recipe) -> None:
        self.problem, self.searcher, self.recipe, self.work = problem, searcher, recipe, new_workspace(problem)
        self.best, self.random = best_of(self.work), random.Random(int(searcher.generator[0]))
        self.scoring = searcher.scoring
        self.typical_duration = typical_duration(problem)
        self.weight = float(self.scoring.weights[VALUE])
        self.step_cost = problem.size + STEP_OVERHEAD
        self.has_time_rules = problem.has_fixed_starts or problem.tolerance != NEVER
        can_move = least_of_options(problem, -problem.options["moved"]) < 0
        by_machine = problem.tolerance == NEVER and not problem.by_sequence
        self.movable = int(np.count_nonzero(can_move)) if by_machine else problem.size

    @cached_property
    def slowness_price(self) -> float:
        """For the makespan: what a slower machine costs. It is high where machines differ little, so that it tells."""
        durations, choices = self.problem.options["duration"], len(self.problem.options) - self.problem.size
        counts = np.diff(self.problem.operations["first_option"][: self.problem.size], append=len(durations))
        excess = (durations - np.repeat(least_of_options(self.problem, durations), counts)).sum() / max(1, choices)
        return float(np.clip(0.2 * self.typical_duration / max(excess, 1e-9), 0.4, 8))

    def between(self, low: float, high: float) -> float:
        """A random number, every order of magnitude being equally likely."""
        return float(low * (high / low) ** self.random.random())

    def decode(self, solution: Solution) -> Score:
        return decode_in_order(self.problem, self.searcher, solution, self.best)

    def tabu(self, task: Task) -> Score:
        price = MOVE_PRICE * self.typical_duration * self.random.random()
        terms = TabuTerms(1 + task.effort // self.step_cost, task.budget, price, self.slowness_price, self.recipe.ls5)
        return tabu_search(self.problem, self.searcher, self.work, task.start, terms)

    def anneal(self, task: Task, first_heat: float, last_heat: float, thrift: float | None = None) -> Score:
        """`thrift` is the share of the full price that a move is charged; by default, a random one."""
        unit = self.typical_duration * self.weight
        terms = AnnealTerms(
            aim=VALUE,
            budget=task.budget,
            first_heat=first_heat * unit,
            last_heat=last_heat * unit,
            move_price=MOVE_PRICE * min(first_heat, 1) * unit * (self.random.random() if thrift is None else thrift),
            overrun_price=2 * first_heat * unit,
            workload_price=WORKLOAD_PRICE * self.weight * self.scoring.sums_jobs,
            first_tie_price=self.scoring.prices[FIRST_TIE],
            second_tie_price=0.0,
            job_move_share=JOB_MOVE_SHARE * self.recipe.job_moves,
        )
        return anneal(self.problem, self.searcher, self.work, task.start, 1 + task.effort // self.step_cost, terms)

    def anneal_ties(self, task: Task, heat: float) -> Score:
        """Holds the value and the moves, and lessens the ties."""
        unit = TIE_PRICE * self.typical_duration
        terms = AnnealTerms(
            aim=FIRST_TIE,
            budget=task.budget,
            first_heat=heat * unit,
            last_heat=heat * unit / 4,
            move_price=0.0,
            overrun_price=self.typical_duration,
            workload_price=0.0,
            first_tie_price=TIE_PRICE / self.scoring.weights[FIRST_TIE],
            second_tie_price=TIE_PRICE * SECOND_TIE_SHARE / self.scoring.weights[SECOND_TIE],
            job_move_share=JOB_MOVE_SHARE * self.recipe.job_moves,
        )
        return anneal(self.problem, self.searcher, self.work, task.start, 1 + task.effort // self.step_cost, terms)

    def redispatch(self, task: Task) -> Score:
        steps = 1 + task.effort // (DISPATCH_COST * self.step_cost)
        return redispatch(self.problem, self.searcher, self.work, task.start, task.budget, steps, self.typical_duration)

    @cached_property
    def job_walk(self) -> JobWalk:
        return JobWalk(self.problem, self.searcher, self.work, self.typical_duration, self.weight)

    def reorder_jobs(self, effort: int, progress: float) -> None:
        self.job_walk.go_on(effort // DISPATCH_COST, progress)

    def dispatch(self, start: Solution, rule: Rule) -> Score:
        return dispatch_by_rule(self.problem, self.searcher, self.work, start, rule)

    def sweep(self, sweeper: Sweeper, effort: int, heat: float) -> Score:
        """Where a change of machine is all that counts as a move, it makes none."""
        reassigns = self.problem.by_sequence or not self.movable
        terms = SweepTerms(heat * self.typical_duration, self.slowness_price, reassigns)
        return sweep(
            self.problem, self.searcher, self.work, sweeper, 1 + effort // (SWEEP_COST * self.step_cost), terms
        )

    def balance(self, task: Task, to_beat: int) -> Score:
        heat, price = self.typical_duration * self.between(0.01, 0.2), self.between(0.03, 0.15)
        terms = BalanceTerms(to_beat - self.work.grain, task.budget, heat, price)
        balance(self.problem, self.searcher, self.work, task.start, 1 + task.effort // 4, terms)
        if not self.problem.by_sequence:
            return self.decode(self.best)
        self.best.order[:] = solution_in(self.searcher.archive, 0).order  # in which only a change of machine is an edit
        return self.tabu(Task(self.best, task.budget, 0))
