"""The part of the feasibility check that looks at each machine: one thing at a time, and every changeover."""

from collections.abc import Collection, Iterator

import numpy as np

from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.timetable import UNPLACED, Column, Timetable

NEVER_SAID = -1  # In place of the time at which a machine was said to be set up.


class MachineCheck:
    """It has an entry for each row of a schedule, and then one for each stint that ended with a pause."""

    def __init__(self, shop: Shop, operations: list[Operation], frozen: Column, machines: Collection[str]) -> None:
        """It checks these `machines`, all of whose work must be among the `operations`."""
        stints = [(operation, stint) for operation in shop.operations() for stint in operation.stints]
        are_facts = np.ones(len(stints), bool)
        self.machines = list(shop.machines.values())
        self.is_checked = np.array([name in machines for name in shop.machines], bool)
        self.operations = operations + [operation for operation, _ in stints]
        self.stints = Timetable.of_places(shop, [stint for _, stint in stints])
        self.stint_takes_turn = np.array([operation.occupies(stint) for operation, stint in stints], bool)
        self.is_implied = np.array([one.implied for one in operations], bool)
        self.may_be_outside = [
            row
            for row, operation in enumerate(operations)
            if operation.conditions and any(one.is_outside for one in operation.conditions.values())
        ]
        self.frozen = np.concatenate([frozen, are_facts])
        self.reported = np.concatenate([np.array([operation.reported for operation in operations], bool), are_facts])
        numbers: dict[object, int] = {}
        settings = [numbers.setdefault((one.family, one.attributes), len(numbers)) for one in self.operations]
        self.setting = np.array(settings, np.int64)
        self.samples = dict(zip(settings, self.operations, strict=True))  # One step for each setting.
        self.set_up_at = np.array([one.set_up_at if one.set_up_for else NEVER_SAID for one in self.machines], np.int64)

    def faults(self, schedule: Timetable, durations: Column, setups: Column) -> Iterator[tuple[Operation, str]]:
        """`durations` and `setups` are the working times of the schedule's rows."""
        table = Timetable(*map(np.concatenate, zip(schedule, self.stints, strict=True)))
        is_squeezed_out = self.is_implied & (schedule.start == schedule.end)
        takes_turn = (durations > 0) & ~is_squeezed_out
        for row in self.may_be_outside:
            takes_turn[row] &= not self.operations[row].conditions_on(self._name(schedule, row)).is_outside
        rows = np.flatnonzero(np.concatenate([takes_turn, self.stint_takes_turn]))
        rows = rows[self.is_checked[table.machine[rows]]]
        if not len(rows):
            return
        # Laying the machines end to end on one time line lets one running maximum find every overlap.
        offset = table.machine * (int(table.end.max()) + 1)
        rows = rows[np.lexsort((table.end[rows], (offset + table.start)[rows]))]
        begins = (offset + table.setup_start)[rows]
        ends = (offset + table.end)[rows]
        reported = self.reported[rows]
        busy_until = np.maximum.accumulate(ends)
        busy_by_plan_until = np.maximum.accumulate(np.where(reported, 0, ends))  # Reports may overlap each other.
        is_too_soon = begins[1:] < np.where(reported[1:], busy_by_plan_until[:-1], busy_until[:-1])
        for index in np.flatnonzero(is_too_soon).tolist():
            row = rows[index + 1]
            other = rows[np.searchsorted(busy_until, busy_until[index])]
            how = "overlaps" if table.start[row] < table.end[other] else "leaves no time for its changeover after"
            yield self.operations[row], f"{how} {self.operations[other].name} on machine {self._name(table, row)}"

        set_up_at = self.set_up_at[table.machine[rows]]
        is_first = np.diff(table.machine[rows], prepend=UNPLACED) != 0
        last_ends = np.roll(busy_until - offset[rows], 1)
        is_from_its_setting = (set_up_at != NEVER_SAID) & (is_first | (last_ends <= set_up_at))
        for row in rows[is_from_its_setting & ~self.frozen[rows]].tolist():
            if setups[row] != self.machines[table.machine[row]].changeover(None, self.operations[row]):
                yield self.operations[row], f"lacks its changeover on machine {self._name(table, row)}"

        follows = np.flatnonzero((~is_first & ~is_from_its_setting & ~self.frozen[rows])[1:])
        needed = self._changeovers(table, rows[follows], rows[follows + 1])
        for index in follows[needed != setups[rows[follows + 1]]].tolist():
            # Of reports that overlap, the machine last ran one that ended last.
            row = rows[index + 1]
            ended_last = rows[: index + 1][ends[: index + 1] == busy_until[index]]
            if setups[row] not in self._changeovers(table, ended_last, np.full_like(ended_last, row)):
                yield self.operations[row], f"lacks its changeover on machine {self._name(table, row)}"

    def _name(self, table: Timetable, row: int) -> str:
        return self.machines[int(table.machine[row])].id

    def _changeovers(self, table: Timetable, earlier: Column, later: Column) -> Column:
        """Returns the changeover between each pair of rows. Each distinct case is looked up once."""
        count = len(self.samples)
        keys = (table.machine[later] * count + self.setting[earlier]) * count + self.setting[later]
        distinct, which = np.unique(keys, return_inverse=True)
        needed = []
        for key in distinct.tolist():
            machine = self.machines[key // count // count]
            source = self.samples[key // count % count]
            target = self.samples[key % count]
            needed.append(machine.changeover(source, target))
        return np.array(needed, np.int64)[which]
