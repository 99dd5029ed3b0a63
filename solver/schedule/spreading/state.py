"""What a move has changed so far."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, inlined
from solver.kernel.structs import Struct
from solver.problem.tables import NEVER, NODE, Problem, order_serves, record
from solver.schedule.graph import Graph

OLD_TIMES = record(
    operation=NODE,
    option=NODE,
    start=np.int64,
    end=np.int64,
    setup_start=np.int64,
    wished_start=np.int64,
    has_waited=np.bool_,
)
EXTENT = record(
    first=np.int64,  # The move itself reordered the positions from `first` to `last`.
    last=np.int64,
    last_due=np.int64,  # No later position is due.
    released_until=np.int64,  # Up to this position, work that is still to be timed holds no resources.
    changed_until=np.int64,  # No resource is used otherwise after this time.
    noted=np.int64,  # How many rows the journal has.
)
AHEAD = record(first_use=np.int64, first_wish=np.int64)


@dataclass(frozen=True, eq=False)
class Spread(Struct):
    extent: Array  # One row.
    is_due: Array  # By position: what it waits for has changed, so it must be timed again.
    journal: Array
    old_order: Array
    old_stocked: Array
    marks: Array  # For dragging. They are all False between moves.
    is_released: Array  # By operation: it has given back its resources, and not taken them again.
    changed_until: Array  # By resource.
    ahead: Array  # By position: the first times at which any work from there on holds a resource, or wished to.


def new_spread(problem: Problem) -> Spread:
    ahead = np.zeros(problem.size + 1 if order_serves(problem) else 0, AHEAD)
    ahead[-1:] = NEVER, NEVER
    return Spread(
        extent=np.zeros(1, EXTENT),
        is_due=np.zeros(problem.size + 1, np.bool_),
        journal=np.zeros(problem.size + 1, OLD_TIMES),
        old_order=np.zeros(problem.size, NODE),
        old_stocked=np.zeros(problem.size if problem.has_materials else 0, np.int64),
        marks=np.zeros(len(problem.operations), np.bool_),
        is_released=np.zeros(problem.size, np.bool_),
        changed_until=np.zeros(len(problem.profile.buckets), np.int64),
        ahead=ahead,
    )


@inlined
def note_old_times(problem: Problem, graph: Graph, spread: Spread, operation: int) -> None:
    extent = spread.extent[0]
    row = spread.journal[extent.noted]
    extent.noted += 1
    row.operation = operation
    row.start = graph.starts[operation]
    row.end = graph.ends[operation]
    if problem.has_resources:
        held = graph.holds[operation]
        row.option = graph.option[operation]
        row.setup_start = held.setup_start
        row.wished_start = held.wished_start
        row.has_waited = held.has_waited


@inlined
def make_due(problem: Problem, graph: Graph, spread: Spread, node: int) -> None:
    if node < problem.size:
        position = graph.places[node].position
        spread.is_due[position] = True
        spread.extent[0].last_due = max(spread.extent[0].last_due, position)
