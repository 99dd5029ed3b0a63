"""Takes resources and gives them back, and tells when there is too little of one. `tables.Profile` has the layout."""

from solver.kernel.arrays import copy
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Profile


@jitted
def copy_profile(source: Profile, target: Profile) -> None:
    copy(source.free, target.free)
    copy(source.dips, target.dips)
    copy(source.first_changes, target.first_changes)
    copy(source.changes[: source.pool[0].ever_used], target.changes)
    copy(source.pool, target.pool)


@inlined
def _bucket_at(profile: Profile, resource: int, time: int) -> int:
    buckets = profile.buckets[resource]
    return int(min(buckets.first + (max(time, 0) >> buckets.shift), buckets.last))


@inlined
def _new_change(profile: Profile, time: int, following: int) -> int:
    pool = profile.pool[0]
    row = int(pool.first_unused)
    if row == NONE:
        row = pool.ever_used
        pool.ever_used += 1
    else:
        pool.first_unused = profile.changes[row].next
    change = profile.changes[row]
    change.time = time
    change.amount = 0
    change.next = following
    return row


@inlined
def _let_follow(profile: Profile, bucket: int, previous: int, row: int) -> None:
    if previous == NONE:
        profile.first_changes[bucket] = row
    else:
        profile.changes[previous].next = row


@jitted
def _add_change(profile: Profile, bucket: int, time: int, amount: int) -> None:
    """Changes at one time are added up, and go when they cancel out."""
    changes = profile.changes
    previous = NONE
    row = int(profile.first_changes[bucket])
    level = dip = 0
    while row != NONE and changes[row].time < time:
        level += changes[row].amount
        dip = min(dip, level)
        previous = row
        row = changes[row].next
    if row == NONE or changes[row].time > time:
        row = _new_change(profile, time, row)
        _let_follow(profile, bucket, previous, row)
    changes[row].amount += amount
    if changes[row].amount == 0:
        following = changes[row].next
        _let_follow(profile, bucket, previous, following)
        changes[row].next = profile.pool[0].first_unused
        profile.pool[0].first_unused = row
        row = following
    while row != NONE:
        level += changes[row].amount
        dip = min(dip, level)
        row = changes[row].next
    profile.dips[bucket] = dip


@inlined
def take(profile: Profile, resource: int, amount: int, begin: int, end: int) -> None:
    """A negative amount gives it back. More may be taken than is free."""
    first = _bucket_at(profile, resource, begin)
    last = _bucket_at(profile, resource, end)
    _add_change(profile, first, begin, -amount)
    _add_change(profile, last, end, amount)
    between = profile.free[first + 1 : last + 1]
    for bucket in range(len(between)):
        between[bucket] -= amount


@inlined
def _last_shortage_in(profile: Profile, bucket: int, amount: int, begin: int, end: int) -> int:
    """Returns a time from `begin` on that lies in the bucket's last shortage before `end`, or NONE."""
    found = NONE
    since = begin
    level = profile.free[bucket]
    row = int(profile.first_changes[bucket])
    while row != NONE and profile.changes[row].time < end:
        change = profile.changes[row]
        if change.time > begin:
            found = change.time - 1 if level < amount else found
            since = change.time
        level += change.amount
        row = change.next
    return since if level < amount else int(found)


@inlined
def _first_time_with(profile: Profile, bucket: int, amount: int, after: int, at_latest: int) -> int:
    """Returns the first change past `after`, in this bucket or a later one, that leaves enough free."""
    while True:
        level = profile.free[bucket]
        row = int(profile.first_changes[bucket])
        while row != NONE:
            change = profile.changes[row]
            level += change.amount
            if change.time > after and (level >= amount or change.time >= at_latest):
                return int(min(change.time, at_latest))
            row = change.next
        bucket += 1


@jitted
def shortage_ends(profile: Profile, resource: int, amount: int, begin: int, end: int, at_latest: int) -> int:
    """Returns when the last shortage between `begin` and `end` is over, or NONE if there is none.

    Every profile ends in plenty, so that time exists. `at_latest`, which must not be before `end`, caps it.
    """
    for bucket in range(_bucket_at(profile, resource, end - 1), _bucket_at(profile, resource, begin) - 1, -1):
        if profile.free[bucket] + profile.dips[bucket] < amount:
            short_at = _last_shortage_in(profile, bucket, amount, begin, end)
            if short_at != NONE:
                return _first_time_with(profile, bucket, amount, short_at, at_latest)
    return NONE


@inlined
def _least_in(profile: Profile, bucket: int, begin: int, end: int) -> int:
    least = NEVER
    level = int(profile.free[bucket])
    row = int(profile.first_changes[bucket])
    while row != NONE and profile.changes[row].time < end:
        change = profile.changes[row]
        if change.time > begin:
            least = min(least, level)
        level += change.amount
        row = change.next
    return min(least, level)


@jitted
def least_free(profile: Profile, resource: int, begin: int, end: int) -> int:
    """Returns the least that is free from `begin` until just before `end`."""
    first = _bucket_at(profile, resource, begin)
    last = _bucket_at(profile, resource, end - 1)
    least = _least_in(profile, first, begin, end)
    for bucket in range(first + 1, last):
        least = min(least, profile.free[bucket] + profile.dips[bucket])
    if last > first:
        least = min(least, _least_in(profile, last, begin, end))
    return int(least)


@inlined
def level_at(profile: Profile, resource: int, time: int) -> tuple[int, int]:
    """Returns what is free at that time, and a later time until which that holds for sure."""
    buckets = profile.buckets[resource]
    bucket = _bucket_at(profile, resource, time)
    level = int(profile.free[bucket])
    row = int(profile.first_changes[bucket])
    while row != NONE:
        change = profile.changes[row]
        if change.time > time:
            return level, int(change.time)
        level += change.amount
        row = change.next
    return level, NEVER if bucket == buckets.last else int((bucket + 1 - buckets.first) << buckets.shift)
