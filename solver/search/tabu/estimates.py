"""The best place for one operation, judged by the longest path through it after the move."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, Problem
from solver.schedule.graph import Graph
from solver.schedule.moves import is_acyclic
from solver.schedule.placement.machines import setup_time, span_on_machine
from solver.schedule.placement.precedence import job_deadline, job_ready
from solver.search.critical import machine_deadline
from solver.search.lists import old_gap
from solver.search.workspace import Workspace


@inlined
def _node_at(problem: Problem, work: Workspace, machine: int, rank: int) -> int:
    shelf = work.shelves[machine]
    return int(work.shelved[shelf.first + rank]) if 0 <= rank < shelf.count else problem.size + machine


@inlined
def best_on_other_machine(
    problem: Problem, graph: Graph, work: Workspace, operation: int, option: int
) -> tuple[int, int]:
    """The estimate, and the node to follow. Only places that cannot close a cycle are tried."""
    machine = problem.options[option].machine
    ready = job_ready(problem, graph, operation, option)
    deadline = job_deadline(problem, graph, work.latest, operation, option)
    shelf, low = work.shelves[machine], 0
    span = shelf.count
    while span:  # skips those that both end before the operation is ready and must start before its successor
        other = work.shelved[shelf.first + low + (span >> 1)]
        behind = (graph.ends[other] <= ready) & (work.latest[other] < deadline)
        low, span = (low + (span >> 1) + 1, (span - 1) >> 1) if behind else (low, span >> 1)
    previous = chosen = _node_at(problem, work, machine, low - 1)
    least = NEVER
    while True:
        following = graph.places[previous].machine_successor
        end = span_on_machine(problem, operation, option, ready, previous, graph.ends[previous])[1]
        estimate = end - min(deadline, machine_deadline(problem, work.latest, machine, operation, following))
        # A long transport can stretch the range of places to take in the operation's own predecessors or successors.
        if estimate < least and (not problem.has_lags or is_acyclic(problem, graph, operation, previous, following)):
            least, chosen = estimate, previous
        if following >= problem.size or (graph.ends[following] > ready and work.latest[following] >= deadline):
            return least, chosen
        previous = following


@inlined
def best_later(
    problem: Problem, graph: Graph, work: Workspace, operation: int, least_rank: int, edit_price: int
) -> tuple[int, int]:
    """Later on its own machine, behind an operation of at least `least_rank`. The estimate includes an edit's price."""
    place, option = graph.places[operation], graph.option[operation]
    ready = job_ready(problem, graph, operation, option)
    deadline = job_deadline(problem, graph, work.latest, operation, option)
    previous, other = place.machine_predecessor, place.machine_successor
    free, passed, least, chosen, price = graph.ends[previous], 0, NEVER, 0, 0
    while other < problem.size and work.latest[other] < deadline and passed + price < least:
        free = span_on_machine(
            problem, other, graph.option[other], job_ready(problem, graph, other, graph.option[other]), previous, free
        )[1]
        passed = max(passed, free - job_deadline(problem, graph, work.latest, other, graph.option[other]))
        price = edit_price if work.anchored[other] else price
        previous, other = other, graph.places[other].machine_successor
        if work.rank[previous] >= least_rank:
            end = span_on_machine(problem, operation, option, ready, previous, free)[1]
            estimate = price + max(
                passed, end - min(deadline, machine_deadline(problem, work.latest, place.machine, operation, other))
            )
            if estimate < least:
                least, chosen = estimate, previous
    return least, chosen


@inlined
def best_earlier(
    problem: Problem, graph: Graph, work: Workspace, operation: int, most_rank: int, edit_price: int
) -> tuple[int, int]:
    """Earlier on its own machine, ahead of an operation of at most `most_rank`."""
    place, option = graph.places[operation], graph.option[operation]
    ready = job_ready(problem, graph, operation, option)
    deadline = job_deadline(problem, graph, work.latest, operation, option)
    following, other = place.machine_successor, place.machine_predecessor
    latest, passed, least, chosen, price = work.latest[following], 0, NEVER, 0, 0
    while other < problem.size and graph.ends[other] > ready and passed + price < least:
        latest -= setup_time(problem, place.machine, other, following)
        latest = (
            min(latest, job_deadline(problem, graph, work.latest, other, graph.option[other]))
            - graph.places[other].duration
        )
        passed = max(
            passed, max(job_ready(problem, graph, other, graph.option[other]), graph.places[other].not_before) - latest
        )
        price = edit_price if work.anchored[other] else price
        following, other = other, graph.places[other].machine_predecessor
        if work.rank[following] <= most_rank:
            end = span_on_machine(problem, operation, option, ready, other, graph.ends[other])[1]
            estimate = price + max(
                passed, end - min(deadline, latest - setup_time(problem, place.machine, operation, following))
            )
            if estimate < least:
                least, chosen = estimate, other
    return least, chosen


@jitted
def best_in_old_gap(problem: Problem, graph: Graph, work: Workspace, operation: int) -> tuple[int, int]:
    """Back in its place in its old machine's list. NEVER if that might close a cycle."""
    home = problem.operations[operation].home
    machine, (previous, last) = problem.options[home].machine, old_gap(problem, graph, work, home)
    ready = job_ready(problem, graph, operation, home)
    deadline = job_deadline(problem, graph, work.latest, operation, home)
    least, chosen = NEVER, 0
    while True:
        following = graph.places[previous].machine_successor
        if is_acyclic(problem, graph, operation, previous, following):
            end = span_on_machine(problem, operation, home, ready, previous, graph.ends[previous])[1]
            estimate = end - min(deadline, machine_deadline(problem, work.latest, machine, operation, following))
            if estimate < least:
                least, chosen = estimate, previous
        if following == last:
            return least, chosen
        previous = following
