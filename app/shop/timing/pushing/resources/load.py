"""What all the work has of each resource, and whom a change in that concerns.

Work makes way only for work of a lower rank. So a change can matter to two sorts of work, both of a higher rank:
that which is now left with too little, and that which had to wait and might now go sooner.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import attrgetter

from app.shop.model.conditions import Need, Pool
from app.shop.model.limits import HORIZON
from app.shop.model.people.amounts import parts, spans_of, summed
from app.shop.model.people.teams import Team
from app.shop.model.staffing import Staffing
from app.shop.model.worktime.spans import FOREVER, Span, without
from app.shop.timing.pushing.resources.team_usage import TeamUsage
from app.shop.timing.pushing.resources.usage import Rank, Usage, Use, UseIndex

Source = Pool | Team  # The uses of a team's skills and people are kept together, as each bears on the others.
Uses = Mapping[Source, list[Use]]


class Load:
    def __init__(self, staffing: Staffing) -> None:
        self.staffing = staffing
        self._pools = list(staffing.teams)
        self._numbers = {pool: number for number, pool in enumerate(self._pools)}
        self._of_teams = {team: TeamUsage(team, self._pools) for team in dict.fromkeys(staffing.teams.values())}
        self._of_resources: dict[Pool, Usage] = defaultdict(Usage)
        self._uses_of: dict[Rank, Uses] = {}
        self._waits: dict[Source, UseIndex] = defaultdict(UseIndex)
        self._waits_of: dict[Rank, Uses] = {}

    def _usage_of(self, source: Source) -> UseIndex:
        return self._of_teams[source] if isinstance(source, Team) else self._of_resources[source]

    def source_of(self, need: Need) -> Source:
        return self.staffing.teams.get(need.pool) or need.pool

    def use_of(self, need: Need, span: Span, rank: Rank, binds_until: Rank) -> Use:
        return Use(*span, parts(need.amount), rank, binds_until, self._numbers.get(need.pool, 0))

    def give(self, rank: Rank, uses: Uses, waits: Uses) -> None:
        """Records what the work of that rank has. Its `waits` are the times in which any change may move it."""
        _add(self._usage_of, uses)
        _add(self._waits.__getitem__, waits)
        self._uses_of[rank] = uses
        self._waits_of[rank] = waits

    def take_back(self, rank: Rank) -> Uses:
        """Forgets the work of that rank, and returns what it had."""
        uses = self._uses_of.pop(rank, {})
        _remove(self._usage_of, uses)
        _remove(self._waits.__getitem__, self._waits_of.pop(rank, {}))
        return uses

    def concerned_by(self, rank: Rank, old: Uses) -> set[Rank]:
        """Returns the higher ranks that must be placed again, now that this one no longer has its `old` uses."""
        new = self._uses_of.get(rank, {})
        concerned: set[Rank] = set()
        for resource in old.keys() | new.keys() if old != new else ():
            gained = _only_in(new.get(resource, []), old.get(resource, []))
            freed = _only_in(old.get(resource, []), new.get(resource, []))
            for span in gained:
                concerned.update(self._left_short(resource, *span))
            for span in gained + freed:
                concerned.update(wait.rank for wait in self._waits[resource].overlapping(*span))
        return {other for other in concerned if other > rank}

    def _left_short(self, resource: Source, begin: int, end: int) -> Iterator[Rank]:
        """Yields all who may have too little in that time. It may yield more, as it takes all uses to coincide."""
        if isinstance(resource, Team):
            if not self._of_teams[resource].surely_suffices((begin, min(end, begin + HORIZON))):
                yield from (use.rank for use in self._of_teams[resource].overlapping(begin, end))
            return
        usage = self._of_resources[resource]
        capacity = self.staffing.capacities[resource].least(begin, min(end, begin + HORIZON))
        if usage.peak(begin, end) <= capacity:
            return
        total = 0
        for use in sorted(usage.overlapping(begin, end), key=attrgetter("rank")):
            total += use.amount
            if total > capacity:
                yield use.rank

    def shortages(self, rank: Rank, need: Need, together: Iterable[Need], span: Span) -> list[Span]:
        """Returns the times in which work of lower ranks leaves too little. The need is one of those `together`."""
        begin, end = span[0], min(span[1], span[0] + HORIZON)
        team = self.staffing.teams.get(need.pool)
        if team is None:
            return self._of_resource(rank, need.pool, parts(need.amount), begin, end)
        return self._of_teams[team].shortages(rank, self.staffing.by_team(together)[team], (begin, end))

    def _of_resource(self, rank: Rank, resource: Pool, amount: int, begin: int, end: int) -> list[Span]:
        """Returns the times in which work of lower ranks leaves less than `amount`.

        Nobody is short of a resource while it is away, as nothing works with it then. The last shortage is followed
        beyond `end`, as far as it is sure to last. That may be FOREVER.
        """
        usage = self._of_resources[resource]
        capacity = self.staffing.capacities[resource]
        if usage.peak(begin, end) + amount <= capacity.least(begin, end):
            return []
        served = [use for use in usage.overlapping(begin, end) if use.binds(rank)]
        taken = summed((((use.start, use.end), use.amount) for use in served), begin, end)
        found = [
            span
            for busy, in_use in spans_of(taken, end)
            if in_use
            for span, there in spans_of(capacity.steps(*busy), busy[1])
            if 0 < there < in_use + amount
        ]
        if found and found[-1][1] == end:
            first_to_end = min(use.end for use in served if use.end >= end)
            lasts_until = capacity.first_with(taken[-1][1] + amount, end, min(first_to_end, FOREVER))
            found[-1] = found[-1][0], lasts_until
        return found


def _add(index_of: Callable[[Source], UseIndex], uses: Uses) -> None:
    for resource, of_resource in uses.items():
        for use in of_resource:
            index_of(resource).add(use)


def _remove(index_of: Callable[[Source], UseIndex], uses: Uses) -> None:
    for resource, of_resource in uses.items():
        for use in of_resource:
            index_of(resource).remove(use)


def _only_in(ours: list[Use], theirs: list[Use]) -> list[Span]:
    """Returns the times in which our uses have what theirs have not."""
    found: list[Span] = []
    for use in ours:
        if use not in theirs:
            found += without([use[:2]], _spans_like(use, theirs), use.start, use.end)
    return found


def _spans_like(model: Use, uses: Iterable[Use]) -> list[Span]:
    return [(use.start, use.end) for use in uses if (use.amount, use.pool) == (model.amount, model.pool)]
