"""A *team* is a group of people whose skills overlap, so that one need can take away whom another wants.

Work can run whenever the team can be shared out so that its needs are met too. Who does what is left open here.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, starmap
from typing import NamedTuple

from app.shop.model.conditions import Pool, Skill
from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.capacity import Holder
from app.shop.model.people.packing import Ask, pack
from app.shop.model.people.sharing import Sharing
from app.shop.model.worktime.hours import widened
from app.shop.model.worktime.spans import FOREVER, Span, merged

Present = tuple[int, ...]  # By holder.
Asks = tuple[Ask, ...]


class Demand(NamedTuple):
    span: Span
    pool: Pool
    amount: int


class Team:
    def __init__(self, holders: Iterable[Holder]) -> None:
        # Whoever has the fewest skills is asked first, which leaves the others free for what only they can do.
        self.holders = sorted(holders, key=lambda holder: len(holder.skills))
        candidates: dict[Pool, list[int]] = defaultdict(list)
        for number, holder in enumerate(self.holders):
            for pool in _pools_of(holder):
                candidates[pool].append(number)
        self.candidates = {pool: tuple(numbers) for pool, numbers in candidates.items()}
        self._known: tuple[Span, list[int], list[Present]] = (FOREVER, -FOREVER), [], []

    def rosters(self, begin: int, end: int) -> list[tuple[int, Present]]:
        """Returns who is there from `begin` on, and from each change before `end`."""
        covered, times, rosters = self._known
        if begin < covered[0] or covered[1] < end:
            covered = widened(covered, begin, end)
            times, rosters = self._work_out(*covered)
            self._known = covered, times, rosters
        first = bisect_right(times, begin) - 1
        later = slice(first + 1, bisect_left(times, end))
        return [(begin, rosters[first]), *zip(times[later], rosters[later], strict=True)]

    def _work_out(self, begin: int, end: int) -> tuple[list[int], list[Present]]:
        stand_ins = [holder.stand_in for holder in self.holders]
        numbers = {stand_in: number for number, stand_in in enumerate(dict.fromkeys(stand_ins))}
        number_by_holder = [numbers[stand_in] for stand_in in stand_ins]
        changes: dict[int, dict[int, int]] = defaultdict(dict, {begin: {}})
        for stand_in, number in numbers.items():
            for (since, until), amount in stand_in.spans(begin, end):
                changes[since][number] = amount
                changes[until][number] = 0
        amounts = [0] * len(numbers)
        times = sorted(time for time in changes if time < end or time == begin)
        rosters = []
        for time in times:
            for number, amount in changes[time].items():
                amounts[number] = amount
            rosters.append(tuple(map(amounts.__getitem__, number_by_holder)))
        return times, rosters

    def shortages(
        self, others: Iterable[Demand], wanted: Sequence[tuple[Pool, int]], span: Span, *, only_if_sure: bool = False
    ) -> list[Span]:
        """Returns the times in that span in which the `others` leave too few for all that is `wanted`.

        The search for a way to pack fractions may give up. That counts as too few, unless `only_if_sure`.
        """
        asked = tuple(Ask(self.candidates[pool], amount) for pool, amount in wanted)
        too_few = {False} if only_if_sure else {False, None}
        stretches = self._stretches(others, *span)
        return merged(times for times, present, in_use in stretches if _can_serve(present, in_use, asked) in too_few)

    def _stretches(self, demands: Iterable[Demand], begin: int, end: int) -> Iterator[tuple[Span, Present, Asks]]:
        """Yields each stretch of time in which neither the roster nor the use changes."""
        rosters = dict(self.rosters(begin, end))
        changes: dict[int, list[tuple[tuple[Pool, int], int]]] = defaultdict(list)
        for (start, stop), pool, amount in demands:
            if max(start, begin) < min(stop, end):
                changes[max(start, begin)].append(((pool, amount), 1))
                changes[min(stop, end)].append(((pool, amount), -1))
        times = sorted({*rosters, *changes, end})
        present = rosters[begin]
        in_use: Counter[tuple[Pool, int]] = Counter()
        for time, until in pairwise(times):
            present = rosters.get(time, present)
            for need, more in changes[time]:
                in_use[need] += more
            yield (time, until), present, self._asks(in_use)

    def _asks(self, needs: Counter[tuple[Pool, int]]) -> Asks:
        """Whole people of one pool are asked for together, and each fraction by itself."""
        wholes: Counter[tuple[int, ...]] = Counter()
        fractions = []
        for (pool, amount), count in needs.items():
            wholes[self.candidates[pool]] += count * (amount - amount % WHOLE)
            fractions += count * [Ask(self.candidates[pool], amount % WHOLE)]
        return tuple(sorted(ask for ask in (*starmap(Ask, wholes.items()), *fractions) if ask.amount))


@lru_cache(maxsize=1 << 14)
def _can_serve(present: Present, in_use: Asks, wanted: Asks) -> bool | None:
    """None is for not known. What is in use is served first, as far as it can be: reports may have overbooked it.

    Nobody is short of a skill while all who have it are away, as nothing works with it then.
    """
    in_use = _with_somebody_there(in_use, present)
    wanted = _with_somebody_there(wanted, present)
    sharing = Sharing[int](present)
    for number, (candidates, amount) in enumerate(in_use):
        sharing.serve(number, candidates, amount)
    for number, (candidates, amount) in enumerate(wanted, len(in_use)):
        if sharing.serve(number, candidates, amount):
            return False
    if not wanted or not any(ask.amount % WHOLE for ask in (*in_use, *wanted)):
        return True
    given, has_given_up = pack(present, [*in_use, *wanted])
    return None if has_given_up else given is not None


def _with_somebody_there(asks: Asks, present: Present) -> Asks:
    return tuple(ask for ask in asks if any(present[holder] for holder in ask.candidates))


def teams_of(holders: Iterable[Holder]) -> dict[Pool, Team]:
    """Returns the team of each skill, and of each resource that has one."""
    holders_by_pool: dict[Pool, list[Holder]] = defaultdict(list)
    for holder in holders:
        for pool in _pools_of(holder):
            holders_by_pool[pool].append(holder)
    teams: dict[Pool, Team] = {}
    for first in holders_by_pool:
        if first in teams:
            continue
        pools = [first]
        seen = {first}
        for pool in pools:  # It grows meanwhile.
            others = dict.fromkeys(other for holder in holders_by_pool[pool] for other in _pools_of(holder))
            pools += [other for other in others if other not in seen]
            seen.update(others)
        team = Team(dict.fromkeys(holder for pool in pools for holder in holders_by_pool[pool]))
        teams |= dict.fromkeys(pools, team)
    return teams


def _pools_of(holder: Holder) -> list[Pool]:
    return [holder.capacity.resource.id, *map(Skill, holder.skills)]
