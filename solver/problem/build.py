"""Packs jobs and machines into the tables that kernels read."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Job, Machine, Operation
from solver.problem.tables import JOB, MACHINE, NEVER, NODE, NONE, OPERATION, OPTION, WINDOW, Problem

INDEX_BUCKETS = 1024


def build_problem(
    jobs: Sequence[Job],
    machines: Sequence[Machine],
    horizon: int = NEVER,
    tolerance: int | None = None,
    *,
    by_sequence: bool = False,
) -> Problem:
    """Working windows must be complete up to `horizon`.

    A change of machine counts as a move. With `tolerance`, so does a larger shift in start; with `by_sequence`, moves
    are the edits to the machines' lists.
    """
    if by_sequence and tolerance is not None:
        raise ValueError("tolerance: cannot be combined with by_sequence")
    operations, job_of, before, job_rows = _flatten(jobs)
    if by_sequence:  # work without a slot is on no list
        operations = [one if one.home is None else replace(one, home=None) for one in operations]
    given_size = sum(len(job.operations) for job in jobs)
    all_machines = list(machines)
    choices = [
        _options(operation, jobs[job].release, tolerance, all_machines, len(machines))
        for operation, job in zip(operations, job_of, strict=True)
    ]
    families = 1 + max(
        [operation.family for operation in operations] + [machine.last_family or 0 for machine in machines], default=0
    )
    last_families = [families if machine.last_family is None else machine.last_family for machine in all_machines]
    table, links = _operation_table(operations, job_of, before, choices, last_families)
    shift = (horizon // INDEX_BUCKETS).bit_length()
    calendar_of, windows, window_index = calendar_tables([machine.windows for machine in all_machines], horizon, shift)
    table_of, setups = _setups(all_machines, families)
    machine_rows = [
        (machine.ready, machine.workload, calendar, setup_table)
        for machine, calendar, setup_table in zip(all_machines, calendar_of, table_of, strict=True)
    ]
    chains = all(len(earlier) <= 1 for earlier in before) and len(operations) == given_size
    scheduled = sum(operation.current is not None for operation in operations)
    return Problem(
        operations=table,
        options=_ranked(np.array([row for rows in choices for row in rows], OPTION), table),
        jobs=np.array(job_rows, JOB),
        machines=np.array(machine_rows, MACHINE),
        links=links,
        windows=windows,
        window_index=window_index,
        setups=setups,
        index_shift=shift,
        horizon=horizon if len(windows) else NEVER,
        size=len(operations),
        given_size=given_size,
        tolerance=NEVER if tolerance is None else tolerance,
        scheduled=scheduled,
        by_sequence=by_sequence and scheduled > 0,
        has_fixed_starts=any(operation.fixed_start for operation in operations),
        plain=chains and not len(windows) and not len(setups),
    )


def _flatten(jobs: Sequence[Job]) -> tuple[list[Operation], list[int], list[list[int]], list[tuple[int, ...]]]:
    """Numbers the operations. A job with several ends gets a zero-length step that joins them."""
    operations = [operation for job in jobs for operation in job.operations]
    job_of = [number for number, job in enumerate(jobs) for _ in job.operations]
    before: list[list[int]] = []
    joins: list[list[int]] = []
    rows: list[tuple[int, ...]] = []
    for number, job in enumerate(jobs):
        first = len(before)
        for position, operation in enumerate(job.operations):
            after = range(position)[-1:] if operation.after is None else operation.after
            before.append(sorted({first + earlier for earlier in after}))
        ends = sorted(set(range(first, len(before))).difference(*before[first:]))
        last = ends[0]
        if len(ends) > 1:
            last = len(operations)
            operations.append(Operation({NONE: 0}))
            job_of.append(number)
            joins.append(ends)
        is_new = all(operation.current is None and operation.home is None for operation in job.operations)
        due = NEVER if job.due is None else job.due
        rows.append((first, last, job.release, job.busy_until, due, job.weight, is_new))
    return operations, job_of, before + joins, rows


def _options(
    operation: Operation, job_release: int, tolerance: int | None, machines: list[Machine], shop_size: int
) -> list[tuple[int, ...]]:
    """The ways to run an operation, its current one first. Zero-length ways get a machine of their own."""
    current, release = operation.current, max(operation.release, job_release, 0)
    if current and operation.fixed_start:
        operation = replace(operation, durations={current.machine: operation.durations[current.machine]})
        release = current.start
    if 0 in operation.durations.values():
        machines.append(Machine())
    home = current.machine if current else operation.home
    rows = []
    for machine, duration in operation.durations.items():
        if duration and not 0 <= machine < shop_size:
            raise ValueError(f"durations: there is no machine {machine}")
        moved = home is not None and machine != home
        rows.append((machine if duration else len(machines) - 1, machine, moved, NONE, duration, release))
    rows.sort(key=lambda row: row[2])
    if current and tolerance is not None and current.start - tolerance > release:
        # Staying near the old start is a choice like that of a machine, so every operator can make it.
        rows.insert(0, (*rows[0][:5], current.start - tolerance))
    return list(rows)


def _ranked(options: Array, operations: Array) -> Array:
    """Numbers the machines' current lists. Zero-length steps are on none."""
    owners = np.repeat(operations, operations["end_of_options"] - operations["first_option"])
    listed = (owners["home"] != NONE) & (options["moved"] == 0) & (options["duration"] > 0)
    options["rank"][listed] = np.unique(owners["old_start"][listed], return_inverse=True)[1]
    return options


