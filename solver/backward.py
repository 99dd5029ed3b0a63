"""Planning backward: chooses the machines and turns of new work so that the jobs can start late."""

import time
from dataclasses import replace
from itertools import count

import numpy as np

from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import new_searcher
from solver.kernel.jit import Array
from solver.objectives import Objective
from solver.polish import polish, pulled_forward
from solver.problem.derived.mirror import Mirror
from solver.problem.derived.relaxed import with_new_work
from solver.problem.description import Description
from solver.problem.tables import NEVER, Problem
from solver.result.front import Plan
from solver.result.plans import HorizonTooShortError, plan_of
from solver.schedule.graph import Solution, copy_solution, new_solution, solution_of
from solver.schedule.keep import keep_current
from solver.search.toolbox import Task, Toolbox
from solver.stop import Stop

FIRST_HEAT, LAST_HEAT = 0.5, 0.05  # In typical durations.
JOB_MOVE_SHARE = 0.3  # Most of the gain is in taking a whole job to where there is room before its due date.
STEPS_A_NEW_OPERATION = 4  # In each iteration.
MOST_EFFORT = 1_000_000  # Of an iteration, so that a large shop sees the time often enough.
REPAIR_EFFORT, REPAIR_EDITS = 1_000_000, 20


def plan_backward(shop: Description, plan: Plan, last_ends: Array, stop: Stop, seed: int = 0) -> Plan | None:
    """Returns a plan whose lists let the jobs start later than those of `plan` do, or None if it finds none.

    Each job has to end by its entry in `last_ends`, as it does in `plan`. The search is one for the least flow time
    in the shop's mirror image, and work that has a current slot keeps the machine and turn that it has in `plan`.
    The result has all work as early as those lists allow. Putting it off is left to the caller.
    """
    is_new = np.array([step.current is None for job in shop.jobs for step in job.operations], bool)
    if not is_new.any():
        return None
    mirror = Mirror(shop, last_ends)
    image = mirror.image.with_schedule(mirror.reordered(plan.machine), mirror.starts_for(plan.end))
    found = _least_flow_time(image.problem(by_sequence=True), mirror.reordered(is_new), stop, seed)
    if found is None:
        return None
    starts = mirror.starts_for(found.end)
    is_pinned = np.array([step.fixed_start for job in shop.jobs for step in job.operations], bool)
    if (starts != plan.start)[is_pinned].any():
        return None
    return _timed_forward(shop.with_schedule(mirror.reordered(found.machine), starts), last_ends, seed)


def _least_flow_time(scheduled: Problem, is_new: Array, stop: Stop, seed: int) -> Plan | None:
    """Anneals from the problem's current schedule. Returns None if that gains nothing."""
    began = time.monotonic()
    walker = _current_solution(scheduled)
    problem = with_new_work(scheduled, is_new)
    searcher = new_searcher(problem, Objective.TOTAL_FLOW_TIME, seed)
    tools = Toolbox(problem, searcher, Recipe())
    # The mirror is not exact, so the schedule may overshoot there. It is enough that nothing overshoots by more.
    tools.load(walker)
    deadlines = problem.jobs["deadline"]
    np.maximum(deadlines, searcher.graph.ends[problem.jobs["last"]], out=deadlines)
    first, _ = tools.load(walker)

    effort = min(STEPS_A_NEW_OPERATION * int(is_new.sum()) * tools.step_cost, MOST_EFFORT)
    for iteration in count():
        progress = stop.progress(iteration - 1, time.monotonic() - began)
        if progress >= 1:
            break
        heat = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        tools.anneal(Task(walker, 0, effort), heat, heat, job_move_share=JOB_MOVE_SHARE)
        copy_solution(tools.best, walker)
    best, _ = tools.load(walker)
    return plan_of(problem, searcher.graph, best) if best.value < min(first.value, NEVER) else None


def _current_solution(problem: Problem) -> Solution:
    searcher = new_searcher(problem, Objective.TOTAL_FLOW_TIME, 0)
    keep_current(problem, searcher.graph, searcher.keys)
    solution = new_solution(problem)
    copy_solution(solution_of(searcher.graph), solution)
    return solution


def _timed_forward(proposal: Description, last_ends: Array, seed: int) -> Plan | None:
    """Returns None unless every job keeps its last end. A few edits are tried on a miss."""
    jobs = [
        replace(job, due=last_end, weight=1) for job, last_end in zip(proposal.jobs, last_ends.tolist(), strict=True)
    ]
    problem = replace(proposal, jobs=jobs).problem(by_sequence=True)
    try:
        plan = pulled_forward(problem)
    except HorizonTooShortError:  # It is also raised for a fixed start that is missed.
        return None
    if (proposal.job_ends(plan.end) > last_ends).any():
        plan = polish(problem, Objective.WEIGHTED_TARDINESS, REPAIR_EFFORT // problem.size, REPAIR_EDITS, seed)
    return None if (proposal.job_ends(plan.end) > last_ends).any() else plan
