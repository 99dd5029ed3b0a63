"""The part of the feasibility check that looks at people and tools.

Reports may overlap as they like. Only work that is still to be planned must find what it needs free.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.shop.model.conditions import Pool, Skill
from app.shop.model.people.capacity import Supply
from app.shop.model.people.roll_call import Call, Duty, RollCall
from app.shop.model.people.teams import Demand, Team
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import Span, merged, without
from app.shop.timing.timetable import Column


class Use(NamedTuple):
    operation: Operation
    pool: Pool
    span: Span
    amount: int
    is_planned: bool


class Overload(NamedTuple):
    time: int
    users: list[Use]  # The planned ones.
    lacking: str


def overloads(staffing: Staffing, uses: Iterable[Use]) -> Iterator[Overload]:
    by_pool: dict[Pool, list[Use]] = defaultdict(list)
    by_team: dict[Team, list[Use]] = defaultdict(list)
    for use in uses:
        by_pool[use.pool].append(use)
        if team := staffing.teams.get(use.pool):
            by_team[team].append(use)
    for pool, own in by_pool.items():
        time = _first_overload(staffing.capacities[pool], [(*use.span, use.amount, use.is_planned) for use in own])
        if time is not None:
            yield _overload(time, own)
            return
    for team, own in by_team.items():
        if any(use.is_planned for use in own) and (time := _first_unserved(team, own)) is not None:
            yield _overload(time, own)


def _overload(time: int, uses: Sequence[Use]) -> Overload:
    at_that_time = [use for use in uses if use.is_planned and use.span[0] <= time < use.span[1]]
    pools = dict.fromkeys(use.pool for use in at_that_time)
    names = [f"skill {pool.name}" if isinstance(pool, Skill) else f"resource {pool}" for pool in pools]
    return Overload(time, at_that_time or list(uses), " and ".join(names))


def _first_unserved(team: Team, uses: Sequence[Use]) -> int | None:
    """A roll call is the proof that a team suffices. It is not trusted, but counted over.

    Where it leaves a gap, that may be the fault of the reports alone, so the planned work is tried on top of those.
    """
    calls = [Call(use.operation, use.span, use.pool, use.amount) for use in uses]
    roll_call = RollCall(team, calls)
    gaps = merged(roll_call.gaps)
    if (time := _first_false_duty(calls, roll_call.duties, gaps)) is not None:
        return time
    for begin, end in roll_call.gaps:
        meanwhile = [use for use in uses if use.span[0] < end and begin < use.span[1]]
        facts = [Demand(use.span, use.pool, use.amount) for use in meanwhile if not use.is_planned]
        planned = [(use.pool, use.amount) for use in meanwhile if use.is_planned]
        if team.shortages(facts, planned, (begin, end), only_if_sure=True):
            return begin
    return None


def _first_false_duty(calls: Sequence[Call], duties: Sequence[Duty], gaps: list[Span]) -> int | None:
    """Returns a time at which somebody lacks the skill or is in two places, or a call outside the gaps is not met."""
    served: Counter[Call] = Counter()
    by_person: dict[Supply, list[tuple[int, int, int, bool]]] = defaultdict(list)
    for call, holder, (start, end), amount in duties:
        is_able = call.pool in {holder.capacity.resource.id, *map(Skill, holder.skills)}
        is_in_time = max(holder.since, call.span[0]) <= start and end <= min(holder.until, call.span[1])
        if not (is_able and is_in_time and all(there for _, there in holder.capacity.steps(start, end))):
            return start
        served[call] += amount * (end - start)
        by_person[holder.capacity].append((start, end, amount, True))
    for call in calls:
        spans = without([call.span], gaps, *call.span) if gaps else [call.span]
        if served[call] < call.amount * sum(end - start for start, end in spans):
            return call.span[0]
    times = (_first_overload(person, own) for person, own in by_person.items())
    return next((time for time in times if time is not None), None)


def _first_overload(supply: Supply, uses: list[tuple[int, int, int, bool]]) -> int | None:
    """Returns the first time at which planned work is among more users than the resource can serve."""
    starts, ends, amounts, planned = np.array(uses, np.int64).T
    if not planned.any():
        return None
    begin = int(starts[planned > 0].min())
    end = int(ends[planned > 0].max())
    since, capacities = np.array(supply.steps(begin, end), np.int64).T
    times = np.unique(np.concatenate([starts[(begin <= starts) & (starts < end)], since]))

    def running_sum(values: Column) -> Column:
        """Sums the values of the uses that are running at each of the times."""
        changes = np.zeros(len(times) + 1, np.int64)
        np.add.at(changes, np.searchsorted(times, starts), values)
        np.subtract.at(changes, np.searchsorted(times, ends), values)
        return changes.cumsum()[:-1]

    there = capacities[np.searchsorted(since, times, side="right") - 1]
    overloaded = times[(running_sum(amounts) > there) & (there > 0) & (running_sum(planned) > 0)]
    return int(overloaded[0]) if len(overloaded) else None