def successors_of(before: Sequence[Sequence[int]]) -> list[list[int]]:
    later: list[list[int]] = [[] for _ in before]
    for number, earlier in enumerate(before):
        for other in earlier:
            later[other].append(number)
    return later


def _operation_table(
    operations: list[Operation],
    job_of: list[int],
    before: list[list[int]],
    choices: list[list[tuple[int, ...]]],
    last_families: list[int],
) -> tuple[Array, Array]:
    nothing = len(operations) + len(last_families)
    later = successors_of(before)
    rows: list[tuple[Any, ...]] = []
    links: list[int] = []
    option = 0
    for operation, job, earlier, following, ways in zip(operations, job_of, before, later, choices, strict=True):
        neighbours = (earlier[0] if earlier else nothing, following[0] if following else nothing)
        link_range = (len(links), len(links) + len(earlier), len(links) + len(earlier) + len(following))
        home, old_start = (option, operation.current.start) if operation.current else (NONE, 0)
        traits = (operation.family, operation.pausable, operation.fixed_start, old_start)
        rows.append((job, *neighbours, *link_range, option, option + len(ways), home, *traits))
        links += earlier + following
        option += len(ways)
    rows += [(0, nothing, nothing, 0, 0, 0, 0, 0, NONE, family, True, False, 0) for family in [*last_families, 0]]
    return np.array(rows, OPERATION), np.array(links, NODE)


def calendar_tables(
    hours: Sequence[Sequence[tuple[int, int]] | None], horizon: int, shift: int
) -> tuple[list[int], Array, Array]:
    """Each calendar ends in endless overtime past the horizon: timing always ends, and scoring rejects its use."""
    numbers: dict[tuple[tuple[int, int], ...], int] = {}
    calendar_of = [NONE if windows is None else numbers.setdefault(tuple(windows), len(numbers)) for windows in hours]
    if numbers and horizon == NEVER:
        raise ValueError("horizon: needed when a machine has windows")
    rows: list[tuple[int, int, int]] = []
    index = np.zeros((len(numbers), INDEX_BUCKETS), np.int32)
    for windows, number in numbers.items():
        known = [(opens, min(closes, horizon)) for opens, closes in windows if opens < horizon]
        closing = [closes for _, closes in known]
        index[number] = len(rows) + np.searchsorted(closing, np.arange(INDEX_BUCKETS) << shift)
        known.append((horizon + 1, NEVER))
        worked = accumulate(closes - opens for opens, closes in known)
        rows += [(*window, total) for window, total in zip(known, worked, strict=True)]
    return calendar_of, np.array(rows, WINDOW), index


def _setups(machines: list[Machine], families: int) -> tuple[list[int], Array]:
    """One more row than there are families: that of a machine that has run nothing yet."""
    numbers: dict[frozenset[tuple[tuple[int, int], int]], int] = {}
    table_of = [
        numbers.setdefault(frozenset(machine.setups.items()), len(numbers)) if machine.setups else NONE
        for machine in machines
    ]
    side = families + 1 if numbers else 0
    tables = np.zeros((len(numbers), side, side), np.int32)
    for setups, number in numbers.items():
        for (source, target), duration in setups:
            if source < families and target < families:
                tables[number, source, target] = duration
    return table_of, tables
