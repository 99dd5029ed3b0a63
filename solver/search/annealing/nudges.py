"""Random small moves of one operation, for annealing."""

from solver.djaya.local_search import other_option
from solver.djaya.searcher import Searcher
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, is_in_an_oven, option_count
from solver.schedule.graph import Graph, copy_graph, put_after, take_off
from solver.schedule.moves import drag, is_acyclic, position_to_pass
from solver.schedule.placement.precedence import job_ready
from solver.schedule.profile import copy_profile
from solver.schedule.spreading.spread import Move, new_move
from solver.schedule.timing import retime
from solver.search.critical import holder_of, rival_of, waits_for_a_resource
from solver.search.lists import is_edited, old_gap
from solver.search.workspace import Workspace

REASSIGNING_SHARE, RETURNING_SHARE = 0.4, 0.15
RIVALRY_SHARE = 0.5  # of the draws of an operation that waits for a resource
ONE_FURTHER = 0.3  # the chance, each time, of passing one more operation


@inlined
def _on_other_option(problem: Problem, searcher: Searcher, operation: int) -> tuple[int, int]:
    """The option and the node to follow: a place between when its job is ready and a little after its start."""
    graph, place = searcher.graph, searcher.graph.places[operation]
    option = other_option(problem, searcher, operation, graph.option[operation])
    machine = problem.options[option].machine
    if machine == place.machine:
        return option, place.machine_predecessor
    ready = min(job_ready(problem, graph, operation, option), graph.starts[operation])
    time = ready + uniform(searcher.generator) * (graph.starts[operation] - ready + place.duration / 2)
    previous = problem.size + machine
    following = graph.places[previous].machine_successor
    while following < problem.size and graph.starts[following] + graph.ends[following] < 2 * time:
        previous, following = following, graph.places[following].machine_successor
    return option, previous


@inlined
def _in_old_gap(problem: Problem, searcher: Searcher, work: Workspace, operation: int) -> tuple[int, int]:
    graph, home = searcher.graph, int(problem.operations[operation].home)
    previous, last = old_gap(problem, graph, work, home)
    following = graph.places[previous].machine_successor
    while following != last and graph.starts[following] < graph.starts[operation]:
        previous, following = following, graph.places[following].machine_successor
    return home, previous


@inlined
def _holds_up(problem: Problem, graph: Graph, one: int, following: int) -> bool:
    if one >= problem.size or following >= problem.size:
        return False
    return not problem.plain or holder_of(problem, graph, following, 0) == one


@inlined
def _on_own_machine(problem: Problem, searcher: Searcher, operation: int) -> int:
    """The node to follow: ahead of what it waits for, or behind what waits for it. NONE if there is no such wait."""
    places, generator = searcher.graph.places, searcher.generator
    if below(generator, 2):
        ahead = places[operation].machine_predecessor
        if not _holds_up(problem, searcher.graph, ahead, operation):
            return NONE
        previous = places[ahead].machine_predecessor
        while previous < problem.size and uniform(generator) < ONE_FURTHER:
            previous = places[previous].machine_predecessor
        return int(previous)
    previous = places[operation].machine_successor
    if not _holds_up(problem, searcher.graph, operation, previous):
        return NONE
    while places[previous].machine_successor < problem.size and uniform(generator) < ONE_FURTHER:
        previous = places[previous].machine_successor
    return int(previous)


@inlined
def _past_a_rival(problem: Problem, searcher: Searcher, operation: int) -> Move:
    """It gets a resource before work that had it first, or that work gets it after it. The lists stay as they are."""
    graph = searcher.graph
    generator = searcher.generator
    rival = rival_of(problem, graph, operation, generator, below(generator, 2) == 0)
    if rival == NONE:
        return new_move(operation, 0, NONE, NONE)
    stays_in_its_load = is_in_an_oven(problem, graph.option[rival])
    mover, passed = (operation, rival) if below(generator, 2) or stays_in_its_load else (rival, operation)
    return new_move(mover, graph.option[mover], graph.places[mover].machine_predecessor, graph.places[passed].position)


@jitted
def draw_nudge(problem: Problem, searcher: Searcher, work: Workspace, operation: int) -> Move:
    """Returns a move whose `previous` is NONE if the draw is pointless or unsafe."""
    graph = searcher.graph
    if waits_for_a_resource(problem, graph, operation) and uniform(searcher.generator) < RIVALRY_SHARE:
        return _past_a_rival(problem, searcher, operation)
    chance = uniform(searcher.generator)
    if problem.by_sequence and chance > 1 - RETURNING_SHARE and is_edited(problem, graph, work, operation):
        option, previous = _in_old_gap(problem, searcher, work, operation)
    elif chance < REASSIGNING_SHARE and option_count(problem, operation) > 1:
        option, previous = _on_other_option(problem, searcher, operation)
    else:
        option = int(graph.option[operation])
        previous = _on_own_machine(problem, searcher, operation)
    if previous != NONE:
        following = graph.places[previous].machine_successor
        if following != operation and not is_acyclic(problem, graph, operation, previous, following):
            previous = NONE
    return new_move(operation, option, previous, NONE)


@jitted
def nudge_afresh(problem: Problem, graph: Graph, work: Workspace, move: Move) -> None:
    """Leaves the graph with that move in the workspace's trial. A longest wait can pass a change on to earlier work."""
    trial = work.trial
    copy_graph(problem, graph, trial)
    take_off(trial, move.operation)
    put_after(problem, trial, move.operation, move.option, move.previous)
    past = position_to_pass(problem, trial, move.operation) if move.past == NONE else move.past
    drag(problem, trial, work.marks, move.operation, past)
    if problem.has_resources:
        copy_profile(problem.profile, trial.profile)
    retime(problem, trial, trial.order)
