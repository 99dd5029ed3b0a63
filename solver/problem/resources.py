"""Packs the needs, and what is free of each resource. One that can never run short is left out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Need, Needs, Resource
from solver.problem.tables import BUCKETS, CHANGE, NEED, NEVER, NONE, POOL, Profile
from solver.problem.teams.staff import Staff

BUCKETS_A_NEED = 2  # Work fills a fraction of the horizon, so this leaves a few changes in each of its buckets.
CHANGES_A_NEED = 4  # Its setup and its run each begin and end.

NO_RESOURCES = Profile()

Levels = list[tuple[int, int]]  # From each time on, the amount that is free.


class PackedResources(NamedTuple):
    needs: Array
    need_counts: Array  # By operation.
    profile: Profile
    profile_rows: Array


class Bounds(NamedTuple):
    """What the operations could take at most, where nothing else will take anything."""

    options: Array
    kind_of_options: Array
    machines: Array
    latest_likely_end: int


def pack_resources(
    staff: Staff, kinds: Sequence[Needs], kind_of: Array, bounds: Bounds | None, *, horizon: int, windows: int
) -> PackedResources:
    """`kind_of` tells which of the `kinds` of needs each operation has. With no `bounds`, any resource may run short.

    `windows` is how many all calendars have. Work that pauses gives its people back at the end of each.
    """
    resources = staff.resources
    kinds = [staff.with_wholes(needs) for needs in kinds]
    of_teams = [*staff.skills, *staff.wholes]  # Sharing a team out reads how much of each of them is in use.
    others = sorted({need.resource for needs in kinds for need in needs}.difference(of_teams))
    levels = {number: _levels(resources[number], horizon) for number in (*of_teams, *others)}
    if bounds and others:
        demands = _demands(kinds, bounds)
        others = [number for number in others if _can_run_short(levels[number], demands[number], bounds.machines)]
    scarce = of_teams + others
    profile_rows = np.full(len(resources), NONE)
    profile_rows[scarce] = np.arange(len(scarce))

    teams = {whole: team for team, whole in enumerate(staff.wholes)}
    rows_of_kinds = [
        [
            _row(need, profile_rows[need.resource], resources[need.resource], teams.get(need.resource, NONE))
            for need in needs
            if profile_rows[need.resource] != NONE
        ]
        for needs in kinds
    ]
    needs, need_counts = _repeated(rows_of_kinds, kind_of)
    if not scarce:
        return PackedResources(needs, need_counts, NO_RESOURCES, profile_rows)

    users = np.bincount(needs["resource"], minlength=len(scarce)).tolist()
    pausing = sum(not resources[resource].stays for resource in scarce)
    room = CHANGES_A_NEED * (len(needs) + 1) + 2 * windows * pausing
    span = min(horizon, bounds.latest_likely_end) if bounds else horizon
    profile = _profile([levels[resource] for resource in scarce], users, span, room)
    return PackedResources(needs, need_counts, replace(profile, sharing=staff.new_sharing()), profile_rows)


def _repeated(rows_of_kinds: list[list[tuple[int, ...]]], kind_of: Array) -> tuple[Array, Array]:
    """Returns the rows of each operation's kind in turn, and how many each has."""
    rows = np.array([row for own in rows_of_kinds for row in own], NEED)
    counts_of_kinds = np.array([len(own) for own in rows_of_kinds], np.int64)
    counts = counts_of_kinds[kind_of]
    offsets = counts_of_kinds.cumsum()[kind_of] - counts.cumsum()
    return rows[np.arange(counts.sum()) + np.repeat(offsets, counts)], counts


def _row(need: Need, number: int, resource: Resource, team: int) -> tuple[int, ...]:
    machine = NONE if need.machine is None else need.machine
    return number, machine, need.during_setup, need.during_run, resource.stays, team, need.amount


def _levels(resource: Resource, horizon: int) -> Levels:
    """There is no limit on a resource while it is away, as nothing works with it then, nor past the horizon."""
    capacities = dict(resource.capacity)
    takings = dict(resource.taken)
    capacity = taken = 0
    levels = []
    for time in sorted(time for time in {*capacities, *takings} if time <= horizon):
        capacity = capacities.get(time, capacity)
        taken = takings.get(time, taken)
        levels.append((time, capacity - taken if capacity else NEVER))
    return [*levels, (horizon + 1, NEVER)]


