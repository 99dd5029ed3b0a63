"""Which operations annealing draws: most moves of most operations gain nothing, or cost an edit."""

from typing import NamedTuple

from solver.djaya.searcher import Searcher
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, is_in_an_oven
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import leader_of, next_in_load
from solver.schedule.placement.precedence import job_ready
from solver.schedule.scoring import JOB_COSTS, is_costly
from solver.search.annealing.exchanges import maker_awaited_by, waits_for_a_material
from solver.search.critical import holder_of, last_end, rival_of, waits_for_a_resource
from solver.search.lists import is_edited
from solver.search.workspace import Workspace

CRITICAL_SHARE = 0.5
PRICE_WHILE_FREE = 0.1  # A delay of a job that costs nothing yet counts this share of one that does.
STEEPNESS = 8  # For the makespan, a job's delay counts by its end over the last end, to this power.


class Focus(NamedTuple):
    """How much of each of the workspace's two lists is filled."""

    loose: int
    critical: int


@inlined
def _list_loose(problem: Problem, searcher: Searcher, work: Workspace) -> int:
    count = 0
    for operation in range(problem.size if problem.by_sequence else 0):
        row = problem.operations[operation]
        if row.home == NONE or is_edited(problem, searcher.graph, work, operation):
            work.loose[count] = operation
            count += 1
    return count


@inlined
def _last_to_be_ready(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns the step of its load whose parts come last."""
    last = int(operation)
    latest = job_ready(problem, graph, operation, graph.option[operation])
    step = leader_of(problem, graph, operation)
    while step != NONE:
        ready = job_ready(problem, graph, step, graph.option[step])
        if ready > latest:
            last = step
            latest = ready
        step = next_in_load(problem, graph, step)
    return last


@inlined
def _cause_of_wait(problem: Problem, searcher: Searcher, operation: int) -> int:
    graph = searcher.graph
    if is_in_an_oven(problem, graph.option[operation]):
        step = _last_to_be_ready(problem, graph, operation)
        if job_ready(problem, graph, step, graph.option[step]) == graph.starts[step]:
            return step if step != operation else int(problem.operations[step].job_predecessor)
    if problem.has_materials and waits_for_a_material(problem, graph, operation):
        maker = maker_awaited_by(problem, graph, operation)
        if maker != NONE:
            return maker
    if waits_for_a_resource(problem, graph, operation):
        rival = rival_of(problem, graph, operation, searcher.generator, True)
        if rival != NONE:
            return rival
    return holder_of(problem, graph, operation, below(searcher.generator, 2))


@inlined
def _list_critical(problem: Problem, searcher: Searcher, work: Workspace, aim: int) -> int:
    """Lists the operations on one longest path to each job that costs, and returns their number."""
    graph = searcher.graph
    makespan = last_end(problem, graph)
    count = 0
    for job in range(len(problem.jobs)):
        operation = int(problem.jobs[job].last)
        if not is_costly(problem, searcher.scoring, aim, job, graph.ends[operation], makespan):
            continue
        while operation < problem.size and not work.marks[operation]:
            work.critical[count] = operation
            work.marks[operation] = True
            count += 1
            operation = _cause_of_wait(problem, searcher, operation)
    for operation in work.critical[:count]:
        work.marks[operation] = False
    return count


@inlined
def _price_delays(problem: Problem, searcher: Searcher, work: Workspace, aim: int) -> None:
    """Gives each job the price by which a move may be given up early. That of an ordinary job that costs is 1."""
    scoring = searcher.scoring
    makespan = max(last_end(problem, searcher.graph), 1)
    for job in range(len(problem.jobs)):
        end = searcher.graph.ends[problem.jobs[job].last]
        cost = scoring.costs[job, aim]
        price = (end / makespan) ** STEEPNESS
        if scoring.totals[aim] == JOB_COSTS:
            price = (cost.once + cost.per_tick) / scoring.weights[aim]
            if not is_costly(problem, scoring, aim, job, end, makespan):
                price *= PRICE_WHILE_FREE
        work.delay_prices[job] = price


@jitted
def find_focus(problem: Problem, searcher: Searcher, work: Workspace, aim: int) -> Focus:
    """`aim` is the measure that is to be lessened."""
    if problem.has_resources:
        _price_delays(problem, searcher, work, aim)
    return Focus(_list_loose(problem, searcher, work), _list_critical(problem, searcher, work, aim))


@inlined
def draw_operation(problem: Problem, searcher: Searcher, work: Workspace, focus: Focus, loose_share: float) -> int:
    generator = searcher.generator
    if focus.loose and uniform(generator) < loose_share:
        return int(work.loose[below(generator, focus.loose)])
    if focus.critical and uniform(generator) < CRITICAL_SHARE:
        return int(work.critical[below(generator, focus.critical)])
    return below(generator, problem.size)
