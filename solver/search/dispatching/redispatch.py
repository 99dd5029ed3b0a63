"""Decodes the whole schedule again under new job priorities: in a large shop, worth thousands of single moves."""

from solver.djaya.searcher import Searcher, assess
from solver.kernel.arrays import fill, sort_scattered
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted, kernel
from solver.problem.tables import Problem, predecessors
from solver.schedule.graph import Solution, copy_solution, solution_of
from solver.schedule.placement.longest_waits import keep_chains_together
from solver.schedule.scoring import VALUE, Score, score
from solver.schedule.timing import load
from solver.search.dispatching.choice import FORBIDDING, Prices, complete, dispatch, look_ahead
from solver.search.dispatching.gaps import open_machines
from solver.search.workspace import Workspace, is_better, remember

CHOOSY_SHARE = 0.7  # of decodings that may change machines


@inlined
def _favour_jobs(problem: Problem, searcher: Searcher, work: Workspace, makespan: int) -> None:
    """Those jobs go first that are ahead already, have little work left, or are due soon."""
    graph, generator = searcher.graph, searcher.generator
    by_urgency = uniform(generator) ** 3 * below(generator, 2)
    by_end, by_start, noise = uniform(generator) ** 2, uniform(generator) ** 0.5, 0.3 * uniform(generator) ** 4
    fill(work.job_keys, 0)
    total = 1
    for operation in range(problem.size):
        work.job_keys[problem.operations[operation].job] += graph.places[operation].duration
        total += graph.places[operation].duration
    for job in range(len(problem.jobs)):
        urgency = work.job_keys[job] / total * len(problem.jobs) * makespan
        if searcher.scoring.has_due_dates:
            urgency = min(searcher.scoring.costs[job, VALUE].free_until, 2 * makespan)
        end = graph.ends[problem.jobs[job].last]
        work.job_keys[job] = int(3 * by_urgency * urgency + (by_end + noise * uniform(generator)) * end)
    for operation in range(problem.size):
        searcher.keys[operation] = (
            int(by_start * graph.starts[operation]) + work.job_keys[problem.operations[operation].job]
        )
    if len(problem.bundles) - 1 < len(problem.jobs):  # A job cannot go before one that it waits for.
        for operation in graph.order:
            for predecessor in predecessors(problem, operation):
                searcher.keys[operation] = max(searcher.keys[operation], searcher.keys[predecessor])


@jitted
def _dispatch(problem: Problem, searcher: Searcher, work: Workspace, spare_moves: int, unit: float) -> None:
    """Decodes into the trial graph by the searcher's keys. An operation changes machine where that gains enough."""
    trial, gaps = work.trial, work.gaps
    copy_solution(solution_of(searcher.graph), solution_of(trial))
    if problem.has_longest_waits:
        keep_chains_together(problem, trial.order, searcher.keys)
    sort_scattered(trial.order, searcher.keys, trial.spare, trial.counts)
    open_machines(problem, gaps)
    thrift, price = 3 * uniform(searcher.generator), 3 * unit * uniform(searcher.generator)
    inertia = 2 * unit * uniform(searcher.generator) ** 2 if uniform(searcher.generator) < CHOOSY_SHARE else FORBIDDING
    end_of_chain = 0
    for position in range(problem.size):
        operation = trial.order[position]
        spare_moves += problem.options[trial.option[operation]].moved
        may_move = spare_moves > problem.options[trial.option[operation]].moved
        prices = Prices(thrift, price if may_move else FORBIDDING, inertia)
        end_of_chain = look_ahead(problem, gaps, trial, trial.order, (position, end_of_chain), prices)
        dispatch(problem, gaps, trial, operation, prices)
        spare_moves -= problem.options[trial.option[operation]].moved
    complete(problem, trial)


@kernel
def redispatch(
    problem: Problem, searcher: Searcher, work: Workspace, start: Solution, budget: int, steps: int, unit: float
) -> Score:
    """Hill climbing. Leaves its best within the budget of moves in the workspace."""
    load(problem, searcher.graph, start)
    best = score(problem, searcher.graph, searcher.scoring)
    remember(work, searcher.graph)
    for _ in range(steps):
        if searcher.halt[0]:
            break
        _favour_jobs(problem, searcher, work, best.makespan)
        _dispatch(problem, searcher, work, max(budget - best.moved, 0), unit)
        result = assess(problem, searcher, work.trial)
        if is_better(result, best, budget):
            best = result
            remember(work, work.trial)
            load(problem, searcher.graph, solution_of(work.trial))
    return best
