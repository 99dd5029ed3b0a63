"""What is free of each resource over time, as steps that grow while work is placed."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.linked.tables import LinkedProblem
from solver.problem.tables import NONE

STRIDE = 16  # rows


@dataclass(frozen=True, eq=False)
class Levels(Struct):
    """A large crew has hundreds of steps under one operation. In plain columns, several are handled at once."""

    times: Array
    free: Array
    starts: Array  # for each resource, its first row,
    ends: Array  # the one past its last,
    last_seen: Array  # and the row of the last search, near which the next mostly lies
    first_times: Array  # before any open work is placed
    first_free: Array


def new_levels(problem: LinkedProblem) -> Levels:
    times, free = (problem.levels[name].copy() for name in ("time", "free"))
    ends, last_seen = np.zeros((2, len(problem.resources)), np.int64)
    return Levels(times.copy(), free.copy(), problem.resources["first_level"].copy(), ends, last_seen, times, free)


@inlined
def reset(problem: LinkedProblem, levels: Levels) -> None:
    for resource in range(len(problem.resources)):
        first = levels.starts[resource]
        levels.ends[resource], levels.last_seen[resource] = first + problem.resources[resource].levels, first
        copy(levels.first_times[first : levels.ends[resource]], levels.times[first:])
        copy(levels.first_free[first : levels.ends[resource]], levels.free[first:])


@inlined
def _row_at(levels: Levels, resource: int, time: int) -> int:
    row, times = int(levels.last_seen[resource]), levels.times
    while row - STRIDE > levels.starts[resource] and times[row - STRIDE] > time:
        row -= STRIDE
    while times[row] > time:
        row -= 1
    while row + STRIDE < levels.ends[resource] and times[row + STRIDE] <= time:
        row += STRIDE
    while times[row + 1] <= time:
        row += 1
    levels.last_seen[resource] = row
    return row


@inlined
def _least(free: Array) -> int:
    least = free[0]
    for row in range(1, STRIDE):
        least = min(least, free[row])
    return int(least)


@inlined
def shortage_until(levels: Levels, resource: int, amount: int, begin: int, end: int) -> int:
    """The end of the last time between these at which too little is free; NONE if there is none."""
    row = _row_at(levels, resource, end - 1)
    while row - STRIDE > levels.starts[resource] and levels.times[row - STRIDE + 1] > begin:
        if _least(levels.free[row - STRIDE + 1 :]) < amount:
            break
        row -= STRIDE
    while levels.free[row] >= amount:
        if levels.times[row] <= begin:
            return NONE
        row -= 1
    return int(levels.times[row + 1])


@inlined
def _split(levels: Levels, resource: int, row: int, time: int) -> int:
    """Returns the row that begins at `time`."""
    if levels.times[row] == time:
        return row
    copy(levels.times[row : levels.ends[resource]], levels.times[row + 1 :])
    copy(levels.free[row : levels.ends[resource]], levels.free[row + 1 :])
    levels.times[row + 1] = time
    levels.ends[resource] += 1
    return row + 1


@jitted
def take(levels: Levels, resource: int, amount: int, begin: int, end: int) -> None:
    first = _split(levels, resource, _row_at(levels, resource, begin), begin)
    free = levels.free[first : _split(levels, resource, _row_at(levels, resource, end), end)]
    for row in range(len(free)):
        free[row] -= amount
