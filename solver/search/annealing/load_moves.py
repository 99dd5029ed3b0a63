"""Random moves in ovens: a step, or its whole load, goes into another load or next to one.

Any such move changes several steps at once. So it is made by giving them other turns, and the graph is timed afresh.
"""

from solver.djaya.local_search import other_option
from solver.djaya.searcher import Searcher
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, is_in_an_oven, opening, option_count, predecessors
from solver.schedule.graph import Graph, copy_solution, solution_of
from solver.schedule.placement.ovens import last_in_load, leader_of, next_in_load, room_for
from solver.schedule.regrouping import TURNS_A_TICK, time_by_turns, turn_at

REASSIGNING_SHARE = 0.3
WHOLE_LOAD_SHARE = 0.4
JOINING_SHARE = 0.6
ONE_FURTHER = 0.4  # The chance, each time, of passing one more load.
LATER_SHARE = 0.45
# Of the moves, in which the steps that follow a delayed one go back on their lists as far as it makes them wait.
# In the others they keep their places where they can, which costs fewer edits.
MAKING_WAY_SHARE = 0.6


@inlined
def _option_on(problem: Problem, operation: int, machine: int) -> int:
    row = problem.operations[operation]
    for option in range(row.first_option, row.end_of_options):
        if problem.options[option].machine == machine:
            return option
    return NONE


@inlined
def _neighbour(problem: Problem, graph: Graph, node: int, is_later: bool) -> int:
    """Returns the leader of the next load in that direction, or the machine's node."""
    if is_later:
        last = last_in_load(problem, graph, node) if node < problem.size else node
        return int(graph.places[last].machine_successor)
    return leader_of(problem, graph, graph.places[node].machine_predecessor)


@jitted
def _draw_target(problem: Problem, searcher: Searcher, operation: int, option: int, is_later: bool, joins: bool) -> int:
    """Returns the leader of a load near it on that option's machine, or NONE. To join it, it must be of its kind."""
    graph = searcher.graph
    node = problem.size + int(problem.options[option].machine)
    own = leader_of(problem, graph, operation)
    if graph.places[own].machine == problem.options[option].machine:
        node = own
    else:  # It goes by the last load that is on the other side of its own start.
        following = _neighbour(problem, graph, node, is_later)
        while following < problem.size and (graph.starts[following] < graph.starts[own]) == is_later:
            node = following
            following = _neighbour(problem, graph, node, is_later)
    target = NONE
    node = _neighbour(problem, graph, node, is_later)
    while node < problem.size:
        if not joins or problem.parts[graph.option[node]].kind == problem.parts[option].kind:
            target = node
            if uniform(searcher.generator) > ONE_FURTHER:
                break
        node = _neighbour(problem, graph, node, is_later)
    return target


@inlined
def _send(problem: Problem, trial: Graph, operation: int, option: int, turn: int) -> int:
    """Returns the first turn that what it waits for allows."""
    trial.option[operation] = option
    trial.turns[operation] = turn
    for predecessor in predecessors(problem, operation):
        turn = max(turn, trial.turns[predecessor] + 1)
    return turn


@inlined
def _send_load(problem: Problem, graph: Graph, trial: Graph, leader: int, machine: int, turn: int, room: int) -> int:
    """Sends the steps of a load that can go to that machine, as far as there is room. Returns as `_send` does."""
    allowed = turn
    step = leader
    while step != NONE:
        stays = graph.places[step].machine == machine
        option = opening(problem, graph.option[step]) if stays else _option_on(problem, step, machine)
        if option != NONE and problem.parts[option].bulk <= room:
            room -= problem.parts[option].bulk
            allowed = max(allowed, _send(problem, trial, step, option, turn))
        step = next_in_load(problem, graph, step)
    return allowed


@inlined
def _make_room(problem: Problem, searcher: Searcher, trial: Graph, operation: int, target: int, lacking: int) -> None:
    """Steps of the target load, from a random one on, take the operation's old place until they have freed enough."""
    graph = searcher.graph
    count = 1
    step = target
    first = target
    while next_in_load(problem, graph, step) != NONE:
        step = next_in_load(problem, graph, step)
        count += 1
        first = step if below(searcher.generator, count) == 0 else first
    old_turn = turn_at(problem, graph.option[operation], graph.starts[operation])
    step = first
    while lacking > 0:
        option = _option_on(problem, step, graph.places[operation].machine)
        if option == NONE:
            trial.turns[step] += 1
        else:
            _send(problem, trial, step, option, old_turn)
        lacking -= problem.parts[graph.option[step]].bulk
        step = target if next_in_load(problem, graph, step) == NONE else next_in_load(problem, graph, step)


@inlined
def _follow_the_jobs(problem: Problem, graph: Graph, trial: Graph, makes_way: bool) -> None:
    """Raises each turn to those of the steps that it waits for."""
    for operation in trial.order:
        for predecessor in predecessors(problem, operation):
            turn = trial.turns[predecessor]
            if makes_way and turn >= TURNS_A_TICK * (graph.starts[predecessor] + 1):
                turn += TURNS_A_TICK * (graph.ends[predecessor] - graph.starts[predecessor])
            trial.turns[operation] = max(trial.turns[operation], turn)


@jitted
def move_in_oven(problem: Problem, searcher: Searcher, trial: Graph, operation: int) -> None:
    """Leaves in `trial` the searcher's schedule after a random move of an operation that may use an oven."""
    graph = searcher.graph
    generator = searcher.generator
    copy_solution(solution_of(graph), solution_of(trial))
    for other in range(problem.size):
        trial.turns[other] = turn_at(problem, graph.option[other], graph.starts[other])
    option = opening(problem, graph.option[operation])
    if option_count(problem, operation) > 1 and uniform(generator) < REASSIGNING_SHARE:
        option = other_option(problem, searcher, operation, option)
    machine = int(problem.options[option].machine)
    is_later = uniform(generator) < LATER_SHARE
    joins = is_in_an_oven(problem, option) and uniform(generator) < JOINING_SHARE
    target = _draw_target(problem, searcher, operation, option, is_later, joins)
    joins &= target != NONE
    turn = trial.turns[operation if target == NONE else target] + (0 if joins else 1 if is_later else -1)
    room = problem.parts[option].capacity
    if joins:
        room = room_for(problem, graph, option, target) + problem.parts[option].bulk

    leader = leader_of(problem, graph, operation)
    if next_in_load(problem, graph, leader) != NONE and uniform(generator) < WHOLE_LOAD_SHARE:
        allowed = _send_load(problem, graph, trial, leader, machine, turn, room)
    else:
        if joins and room < problem.parts[option].bulk:
            _make_room(problem, searcher, trial, operation, target, problem.parts[option].bulk - room)
        allowed = _send(problem, trial, operation, option, turn)
    if allowed > turn:  # The whole load waits for its last part.
        for other in range(problem.size):
            if trial.turns[other] == turn and problem.options[trial.option[other]].machine == machine:
                trial.turns[other] = allowed
    _follow_the_jobs(problem, graph, trial, uniform(generator) < MAKING_WAY_SHARE)
    time_by_turns(problem, trial)
