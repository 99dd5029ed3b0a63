"""A load starts and ends together, takes its longest step's time, and waits for all its parts.

Its steps stand next to each other on the oven's list. The first is its *leader*, and the others have joining options.
All that any of them waits for comes before the leader in the order. So the load is timed in the leader's turn, and the
leader holds its resources.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, is_in_an_oven, joins_a_load, opening
from solver.schedule.graph import Graph
from solver.schedule.placement.machines import span_on_machine
from solver.schedule.placement.precedence import job_ready


@inlined
def is_led(problem: Problem, graph: Graph, node: int) -> bool:
    """Returns whether it is in the load of the operation before it."""
    return problem.has_ovens and node < problem.size and joins_a_load(problem, graph.option[node])


@inlined
def next_in_load(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns NONE for the last, and so for any operation that is not in an oven."""
    following = int(graph.places[operation].machine_successor)
    return following if is_led(problem, graph, following) else NONE


@inlined
def leader_of(problem: Problem, graph: Graph, operation: int) -> int:
    leader = int(operation)
    while is_led(problem, graph, leader):
        leader = int(graph.places[leader].machine_predecessor)
    return leader


@inlined
def last_in_load(problem: Problem, graph: Graph, operation: int) -> int:
    last = int(operation)
    while next_in_load(problem, graph, last) != NONE:
        last = next_in_load(problem, graph, last)
    return last


@inlined
def timed_option(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns the option whose duration counts. For a leader that is the longest of its load, and else its own."""
    longest = int(graph.option[operation])
    if not problem.has_ovens or joins_a_load(problem, longest):
        return longest
    step = next_in_load(problem, graph, operation)
    while step != NONE:
        if problem.options[graph.option[step]].duration > problem.options[longest].duration:
            longest = opening(problem, graph.option[step])
        step = next_in_load(problem, graph, step)
    return longest


@jitted
def load_ready(problem: Problem, graph: Graph, leader: int) -> int:
    """Returns when all its parts are there."""
    ready = 0
    step = leader
    while step != NONE:
        option = graph.option[step]
        ready = max(ready, job_ready(problem, graph, step, option), problem.options[option].not_before)
        step = next_in_load(problem, graph, step)
    return ready


@jitted
def span_in_oven(problem: Problem, graph: Graph, operation: int) -> tuple[int, int]:
    """Returns the start and the end that its load has in its place, unless it must wait for a resource."""
    previous = graph.places[operation].machine_predecessor
    if is_led(problem, graph, operation):
        return graph.starts[previous], graph.ends[previous]
    ready = load_ready(problem, graph, operation)
    option = timed_option(problem, graph, operation)
    return span_on_machine(problem, operation, option, ready, previous, graph.ends[previous])


@inlined
def room_for(problem: Problem, graph: Graph, option: int, leader: int) -> int:
    """Returns the room that is left in a load with that option in it. It is negative if that cannot join."""
    part = problem.parts[option]
    if not is_in_an_oven(problem, option) or part.kind != problem.parts[graph.option[leader]].kind:
        return NONE
    room = int(part.capacity - part.bulk)
    step = int(leader)
    while step != NONE:
        room -= problem.parts[graph.option[step]].bulk
        step = next_in_load(problem, graph, step)
    return room


@inlined
def share_times(problem: Problem, graph: Graph, leader: int) -> None:
    """Gives the others in its load the leader's times."""
    step = next_in_load(problem, graph, leader)
    while step != NONE:
        graph.starts[step] = graph.starts[leader]
        graph.ends[step] = graph.ends[leader]
        step = next_in_load(problem, graph, step)
