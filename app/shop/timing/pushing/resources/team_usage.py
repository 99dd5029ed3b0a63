"""The uses of a team, with their sums over time. Those answer in a few steps, however many people it has."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from app.shop.model.conditions import Pool
from app.shop.model.people.skill_sets import BySet, SkillSets
from app.shop.model.people.teams import Demand, Present, Team
from app.shop.model.worktime.hours import FIRST_REACH
from app.shop.model.worktime.spans import FOREVER, Span, merged
from app.shop.timing.pushing.resources.usage import Rank, Use, UseIndex

FIRST_ROWS = 64  # Of the table of sums, which doubles when it is full.


class TeamUsage(UseIndex):
    def __init__(self, team: Team, pools: Sequence[Pool]) -> None:
        """`pools` are those that the uses name by number."""
        super().__init__()
        self._team = team
        self._pools = pools
        self._sets = SkillSets(team)
        self._not_summed = UseIndex()  # Fractions, and people who are asked for by name.
        self._times = [-FOREVER]
        self._edges: Counter[int] = Counter()  # How many uses begin or end at each of the times.
        self._loads: BySet = np.zeros((FIRST_ROWS, self._sets.count), np.int64)  # Each holds until the next time.

    def add(self, use: Use) -> None:
        super().add(use)
        if not self._is_summed(use):
            self._not_summed.add(use)
            return
        first = self._add_edge(use.start)
        last = self._add_edge(use.end)
        self._loads[first:last] += self._load_of(use)

    def remove(self, use: Use) -> None:
        super().remove(use)
        if not self._is_summed(use):
            self._not_summed.remove(use)
            return
        self._loads[self._steps_in(use.start, use.end)] -= self._load_of(use)
        self._remove_edge(use.end)
        self._remove_edge(use.start)

    def surely_suffices(self, span: Span) -> bool:
        """Returns whether there are people for all the uses in that time. False only says that there is no proof."""
        if self._not_summed.overlapping(*span):
            return False
        pieces = self._by_roster(span)
        return not any(self._sets.is_overbooked(present, self._loads[steps]) for present, steps, _ in pieces)

    def shortages(self, rank: Rank, wanted: Sequence[tuple[Pool, int]], span: Span) -> list[Span]:
        """Returns the times in that span in which work of lower ranks leaves too few for all that is `wanted`.

        The last is followed beyond the span, as far as it is sure to last. Short work would otherwise creep through it.
        """
        found = self._shortages_within(rank, wanted, span)
        end = span[1]
        if found and found[-1][1] == end:
            first_to_end = min((use.end for use in self.overlapping(end - 1, end) if use.binds(rank)), default=end)
            until = min(first_to_end, end + FIRST_REACH)
            changes_of_shift = [time for time, _ in self._team.rosters(end - 1, until)[1:]]
            found[-1] = found[-1][0], min([until, *changes_of_shift])
        return found

    def _shortages_within(self, rank: Rank, wanted: Sequence[tuple[Pool, int]], span: Span) -> list[Span]:
        if self._not_summed.overlapping(*span) or not all(self._sets.covers(*one) for one in wanted):
            served = [use for use in self.overlapping(*span) if use.binds(rank)]
            others = [Demand((use.start, use.end), self._pools[use.pool], use.amount) for use in served]
            return self._team.shortages(others, wanted, span) if others else []
        found = merged(self._short_spans(wanted, span))
        if not found:
            return []
        # The sums also hold work that must make way for this rank, so it is taken out for a second look.
        in_doubt = found[0][0], found[-1][1]
        making_way = [use for use in self.overlapping(*in_doubt) if not use.binds(rank)]
        if not making_way:
            return found
        changes = [(self._steps_in(use.start, use.end), self._load_of(use)) for use in making_way]
        for steps, load in changes:
            self._loads[steps] -= load
        found = merged(self._short_spans(wanted, in_doubt))
        for steps, load in changes:
            self._loads[steps] += load
        return found

    def _short_spans(self, wanted: Sequence[tuple[Pool, int]], span: Span) -> Iterator[Span]:
        for present, steps, (begin, end) in self._by_roster(span):
            short = np.flatnonzero(self._sets.are_short(present, self._loads[steps], wanted))
            edges = [begin, *self._times[steps][1:], end] if len(short) else []
            yield from ((edges[step], edges[step + 1]) for step in short.tolist())

    def _by_roster(self, span: Span) -> Iterator[tuple[Present, slice, Span]]:
        for (begin, present), (end, _) in pairwise([*self._team.rosters(*span), (span[1], ())]):
            yield present, self._steps_in(begin, end), (begin, end)

    def _steps_in(self, begin: int, end: int) -> slice:
        return slice(bisect_right(self._times, begin) - 1, bisect_left(self._times, end))

    def _is_summed(self, use: Use) -> bool:
        return self._sets.covers(self._pools[use.pool], use.amount)

    def _load_of(self, use: Use) -> BySet:
        return self._sets.load_of(self._pools[use.pool], use.amount)

    def _add_edge(self, time: int) -> int:
        """Returns the number of the step that begins at that time, which is made if there is none."""
        step = bisect_left(self._times, time)
        self._edges[time] += 1
        if self._edges[time] == 1:
            count = len(self._times)
            if count == len(self._loads):
                self._loads = np.concatenate([self._loads, self._loads])
            self._times.insert(step, time)
            self._loads[step : count + 1] = self._loads[step - 1 : count]
        return step

    def _remove_edge(self, time: int) -> None:
        self._edges[time] -= 1
        if not self._edges[time]:
            step = bisect_left(self._times, time)
            count = len(self._times)
            del self._times[step], self._edges[time]
            self._loads[step : count - 1] = self._loads[step + 1 : count]
