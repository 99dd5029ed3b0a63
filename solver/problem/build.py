"""Packs jobs and machines into the tables that kernels read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.kernel.jit import Array
from solver.problem.changeovers import pack_attributes, pack_setups
from solver.problem.curves import pack_curves
from solver.problem.hours import Calendars
from solver.problem.longest_waits import pack_wait_limits
from solver.problem.materials import Lots, Materials
from solver.problem.model import Job, Links, Machine, Needs, Operation, Resource, Skill
from solver.problem.ovens import pack_parts
from solver.problem.precedence import Precedence
from solver.problem.resources import Bounds, latest_likely_end, pack_resources
from solver.problem.routings import has_a_choice, option_to_leave_out, pack_routings
from solver.problem.tables import (
    HAND_OVER,
    HEAD_OF_A_LIST,
    JOB,
    MACHINE,
    NEVER,
    NODE,
    NONE,
    OPERATION,
    OPTION,
    Problem,
    are_on_lists,
    is_plain,
)
from solver.problem.teams.staff import Staff

NO_LINKS = Links()


def build_problem(
    jobs: Sequence[Job],
    machines: Sequence[Machine],
    horizon: int = NEVER,
    tolerance: int | None = None,
    *,
    by_sequence: bool = False,
    resources: Sequence[Resource | Skill] = (),
    transport: Mapping[tuple[int, int], int] | None = None,
    materials: Sequence[Lots] = (),
    takes_facts: bool = False,
) -> Problem:
    """Returns the problem that `solve` takes.

    Working windows and resources must be complete up to `horizon`. `transport` maps (from, to) machines to a duration.
    A change of machine counts as a move. With `tolerance`, so does a larger shift in start. With `by_sequence`, moves
    are the edits to the machines' lists. `materials` has the lots of each, which with what the jobs make must cover all
    uses. One that `takes_facts` keeps every resource and material that is needed, as reported work may later take any
    amount of it, at any time.
    """
    if by_sequence and tolerance is not None:
        raise ValueError("tolerance: cannot be combined with by_sequence")
    precedence = Precedence(jobs)
    stores = Materials(materials, jobs, precedence, keeps_all=takes_facts)
    operations = precedence.operations
    if materials and not takes_facts:
        operations = list(map(stores.released, operations))
        stores.put_makers_first()
    if by_sequence:  # Work without a slot is on no list.
        operations = [one if one.home is None else replace(one, home=None) for one in operations]
    links = [operation.links or NO_LINKS for operation in operations]
    for number, one in enumerate(links):
        for job, position in one.after:
            precedence.add_link(number, job, position)

    all_machines = list(machines)  # It gains one for each step that is on no list.
    ways = [
        _options(operation, jobs[job].release, tolerance, all_machines, len(machines))
        for operation, job in zip(operations, precedence.job_of, strict=True)
    ]
    may_be_left_out = [
        number for number in range(precedence.given_size) if has_a_choice(jobs[precedence.job_of[number]])
    ]
    for number in may_be_left_out:
        ways[number].append(option_to_leave_out(operations[number], all_machines))
    last_families = [machine.last_family or 0 for machine in machines]
    families = 1 + max([operation.family for operation in operations] + last_families, default=0)
    table = _operation_table(precedence, ways, all_machines, families)
    table["end_of_options"][may_be_left_out] -= 1
    table["left_out"][may_be_left_out] = table["end_of_options"][may_be_left_out]
    options = np.array([row for rows in ways for row in rows], OPTION)
    owners = np.repeat(np.arange(len(ways)), [len(rows) for rows in ways])
    scheduled = sum(operation.current is not None for operation in operations)
    if scheduled:
        _number_the_lists(options, table[owners])
    earliest_ends = _allow_for_fixed_work(options, table, links)

    numbers_of_kinds: dict[Needs, int] = {}  # Most operations need the same as many others.
    kind_of = np.array(
        [numbers_of_kinds.setdefault(tuple(one.needs), len(numbers_of_kinds)) for one in links], np.int64
    )
    kinds = list(numbers_of_kinds)
    staff = Staff(resources, kinds, horizon)
    kinds_for_hours = [staff.with_crews(needs) for needs in kinds]
    calendars = Calendars(staff.resources, horizon)
    setup_tables, setups = pack_setups(all_machines, families)
    rule_sets, attributes = pack_attributes(operations, all_machines)
    machine_table = _machine_table(all_machines, calendars, setup_tables, rule_sets)
    calendars.give_to(options, machine_table["calendar"], kinds_for_hours, kind_of[owners])
    windows, window_index = calendars.tables()
    if scheduled:
        _mark_near_work(table, options, machine_table)
    bounds = None
    if not takes_facts:
        bounds = Bounds(options, kind_of[owners], machine_table, latest_likely_end(table, options, machine_table))
    packed = pack_resources(staff, kinds, kind_of, bounds, horizon=horizon, windows=len(windows))
    table["end_of_needs"][: len(links)] = packed.need_counts.cumsum()
    table["first_need"][: len(links)] = packed.need_counts.cumsum() - packed.need_counts

    hand_overs = np.array([(one.wait, one.pass_on) for one in links], HAND_OVER)
    parts = pack_parts(operations, links, all_machines, options, owners)
    if len(parts):
        joining_options = np.bincount(owners[parts["joins"]], minlength=len(table))
        table["end_of_options"] -= joining_options
        table["may_use_an_oven"] = joining_options > 0
        hand_overs["pass_on"][joining_options[: len(links)] > 0] = 1  # No piece leaves an oven before the others.
    transport_table = _transport_table(transport or {}, len(machines))
    has_overlap = bool((hand_overs["pass_on"] < 1).any())
    working_order, bundles = precedence.in_bundles()
    wait_limits, limited = pack_wait_limits(precedence, links, working_order)
    has_waits = hand_overs["wait"].any() or len(limited)
    has_lags = bool(has_overlap or has_waits or len(transport_table) or earliest_ends.any())
    supply_order = precedence.in_supply_order(working_order)
    bills, uses, takers, stock = stores.tables()
    ties = np.array([operation.tie for operation in operations], np.int64)
    job_table = _job_table(jobs, precedence)
    knots = pack_curves(jobs, job_table)
    routings = pack_routings(jobs, precedence, working_order, job_table)
    problem = Problem(
        operations=table,
        options=options,
        jobs=job_table,
        machines=machine_table,
        links=_link_table(precedence),
        windows=windows,
        window_index=window_index,
        setups=setups,
        attributes=attributes,
        index_shift=calendars.index_shift,
        horizon=horizon if len(windows) or resources else NEVER,
        size=len(operations),
        given_size=precedence.given_size,
        tolerance=_or_never(tolerance),
        has_fixed_starts=any(operation.fixed_start for operation in operations),
        has_deadlines=any(job.deadline is not None for job in jobs),
        plain=False,
        scheduled=scheduled,
        by_sequence=by_sequence and scheduled > 0,
        working_order=working_order,
        supply_order=supply_order,
        order_of_ties=supply_order[np.argsort(ties[supply_order], kind="stable")],
        bundles=bundles,
        hand_overs=hand_overs,
        earliest_ends=earliest_ends if has_lags else earliest_ends[:0],
        own_setups=_own_setups(options, owners, links),
        transport=transport_table,
        needs=packed.needs,
        knots=knots,
        routings=routings,
        numbers=np.arange(len(operations), dtype=NODE),
        has_routings=len(routings) > 0,
        profile=packed.profile,
        profile_rows=packed.profile_rows,
        teams=staff.teams,
        bills=bills,
        uses=uses,
        takers=takers,
        stock=stock,
        has_materials=len(takers) > 0,
        parts=parts,
        ovens=np.flatnonzero([machine.batch_capacity is not None for machine in machines]),
        has_ovens=len(parts) > 0,
        wait_limits=wait_limits,
        limited=limited,
        has_lags=has_lags,
        has_longest_waits=len(limited) > 0,
        has_overlap=has_overlap,
        has_resources=len(packed.needs) > 0,
        has_notice=scheduled > 0 and any(machine.notice_until is not None for machine in machines),
    )
    return replace(problem, plain=is_plain(problem))


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time


def _options(
    operation: Operation, job_release: int, tolerance: int | None, machines: list[Machine], shop_size: int
) -> list[tuple[int, ...]]:
    """Returns the ways to run an operation, its current one first. A way that is on no list gets its own machine.

    Those in an oven come a second time, at the end, for joining a load.
    """
    current = operation.current
    release = max(operation.release, job_release, 0)
    durations = operation.durations
    if current and operation.fixed_start:
        durations = {current.machine: durations[current.machine]}
        release = current.start
    for_zero_length = len(machines)
    if 0 in durations.values():
        machines.append(Machine())
    home = current.machine if current else operation.home
    rows = []
    for machine, duration in durations.items():
        if duration and not 0 <= machine < shop_size:
            raise ValueError(f"durations: there is no machine {machine}")
        runs_on = machine if duration else for_zero_length
        if duration and machines[machine].outside:
            runs_on = len(machines)
            machines.append(Machine(machines[machine].ready, windows=machines[machine].windows))
        moved = home is not None and machine != home
        rows.append((runs_on, machine, moved, NONE, duration, release, NONE, NONE))
    rows.sort(key=lambda row: row[2])
    if current and tolerance is not None and current.start - tolerance > release:
        # Staying near the old start is a choice like that of a machine, so every operator can make it.
        rows.insert(0, (*rows[0][:5], current.start - tolerance, NONE, NONE))
    return [*rows, *(row for row in rows if machines[row[0]].batch_capacity is not None)]


def _number_the_lists(options: Array, owners: Array) -> None:
    """Gives each option its rank in the machine's current list."""
    listed = (owners["home"] != NONE) & (options["moved"] == 0) & are_on_lists(options)
    options["rank"][listed] = np.unique(owners["old_start"][listed], return_inverse=True)[1]


