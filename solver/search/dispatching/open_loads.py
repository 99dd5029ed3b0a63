"""The loads that still have room, in a schedule being filled. A step joins one only if its times can stay."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.problem.tables import NONE, Problem, record

MOST_LOADS = 32  # In one oven. Beyond that the first to start is forgotten.
LOAD = record(start=np.int64, end=np.int64, duration=np.int64, room=np.int64, kind=np.int64)
SHELF = record(first=np.int64, count=np.int64)


@dataclass(frozen=True, eq=False)
class OpenLoads(Struct):
    shelves: Array  # By machine. An oven's loads are rows[first:first + count], in no order.
    rows: Array


def new_open_loads(problem: Problem) -> OpenLoads:
    shelves = np.zeros(len(problem.machines) if problem.has_ovens else 0, SHELF)
    ovens = problem.ovens if problem.has_ovens else problem.ovens[:0]
    shelves["first"][ovens] = MOST_LOADS * np.arange(len(ovens))
    return OpenLoads(shelves, np.zeros(MOST_LOADS * len(ovens), LOAD))


@inlined
def copy_open_loads(source: OpenLoads, target: OpenLoads) -> None:
    copy(source.shelves, target.shelves)
    copy(source.rows, target.rows)


@inlined
def empty_ovens(loads: OpenLoads) -> None:
    for shelf in loads.shelves:
        shelf.count = 0


@jitted
def open_load(problem: Problem, loads: OpenLoads, option: int, start: int, end: int) -> None:
    way = problem.options[option]
    part = problem.parts[option]
    shelf = loads.shelves[way.machine]
    row = shelf.first + shelf.count
    if shelf.count < MOST_LOADS:
        shelf.count += 1
    else:
        row = shelf.first
        for other in range(shelf.first, shelf.first + shelf.count):
            row = other if loads.rows[other].start < loads.rows[row].start else row
    load = loads.rows[row]
    load.start = start
    load.end = end
    load.duration = way.duration
    load.room = part.capacity - part.bulk
    load.kind = part.kind


@jitted
def first_open_load(problem: Problem, loads: OpenLoads, option: int, ready: int) -> int:
    """Returns the row of the first that an operation can join with that option, or NONE."""
    way = problem.options[option]
    part = problem.parts[option]
    shelf = loads.shelves[way.machine]
    found = NONE
    for row in range(shelf.first, shelf.first + shelf.count):
        load = loads.rows[row]
        fits = load.kind == part.kind and load.room >= part.bulk and load.duration >= way.duration
        if fits and load.start >= max(ready, way.not_before) and (found == NONE or load.end < loads.rows[found].end):
            found = row
    return found
