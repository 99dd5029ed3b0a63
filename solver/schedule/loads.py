"""Makes the loads in a graph's ovens sound, and lets an operation into one."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, is_in_an_oven, joining, opening, predecessors
from solver.schedule.graph import Graph, last_on, put_after
from solver.schedule.placement.ovens import is_led, last_in_load, leader_of, next_in_load, room_for, timed_option
from solver.schedule.placement.precedence import job_ready


@inlined
def _comes_in_time(problem: Problem, graph: Graph, operation: int, leader: int) -> bool:
    """Returns whether all that it waits for has been timed by the leader's turn."""
    is_in_time = True
    for predecessor in predecessors(problem, operation):
        is_in_time &= graph.places[predecessor].position < graph.places[leader].position
    return is_in_time


@jitted
def form_loads(problem: Problem, graph: Graph) -> None:
    """An operation that cannot join the load before it opens one. Each load's time counts once, as its leader's."""
    for oven in problem.ovens:
        graph.loads[oven] = problem.machines[oven].workload
        kind = NONE
        leader = room = 0
        operation = int(graph.places[problem.size + oven].machine_successor)
        while operation < problem.size:
            option = graph.option[operation]
            part = problem.parts[option]
            fits = part.joins and part.kind == kind and part.bulk <= room
            graph.places[operation].duration = 0
            if not (fits and _comes_in_time(problem, graph, operation, leader)):
                graph.option[operation] = opening(problem, option)
                leader = operation
                kind = part.kind
                room = part.capacity
            room -= part.bulk
            longer_by = max(problem.options[option].duration - graph.places[leader].duration, 0)
            graph.places[leader].duration += longer_by
            graph.loads[oven] += longer_by
            operation = int(graph.places[operation].machine_successor)


@jitted
def first_load_with_room(problem: Problem, graph: Graph, operation: int, option: int) -> int:
    """Returns the leader of the first load that it can join with no change to that load's times, or NONE."""
    if not is_in_an_oven(problem, option):
        return NONE
    way = problem.options[option]
    ready = max(job_ready(problem, graph, operation, option), way.not_before)
    found = NONE
    step = last_on(problem, graph, way.machine)
    while step < problem.size and graph.starts[step] >= ready:
        leader = leader_of(problem, graph, step)
        is_long_enough = problem.options[timed_option(problem, graph, leader)].duration >= way.duration
        if is_long_enough and room_for(problem, graph, option, leader) >= 0:
            found = leader
        step = int(graph.places[leader].machine_predecessor)
    return found


@jitted
def join_load(problem: Problem, graph: Graph, operation: int, option: int, leader: int) -> None:
    """Puts it last in that load, with the load's times as they are."""
    put_after(problem, graph, operation, joining(problem, option), last_in_load(problem, graph, leader))
    graph.starts[operation] = graph.starts[leader]
    graph.ends[operation] = graph.ends[leader]


@inlined
def hand_over_the_lead(problem: Problem, graph: Graph, operation: int) -> None:
    """Call it before an operation is taken off its list. If it leads a load, the next step then does."""
    following = next_in_load(problem, graph, operation)
    if following != NONE and not is_led(problem, graph, operation):
        graph.option[following] = opening(problem, graph.option[following])
