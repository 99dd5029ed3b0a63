"""How much there is of each resource, and of each skill."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from app.shop.model.limits import DAY
from app.shop.model.machines import Crew, Resource
from app.shop.model.opening import hours_by
from app.shop.model.people.amounts import PLENTY, Steps, parts, spans_of, summed
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import Calendar, HoursChange, eras
from app.shop.model.worktime.hours import FIRST_REACH, widened
from app.shop.model.worktime.spans import FOREVER, Span, gaps, without


class Supply:
    """That of a resource or of a skill."""

    stays = False

    def __init__(self, shop: Shop, constant: int | None, most_ever: int) -> None:
        """`constant` is its amount, if that never changes. It never has more than `most_ever`."""
        self.shop = shop
        self.is_constant = constant is not None
        self.most_ever = most_ever
        self._constant = constant or 0
        self._known = FOREVER, -FOREVER, Steps()  # replaced whole, as a run's preview reads it from another thread

    def steps(self, begin: int, end: int) -> Steps:
        if self.is_constant:
            return [(begin, self._constant)]
        since, until, steps = self._known
        if begin < since or until < end:
            since, until = widened((since, until), begin, end, least_ahead=DAY)
            steps = self._work_out(since, until)
            self._known = since, until, steps
        first = bisect_right(steps, (begin, FOREVER)) - 1
        return [(begin, steps[first][1]), *steps[first + 1 : bisect_right(steps, (end, -1))]]

    def least(self, begin: int, end: int) -> int:
        """Returns the least that there is in that time, not counting the times in which it is away altogether."""
        if self.is_constant:
            return self._constant
        return min((amount for _, amount in self.steps(begin, end) if amount), default=PLENTY)

    def first_with(self, amount: int, begin: int, end: int) -> int:
        """When there is that much again, or `end`; but it looks only so far ahead if there ever might be."""
        if self.most_ever < amount:
            return end
        end = min(end, begin + FIRST_REACH)
        return next((time for time, there in self.steps(begin, end) if there >= amount), end)

    def peak(self) -> int:
        """The most that its crews add up to in their weeks as they will be, whoever is away now."""
        month = self.shop.clock, self.shop.clock + FIRST_REACH
        return max(amount for _, amount in summed(self.in_usual_weeks(*month), *month))

    def in_usual_weeks(self, begin: int, end: int) -> Iterator[tuple[Span, int]]:
        raise NotImplementedError

    def _work_out(self, begin: int, end: int) -> Steps:
        raise NotImplementedError


class Capacity(Supply):
    def __init__(self, shop: Shop, resource: Resource, by_hours: dict[Hashable, "Capacity"] | None = None) -> None:
        """Many people keep the same few shifts. Those who are given the same `by_hours` work them out only once."""
        self.resource = resource
        self.stays = resource.stays
        self.changes = [change for change in shop.hours_changes if resource.id in change.resources]
        has_hours = resource.calendar or any(crew.calendar for crew in resource.crews)
        versions = [resource.crews, *(crews for _, (crews, _) in resource.former)]
        most_ever = max(sum(parts(crew.amount) for crew in crews) for crews in versions)
        super().__init__(shop, None if has_hours or self.changes or resource.former else most_ever, most_ever)
        hours = resource.crews, resource.calendar, resource.former, tuple(self.changes)
        self.first_alike = self if by_hours is None else by_hours.setdefault(hours, self)

    def steps(self, begin: int, end: int) -> Steps:
        return super().steps(begin, end) if self.first_alike is self else self.first_alike.steps(begin, end)

    @property
    def largest_crew(self) -> int:
        return max(parts(crew.amount) for crew in self.resource.crews)

    def in_usual_weeks(self, begin: int, end: int) -> Iterator[tuple[Span, int]]:
        return self._by_crews(self.resource.crews, self.resource.calendar, begin, end, weekly=True)

    def _by_crews(
        self, crews: Iterable[Crew], calendar: str | None, begin: int, end: int, *, weekly: bool = False
    ) -> Iterator[tuple[Span, int]]:
        def windows(name: str | None) -> list[Span]:
            found = self.shop.calendars[name] if name else Calendar()
            return hours_by(Calendar(found.weekly) if weekly else found, self.shop.units.timezone).windows(begin, end)

        away = gaps(windows(calendar), begin, end)
        return (
            (span, parts(crew.amount)) for crew in crews for span in without(windows(crew.calendar), away, begin, end)
        )

    def _work_out(self, begin: int, end: int) -> Steps:
        resource = self.resource
        regular = [
            entry
            for since, until, (crews, calendar) in eras(resource.former, (resource.crews, resource.calendar))
            if since < end and begin < until
            for entry in self._by_crews(crews, calendar, max(since, begin), min(until, end))
        ]
        usual = summed(regular, begin, end)
        changes = [change for change in self.changes if change.start < end and begin < change.end]
        return self._with_changes(usual, changes, begin, end) if changes else usual

    def _with_changes(self, usual: Steps, changes: list[HoursChange], begin: int, end: int) -> Steps:
        """Applies the absences and the overtime in one sweep over time. `changes` are in the order of their events."""
        starting, ending = defaultdict(list), defaultdict(list)
        for number, change in enumerate(changes):
            starting[max(change.start, begin)].append(number)
            ending[change.end].append(number)
        usual_from = dict(usual)
        in_force: set[int] = set()
        usual_amount = 0
        steps: Steps = []
        for time in sorted(time for time in {*usual_from, *starting, *ending} if time < end or time == begin):
            usual_amount = usual_from.get(time, usual_amount)
            in_force.update(starting[time])
            in_force.difference_update(ending[time])
            amount = self._changed(usual_amount, [changes[number] for number in sorted(in_force)])
            if not steps or amount != steps[-1][1]:
                steps.append((time, amount))
        return steps

    def _changed(self, usual: int, changes: list[HoursChange]) -> int:
        """Overtime brings in the largest crew at most, and undoes earlier absences. An absence takes from the rest."""
        amount = usual
        for change in changes:
            if change.is_open:
                most = max(usual, self.largest_crew)
                amount = most if change.amount is None else min(amount + parts(change.amount), most)
            elif change.amount is None:
                amount = 0
            else:
                amount = max(amount - parts(change.amount), 0)
        return amount


class Holder(NamedTuple):
    """A resource, for as long as it has these skills."""

    capacity: Capacity
    skills: tuple[str, ...]
    since: int
    until: int

    @property
    def stand_in(self) -> "Holder":
        """One holder for all who are there at the same times, whatever their skills."""
        return Holder(self.capacity.first_alike, (), self.since, self.until)

    def spans(self, begin: int, end: int) -> Iterator[tuple[Span, int]]:
        begin, end = max(begin, self.since), min(end, self.until)
        return spans_of(self.capacity.steps(begin, end), end) if begin < end else iter(())


def holders_of(capacity: Capacity) -> list[Holder]:
    """Returns none for a resource that has never had a skill."""
    resource = capacity.resource
    versions = list(eras(resource.former_skills, resource.skills))
    has_had_any = any(skills for _, _, skills in versions)
    return [Holder(capacity, skills, since, until) for since, until, skills in versions] if has_had_any else []


class SkillSupply(Supply):
    """All who have one skill, together."""

    def __init__(self, shop: Shop, holders: Sequence[Holder]) -> None:
        self._holders = holders
        most_ever = sum(holder.capacity.most_ever for holder in holders)
        is_constant = all(one.capacity.is_constant and not one.capacity.resource.former_skills for one in holders)
        super().__init__(shop, most_ever if is_constant else None, most_ever)

    def in_usual_weeks(self, begin: int, end: int) -> Iterator[tuple[Span, int]]:
        for holder in self._holders:
            if holder.until == FOREVER:
                yield from holder.capacity.in_usual_weeks(begin, end)

    def _work_out(self, begin: int, end: int) -> Steps:
        counts = Counter(holder.stand_in for holder in self._holders)
        spans = ((span, count * amount) for one, count in counts.items() for span, amount in one.spans(begin, end))
        return summed(spans, begin, end)
