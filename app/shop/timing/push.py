"""Makes a schedule feasible again by pushing work later, on the same machines and in the same order."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from app.shop.model.hours import FOREVER, Hours, hours_of
from app.shop.model.shop import Machine, Operation, Placement, Shop


class BrokenPinError(Exception):
    def __init__(self, operation: Operation, reason: str) -> None:
        super().__init__(f"{operation.name} cannot keep its pinned start: {reason}")
        self.operation = operation


@dataclass
class _Lane:
    """A machine being filled from left to right, around the reported and pinned work that stands fixed on it."""

    machine: Machine
    hours: Hours
    clock: int
    result: dict[Operation, Placement]
    fixed: deque[tuple[Operation, Placement]] = field(default_factory=deque)
    free: int = 0
    last: Operation | None = None

    def place(self, operation: Operation, old: Placement, ready: int, has_begun: bool) -> Placement | None:
        while True:
            place = self._as_begun(operation, old, ready) if has_begun else None
            if place and self.fixed and not self.fixed[0][0].reported and not self._fits(operation, place):
                raise BrokenPinError(self.fixed[0][0], f"{operation.name} has begun and is in its way")
            place = place or self._earliest(operation, old, ready, has_begun)
            if place.end >= FOREVER:
                return None
            if not self.fixed or self._fits(operation, place):
                self.free, self.last = place.end, operation
                return place
            self.pass_fixed()

    def _as_begun(self, operation: Operation, old: Placement, ready: int) -> Placement | None:
        """Begun work stays unless a fact contradicts it. Whether pausable or not, it resumes after a breakdown."""
        set_up = self.free <= old.setup_start and self.hours.after(old.setup_start, old.setup) <= old.start
        if not set_up or ready > old.start or self.hours.first_stretch(old.start, 1) != old.start:
            return None
        place = replace(old, end=self.hours.after(old.start, operation.durations[old.machine]))
        return None if old.start >= self.clock and place.end != old.end else place

    def _earliest(self, operation: Operation, old: Placement, ready: int, has_begun: bool) -> Placement:
        duration, setup = operation.durations[old.machine], self.machine.changeover(self.last, operation)
        free = max(self.free, min(old.setup_start, self.clock) if has_begun else self.clock)
        start = max(ready, old.start, self.hours.after(free, setup))
        start = self.hours.first_stretch(start, 1 if operation.pausable else duration)
        setup_start = self.hours.before(start, setup) if start < FOREVER else start
        return Placement(old.machine, setup_start, start, self.hours.after(start, duration), setup)

    def _fits(self, operation: Operation, place: Placement) -> bool:
        following, fixed = self.fixed[0]
        if following.reported:
            return place.end <= fixed.setup_start
        return self.hours.after(place.end, self.machine.changeover(operation, following)) <= fixed.start

    def pass_fixed(self) -> None:
        operation, place = self.fixed.popleft()
        if not operation.reported:
            self.result[operation] = self._earliest(operation, place, place.start, has_begun=False)
            if self.result[operation].start != place.start or self.result[operation].end >= FOREVER:
                raise BrokenPinError(operation, f"machine {self.machine.id} is not free and open then")
        self.free, self.last = max(self.free, place.end), operation


def push(shop: Shop, has_begun: set[Operation], not_before: Mapping[Operation, int] | None = None) -> None:
    """Work with no working machine is parked, and returns when it has one. Changes nothing if a pin breaks."""
    result: dict[Operation, Placement] = {}
    hours = hours_of(shop)
    lanes = {name: _Lane(machine, hours[name], shop.clock, result) for name, machine in shop.machines.items()}
    wishes = {step: place for step in shop.operations() if (place := step.last_place)}
    waits_for = dict(shop.with_predecessors())
    fixed = _fix(wishes, has_begun, lanes, result)
    interrupted = {operation for operation in fixed if operation.reported and operation not in result}
    for operation in _in_turn(wishes, waits_for, has_begun):
        old, lane = wishes[operation], lanes[wishes[operation].machine]
        ends = [result[other].end if other in result else FOREVER for other in waits_for[operation]]
        ready = max(
            [
                shop.jobs[operation.job].release,
                *ends,
                (not_before or {}).get(operation, 0),
                0 if operation in has_begun else shop.clock,
            ]
        )
        if operation not in fixed and ready < FOREVER:
            if not operation.durations[old.machine]:
                result[operation] = Placement(old.machine, *[max(ready, old.start)] * 3)
            elif place := lane.place(operation, old, ready, operation in has_begun):
                result[operation] = place
            elif operation in has_begun and max(ready, lane.free) <= old.start and _ran_at(lane, old.start):
                interrupted.add(operation)
                lane.free = FOREVER
        if operation.pin and operation.pin.start is not None and not operation.reported:
            missed = operation not in result or result[operation].start != operation.pin.start
            if ready > operation.pin.start or (missed and operation not in interrupted):
                raise BrokenPinError(operation, "its job or its machine is not ready by then")
    for lane in lanes.values():
        while lane.fixed:
            lane.pass_fixed()
    for operation, old in wishes.items():
        operation.placement, operation.interrupted = result.get(operation), operation in interrupted
        operation.parked = None if operation.placement else old


def _ran_at(lane: _Lane, start: int) -> bool:
    return start < lane.clock and lane.hours.worked(start, start + 1) == 1


def _fix(
    wishes: dict[Operation, Placement],
    has_begun: set[Operation],
    lanes: dict[str, _Lane],
    result: dict[Operation, Placement],
) -> set[Operation]:
    """Places the work whose start is reported, or pinned and still ahead."""
    fixed = set()
    for operation, old in sorted(wishes.items(), key=lambda entry: (entry[1].start, entry[1].end)):
        if operation.reported or (operation.has_pinned_start and operation not in has_begun):
            lane, duration = lanes[old.machine], operation.durations[old.machine]
            end = lane.hours.after(old.start, duration) if operation.finished is None else operation.finished
            fixed.add(operation)
            if end < FOREVER:
                result[operation] = replace(old, end=end)
                if duration:
                    lane.fixed.append((operation, result[operation]))
    return fixed


def _in_turn(
    wishes: dict[Operation, Placement], waits_for: dict[Operation, list[Operation]], has_begun: set[Operation]
) -> list[Operation]:
    """Begun work first, then by start, but never an operation before one that it waits for."""
    turn: dict[Operation, tuple[bool, int]] = {}
    for operation, old in wishes.items():
        earlier = [] if operation.reported else [turn[other] for other in waits_for[operation] if other in turn]
        turn[operation] = max([(operation not in has_begun, old.start), *earlier])
    return sorted(turn, key=turn.__getitem__)