def _mark_near_work(table: Array, options: Array, machines: Array) -> None:
    scheduled = np.flatnonzero(table["home"] != NONE)
    homes = options[table["home"][scheduled]]
    starts = table["old_start"][scheduled]
    by_list = np.lexsort((starts, homes["machine"]))
    lists = homes["machine"][by_list].astype(np.int64)
    places = np.empty(len(scheduled), np.int64)
    opens_a_turn = (np.diff(starts[by_list], prepend=NONE) != 0) | (np.diff(lists, prepend=NONE) != 0)
    turns = opens_a_turn.cumsum()  # The steps of a load share one.
    places[by_list] = turns - turns[np.searchsorted(lists, lists)]
    is_at_the_head = (places < HEAD_OF_A_LIST) & are_on_lists(homes)
    table["was_near"][scheduled] |= is_at_the_head | (starts < machines["notice_until"][homes["shop_machine"]])


def _allow_for_fixed_work(options: Array, table: Array, links: Sequence[Links]) -> Array:
    """Delays the options that wait for work which is not open. Returns their earliest ends, where those bind."""
    earliest_ends = np.zeros(len(options), np.int64)
    for operation, one in enumerate(links):
        if one.earliest:
            own = slice(table[operation]["first_option"], table[operation]["end_of_options"])
            bounds = [one.earliest.get(machine, (0, 0)) for machine in options["shop_machine"][own].tolist()]
            starts, ends = np.array(bounds, np.int64).T
            options["not_before"][own] = np.maximum(options["not_before"][own], starts)
            earliest_ends[own] = np.where(ends > options["not_before"][own], ends, 0)
    return earliest_ends


