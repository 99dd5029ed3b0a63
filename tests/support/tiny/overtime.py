"""Tiny shops with a late order, and the least overtime that saves it, by trying everything. It shares no code."""

import random
from itertools import combinations, permutations, product

from tests.support.shops import at, daily, job, shop

DAY, SHIFT, QUARTER = 1440, 480, 15
MACHINES = "AB"
LAST_DAY = 8


class TinyShop:
    """Order T is to be saved. The others have dates that the given schedule keeps, some of them only just."""

    def __init__(self, seed, evening=90, days=1):
        draw = random.Random(seed)
        self.evening = evening
        self.steps = {
            (name, number): {one: draw.randrange(100, 400, 5) for one in draw.sample(MACHINES, draw.choice([1, 1, 2]))}
            for name, count in [("T", 2), ("U", draw.randint(1, 2)), ("V", 1)]
            for number in range(1, count + 1)
        }
        self.quarters = [
            (machine, day * DAY + SHIFT + start)
            for machine, day, start in product(MACHINES, range(days), range(0, evening, QUARTER))
        ]
        self.ways = self._all_ways()
        self.given = self._times(draw.choice(self.ways), self._windows(()))
        ends = self._ends(self.given)
        self.dues = {name: end + draw.choice([0, 30, 200]) for name, end in ends.items()}
        self.dues["T"] = min(days * DAY + draw.randrange(0, SHIFT, 5), ends["T"] - 5)

    def body(self):
        jobs = [
            job(name, *(machines for key, machines in self.steps.items() if key[0] == name), due=at(due))
            for name, due in self.dues.items()
        ]
        return shop(
            *jobs,
            schedule={f"{name}.{number}": place[:2] for (name, number), place in self.given.items()},
            machines=[{"id": name, "calendar": "days"} for name in MACHINES],
            calendars={"days": daily(("06:00", "14:00"))},
            defaults={"overtime_after_shift": self.evening},
        )

    def least_overtime(self):
        """In minutes, or None. More overtime never does harm, so the first size that fails ends the search."""
        ways = [way for way in self.ways if self._is_saved(way, self._windows(self.quarters))]
        if not ways:
            return None
        for size in range(len(self.quarters) - 1, -1, -1):
            hours = map(self._windows, combinations(self.quarters, size))
            if not any(self._is_saved(way, windows) for windows in hours for way in ways):
                return (size + 1) * QUARTER
        return 0

    def _all_ways(self):
        """Returns one order of the steps, with their machines, for each pair of lists."""
        orders = [
            order
            for order in permutations(self.steps)
            if all(order.index((name, 1)) <= place for place, (name, _) in enumerate(order))
        ]
        ways = {}
        for order, machines in product(orders, product(*self.steps.values())):
            chosen = dict(zip(self.steps, machines, strict=True))
            lists = tuple(tuple(key for key in order if chosen[key] == machine) for machine in MACHINES)
            ways[lists] = [(key, chosen[key]) for key in order]
        return list(ways.values())

    def _windows(self, quarters):
        shifts = [(day * DAY, day * DAY + SHIFT) for day in range(LAST_DAY)]
        return {
            name: sorted([*shifts, *((start, start + QUARTER) for machine, start in quarters if machine == name)])
            for name in MACHINES
        }

    def _times(self, way, windows):
        free, times = {}, {}
        for key, machine in way:
            ready = max(free.get(machine, 0), free.get(key[0], 0))
            left, start = self.steps[key][machine], None
            for opens, closes in windows[machine]:
                if closes > ready and left:
                    begin = max(opens, ready)
                    start = begin if start is None else start
                    end = min(closes, begin + left)
                    left -= end - begin
            times[key] = machine, start, end
            free[machine] = free[key[0]] = end
        return times

    def _ends(self, times):
        return {name: end for (name, _), (_, _, end) in sorted(times.items())}

    def _is_saved(self, way, windows):
        return all(end <= self.dues[name] for name, end in self._ends(self._times(way, windows)).items())
