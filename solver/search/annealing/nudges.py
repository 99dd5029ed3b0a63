"""Random small moves of one operation, for annealing."""

from solver.djaya.lane import Lane
from solver.djaya.local_search import other_option
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, option_count
from solver.schedule.timing import job_ready
from solver.search.critical import holder_of
from solver.search.moves import is_acyclic

REASSIGNING_SHARE = 0.4
ONE_FURTHER = 0.3  # the chance, each time, of passing one more operation


@inlined
def _on_other_option(problem: Problem, lane: Lane, operation: int) -> tuple[int, int]:
    """The option and the node to follow: a place between when its job is ready and a little after its start."""
    graph, place = lane.graph, lane.graph.places[operation]
    option = other_option(problem, lane, operation, graph.option[operation])
    machine = problem.options[option].machine
    if machine == place.machine:
        return option, place.machine_predecessor
    ready = job_ready(problem, graph.ends, operation)
    time = ready + uniform(lane.generator) * (graph.heads[operation] - ready + place.duration / 2)
    previous = problem.size + machine
    following = graph.places[previous].machine_successor
    while following < problem.size and graph.heads[following] + graph.ends[following] < 2 * time:
        previous, following = following, graph.places[following].machine_successor
    return option, previous


@jitted
def draw_nudge(problem: Problem, lane: Lane) -> tuple[int, int, int]:
    """An operation, its option and the node to follow. The operation is NONE if the draw is pointless or unsafe."""
    graph, generator, operation = lane.graph, lane.generator, below(lane.generator, problem.size)
    option, ahead = int(graph.option[operation]), int(graph.places[operation].machine_predecessor)
    if uniform(generator) < REASSIGNING_SHARE and option_count(problem, operation) > 1:
        option, previous = _on_other_option(problem, lane, operation)
    elif ahead >= problem.size or (problem.plain and holder_of(problem, graph, operation, 0) != ahead):
        return NONE, 0, 0  # it does not wait for its machine
    elif below(generator, 2):
        previous = graph.places[ahead].machine_predecessor
        while previous < problem.size and uniform(generator) < ONE_FURTHER:
            previous = graph.places[previous].machine_predecessor
    else:
        previous, operation, option = operation, ahead, graph.option[ahead]
        while graph.places[previous].machine_successor < problem.size and uniform(generator) < ONE_FURTHER:
            previous = graph.places[previous].machine_successor
    following = graph.places[previous].machine_successor
    safe = following == operation or is_acyclic(problem, graph, operation, previous, following)
    return operation if safe else NONE, option, previous
