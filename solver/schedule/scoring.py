"""Scores a schedule by an objective's record, and answers what operators ask of an objective."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.objectives import MEASURES, Objective, Total
from solver.problem.tables import NEVER, Problem, record, typical_duration
from solver.schedule.edits import count_moves, count_near_moves, is_shifted
from solver.schedule.graph import Graph
from solver.schedule.placement.longest_waits import broken_waits
from solver.schedule.placement.materials import count_starved

VALUE, FIRST_TIE, SECOND_TIE = range(MEASURES)
JOB_COSTS, LAST_END, ALL_LOADS, LARGEST_LOAD = map(int, Total)  # Kernels compare plain numbers.
COST = record(free_until=np.int64, once=np.int64, per_tick=np.int64, follows_curve=np.bool_)

# A value that only jumps, such as a count of late jobs, gives a search no slope to follow. It is then steered by the
# first tie too, and one jump is worth as much as this many typical durations of that tie.
DURATIONS_A_JUMP = 8.0
TIE_AS_A_SLOPE = 0.1
STARVING_BREACH = 100_000  # A starved operation counts as so many ticks by which a deadline is missed.
MOST_FOR_A_WAIT = 1 << 44  # Thousands of them still add up to less than NEVER.
COSTLY_SLOPE = 0.1  # A curve never quite levels out. Below this share of the job's weight, it is taken to have.


class Score(NamedTuple):
    value: int  # NEVER or more for a schedule that starves work, or misses a fixed start or another limit.
    moved: int  # With a notice, a near move counts twice.
    makespan: int
    first_tie: int
    second_tie: int


@dataclass(frozen=True, eq=False)
class Scoring(Struct):
    """An objective's record as tables, so that one compiled kernel serves every objective."""

    totals: Array  # For each measure, how its costs add up.
    costs: Array  # By job and measure.
    weights: Array  # For each measure, what it counts for an ordinary job and one tick.
    prices: Array  # For each measure, what it counts in the energy that a search goes by.
    last_knots: Array  # By job: where its curve was last read. The next end is mostly close to that.
    broken_wait_cost: int  # It outweighs whatever else a schedule could gain by breaking one.
    machines_ready: int  # No makespan is less.
    sums_jobs: bool  # The value is a sum of the jobs' costs.
    is_workload: bool  # The value depends on the choice of machines alone.
    has_due_dates: bool  # Some job costs nothing for a while.


def new_scoring(problem: Problem, objective: int) -> Scoring:
    measures = Objective(objective).measures
    costs = np.zeros((len(problem.jobs), MEASURES), COST)
    for number, measure in enumerate(measures):
        for name, column in measure.job_cost(problem.jobs)._asdict().items():
            costs[name][:, number] = column
    own_costs = costs[:, VALUE]
    only_jumps = own_costs["once"].any() and not own_costs["per_tick"].any()
    prices = [DURATIONS_A_JUMP * typical_duration(problem), TIE_AS_A_SLOPE, 0] if only_jumps else [1, 0, 0]
    mean_costs = (costs["once"] + costs["per_tick"]).sum(axis=0) / max(len(costs), 1)
    total = measures[VALUE].total
    span = problem.horizon if problem.horizon < NEVER else int(problem.size * typical_duration(problem))
    all_jobs_late = int(own_costs["once"].sum()) + int(own_costs["per_tick"].sum()) * span
    return Scoring(
        totals=np.array([measure.total for measure in measures], np.int64),
        costs=costs,
        weights=np.maximum(mean_costs, 1.0),
        prices=np.array(prices, np.float64),
        last_knots=problem.jobs["first_knot"].astype(np.int64),
        broken_wait_cost=min(1 + all_jobs_late if total == Total.JOB_COSTS else span, MOST_FOR_A_WAIT),
        machines_ready=int(problem.machines["ready"].max(initial=0)),
        sums_jobs=total == Total.JOB_COSTS,
        is_workload=total in {Total.ALL_LOADS, Total.LARGEST_LOAD},
        has_due_dates=total == Total.JOB_COSTS and bool((own_costs["free_until"] > problem.jobs["release"]).any()),
    )


@inlined
def _knot_before(problem: Problem, scoring: Scoring, job: int, time: int) -> int:
    knot = int(scoring.last_knots[job])
    while problem.knots[knot].time > time:
        knot -= 1
    while problem.knots[knot + 1].time <= time:
        knot += 1
    scoring.last_knots[job] = knot
    return knot


@inlined
def job_cost(problem: Problem, scoring: Scoring, measure: int, job: int, end: int) -> int:
    """Returns what the job adds to a measure if its open work ends then."""
    cost = scoring.costs[job, measure]
    completion = max(end, problem.jobs[job].busy_until)
    if cost.follows_curve:
        knot = problem.knots[_knot_before(problem, scoring, job, completion)]
        return int(knot.cost + int(knot.slope * (completion - knot.time)))
    excess = completion - cost.free_until
    return int(cost.once + cost.per_tick * excess) if excess > 0 else 0


