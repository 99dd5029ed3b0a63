"""Turns skills into resources, and packs the teams in which they compete for the same people."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Fraction, Need, Needs, Resource, Skill
from solver.problem.tables import DEMAND, FRACTION, NEVER, SHARED, SKILL, TEAM, Sharing, Teams
from solver.problem.teams.whole_people import can_serve

MOST_SKILLS_IN_SETS = 8  # A team with more has too many sets of skills to go through them all.
MOST_FRACTIONS = 2000  # That one team serves at once.
WHOLE_PEOPLE = Fraction(size=0, person=0)

Crew = tuple[tuple[int, int], ...]  # Each skill that one operation needs of a team, with its amount.


class Staff:
    """`resources` has one in place of each skill. After those that were given come the teams, each as a whole."""

    def __init__(self, given: Sequence[Resource | Skill], kinds: Iterable[Needs], horizon: int) -> None:
        """`kinds` are the distinct needs of the operations."""
        self._horizon = horizon
        self._people = {number: one for number, one in enumerate(given) if isinstance(one, Resource)}
        self.resources = [one if isinstance(one, Resource) else self._all_of(one.holders, one.taken) for one in given]
        asked_for = {need.resource for needs in kinds for need in needs}
        asked_for.update(number for number, one in enumerate(given) if any(amount for _, amount in one.taken))
        self._holders = {number: _holders_of(number, given[number]) for number in sorted(asked_for)}
        self._fractions = {number: _fraction_of(given[number]) for number in self._holders}
        groups = (
            sorted(group, key=lambda skill: -self._fractions[skill].size) for group in _overlapping(self._holders)
        )
        # A skill that shares nobody is an ordinary resource, unless it is needed in fractions.
        self._teams = [skills for skills in groups if len(skills) > 1 or self._person_in(skills)]
        self._team_of = {skill: team for team, skills in enumerate(self._teams) for skill in skills}
        self.skills = list(self._team_of)  # They come first in the profile, in this order, and then the wholes.
        self.wholes = [len(given) + team for team in range(len(self._teams))]
        self.resources += [self._all_of(self._people_of(skills)) for skills in self._teams]
        self.teams = self._pack()
        self._crews: dict[Crew, int] = {}

    def new_sharing(self) -> Sharing:
        holders = self.teams.present.shape[1]
        skills = self.teams.able.shape[1]
        given, spare, queue = (np.zeros(size, np.int64) for size in (holders * skills, holders, skills))
        peaks = np.zeros(self.teams.able_in_sets.shape[1], np.int64)
        most = MOST_FRACTIONS if self.teams.rows["person"].any() else 0
        fractions, shared = np.zeros(most, FRACTION), np.zeros(most, SHARED)
        return Sharing(np.zeros(skills, DEMAND), given, spare, queue, peaks, fractions, shared)

    def with_wholes(self, needs: Needs) -> Needs:
        """What an operation needs of a team's skills, it also needs of that team as a whole."""
        amounts: Counter[Need] = Counter()
        for need in self._of_teams(needs):
            amounts[need._replace(resource=self.wholes[self._team_of[need.resource]], amount=0)] += need.amount
        return (*needs, *(need._replace(amount=amount) for need, amount in amounts.items()))

    def with_crews(self, needs: Needs) -> Needs:
        """For the hours of an operation with several needs of one team, which one person may not be able to meet.

        Each such crew becomes a resource that is there whenever the team can make it up.
        """
        of_teams = self._of_teams(needs)
        added = [
            Need(self._number_of(crew), 1, not is_for_run, is_for_run, machine)
            for machine in ({need.machine for need in of_teams} if len(of_teams) > 1 else ())
            for is_for_run in (False, True)
            for crew in self._crews_in(of_teams, machine, is_for_run)
        ]
        return (*needs, *added)

    def _of_teams(self, needs: Needs) -> list[Need]:
        return [need for need in needs if need.resource in self._team_of]

    def _crews_in(self, needs: list[Need], machine: int | None, is_for_run: bool) -> list[Crew]:
        by_team = defaultdict(list)
        for need in needs:
            if need.machine in {None, machine} and (need.during_run if is_for_run else need.during_setup):
                by_team[self._team_of[need.resource]].append((need.resource, need.amount))
        return [tuple(crew) for crew in by_team.values() if len(crew) > 1]

    def _number_of(self, crew: Crew) -> int:
        if crew not in self._crews:
            self._crews[crew] = len(self.resources)
            self.resources.append(Resource(list(self._times_of(crew))))
        return self._crews[crew]

    def _times_of(self, crew: Crew) -> Iterator[tuple[int, int]]:
        team = self._team_of[crew[0][0]]
        sharing = self.new_sharing()
        for skill, amount in crew:
            sharing.demands["wanted"][self._teams[team].index(skill)] += amount
        row = self.teams.rows[team]
        known: dict[bytes, bool] = {}
        for roster in range(row.first_roster, row.end_of_rosters):
            present = self.teams.present[roster].tobytes()
            if present not in known:
                known[present] = can_serve(self.teams, team, roster, sharing)
            yield int(self.teams.roster_starts[roster]), int(known[present])

    def _person_in(self, skills: Iterable[int]) -> int:
        return max(self._fractions[skill].person for skill in skills)

    def _people_of(self, skills: Iterable[int]) -> list[int]:
        return sorted({person for skill in skills for person in self._holders[skill]})

    def _all_of(self, people: Sequence[int], taken: Sequence[tuple[int, int]] = ()) -> Resource:
        times = self._times_of_change(people)
        return Resource(list(zip(times.tolist(), self._present(people, times).tolist(), strict=True)), taken)

    def _count_by_hours(self, people: Iterable[int]) -> Counter[tuple[tuple[int, int], ...]]:
        """Many people keep the same few shifts."""
        return Counter(tuple(self._people[person].capacity) for person in people)

    def _times_of_change(self, people: Iterable[int]) -> Array:
        times = np.unique([0, *(time for capacity in self._count_by_hours(people) for time, _ in capacity)])
        return np.append(times[times <= self._horizon], self._horizon + 1)

    def _present(self, people: Iterable[int], times: Array) -> Array:
        """Nobody is there past the horizon. So no shortage lasts for ever, and scoring rejects what runs then."""
        total = np.zeros(len(times), np.int64)
        for capacity, count in self._count_by_hours(people).items():
            since, amounts = np.array([(0, 0), *capacity], np.int64).T
            total += count * amounts[np.searchsorted(since, times, side="right") - 1]
        return np.where(times > self._horizon, 0, total)

    def _alike(self, skills: list[int]) -> list[tuple[frozenset[int], list[int]]]:
        """Returns a team's people by the skills that they have. Those with the fewest are tried first."""
        one_person = self._person_in(skills) or 1
        found = defaultdict(list)
        for person in self._people_of(skills):
            theirs = frozenset(skill for skill in skills if person in self._holders[skill])
            # Two who are each there in part do not add up to one.
            is_in_part = any(amount % one_person for _, amount in self._people[person].capacity)
            found[theirs, person if is_in_part else None].append(person)
        return sorted(((theirs, people) for (theirs, _), people in found.items()), key=lambda entry: len(entry[0]))

    def _peaks_tell_from(self, skills: list[int]) -> int:
        """What work that is not open has taken is missing from the team as a whole, so that must be over."""
        if len(skills) > MOST_SKILLS_IN_SETS or self._person_in(skills):
            return NEVER
        takings = [self.resources[skill].taken for skill in skills if self.resources[skill].taken]
        return max((NEVER if taken[-1][1] else taken[-1][0] for taken in takings), default=0)

    def _pack(self) -> Teams:
        alike = [self._alike(skills) for skills in self._teams]
        starts = [self._times_of_change(self._people_of(skills)) for skills in self._teams]
        most_skills = max(map(len, self._teams), default=0)
        present = np.zeros((sum(map(len, starts)), max(map(len, alike), default=0)), np.int64)
        able = np.zeros((len(present), most_skills), np.int64)
        able_in_sets = np.zeros((len(present), 1 << min(most_skills, MOST_SKILLS_IN_SETS)), np.int64)
        rows = []
        ranges: list[tuple[int, int, int]] = []
        holders: list[int] = []
        first_roster = 0
        for team, (skills, groups, times) in enumerate(zip(self._teams, alike, starts, strict=True)):
            rosters = slice(first_roster, first_roster + len(times))
            whole = len(self.skills) + team
            about = whole, self._peaks_tell_from(skills), self._person_in(skills)
            rows.append((len(ranges), len(skills), rosters.start, rosters.stop, *about))
            for holder, (theirs, people) in enumerate(groups):
                present[rosters, holder] = self._present(people, times)
                is_in_set = _sets_with_any(theirs, skills, able_in_sets.shape[1])
                able_in_sets[rosters] += np.outer(present[rosters, holder], is_in_set)
            for number, skill in enumerate(skills):
                own = [holder for holder, (theirs, _) in enumerate(groups) if skill in theirs]
                able[rosters, number] = present[rosters][:, own].sum(axis=1)
                ranges.append((len(holders), len(holders) + len(own), self._fractions[skill].size))
                holders += own
            first_roster = rosters.stop
        return Teams(
            rows=np.array(rows, TEAM),
            skills=np.array(ranges, SKILL),
            holders=np.array(holders, np.int64),
            roster_starts=np.concatenate([np.zeros(0, np.int64), *starts]),
            present=present,
            able=able,
            able_in_sets=able_in_sets,
        )


