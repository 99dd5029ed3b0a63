"""What is free of each resource over time, as steps that grow while work is placed."""

from dataclasses import dataclass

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
    first_ends: Array  # before any open work is placed
    first_times: Array
    first_free: Array


def new_levels(problem: LinkedProblem) -> Levels:
    times, free = (problem.levels[name].copy() for name in ("time", "free"))
    starts = problem.resources["first_level"].copy()
    ends = starts + problem.resources["levels"]
    return Levels(times.copy(), free.copy(), starts, ends.copy(), starts.copy(), ends, times, free)


@inlined
def _copy_rows(starts: Array, ends: Array, source: Array, target: Array) -> None:
    for resource in range(len(starts)):
        copy(source[starts[resource] : ends[resource]], target[starts[resource] :])


@inlined
def save(levels: Levels, ends: Array, times: Array, free: Array) -> None:
    copy(levels.ends, ends)
    _copy_rows(levels.starts, ends, levels.times, times)
    _copy_rows(levels.starts, ends, levels.free, free)


@jitted
def restore(levels: Levels, ends: Array, times: Array, free: Array) -> None:
    copy(ends, levels.ends)
    copy(levels.starts, levels.last_seen)
    _copy_rows(levels.starts, ends, times, levels.times)
    _copy_rows(levels.starts, ends, free, levels.free)


@inlined
def reset(levels: Levels) -> None:
    restore(levels, levels.first_ends, levels.first_times, levels.first_free)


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
