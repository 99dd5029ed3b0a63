"""What goes into an oven on the floor: the load that was planned, and any waiting step that is in no plan and fits."""

from solver.futures.state import Stage
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.loads import join_load
from solver.schedule.placement.ovens import room_for


@inlined
def _option_that_fits(problem: Problem, stage: Stage, operation: int, leader: int) -> int:
    row = problem.operations[operation]
    for option in range(row.first_option, row.end_of_options):
        if room_for(problem, stage.graph, option, leader) >= 0:
            return option
    return NONE


@jitted
def fill_oven(problem: Problem, stage: Stage, leader: int) -> None:
    """The leader must be on the oven's list. The others are put behind it, and are still to be timed."""
    graph = stage.graph
    step = stage.roles[leader].next_in_load
    while step != NONE:
        join_load(problem, graph, step, stage.roles[step].option, leader)
        step = stage.roles[step].next_in_load
    pool = stage.pools[stage.pool_of[graph.places[leader].machine]]
    for row in range(pool.first + pool.count - 1, pool.first - 1, -1):
        waiting = int(stage.waiting[row])
        option = _option_that_fits(problem, stage, waiting, leader) if stage.roles[waiting].leader == NONE else NONE
        if option != NONE:
            join_load(problem, graph, waiting, option, leader)
            pool.count -= 1
            stage.waiting[row] = stage.waiting[pool.first + pool.count]
