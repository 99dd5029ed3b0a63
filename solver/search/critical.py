"""What holds an operation up, and how late it may start. From those the tabu search estimates a move."""

from solver.kernel.chance import below
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, has_needs, needs_of, predecessors
from solver.schedule.graph import Graph
from solver.schedule.placement.machines import setup_start, setup_time
from solver.schedule.placement.own_setups import last_start
from solver.schedule.placement.precedence import job_deadline, lag, passed_on

RIVALS_IN_SIGHT = 3  # For each machine. What frees a resource began about one operation a machine earlier.


@inlined
def machine_deadline(problem: Problem, latest: Array, machine: int, operation: int, following: int) -> int:
    return int(latest[following] - setup_time(problem, machine, operation, following))


@inlined
def end_before(problem: Problem, graph: Graph, operation: int, next_start: int) -> int:
    """Returns when it must end for the next on its machine to start then, with the changeover in working hours."""
    place = graph.places[operation]
    following = place.machine_successor
    if following >= problem.size:
        return next_start
    setup = setup_time(problem, place.machine, operation, following)
    return setup_start(problem, graph.option[following], next_start, setup)


@inlined
def start_to_end_by(problem: Problem, graph: Graph, operation: int, end: int) -> int:
    return last_start(problem, graph.option[operation], end, problem.operations[operation].pausable)


@inlined
def last_end(problem: Problem, graph: Graph) -> int:
    end = 0
    for job in problem.jobs:
        end = max(end, graph.ends[job.last] + job.tail)
    return end


@jitted
def find_latest(problem: Problem, graph: Graph, latest: Array, last: int) -> None:
    """Updates the latest starts up to position `last`. They are counted back from the last end, and so negative."""
    if problem.plain:
        for position in range(last, -1, -1):
            operation = graph.order[position]
            place = graph.places[operation]
            deadline = min(latest[problem.operations[operation].job_successor], latest[place.machine_successor])
            latest[operation] = deadline - place.duration
        return
    end = last_end(problem, graph)  # With calendars, every latest start depends on when the schedule ends.
    for position in range(problem.size - 1, -1, -1):
        operation = graph.order[position]
        deadline = end_before(problem, graph, operation, end + latest[graph.places[operation].machine_successor])
        deadline = min(deadline, end + job_deadline(problem, graph, latest, operation, graph.option[operation]))
        latest[operation] = start_to_end_by(problem, graph, operation, deadline) - end


@inlined
def waits_for_a_resource(problem: Problem, graph: Graph, operation: int) -> bool:
    return has_needs(problem, operation) and graph.holds[operation].has_waited


@inlined
def _share_a_resource(problem: Problem, one: int, other: int) -> bool:
    shared = False
    for need in needs_of(problem, one):
        for their_need in needs_of(problem, other):
            shared |= need.resource == their_need.resource
    return shared


@jitted
def rival_of(problem: Problem, graph: Graph, operation: int, generator: Array, wants_the_last: bool) -> int:
    """Returns a random operation that had one of its resources while it waited, or NONE if there is none in sight.

    If it `wants_the_last`, that is one whose end let it begin, if there is such a one.
    """
    held = graph.holds[operation]
    position = graph.places[operation].position
    chosen = NONE
    seen = 0
    for earlier in range(position - 1, max(position - 1 - RIVALS_IN_SIGHT * len(problem.machines), -1), -1):
        other = graph.order[earlier]
        end = graph.ends[other]
        if end > held.wished_start and _share_a_resource(problem, operation, other):
            if wants_the_last and (end == held.setup_start or end == graph.starts[operation]):
                return int(other)
            seen += 1
            chosen = other if below(generator, seen) == 0 else chosen
    return chosen


@inlined
def holder_of(problem: Problem, graph: Graph, operation: int, coin: int) -> int:
    """Returns the node in its job or on its machine that keeps it from starting sooner. The coin decides a tie."""
    place = graph.places[operation]
    holder = int(place.machine_predecessor)
    until = graph.ends[holder] + setup_time(problem, place.machine, holder, operation) - coin
    for predecessor in predecessors(problem, operation):
        ready = passed_on(problem, graph, predecessor)
        ready += lag(problem, predecessor, graph.option[predecessor], operation, graph.option[operation])
        if ready > until:
            holder = predecessor
            until = ready
    return holder if until + coin >= place.not_before else problem.size


@jitted
def trace_path(problem: Problem, graph: Graph, path: Array, generator: Array) -> int:
    """Writes a random critical path, last operation first, and returns its length."""
    end = last_end(problem, graph)
    ties = operation = 0
    for job in problem.jobs:
        if graph.ends[job.last] + job.tail == end:
            ties += 1
            operation = job.last if below(generator, ties) == 0 else operation
    length = 0
    while operation < problem.size:
        path[length] = operation
        length += 1
        operation = holder_of(problem, graph, operation, below(generator, 2))
    return length
