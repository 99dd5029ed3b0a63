"""The part of the feasibility check that asks whether a team's people can be shared out among all that needs them."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from app.shop.model.conditions import Pool, Skill
from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.capacity import Supply
from app.shop.model.people.roll_call import Call, Duty, RollCall
from app.shop.model.people.teams import Demand, Team
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import Span, clipped, merged, without
from app.shop.timing.check.overloads import Uses, first_overload
from app.shop.timing.timetable import Column

MOST_SKILLS_IN_SETS = 8  # With more there are too many sets of them to go through.


def first_unserved(team: Team, uses: Uses, pools: Sequence[Pool], operations: Sequence[Operation]) -> int | None:
    """Returns the first time at which planned work finds too few. The `uses` number their pools and operations.

    Where counting proves nothing, a roll call is the proof that the team suffices. It is not trusted, but counted over.
    Where that leaves a gap, the reports alone may be at fault, so the planned work is tried on top of those.
    """
    doubtful = _times_without_proof(team, uses, pools)
    calls = dict(_calls_in(doubtful, uses, pools, operations))
    roll_call = RollCall(team, list(calls.values()))
    if (time := _first_false_duty(list(calls.values()), roll_call.duties, merged(roll_call.gaps))) is not None:
        return time
    for begin, end in roll_call.gaps:
        meanwhile = [
            (uses.is_planned[use], one) for (use, _), one in calls.items() if one.span[0] < end and begin < one.span[1]
        ]
        facts = [Demand(call.span, call.pool, call.amount) for is_planned, call in meanwhile if not is_planned]
        planned = [(call.pool, call.amount) for is_planned, call in meanwhile if is_planned]
        if team.shortages(facts, planned, (begin, end), only_if_sure=True):
            return begin
    return None


def _times_without_proof(team: Team, uses: Uses, pools: Sequence[Pool]) -> list[Span]:
    """Whole people suffice if every set of skills is needed no more often than there are people with any of them.

    That is Hall's theorem. Fractions count as the whole people that they would take by themselves. Those who are asked
    for by name are left out here.
    """
    begin, end = uses.planned_span
    skills = [number for number in np.unique(uses.pools).tolist() if isinstance(pools[number], Skill)]
    skills = skills[:MOST_SKILLS_IN_SETS]
    is_counted = np.isin(uses.pools, skills)
    since, present = map(np.array, zip(*team.rosters(begin, end), strict=True))
    if (uses.amounts % WHOLE).any():
        present -= present % WHOLE  # Those who are there in part may not have room for a fraction.
    times = np.unique(np.concatenate([uses.begins, uses.ends, since]).clip(begin, end))
    sets = np.arange(1 << len(skills)) >> np.arange(len(skills))[:, None] & 1  # By skill and set.
    needed = np.zeros((len(times), len(skills)))
    has_skill = np.zeros((len(team.holders), len(skills)), np.int64)
    for column, number in enumerate(skills):
        needed[:, column] = _in_whole_people(uses.among(uses.pools == number), times)
        has_skill[team.candidates[pools[number]], column] = 1
    able = present @ np.minimum(has_skill @ sets, 1)  # By roster and set.
    is_short = (needed @ sets > able[np.searchsorted(since, times, side="right") - 1]).any(axis=1)
    is_doubtful = (is_short | (uses.sum_at(times, ~is_counted) > 0)) & (uses.sum_at(times, uses.is_planned) > 0)
    stretches = np.flatnonzero(is_doubtful[:-1])
    return merged(zip(times[stretches].tolist(), times[stretches + 1].tolist(), strict=True))


def _in_whole_people(uses: Uses, times: Column) -> Column:
    """Returns the amount that is needed at each of these times, if nobody serves fractions of two sizes."""
    fractions = uses.amounts % WHOLE
    needed = uses.sum_at(times, uses.amounts - fractions)
    for size in np.unique(fractions[fractions > 0]).tolist():
        people = np.ceil(uses.sum_at(times, fractions == size) / (WHOLE // size))
        needed += WHOLE * people.astype(np.int64)
    return needed


def _calls_in(
    times: list[Span], uses: Uses, pools: Sequence[Pool], operations: Sequence[Operation]
) -> Iterator[tuple[tuple[int, Span], Call]]:
    """Yields the parts of the uses that lie in these times, each under the number of its use and its span."""
    if not times:
        return
    starts, ends = zip(*times, strict=True)
    firsts = np.searchsorted(ends, uses.begins, side="right")
    for use in np.flatnonzero(firsts < np.searchsorted(starts, uses.ends)).tolist():
        row, pool, begin, end, amount, _ = (int(column[use]) for column in uses)
        for span in clipped(times[firsts[use] : bisect_right(starts, end)], begin, end):
            yield (use, span), Call(operations[row], span, pools[pool], amount)


def _first_false_duty(calls: Sequence[Call], duties: Sequence[Duty], gaps: list[Span]) -> int | None:
    """Returns a time at which somebody lacks the skill or is in two places, or a call outside the gaps is not met."""
    served: Counter[Call] = Counter()
    by_person: dict[Supply, list[tuple[int, ...]]] = defaultdict(list)
    for call, holder, (start, end), amount in duties:
        is_able = call.pool in {holder.capacity.resource.id, *map(Skill, holder.skills)}
        is_in_time = max(holder.since, call.span[0]) <= start and end <= min(holder.until, call.span[1])
        if not (is_able and is_in_time and all(there for _, there in holder.capacity.steps(start, end))):
            return start
        served[call] += amount * (end - start)
        by_person[holder.capacity].append((0, 0, start, end, amount, True))
    for call in calls:
        spans = without([call.span], gaps, *call.span) if gaps else [call.span]
        if served[call] < call.amount * sum(end - start for start, end in spans):
            return call.span[0]
    times = (first_overload(person, Uses(*np.array(own, np.int64).T)) for person, own in by_person.items())
    return next((time for time in times if time is not None), None)
