"""Blocks get their people and tools before any turn: what is over, then by start what is running, then the pins."""

from collections.abc import Iterable, Iterator, Mapping

from app.shop.model.conditions import Need
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.network import Network, Taking
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.fixed.blocks import Block
from app.shop.timing.pushing.fixed.work import FixedWork
from app.shop.timing.pushing.reach import require_no_end

Claims = Mapping[Operation, Placement]  # Where interrupted work holds on to its tools, even against a pin.


class Serving:
    def __init__(self, fixed: FixedWork, staffing: Staffing, hours: Mapping[str, Hours], claims: Claims) -> None:
        self._fixed = fixed
        self._staffing = staffing
        self._hours = hours
        self._claims = claims
        self._of_ended_runs: dict[Operation, list[Taking]] = {}
        self._of_running_work: dict[Operation, tuple[object, list[Taking]]] = {}  # With what they follow from.

    def read_courses(self, operations: Iterable[Operation]) -> None:
        """Call it once these have new courses, and all loads are known."""
        for operation in operations if self._staffing.shop.resources else ():
            self._of_running_work.pop(operation, None)
            self._of_ended_runs.pop(operation, None)
            if takings := [one for run in self._fixed.ended_runs(operation) for one in self._takings(operation, run)]:
                self._of_ended_runs[operation] = takings
            if block := self._fixed.running.get(operation):
                self._while_running(operation, block.run)

    def needs(self) -> Iterator[Need]:
        """Yields those of all reported work that still matters, in which people stand for skills where named."""
        yield from (need for need, _ in self._ended_takings())
        yield from (need for _, takings in self._of_running_work.values() for need, _ in takings)

    def serve(self, network: Network) -> list[Operation]:
        """Running work pauses while it lacks people or pieces. Returns the operations whose blocks end otherwise."""
        network.timer.free_all()
        network.timer.take(network.uses(self._ended_takings()))
        changed = []
        for block in _by_start(self._fixed.running.values()):
            if self._fixed.set_end(block.operation, self._serve_running(network, block)):
                changed.append(block.operation)
        for operation, place in self._claims.items():
            network.timer.claim(*network.on(operation, place.machine), network.place(place))
        for block in _by_start(self._fixed.pinned.values()):
            self._serve_pinned(network, block.operation, block.run, "other work has what it needs then")
        return changed

    def require_pinned_changeovers(self, network: Network) -> None:
        """A pin's changeover makes do with the resources that all other work leaves."""
        for block in _by_start(self._fixed.pinned.values()):
            if place := block.operation.placement:
                changeover = place._replace(end=place.start)
                self._serve_pinned(network, block.operation, changeover, "other work has what its changeover needs")

    def _serve_pinned(self, network: Network, operation: Operation, place: Placement, reason: str) -> None:
        if network.lacks_anything(operation, place):
            raise BrokenPinError(operation, reason)
        network.timer.hold(*network.on(operation, place.machine), network.place(place))

    def _serve_running(self, network: Network, block: Block) -> int:
        """Returns its end. A follower that has caught up keeps its machine, but not its people, for its last piece."""
        operation = block.operation
        operation.pauses = ()
        end = block.end
        bearer = self._fixed.in_ovens.bearer_of.get(operation)
        has_needs = not bearer and bool(operation.needs_on(block.machine)) and operation.durations[block.machine] > 0
        if bearer:
            end = self._fixed.blocks[bearer].end
            operation.pauses = bearer.pauses
        elif has_needs:
            end = self._pausing_for_others(network, block)
        last_piece = self._fixed.overlaps.last_piece_of(operation)
        if last_piece > end:
            hours = network.hours_of(operation, block.machine).run
            done_with_the_others = end
            end = hours.after(last_piece - 1, 1) if last_piece < FOREVER else FOREVER
            operation.pauses += ((done_with_the_others, end),)
        if has_needs:
            network.timer.take(network.uses(self._while_running(operation, block.run._replace(end=end))))
        return end

    def _pausing_for_others(self, network: Network, block: Block) -> int:
        operation = block.operation
        course = self._fixed.courses[operation]
        since = course.may_pause_from
        if max(since, block.end) >= FOREVER:
            return block.end
        run = network.time(block.likeliest_start), network.time(course.overdue_since or block.end)
        end, pauses = network.timer.pause_for_others(*network.on(operation, block.machine), run, network.time(since))
        operation.pauses = network.spans(pauses)
        if network.timer.horizon < end and network.unix_time(end) < FOREVER:
            require_no_end(network, operation, block.machine, has_started=True)
            return FOREVER
        return max(network.unix_time(end), block.end)

    def _while_running(self, operation: Operation, run: Placement) -> list[Taking]:
        basis = run, operation.pauses, self._staffing.shop.clock if run.end >= FOREVER else None
        known = self._of_running_work.get(operation)
        if known is None or known[0] != basis:
            known = self._of_running_work[operation] = basis, self._takings(operation, run)
        return known[1]

    def _takings(self, operation: Operation, run: Placement) -> list[Taking]:
        return [(need, span) for need, _, span in self._staffing.uses(operation, run, self._hours[run.machine])]

    def _ended_takings(self) -> Iterator[Taking]:
        """Where progress is reported, no work can be moved by what was over before all that is under way."""
        shop = self._staffing.shop
        since = 0
        if shop.progress_is_reported and self._of_ended_runs:
            unfinished = [*self._fixed.running.values(), *self._fixed.pinned.values()]
            begun = [block.operation.held.setup_start for block in unfinished if block.operation.held]
            since = min([shop.clock, *begun, *(block.likeliest_start for block in unfinished)])
        return (taking for takings in self._of_ended_runs.values() for taking in takings if taking[1][1] > since)


def _by_start(blocks: Iterable[Block]) -> list[Block]:
    return sorted(blocks, key=lambda block: (block.likeliest_start, block.operation.job, block.operation.id))
