"""Packs the needs, and what is free of each resource. One that can never run short is left out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Links, Need, Resource
from solver.problem.tables import BUCKETS, CHANGE, NEED, NEVER, NONE, POOL, Profile
from solver.problem.teams.staff import Staff

BUCKETS_A_NEED = 2  # Work fills a fraction of the horizon, so this leaves a few changes in each of its buckets.
CHANGES_A_NEED = 4  # Its setup and its run each begin and end.

Levels = list[tuple[int, int]]  # From each time on, the amount that is free.


class PackedResources(NamedTuple):
    needs: Array
    need_counts: list[int]  # By operation.
    profile: Profile


def pack_resources(
    staff: Staff,
    links: Sequence[Links],
    operations: Array,
    options: Array,
    machines: Array,
    *,
    horizon: int,
    windows: int,
) -> PackedResources:
    """`windows` is how many all calendars have. Work that pauses gives its people back at the end of each."""
    resources = staff.resources
    links = [staff.with_wholes(one) for one in links]
    levels = [_levels(resource, horizon) for resource in resources]
    demands = _demands(links, operations, options, len(machines))
    of_teams = [*staff.skills, *staff.wholes]  # Sharing a team out reads how much of each of them is in use.
    others = sorted(demands.keys() - set(of_teams))
    scarce = of_teams + [number for number in others if _can_run_short(levels[number], demands[number], machines)]
    teams = {whole: team for team, whole in enumerate(staff.wholes)}
    numbers = {resource: number for number, resource in enumerate(scarce)}
    kept = [[need for need in one.needs if need.resource in numbers] for one in links]
    rows = [
        _row(need, numbers[need.resource], resources[need.resource], teams.get(need.resource, NONE))
        for own in kept
        for need in own
    ]
    needs = np.array(rows, NEED)
    users = np.bincount(needs["resource"], minlength=len(scarce)).tolist()
    pausing = sum(not resources[resource].stays for resource in scarce)
    room = CHANGES_A_NEED * (len(needs) + 1) + 2 * windows * pausing
    span = min(horizon, _latest_likely_end(operations, options, machines))
    profile = _profile([levels[resource] for resource in scarce], users, span, room)
    return PackedResources(needs, [len(own) for own in kept], replace(profile, sharing=staff.new_sharing()))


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


def _demands(links: Sequence[Links], operations: Array, options: Array, machines: int) -> dict[int, Array]:
    """Returns for each resource the most that each machine may ever need of it."""
    users = defaultdict(list)
    for operation, one in enumerate(links):
        for resource_and_amount in _most_needed(one.needs).items():
            users[resource_and_amount].append(operation)
    demands: dict[int, Array] = defaultdict(lambda: np.zeros(machines, np.int64))
    for (resource, amount), numbers in users.items():
        ranges = operations[["first_option", "end_of_options"]][numbers].tolist()
        used = np.concatenate([options["machine"][first:end] for first, end in ranges])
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


def _latest_likely_end(operations: Array, options: Array, machines: Array) -> int:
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