def _sets_with_any(own: frozenset[int], skills: list[int], count: int) -> Array:
    """Tells for each of so many sets of a team's `skills` whether it has one of these."""
    bits = sum(1 << number for number, skill in enumerate(skills[:MOST_SKILLS_IN_SETS]) if skill in own)
    return np.asarray(np.arange(count) & bits, np.bool_)


def _holders_of(number: int, resource: Resource | Skill) -> frozenset[int]:
    return frozenset(resource.holders if isinstance(resource, Skill) else [number])


def _fraction_of(resource: Resource | Skill) -> Fraction:
    return resource.fraction if isinstance(resource, Skill) and resource.fraction else WHOLE_PEOPLE


def _overlapping(holders: dict[int, frozenset[int]]) -> list[list[int]]:
    """Returns the groups of skills that share people."""
    skills_of = defaultdict(list)
    for skill, people in holders.items():
        for person in people:
            skills_of[person].append(skill)
    groups = []
    grouped: set[int] = set()
    for skill in holders:
        if skill in grouped:
            continue
        found = {skill}
        waiting = [skill]
        while waiting:
            others = {other for person in holders[waiting.pop()] for other in skills_of.pop(person, ())} - found
            found |= others
            waiting += others
        groups.append(sorted(found))
        grouped |= found
    return groups