def _own_setups(options: Array, owners: Array, links: Sequence[Links]) -> Array:
    """Returns that of each option, or no rows if none has any."""
    if not any(one.own_setups for one in links):
        return np.zeros(0, np.int64)
    pairs = zip(owners.tolist(), options["shop_machine"].tolist(), strict=True)
    setups = np.array([links[operation].own_setups.get(machine, 0) for operation, machine in pairs], np.int64)
    return np.asarray(np.minimum(setups, options["duration"]))


def _operation_table(
    precedence: Precedence, ways: list[list[tuple[int, ...]]], machines: list[Machine], families: int
) -> Array:
    """Its columns of needs, ovens and routings are still to be filled in."""
    nothing = len(ways) + len(machines)
    rows: list[tuple[Any, ...]] = []
    link = option = 0
    for number, (operation, job) in enumerate(zip(precedence.operations, precedence.job_of, strict=True)):
        before = precedence.before[number]
        later = precedence.later[number]
        predecessor = precedence.in_own_job(number, before)
        successor = precedence.in_own_job(number, later)
        end_of_job = nothing + 1 + job
        neighbours = nothing if predecessor is None else predecessor, end_of_job if successor is None else successor
        link_range = link, link + len(before), link + len(before) + len(later)
        option_range = option, option + len(ways[number])
        home, old_start = (option, operation.current.start) if operation.current else (NONE, 0)
        traits = operation.family, operation.pausable, operation.fixed_start, operation.was_near, False, old_start
        rows.append((job, *neighbours, *link_range, *option_range, 0, 0, NONE, home, *traits))
        link = link_range[-1]
        option = option_range[-1]
    last_families = [families if machine.last_family is None else machine.last_family for machine in machines]
    for family in [*last_families, *[0] * (1 + len(precedence.lasts))]:
        rows.append((0, nothing, nothing, 0, 0, 0, 0, 0, 0, 0, NONE, NONE, family, True, False, False, False, 0))
    return np.array(rows, OPERATION)


def _link_table(precedence: Precedence) -> Array:
    pairs = zip(precedence.before, precedence.later, strict=True)
    return np.array([other for before, later in pairs for other in before + later], NODE)


def _job_table(jobs: Sequence[Job], precedence: Precedence) -> Array:
    rows = []
    for job, first, last in zip(jobs, precedence.firsts, precedence.lasts, strict=False):
        is_new = all(operation.current is None and operation.home is None for operation in job.operations)
        terms = job.release, job.busy_until, _or_never(job.due), job.weight
        rows.append((first, last, *terms, is_new, 0, 0, 0, _or_never(job.deadline), 0, 0, first))
    return np.array(rows, JOB)


def _machine_table(
    machines: list[Machine], calendars: Calendars, setup_tables: list[int], rule_sets: list[tuple[int, int]]
) -> Array:
    rows = []
    for machine, setup_table, own_rule_sets in zip(machines, setup_tables, rule_sets, strict=True):
        changeovers = bool(machine.setups or machine.attribute_setups), setup_table, *own_rule_sets
        calendar = calendars.number(machine.windows)
        rows.append((machine.ready, machine.workload, calendar, *changeovers, _or_never(machine.notice_until)))
    return np.array(rows, MACHINE)


def _transport_table(transport: Mapping[tuple[int, int], int], machines: int) -> Array:
    routes = {(source, target): time for (source, target), time in transport.items() if time and source != target}
    table = np.zeros((machines, machines) if routes else (0, 0), np.int32)
    for route, duration in routes.items():
        table[route] = duration
    return table
