"""The part of the feasibility check that looks at people and tools.

Reports may overlap as they like. Only work that is still to be planned must find what it needs free.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

import numpy as np

from app.shop.model.conditions import PHASES, Need, Pool, Skill
from app.shop.model.people.amounts import parts
from app.shop.model.staffing import Staffing, occupation
from app.shop.model.work import Operation
from app.shop.model.worktime.hours import Hours
from app.shop.timing.check.ovens import surely_served
from app.shop.timing.check.overloads import Uses, first_overload
from app.shop.timing.check.staffed import Stretches, Timing
from app.shop.timing.check.teams import first_unserved
from app.shop.timing.check.working_time import runs_from
from app.shop.timing.timetable import Column, Timetable


class ResourceCheck:
    def __init__(
        self, staffing: Staffing, hours: Mapping[str, Hours], operations: list[Operation], frozen: Column
    ) -> None:
        """The `operations` are all of the shop's."""
        self._staffing = staffing
        self._hours = hours
        self._operations = operations
        self._frozen = frozen
        self._numbers: dict[Pool, int] = {}
        in_ovens = np.array([operation.may_use_an_oven for operation in operations], bool)
        matters = np.array([bool(one.all_needs) or one.reported for one in operations], bool)
        self._one_by_one = (frozen | in_ovens) & matters  # The others simply have their needs while they work.

    def faults(self, table: Timetable, timing: Timing, needs: Iterable[tuple[Need, ...]]) -> Iterator[tuple[int, str]]:
        """`needs` are those that the `timing` has numbered."""
        if not len(timing.rows):
            return
        since = int(table.setup_start[timing.rows].min())
        found = [*self._of_simple_work(timing, list(needs)), self._of_other_work(table, since)]
        uses = Uses(*map(np.concatenate, zip(*found, strict=True)))
        pools = list(self._numbers)
        planned_pools = np.unique(uses.pools[uses.is_planned > 0]).tolist()
        for number in planned_pools:
            own = uses.among(uses.pools == number)
            if (time := first_overload(self._staffing.capacities[pools[number]], own)) is not None:
                yield self._fault(time, own)
                return
        teams = self._staffing.teams
        for team in dict.fromkeys(teams[pools[number]] for number in planned_pools if pools[number] in teams):
            own = uses.among(np.array([teams.get(pool) is team for pool in pools])[uses.pools])
            if (time := first_unserved(team, own, pools, self._operations)) is not None:
                yield self._fault(time, own)

    def _number_of(self, need: Need) -> int:
        return self._numbers.setdefault(need.pool, len(self._numbers))

    def _of_simple_work(self, timing: Timing, kinds: list[tuple[Need, ...]]) -> Iterator[Uses]:
        """A tool stays with the work while that pauses for closed hours, and people do not."""
        capacities = self._staffing.capacities
        for phase, whole, at_work in zip(PHASES, timing.phases, timing.at_work, strict=True):
            for stays, stretches in ((True, whole), (False, at_work)):
                in_phase = [[one for one in needs if one.is_for(phase)] for needs in kinds]
                wanted = [[one for one in needs if capacities[one.pool].stays == stays] for needs in in_phase]
                if any(wanted):
                    yield self._in_stretches(stretches, timing.needs[stretches.rows], wanted)

    def _in_stretches(self, stretches: Stretches, kind_of: Column, wanted: list[list[Need]]) -> Uses:
        counts = np.array([len(needs) for needs in wanted])
        firsts = np.array(list(accumulate(counts[:-1], initial=0)))
        pools, amounts = np.array([(self._number_of(one), parts(one.amount)) for needs in wanted for one in needs]).T
        is_counted = (stretches.begins < stretches.ends) & ~self._one_by_one[stretches.rows]
        which, need = runs_from(firsts[kind_of], counts[kind_of] * is_counted)
        rows, begins, ends = (column[which] for column in stretches)
        return Uses(rows, pools[need], begins, ends, amounts[need], np.ones_like(rows))

    def _of_other_work(self, table: Timetable, since: int) -> Uses:
        """That is work which has begun, or which may share a load. What was over before `since` does not matter."""
        shop = self._staffing.shop
        rows = np.flatnonzero(self._one_by_one & (~table.placed | (table.end > since)))
        row_of = {self._operations[row]: row for row in rows.tolist()}
        given = Timetable(*(column[rows] for column in table)).bare_placements(shop)
        places = {step: found for step, place in zip(row_of, given, strict=True) if (found := occupation(step, place))}
        uses = []
        for step, place in surely_served(places):
            row = row_of[step]
            sure = place._replace(setup_start=place.start) if step.reported else place  # Its changeover is a guess.
            for need, _, span in self._staffing.uses(step, sure, self._hours[place.machine]):
                uses.append((row, self._number_of(need), *span, parts(need.amount), not self._frozen[row]))
        return Uses(*np.array(uses, np.int64).reshape(-1, len(Uses._fields)).T)

    def _fault(self, time: int, uses: Uses) -> tuple[int, str]:
        """It blames the planned work that was the last to start."""
        then = uses.among((uses.is_planned > 0) & (uses.begins <= time) & (time < uses.ends))
        users = then if len(then.rows) else uses
        pools = list(self._numbers)
        lacking = [pools[number] for number in dict.fromkeys(then.pools.tolist())]
        names = [f"skill {pool.name}" if isinstance(pool, Skill) else f"resource {pool}" for pool in lacking]
        when = self._staffing.shop.units.stamp(time)
        return int(users.rows[users.begins.argmax()]), f"finds too little of {' and '.join(names)} at {when}"
