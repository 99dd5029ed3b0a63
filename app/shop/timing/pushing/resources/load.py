"""What the work placed so far takes of each resource, and how more work fits beside it."""

from bisect import bisect_right

from app.shop.model.hours import Hours
from app.shop.model.limits import HORIZON
from app.shop.model.spans import FOREVER, Span, clipped, merged
from app.shop.model.staffing import Staffing, parts, spans_of
from app.shop.model.work import Operation, Phase, Placement


class Load:
    def __init__(self, staffing: Staffing) -> None:
        self.staffing = staffing
        self._times = {name: [-FOREVER, 2 * FOREVER] for name in staffing.capacities}
        self._taken = {name: [0, 0] for name in staffing.capacities}

    def take(self, operation: Operation, place: Placement, machine: Hours, sign: int = 1) -> None:
        for need, _, span in self.staffing.uses(operation, place, machine):
            first, last = (self._split(need.resource, time) for time in span)
            for step in range(first, last):
                self._taken[need.resource][step] += sign * parts(need.amount)

    def _split(self, resource: str, time: int) -> int:
        times, taken = self._times[resource], self._taken[resource]
        step = bisect_right(times, time) - 1
        if times[step] < time:
            step += 1
            times.insert(step, time)
            taken.insert(step, taken[step - 1])
        return step

    def _shortages(self, resource: str, amount: int, begin: int, end: int) -> list[Span]:
        """Nothing is short of a resource while it is away. One may reach past `end`, and be for good."""
        times, taken, capacity = self._times[resource], self._taken[resource], self.staffing.capacities[resource]
        found, step = [], bisect_right(times, begin) - 1
        while times[step] < end:
            since, until = max(times[step], begin), min(times[step + 1], end, begin + HORIZON)
            for (start, stop), there in (
                spans_of(capacity.steps(since, until), until) if taken[step] and since < until else ()
            ):
                if 0 < there < taken[step] + amount:
                    found.append((start, capacity.first_with(taken[step] + amount, stop, times[step + 1])))
            step += 1
        return found

    def clash(
        self, operation: Operation, place: Placement, machine: Hours, *, stays_only: bool = False
    ) -> tuple[Phase, int] | None:
        """A phase for which too little is free, and until when."""
        resources = self.staffing.shop.resources
        for need, phase, span in self.staffing.uses(operation, place, machine):
            if (resources[need.resource].stays or not stays_only) and (
                short := self._shortages(need.resource, parts(need.amount), *span)
            ):
                return phase, short[-1][1]
        return None

    def share_out(self, operation: Operation, since: int, end: int, machine: Hours) -> int:
        """Lets running work pause, from `since` on, while others have what it needs. Returns its new end."""
        hours, pauses = self.staffing.hours(machine, operation, "run"), list[Span]()
        while since < end < FOREVER:
            short = [
                (span, window)
                for window in hours.windows(since, end)
                for need in operation.needs
                if need.is_for("run")
                for span in self._shortages(need.resource, parts(need.amount), *window)
            ]
            lost = merged(piece for span, window in short for piece in clipped([span], *window))
            is_for_good = any(span[1] >= FOREVER for span, _ in short) or end > self.staffing.shop.clock + HORIZON
            pauses += lost
            since, end = end, FOREVER if is_for_good else hours.after(end, sum(stop - start for start, stop in lost))
        operation.pauses = tuple(merged(pauses))
        return end
