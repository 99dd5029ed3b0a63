"""Who stands between an operation and its materials."""

from solver.kernel.chance import below
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, predecessors, uses_of
from solver.schedule.graph import Graph


@inlined
def waits_for_a_material(problem: Problem, graph: Graph, operation: int) -> bool:
    """Returns whether its materials come after the work that it follows has ended."""
    parts_there = 0
    for predecessor in predecessors(problem, operation):
        parts_there = max(parts_there, graph.ends[predecessor])
    return bool(graph.stocked[operation] > parts_there)


@inlined
def _uses(problem: Problem, operation: int, material: int) -> bool:
    found = False
    for use in uses_of(problem, operation):
        found |= use.material == material
    return found


@jitted
def rival_for_materials(problem: Problem, graph: Graph, job: int, since: int, generator: Array) -> int:
    """Returns a random operation that takes sooner what the job has to wait for from `since` on, or NONE."""
    waiting = NONE
    seen = 0
    for operation in problem.takers:
        if (
            problem.operations[operation].job == job
            and graph.starts[operation] >= since
            and graph.stocked[operation] > 0
        ):
            seen += 1
            waiting = int(operation) if below(generator, seen) == 0 else waiting
    if waiting == NONE:
        return NONE
    uses = uses_of(problem, waiting)
    material = uses[below(generator, len(uses))].material
    rival = NONE
    seen = 0
    for other in problem.takers:
        is_sooner = graph.starts[other] < graph.stocked[waiting] and problem.operations[other].job != job
        if is_sooner and _uses(problem, other, material):
            seen += 1
            rival = int(other) if below(generator, seen) == 0 else rival
    return rival


@jitted
def maker_awaited_by(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns the last operation of the job whose end has brought its materials, or NONE."""
    for maker in problem.stock.makers:
        last = int(problem.jobs[maker.job].last)
        if graph.ends[last] == graph.stocked[operation] and _uses(problem, operation, maker.material):
            return last
    return NONE
