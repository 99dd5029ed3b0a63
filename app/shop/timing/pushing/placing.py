"""The part of the flow that only shops with links have: waits, transport, overlap, and resources."""

from collections.abc import Mapping

from app.shop.model.limits import HORIZON
from app.shop.model.links import Transport
from app.shop.model.spans import FOREVER
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.timing.pushing.blocks import Block, long_over
from app.shop.timing.pushing.fixed import BrokenPinError
from app.shop.timing.pushing.lane import Lane, State
from app.shop.timing.pushing.load import Load


class HoldsOnError(Exception):
    """Paused work keeps a resource that work with an earlier turn was given. Its claim must come first."""

    def __init__(self, operation: Operation, place: Placement) -> None:
        self.operation, self.place = operation, place


class Linking:
    def __init__(self, staffing: Staffing, lanes: Mapping[str, Lane], claims: Mapping[Operation, Placement]) -> None:
        self.shop, self.staffing, self.lanes, self.claims = staffing.shop, staffing, lanes, claims
        self.transport, self.load = Transport(staffing.shop), Load(staffing)
        self.places: dict[Operation, Placement] = {}  # of the work that has an end
        self._unused_claims = dict(claims)

    def settle_blocks(self, blocks: dict[Operation, Block]) -> None:
        """They take their resources first: what is over, then by start what is running, and last the pins."""
        for block in sorted(blocks.values(), key=_priority):
            operation, hours, end = block.operation, self.lanes[block.machine].hours, block.end
            operation.pauses = ()
            is_overdue = self.shop.progress_is_reported and end <= self.shop.clock
            may_pause = not (operation.reported_over or is_overdue or long_over(self.shop, operation))
            if operation.needs and operation.durations[block.machine] and may_pause:
                if not operation.reported and self.load.clash(operation, _run_of(block), hours):
                    raise BrokenPinError(operation, "other work has what it needs then")
                estimated_at = (
                    max((report.at for report in operation.reports.progress), default=0) if operation.reports else 0
                )
                end = self.load.share_out(operation, max(block.start, estimated_at), end, hours)
            blocks[operation] = block._replace(end=end)
            self.note(operation, _run_of(blocks[operation]))
        for operation, place in self.claims.items():
            operation.pauses = ()
            self.load.take(operation, place, self.lanes[place.machine].hours)

    def note(self, operation: Operation, place: Placement) -> None:
        if place.end < FOREVER:
            self.places[operation] = place
        if operation.needs:
            self.load.take(operation, place, self.lanes[place.machine].hours)

    def ready(self, operation: Operation, machine: str, predecessors: list[Operation]) -> int:
        """With overlap, it starts late enough not to end before what it waits for."""
        ready = least_end = 0
        for other in predecessors:
            if (place := self.places.get(other)) is None:
                return FOREVER
            hand_over = self.transport.hand_over(other, place, self.lanes[place.machine].shifts(other).run, machine)
            ready, least_end = max(ready, hand_over.earliest_start), max(least_end, hand_over.earliest_end)
        duration = operation.durations[machine]
        if least_end > ready and (not operation.pausable or not duration):
            return max(ready, least_end - duration)
        if least_end > ready:
            return max(ready, self.lanes[machine].shifts(operation).planned_run.before(least_end - 1, duration) + 1)
        return ready

    def place(self, operation: Operation, lane: Lane, ready: int, state: State) -> Placement:
        """As `Lane.place`, at the first time when its resources are free too. It foresees no breakdown here either."""
        self._drop_claim(operation)
        while (place := lane.place(operation, ready, state)).start <= self.shop.clock + HORIZON:
            is_stretched = any(place.setup_start < start < place.end for start, _ in lane.machine.downtimes)
            foreseen = place._replace(
                end=lane.shifts(operation).planned_run.after(place.start, operation.durations[place.machine])
            )
            if foreseen.end >= FOREVER:
                return place
            if clash := self.load.clash(
                operation, foreseen if is_stretched else place, lane.planned if is_stretched else lane.hours
            ):
                phase, until = clash
                ready, state = (
                    (max(until, place.start + 1), state) if phase == "run" else (ready, state.idle_until(until))
                )
            elif not is_stretched:
                return place
            elif shared := self.as_begun(operation, lane, place):
                return shared
            else:
                state = state.idle_until(place.end)
        return Placement(lane.machine.id, FOREVER, FOREVER, FOREVER)

    def as_begun(self, operation: Operation, lane: Lane, place: Placement) -> Placement | None:
        """It pauses while others have its resources. None if it would then run into reported work on its machine."""
        self._drop_claim(operation)
        place = place._replace(end=self.load.share_out(operation, place.start, place.end, lane.hours))
        if not lane.clears_reports(place.setup_start, place.end):
            operation.pauses = ()
            return None
        claimed = self.claims.get(operation)
        if (not claimed or claimed.end < place.end) and self.load.clash(operation, place, lane.hours, stays_only=True):
            raise HoldsOnError(operation, place)
        return place

    def could_begin(self, operation: Operation, lane: Lane, place: Placement) -> bool:
        """A report outranks the assumption that it did."""
        self._drop_claim(operation)
        return not self.load.clash(operation, place._replace(end=place.start + 1), lane.hours)

    def _drop_claim(self, operation: Operation) -> None:
        operation.pauses = ()
        if place := self._unused_claims.pop(operation, None):
            self.load.take(operation, place, self.lanes[place.machine].hours, sign=-1)

    def require_setup(self, operation: Operation, place: Placement) -> None:
        """Of a pin, whose changeover is known only once all else has its place."""
        setup, hours = place._replace(end=place.start), self.lanes[place.machine].hours
        if self.load.clash(operation, setup, hours):
            raise BrokenPinError(operation, "other work has what its changeover needs")
        self.load.take(operation, setup, hours)


def _run_of(block: Block) -> Placement:
    """Of work whose start is not known, from the likeliest one."""
    start = block.start if block.guess is None else min(block.guess, block.start)
    return Placement(block.machine, start, start, block.end)


def _priority(block: Block) -> tuple[bool, bool, int, str, str]:
    operation = block.operation
    return not operation.reported, not operation.reported_over, _run_of(block).start, operation.job, operation.id