def _demands(kinds: Sequence[Needs], bounds: Bounds) -> dict[int, Array]:
    """Returns for each resource the most that each machine may ever need of it."""
    users = defaultdict(list)
    for kind, needs in enumerate(kinds):
        for resource_and_amount in _most_needed(needs).items():
            users[resource_and_amount].append(kind)
    demands: dict[int, Array] = defaultdict(lambda: np.zeros(len(bounds.machines), np.int64))
    for (resource, amount), own_kinds in users.items():
        used = bounds.options["machine"][np.isin(bounds.kind_of_options, own_kinds)]
        demands[resource][used] = np.maximum(demands[resource][used], amount)
    return demands


def _most_needed(needs: Sequence[Need]) -> dict[int, int]:
    """Returns how much of each resource an operation may need, on whichever machine that is most."""
    amounts: dict[tuple[int, int | None], int] = defaultdict(int)
    for need in needs:
        amounts[need.resource, need.machine] += need.amount
    most: dict[int, int] = {}
    for (resource, machine), amount in amounts.items():
        everywhere = 0 if machine is None else amounts.get((resource, None), 0)
        most[resource] = max(most.get(resource, 0), amount + everywhere)
    return most


def _can_run_short(levels: Levels, demand: Array, machines: Array) -> bool:
    """Returns whether the machines could ever need more at once than is free. None needs any before it is ready."""
    by_readiness = np.argsort(machines["ready"])
    demand_of_first = np.concatenate([[0], np.cumsum(demand[by_readiness])])
    times, free = np.array(levels, np.int64).T
    ready_meanwhile = np.searchsorted(machines["ready"][by_readiness], times[1:])
    return bool((demand_of_first[ready_meanwhile] > free[:-1]).any())


def latest_likely_end(operations: Array, options: Array, machines: Array) -> int:
    """Returns a generous guess. It only keeps buckets from growing wide where the horizon is far beyond the work."""
    if not len(options):
        return 0
    last_start = max(operations["old_start"].max(), options["not_before"].max(), machines["ready"].max())
    return int(last_start + 4 * len(operations) * options["duration"].mean())


def _profile(levels: list[Levels], users: list[int], span: int, room: int) -> Profile:
    """`room` is for the changes that open work adds. Whatever lies past the `span` shares the last bucket."""
    buckets = np.zeros(len(levels), BUCKETS)
    counts = np.array([BUCKETS_A_NEED * count + len(own) for count, own in zip(users, levels, strict=True)], np.int64)
    buckets["last"] = counts.cumsum() - 1
    buckets["first"] = counts.cumsum() - counts
    buckets["shift"] = [(span // count).bit_length() for count in counts.tolist()]
    free = np.full(counts.sum(), NEVER, np.int64)
    dips = np.zeros(counts.sum(), np.int64)
    first_changes = np.full(counts.sum(), NONE, np.int32)
    changes = np.zeros(sum(map(len, levels)) + room, CHANGE)
    used = 0
    for own, (first, last, shift) in zip(levels, buckets.tolist(), strict=True):
        steps = [(time, level - before, level) for (_, before), (time, level) in pairwise([(0, NEVER), *own])]
        times, amounts, after = np.array(steps, np.int64).T
        bucket_of = np.minimum(first + (np.maximum(times, 0) >> shift), last)
        changes_before = np.searchsorted(bucket_of, np.arange(first, last + 1))
        free[first : last + 1] = np.concatenate([[NEVER], after])[changes_before]
        np.minimum.at(dips, bucket_of, after - free[bucket_of])
        rows = used + np.arange(len(times))
        is_first = np.diff(bucket_of, prepend=NONE) > 0
        is_last = np.diff(bucket_of, append=last + 1) > 0
        first_changes[bucket_of[is_first]] = rows[is_first]
        changes["time"][rows] = times
        changes["amount"][rows] = amounts
        changes["next"][rows] = np.where(is_last, NONE, rows + 1)
        used += len(times)
    return Profile(buckets, free, dips, first_changes, changes, np.array([(NONE, used)], POOL))