@inlined
def job_energy(problem: Problem, scoring: Scoring, job: int, end: int) -> float:
    """Returns what the job adds to the energy of a search for a sum over the jobs."""
    value = scoring.prices[VALUE] * job_cost(problem, scoring, VALUE, job, end)
    return float(value + scoring.prices[FIRST_TIE] * job_cost(problem, scoring, FIRST_TIE, job, end))


@inlined
def is_costly(problem: Problem, scoring: Scoring, measure: int, job: int, end: int, makespan: int) -> bool:
    """Returns whether an earlier end of the job could lessen the measure."""
    cost = scoring.costs[job, measure]
    if cost.follows_curve:
        return bool(problem.knots[_knot_before(problem, scoring, job, end)].slope > COSTLY_SLOPE * cost.per_tick)
    if scoring.totals[measure] == JOB_COSTS:
        return job_cost(problem, scoring, measure, job, end) > 0
    return bool(end + problem.jobs[job].tail >= makespan)


@inlined
def latest_free_end(problem: Problem, scoring: Scoring, last_measure: int, job: int, end: int, makespan: int) -> int:
    """Returns how late the job may end without adding to any measure up to that one."""
    completion = max(end, problem.jobs[job].busy_until)
    latest = NEVER
    for measure in range(last_measure + 1):
        cost = scoring.costs[job, measure]
        if scoring.totals[measure] == LAST_END:
            latest = min(latest, makespan - problem.jobs[job].tail)
        elif cost.follows_curve:
            latest = min(latest, completion)
        elif cost.per_tick or (cost.once and completion <= cost.free_until):
            latest = min(latest, max(completion, cost.free_until))
    return latest


@inlined
def _add_up(graph: Graph, total: int, job_costs: int, makespan: int) -> int:
    if total == JOB_COSTS:
        return job_costs
    if total == LAST_END:
        return makespan
    all_loads = 0
    largest_load = 0
    for load in graph.loads:
        all_loads += load
        largest_load = max(largest_load, load)
    return all_loads if total == ALL_LOADS else largest_load


@jitted
def score_with(problem: Problem, graph: Graph, scoring: Scoring, moved: int) -> Score:
    """Scores a timed graph whose `count_moves` is known."""
    last_end = value = first_tie = second_tie = 0
    makespan = scoring.machines_ready
    for job in range(len(problem.jobs)):
        end = graph.ends[problem.jobs[job].last]
        last_end = max(last_end, end)
        makespan = max(makespan, end + problem.jobs[job].tail)
        value += job_cost(problem, scoring, VALUE, job, end)
        first_tie += job_cost(problem, scoring, FIRST_TIE, job, end)
        second_tie += job_cost(problem, scoring, SECOND_TIE, job, end)
    breach = max(0, last_end - problem.horizon)
    if problem.has_materials:
        breach += STARVING_BREACH * count_starved(problem, graph)
    for_broken_waits = 0
    if problem.has_longest_waits:
        of_required_waits, count, overstays = broken_waits(problem, graph)
        breach += of_required_waits
        for_broken_waits = count * scoring.broken_wait_cost + int(overstays * scoring.weights[VALUE])
    if problem.has_deadlines:
        for row in problem.jobs:
            breach += max(0, graph.ends[row.last] - row.deadline)
    if problem.has_fixed_starts or problem.tolerance != NEVER:
        for operation in range(problem.size):
            if problem.operations[operation].fixed_start:
                breach += graph.starts[operation] - problem.operations[operation].old_start
            elif is_shifted(problem, graph, operation):
                moved += 1 - problem.options[graph.option[operation]].moved
    if problem.has_notice:
        moved += count_near_moves(problem, graph)
    return Score(
        NEVER + breach if breach else _add_up(graph, scoring.totals[VALUE], value, makespan) + for_broken_waits,
        moved,
        makespan,
        _add_up(graph, scoring.totals[FIRST_TIE], first_tie, makespan),
        _add_up(graph, scoring.totals[SECOND_TIE], second_tie, makespan),
    )


@inlined
def score(problem: Problem, graph: Graph, scoring: Scoring) -> Score:
    return score_with(problem, graph, scoring, count_moves(problem, graph))


@inlined
def dominates(one: Score, other: Score) -> bool:
    no_worse = one.value <= other.value and one.moved <= other.moved
    return no_worse and (one.value < other.value or one.moved < other.moved)


@inlined
def compare(one: Score, other: Score) -> int:
    """Returns a negative number if `one` is better: by value, then by moves, then by the ties."""
    if one.value != other.value:
        return one.value - other.value
    if one.moved != other.moved:
        return one.moved - other.moved
    if one.first_tie != other.first_tie:
        return one.first_tie - other.first_tie
    return one.second_tie - other.second_tie
