"""The record arrays that kernels read.

Operations are nodes 0..n-1 of a graph. Node n + m stands for the beginning and the end of machine m's
sequence, and one last node for "no operation", so that passes over the graph need no special cases.
"""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, inlined, view
from solver.kernel.structs import Struct

NEVER = 1 << 60
NONE = -1

# Node numbers are unsigned, which spares every look-up Numba's test for a negative index.
NODE = np.uint32


def record(**fields: type) -> np.dtype[np.void]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


OPERATION = record(
    job=NODE,
    job_predecessor=NODE,
    job_successor=NODE,
    first_predecessor=np.int32,  # links[first_predecessor:first_successor] are all predecessors,
    first_successor=np.int32,  # and links[first_successor:end_of_links] all successors
    end_of_links=np.int32,
    first_option=np.int32,
    end_of_options=np.int32,
    home=np.int32,  # the option of the current schedule, NONE for new work
    family=np.int32,
    pausable=np.bool_,
    fixed_start=np.bool_,
    old_start=np.int64,
)
OPTION = record(
    machine=NODE,
    shop_machine=np.int32,
    moved=np.int32,
    rank=np.int32,  # its place in this machine's current list, NONE if it is not on that list
    duration=np.int64,
    not_before=np.int64,
)
JOB = record(
    first=np.int32, last=np.int32, release=np.int64, busy_until=np.int64, due=np.int64, weight=np.int64, is_new=np.int64
)
MACHINE = record(ready=np.int64, workload=np.int64, calendar=np.int32, setup_table=np.int32)
WINDOW = record(opens=np.int64, closes=np.int64, worked=np.int64)  # worked: the calendar's open time up to its close


@dataclass(frozen=True, eq=False)
class Problem(Struct):
    operations: Array  # one row a node; a machine's node carries the family that it last ran
    options: Array
    jobs: Array
    machines: Array
    links: Array
    windows: Array
    window_index: Array  # [calendar, time >> index_shift]: the first window that may still be open
    setups: Array  # [setup_table, from family, to family]
    index_shift: int
    horizon: int  # windows are known up to here
    size: int
    given_size: int  # without the zero-length steps added to give each job a single end
    tolerance: int  # a start shifted by more counts as moved; NEVER when only machines count
    has_fixed_starts: bool
    plain: bool  # chains of operations on machines that are always open and never change over
    scheduled: int = 0  # how many operations have a current slot
    by_sequence: bool = False  # a change of place in a machine's list counts as moved too


@inlined
def no_operation(problem: Problem) -> int:
    return len(problem.operations) - 1


@inlined
def option_count(problem: Problem, operation: int) -> int:
    row = problem.operations[operation]
    return int(row.end_of_options - row.first_option)


@view
def predecessors(problem: Problem, operation: int) -> Array:
    row = problem.operations[operation]
    return problem.links[row.first_predecessor : row.first_successor]


@view
def successors(problem: Problem, operation: int) -> Array:
    row = problem.operations[operation]
    return problem.links[row.first_successor : row.end_of_links]


def least_of_options(problem: Problem, values: Array) -> Array:
    """Returns for each operation the least of a value that is given for every option."""
    return np.asarray(np.minimum.reduceat(values, problem.operations["first_option"][: problem.size]))


def typical_duration(problem: Problem) -> float:
    """Returns the mean of the operations' shortest durations. Heats and prices are multiples of it."""
    shortest = least_of_options(problem, problem.options["duration"])
    return max(1.0, float(shortest.mean())) if problem.size else 1.0
