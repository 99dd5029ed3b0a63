"""Who has to stay for a machine's overtime."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from app.shop.model.conditions import Need, Pool, Skill
from app.shop.model.people.amounts import WHOLE, parts, spans_of, summed
from app.shop.model.people.capacity import Capacity
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.worktime.calendars import HoursChange
from app.shop.model.worktime.spans import Span, merged
from app.shop.remedies.quarters import Stretch, work_by_machine_choice
from app.shop.timing.timetable import Timetable

HALF_A_DAY = 12 * 3600  # Somebody who is off within this of the overtime is not asked.
Wanted = Mapping[Pool, int]  # In parts.


class Crews:
    """Turns machines' stretches into overtime for those machines and their people."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._capacities = Staffing(shop).capacities.of_resources
        self._for_any_work = {
            machine: _most_of(need for step in steps for need in step.needs_on(machine))
            for machine, steps in work_by_machine_choice(shop).items()
        }

    def for_any_work(self, stretches: Sequence[Stretch]) -> list[HoursChange]:
        """Each machine gets the people for whatever could run there."""
        return self._overtime({stretch: self._for_any_work[stretch.machine] for stretch in stretches})

    def for_plan(self, stretches: Sequence[Stretch], table: Timetable) -> list[HoursChange]:
        """Each gets only those whom the planned work needs."""
        names = list(self._shop.machines)
        needs: dict[Stretch, list[Need]] = defaultdict(list)
        rows = zip(self._shop.operations(), *(column.tolist() for column in table), strict=True)
        for step, number, setup_start, start, end in rows:
            for stretch in stretches:
                if setup_start < stretch.end and stretch.start < end and stretch.machine == names[number]:
                    # Its own setup may have paused, so it is over for sure only if there is none.
                    has_setup = step.setup_on(stretch.machine) or max(setup_start, stretch.start) < start
                    own = step.needs_on(stretch.machine)
                    needs[stretch] += [need for need in own if has_setup or need.is_for("run")]
        return self._overtime({stretch: _most_of(needs[stretch]) for stretch in stretches})

    def _overtime(self, wanted: Mapping[Stretch, Wanted]) -> list[HoursChange]:
        """Machines and people with the same hours share one change, as far as the amounts agree."""
        machines = defaultdict(list)
        for stretch in wanted:
            machines[stretch.start, stretch.end].append(stretch.machine)
        people: dict[tuple[Span, int], list[str]] = defaultdict(list)
        for (name, span), count in self._called_in(wanted).items():
            people[span, count].append(name)
        changes = [
            HoursChange(*span, True, tuple(machines.pop(span, ())), tuple(names), count)
            for (span, count), names in people.items()
        ]
        changes += [HoursChange(*span, True, tuple(names)) for span, names in machines.items()]
        return sorted(changes, key=lambda change: (change.start, change.end))

    def _called_in(self, wanted: Mapping[Stretch, Wanted]) -> Counter[tuple[str, Span]]:
        """Returns how many of each resource come in for which time."""
        by_pool = defaultdict(list)
        for stretch, amounts in wanted.items():
            for pool, amount in amounts.items():
                by_pool[pool].append(((stretch.start, stretch.end), amount))
        called: Counter[tuple[str, Span]] = Counter()
        spans_called: dict[str, list[Span]] = defaultdict(list)
        # A skill that few have chooses first.
        for pool in sorted(by_pool, key=lambda pool: len(self._candidates(pool))):
            candidates = self._candidates(pool)
            for span in _one_span_a_person(by_pool[pool]):
                free = [one for one in candidates if self._can_come(one, span, spans_called[one.resource.id])]
                if free:
                    # Somebody stays on, rather than coming back.
                    name = max(free, key=lambda one: _last_there(one, span[0])).resource.id
                    called[name, span] += 1
                    spans_called[name].append(span)
        return called

    def _candidates(self, pool: Pool) -> list[Capacity]:
        if isinstance(pool, Skill):
            return [one for one in self._capacities.values() if pool.name in one.resource.skills]
        return [self._capacities[pool]] if pool in self._capacities else []

    def _can_come(self, capacity: Capacity, span: Span, called: Sequence[Span]) -> bool:
        start, end = span
        least_there = min(amount for _, amount in capacity.steps(start, end))
        most_called = max(amount for _, amount in summed(((other, WHOLE) for other in called), start, end))
        return least_there + most_called < capacity.largest_crew and not self._is_off(capacity, span)

    def _is_off(self, capacity: Capacity, span: Span) -> bool:
        """Overtime would undo an absence, so nobody who is sick or on holiday is asked."""
        start, end = span
        resource = capacity.resource
        holidays = self._shop.calendars[resource.calendar].closed if resource.calendar else ()
        absences = [
            (change.start - HALF_A_DAY, change.end + HALF_A_DAY)
            for change in capacity.changes
            if not change.is_open and (change.amount is None or parts(change.amount) >= capacity.most_ever)
        ]
        return any(since < end and start < until for since, until in (*holidays, *absences))


def _most_of(needs: Iterable[Need]) -> Wanted:
    most: dict[Pool, int] = {}
    for need in needs:
        most[need.pool] = max(most.get(need.pool, 0), parts(need.amount))
    return most


def _one_span_a_person(uses: Sequence[tuple[Span, int]]) -> Iterator[Span]:
    """Two machines that need half a person each share one."""
    begin = min(start for (start, _), _ in uses)
    end = max(end for (_, end), _ in uses)
    levels = list(spans_of(summed(uses, begin, end), end))
    for covered in range(0, max(amount for _, amount in levels), WHOLE):
        yield from merged(span for span, amount in levels if amount > covered)


def _last_there(capacity: Capacity, time: int) -> int:
    spans = spans_of(capacity.steps(time - 2 * HALF_A_DAY, time), time)
    return max((end for (_, end), amount in spans if amount), default=0)
