"""Latest starts and critical paths, from which the tabu search estimates a move without making it."""

from solver.kernel.chance import below
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import Problem, predecessors, successors
from solver.schedule.graph import Graph
from solver.schedule.timing import latest_start, setup_time
from solver.search.workspace import Workspace


@inlined
def job_deadline(problem: Problem, latest: Array, operation: int) -> int:
    deadline: int = latest[problem.operations[operation].job_successor]
    if not problem.plain:
        for successor in successors(problem, operation):
            deadline = min(deadline, latest[successor])
    return deadline


@inlined
def machine_deadline(problem: Problem, latest: Array, machine: int, operation: int, following: int) -> int:
    return int(latest[following] - setup_time(problem, machine, operation, following))


@inlined
def last_end(problem: Problem, graph: Graph) -> int:
    end = 0
    for job in problem.jobs:
        end = max(end, graph.ends[job.last])
    return end


@jitted
def find_latest(problem: Problem, graph: Graph, latest: Array, last: int) -> None:
    """Updates positions up to `last`. These are the tails, negated: counted back from the last end."""
    if problem.plain:
        for position in range(last, -1, -1):
            operation = graph.order[position]
            place = graph.places[operation]
            deadline = min(latest[problem.operations[operation].job_successor], latest[place.machine_successor])
            latest[operation] = deadline - place.duration
        return
    end = last_end(problem, graph)  # with calendars, every tail depends on when the schedule ends
    for position in range(problem.size - 1, -1, -1):
        operation = graph.order[position]
        place, pausable = graph.places[operation], problem.operations[operation].pausable
        setup = setup_time(problem, place.machine, operation, place.machine_successor)
        deadline = latest_start(problem, place.machine, end + latest[place.machine_successor], setup, True)
        deadline = min(deadline, end + job_deadline(problem, latest, operation))
        latest[operation] = latest_start(problem, place.machine, deadline, place.duration, pausable) - end


@inlined
def holder_of(problem: Problem, graph: Graph, operation: int, coin: int) -> int:
    """The node that keeps an operation from starting sooner; the coin decides a tie."""
    place = graph.places[operation]
    holder = int(place.machine_predecessor)
    until = graph.ends[holder] + setup_time(problem, place.machine, holder, operation) - coin
    for predecessor in predecessors(problem, operation):
        if graph.ends[predecessor] > until:
            holder, until = predecessor, graph.ends[predecessor]
    return holder if until + coin >= place.not_before else problem.size


@jitted
def trace_path(problem: Problem, graph: Graph, work: Workspace, generator: Array) -> int:
    """Writes a random critical path, last operation first, and returns its length."""
    end, ties, operation = last_end(problem, graph), 0, 0
    for job in problem.jobs:
        if graph.ends[job.last] == end:
            ties += 1
            operation = job.last if below(generator, ties) == 0 else operation
    length = 0
    while operation < problem.size:
        work.path[length] = operation
        operation, length = holder_of(problem, graph, operation, below(generator, 2)), length + 1
    return length
