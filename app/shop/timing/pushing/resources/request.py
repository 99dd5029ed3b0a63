"""One operation asks for its people and tools."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from app.shop.model.conditions import Need, Phase
from app.shop.model.limits import HORIZON
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER, Span, clipped, merged
from app.shop.timing.pushing.resources.load import Load, Source
from app.shop.timing.pushing.resources.usage import LAST_RANK, Rank, Use


class Clash(NamedTuple):
    phase: Phase
    until: int


class Request:
    """Remembers what it has looked at, so that the operation is placed again if any of that changes."""

    def __init__(self, load: Load, operation: Operation, rank: Rank) -> None:
        self.load = load
        self.operation = operation
        self.rank = rank
        self._looked_from = FOREVER
        self._looked_until = -FOREVER
        self._watched: set[Source] = set()

    def clash(self, place: Placement, machine_hours: Hours, *, tools_only: bool = False) -> Clash | None:
        """Returns a phase for which too little is free, if there is one. Tools are the resources that stay."""
        staffing = self.load.staffing
        needs = self.operation.needs_on(place.machine)
        for need, phase, span in staffing.uses(self.operation, place, machine_hours):
            if tools_only and not staffing.capacities[need.pool].stays:
                continue
            if shortages := self._shortages(need, (one for one in needs if one.is_for(phase)), span):
                return Clash(phase, shortages[-1][1])
        return None

    def pause_for_others(self, place: Placement, since: int, machine_hours: Hours) -> int:
        """Lets running work pause, from `since` on, while others have what its pieces need. Returns its new end."""
        staffing = self.load.staffing
        step_hours = staffing.hours(self.operation, place.machine, machine_hours)
        hours = step_hours.run
        needs = [need for need in self.operation.needs_on(place.machine) if need.is_for("run")]
        since = max(since, step_hours.pieces_begin(place.start))
        end = place.end
        pauses: list[Span] = []
        while since < end < FOREVER:
            lost: list[Span] = []
            is_for_good = end > staffing.shop.clock + HORIZON
            for window in hours.windows(since, end):
                shortages = [span for need in needs for span in self._shortages(need, needs, window)]
                is_for_good |= any(until >= FOREVER for _, until in shortages)
                lost += merged(clipped(shortages, *window))
            pauses += lost
            since = end
            end = FOREVER if is_for_good else hours.after(end, sum(stop - start for start, stop in lost))
        self.operation.pauses = tuple(merged(pauses))
        return end

    def watch_all(self) -> None:
        """The answer depends on times in which the operation will use nothing, so any change in them matters."""
        self._watched.update(map(self.load.source_of, self.operation.all_needs))

    def settle(self, places: Iterable[tuple[Placement, Hours]], binds_until: Rank = LAST_RANK) -> None:
        """Gives the operation what it needs in those places, enough or not. Each comes with its machine's hours."""
        uses = defaultdict(list)
        for place, machine_hours in places:
            for need, _, span in self.load.staffing.uses(self.operation, place, machine_hours):
                uses[self.load.source_of(need)].append(self.load.use_of(need, span, self.rank, binds_until))
        watched = self._watched if self._looked_from < self._looked_until else ()
        wait = Use(self._looked_from, self._looked_until, 0, self.rank)
        self.load.give(self.rank, uses, {resource: [wait] for resource in watched})

    def _shortages(self, need: Need, together: Iterable[Need], span: Span) -> list[Span]:
        found = self.load.shortages(self.rank, need, together, span)
        self._looked_from = min(self._looked_from, span[0])
        self._looked_until = max(self._looked_until, span[1])
        if found:
            # With another need short too, the order of the searches may change, so all of them are watched.
            self.watch_all()
            self._looked_until = max(self._looked_until, found[-1][1])
        return found
