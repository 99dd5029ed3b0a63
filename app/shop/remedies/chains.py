"""Where overtime can bring an order forward: at its own steps, and at the work that those wait for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from app.shop.model.links import precedence
from app.shop.model.shop import Shop
from app.shop.remedies.quarters import Stretch
from app.shop.timing.timetable import UNPLACED, Timetable


class Chains:
    """An order's *chain* leads back from its end, each time to the step that ended last of those that it follows."""

    def __init__(self, shop: Shop) -> None:
        row_of = {step: row for row, step in enumerate(shop.operations())}
        self._machines = list(shop.machines)
        self._outside = {number for number, machine in enumerate(shop.machines.values()) if machine.is_outside}
        self._awaited = {
            row_of[step]: [row_of[other] for other in others if other in row_of]
            for step, others in precedence(shop).items()
        }
        self._rows: dict[str, list[int]] = defaultdict(list)
        for step, row in row_of.items():
            self._rows[step.job].append(row)

    def stretches_on(self, table: Timetable, job: str, stretches: Sequence[Stretch]) -> list[Stretch]:
        """Returns those in which a step of the order's chain has paused, or waits to begin, on that machine."""
        waits = list(self._waits(table, job))
        return [one for one in stretches if any(_overlap(one, wait) for wait in waits)]

    def machines_ahead(self, table: Timetable, time: int, jobs: Iterable[str], count: int | None = None) -> set[str]:
        """Returns those of each order's next so many steps that have not ended by then."""
        found = set()
        for job in jobs:
            steps = sorted((table.end[row], self._machines[table.machine[row]]) for row in self._rows[job])
            found.update([machine for end, machine in steps if end > time][:count])
        return found

    def _waits(self, table: Timetable, job: str) -> Iterator[Stretch]:
        """Yields for each step of the chain the time from the end of the one before until its own end."""
        row: int | None = max(self._rows[job], key=lambda row: table.end[row])
        while row is not None and table.machine[row] != UNPLACED:
            followed = [*self._awaited[row], *self._ahead_on_its_list(table, row)]
            earlier = [other for other in followed if table.end[other] < table.end[row]]
            before = max(earlier, key=lambda other: table.end[other], default=None)
            since = 0 if before is None else int(table.end[before])
            yield Stretch(self._machines[table.machine[row]], since, int(table.end[row]))
            row = before

    def _ahead_on_its_list(self, table: Timetable, row: int) -> list[int]:
        """Nothing queues at a subcontractor."""
        if table.machine[row] in self._outside:
            return []
        is_ahead = (table.machine == table.machine[row]) & (table.end <= table.start[row])
        return list(np.flatnonzero(is_ahead).tolist())


def _overlap(one: Stretch, other: Stretch) -> bool:
    return one.machine == other.machine and one.start < other.end and other.start < one.end
