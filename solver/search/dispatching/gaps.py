"""A schedule being filled, held as each machine's free stretches and what is free of resources and materials.

Times here are on the machine's working clock, on which closed hours do not exist. Stretches too short for any work
are forgotten, so placing an operation costs the same however long the machine's list has grown.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.problem.tables import (
    NEVER,
    NODE,
    NONE,
    Problem,
    Profile,
    Stock,
    has_needs,
    is_in_an_oven,
    no_operation,
    profile_to_fill,
    record,
    stock_to_fill,
)
from solver.schedule.placement.calendars import to_working_clock, unbroken_start
from solver.schedule.placement.machines import setup_time, span_after_setup
from solver.schedule.placement.materials import restock
from solver.schedule.placement.resources import TAKE, Span, change_use
from solver.schedule.profile import copy_profile
from solver.schedule.stock import copy_stock
from solver.search.dispatching.open_loads import (
    OpenLoads,
    copy_open_loads,
    empty_ovens,
    first_open_load,
    new_open_loads,
    open_load,
)

MOST_GAPS = 24  # on one machine; beyond that the shortest is forgotten
GAP = record(opens=np.int64, closes=np.int64, previous=NODE, following=NODE, window=np.int64)
GAP_LIST = record(first=np.int64, count=np.int64, shortest_work=np.int64)


@dataclass(frozen=True, eq=False)
class Gaps(Struct):
    gap_lists: Array  # a machine's gaps are rows[first:first + count], in order; the last has no end
    rows: Array
    with_work: Array  # The machines on which any work takes time. The gaps of the others never change.
    profile: Profile
    materials: Stock
    loads: OpenLoads


class Fit(NamedTuple):
    row: int  # of the gap
    start: int
    end: int


def new_gaps(problem: Problem) -> Gaps:
    machines, gap_lists = problem.options["machine"], np.zeros(len(problem.machines), GAP_LIST)
    capacity = np.minimum(np.bincount(machines, minlength=len(gap_lists)), MOST_GAPS) + 1
    gap_lists["first"], gap_lists["shortest_work"] = capacity.cumsum() - capacity, NEVER
    np.minimum.at(gap_lists["shortest_work"], machines, problem.options["duration"])
    return Gaps(
        gap_lists,
        np.zeros(capacity.sum(), GAP),
        np.unique(machines[problem.options["duration"] > 0]),
        profile_to_fill(problem),
        stock_to_fill(problem),
        new_open_loads(problem),
    )


@jitted
def copy_gaps(problem: Problem, source: Gaps, target: Gaps) -> None:
    if problem.has_resources:
        copy_profile(source.profile, target.profile)
    if problem.has_materials:
        copy_stock(source.materials, target.materials)
    if problem.has_ovens:
        copy_open_loads(source.loads, target.loads)
    for machine in source.with_work:
        first, count = source.gap_lists[machine].first, source.gap_lists[machine].count
        target.gap_lists[machine].count = count
        copy(source.rows[first : first + count], target.rows[first:])


@jitted
def open_machines(problem: Problem, gaps: Gaps) -> None:
    """Everything is free but the slots of fixed starts."""
    for machine in gaps.with_work:
        gap_list, row = gaps.gap_lists[machine], problem.machines[machine]
        gap_list.count, gap = 1, gaps.rows[gap_list.first]
        gap.opens, gap.window = to_working_clock(problem, row.calendar, row.ready)
        gap.closes, gap.previous, gap.following = NEVER, problem.size + machine, no_operation(problem)
    if problem.has_resources:
        copy_profile(problem.profile, gaps.profile)
    restock(problem, gaps.materials)
    empty_ovens(gaps.loads)
    for operation in range(problem.size if problem.has_fixed_starts else 0):
        option = problem.operations[operation].first_option
        if problem.operations[operation].fixed_start and problem.options[option].duration:
            _reserve(problem, gaps, operation, option)


@inlined
def _reserve(problem: Problem, gaps: Gaps, operation: int, option: int) -> None:
    way = problem.options[option]
    if is_in_an_oven(problem, option):
        row = first_open_load(problem, gaps.loads, option, 0)
        if row != NONE and gaps.loads.rows[row].start == way.not_before:  # Another step of its load is fixed too.
            gaps.loads.rows[row].room -= problem.parts[option].bulk
            return
        start, end = span_after_setup(problem, operation, option, 0, 0, 0)
        open_load(problem, gaps.loads, option, start, end)
    ready, window = to_working_clock(problem, problem.machines[way.machine].calendar, way.not_before)
    fit = first_fit(problem, gaps, operation, option, ready, window, gaps.gap_lists[way.machine].first)
    occupy(problem, gaps, operation, option, fit, window)
    if has_needs(problem, operation):
        start, end = span_after_setup(problem, operation, option, 0, 0, 0)
        change_use(problem, gaps.profile, operation, option, Span(start, start, end), TAKE)


@inlined
def first_fit(problem: Problem, gaps: Gaps, operation: int, option: int, ready: int, window: int, row: int) -> Fit:
    """Returns the first room on its machine, in the gap with that `row` or a later one."""
    machine = problem.options[option].machine
    duration = problem.options[option].duration
    while True:
        gap = gaps.rows[row]
        start = max(ready, gap.opens)
        if start + duration <= gap.closes:
            if problem.plain:
                return Fit(row, start, start + duration)
            start = max(ready, gap.opens + setup_time(problem, machine, gap.previous, operation))
            if not problem.operations[operation].pausable and problem.machines[machine].calendar != NONE:
                start = unbroken_start(problem, start, duration, max(window, gap.window))
            if start + duration + setup_time(problem, machine, operation, gap.following) <= gap.closes:
                return Fit(row, start, start + duration)
        row += 1


@inlined
def _forget(gaps: Gaps, machine: int, row: int) -> None:
    gap_list = gaps.gap_lists[machine]
    copy(gaps.rows[row + 1 : gap_list.first + gap_list.count], gaps.rows[row:])
    gap_list.count -= 1


@inlined
def _forget_shortest(gaps: Gaps, machine: int) -> None:
    gap_list, shortest, least = gaps.gap_lists[machine], 0, NEVER
    for row in range(gap_list.first, gap_list.first + gap_list.count - 1):
        length = gaps.rows[row].closes - gaps.rows[row].opens
        if length < least:
            shortest, least = row, length
    _forget(gaps, machine, shortest)


@inlined
def occupy(problem: Problem, gaps: Gaps, operation: int, option: int, fit: Fit, window: int) -> None:
    """`window` is one that the operation reaches."""
    way, row = problem.options[option], fit.row
    gap_list, end = gaps.gap_lists[way.machine], fit.end
    leaves_front = fit.start - gaps.rows[row].opens >= gap_list.shortest_work
    leaves_back = gaps.rows[row].closes - end >= gap_list.shortest_work
    if leaves_front and leaves_back:
        copy(gaps.rows[row : gap_list.first + gap_list.count], gaps.rows[row + 1 :])
        gap_list.count += 1
    if leaves_front:
        gaps.rows[row].closes, gaps.rows[row].following = fit.start, operation
        row += 1
    if leaves_back:
        gaps.rows[row].opens, gaps.rows[row].previous, gaps.rows[row].window = end, operation, window
    elif not leaves_front:
        _forget(gaps, way.machine, row)
    if gap_list.count > MOST_GAPS:
        _forget_shortest(gaps, way.machine)
