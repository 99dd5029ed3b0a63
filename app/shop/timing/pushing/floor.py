"""A shop whose schedule is kept true to its bookings and its facts."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from app.shop.model.hours import Hours
from app.shop.model.links import precedence
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Booking, Operation, Placement
from app.shop.timing.check import InfeasibleError, require_feasible
from app.shop.timing.pushing.breakdowns import settle_downtimes
from app.shop.timing.pushing.fixed import BrokenPinError
from app.shop.timing.pushing.flow import Flow
from app.shop.timing.pushing.linking import HoldsOnError

Past = dict[Operation, Placement]


class Floor:
    """Facts may change what was taken to have happened. Decisions may not: they go from `past` to `replan`."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.moved: dict[Operation, Placement | None] = {}  # since `mark`, each with the place that it had then
        self.warnings: list[str] = []  # since `mark`
        self._flow: Flow | None = None
        self._has_lapsed_pins = False

    @property
    def flow(self) -> Flow:
        return self._flow or self.retime()

    @property
    def hours(self) -> dict[str, Hours]:
        return self._flow.hours if self._flow else hours_of(self.shop)

    @property
    def is_linked(self) -> bool:
        return self._flow.links is not None if self._flow else self.shop.has_links

    def mark(self) -> None:
        self.moved.clear()
        self.warnings = []

    def follow(self, reported: Collection[Operation]) -> None:
        """After reports on these operations. It costs what they change."""
        with suppress(BrokenPinError):
            is_steady = not self._has_lapsed_pins and not settle_downtimes(self.shop)
            if is_steady and self._flow and self._flow.follow(reported):
                return
        self.retime()

    def advance(self, named: int, now: int) -> None:
        self.shop.advance_clock(named, now)
        self.slide()

    def slide(self) -> None:
        """After the clock has moved."""
        if self.shop.progress_is_reported:
            self.follow([])

    def retime(self, *, must_keep_pins: bool = False) -> Flow:
        """After any fact. Pins that had lapsed are tried again."""
        settle_downtimes(self.shop)
        lapsed = [operation for operation in self.shop.operations() if operation.lapsed_pin]
        for operation in lapsed:
            operation.pin, operation.lapsed_pin = operation.lapsed_pin, None
        self._flow, reasons, claims = None, {}, dict[Operation, Placement]()
        paused = {operation for operation in self.shop.operations() if operation.pauses}
        while self._flow is None:
            try:
                self._flow = Flow(self.shop, self.moved, claims)
            except HoldsOnError as error:
                claims[error.operation] = error.place
            except BrokenPinError as error:
                if must_keep_pins:
                    raise
                reasons[error.operation] = f"{error}; its pin is released"
                self._release_pin(error.operation)
        for operation in self.shop.operations():
            is_waiting = operation.pin and not operation.placement and not operation.interrupted
            if operation.pin and is_waiting and self.shop.machines[operation.pin.machine].broken:
                reasons[operation] = (
                    f"the pin of {operation.name} is released, as machine {operation.pin.machine} is down"
                )
                self._release_pin(operation)
        self.warnings += [reason for operation, reason in reasons.items() if operation not in lapsed]
        self.warnings += [f"the pin of {operation.name} holds again" for operation in lapsed if operation.pin]
        if self._flow.links:
            pausing = [one for one in self.shop.operations() if one.pauses and one not in paused]
            self.warnings += [
                f"{one.name} pauses, as there is too little of {_wanted(one)} for all that is running"
                for one in pausing
            ]
        self._has_lapsed_pins = any(operation.lapsed_pin for operation in reasons)
        return self._flow

    def _release_pin(self, operation: Operation) -> None:
        pin, shop = operation.pin, self.shop
        is_overdue = shop.progress_is_reported and pin and pin.start is not None and pin.start < shop.clock
        operation.pin, operation.lapsed_pin = None, None if is_overdue else pin

    def past(self) -> Past:
        """How the work that has begun did so."""
        clock = self.shop.clock
        places = ((step, step.parked if step.interrupted else step.placement) for step in self.shop.operations())
        return {step: place for step, place in places if place and (place.setup_start < clock or step.reported)}

    def replan(self, past: Past, *, must_keep_pins: bool = False) -> None:
        """After a decision. What had begun stays as it began, and nothing else begins before the clock."""
        self._loosen(past)
        self._forget_lapsed_pins()
        while self._anchor(past, self.retime(must_keep_pins=must_keep_pins)):
            pass
        self._forget_lapsed_pins()

    def book(self, places: Mapping[Operation, Placement], has_begun: Collection[Operation]) -> None:
        """A commit, checked. Mostly its schedule holds just as it is, and the flow can wait until a fact needs it."""
        shop, past = self.shop, self.past()
        has_side_effects = (
            self._loosen(past)
            or shop.has_links
            or any(
                one.parked or (one.placement and one not in places and one not in has_begun)
                for one in shop.operations()
            )
        )
        for operation, place in places.items():
            operation.booking, operation.held = Booking(place.machine, place.start, place.start, shop.clock), None
            operation.placement = place
        if not has_side_effects and all(place.setup_start >= shop.clock for place in places.values()):
            with suppress(InfeasibleError):
                require_feasible(shop, self.hours)
                self._flow = None
                self._forget_lapsed_pins()
                return
        self.replan(past, must_keep_pins=True)
        require_feasible(shop, self.hours)

    def _forget_lapsed_pins(self) -> None:
        for operation in self.shop.operations():
            operation.lapsed_pin = None
        self._has_lapsed_pins = False

    def _loosen(self, past: Past) -> bool:
        """Work that was reported ahead of its turn gives up that turn, lest it hold back what is booked from now on.

        Returns whether anything was loosened.
        """
        clock, loosened = self.shop.clock, False
        waits_for = precedence(self.shop) if any(operation.reported for operation in past) else {}
        for operation, place in past.items():
            if operation.reported and operation.booking:
                jumped = any(step not in past for step in waits_for.get(operation, ()))
                if jumped or operation.booking.turn > clock:
                    operation.booking, operation.held, loosened = None, place, True
            elif operation.held and not operation.reported and not operation.pausable and place.start >= clock:
                operation.held, loosened = None, True
        return loosened

    def _anchor(self, past: Past, flow: Flow) -> bool:
        """Returns whether there was anything to hold in place."""
        clock, anchored = self.shop.clock, False
        for operation in self.shop.operations():
            old, new = past.get(operation), operation.parked if operation.interrupted else operation.placement
            if old and new and (old.setup_start, old.start) == (new.setup_start, new.start):
                continue
            if old and _can_go_on(operation, old, flow):
                anchored |= operation.held != old
                operation.held = old
            elif new and new.setup_start < clock and operation.booking and operation.booking.not_before < clock:
                operation.booking, operation.held = operation.booking._replace(not_before=clock), None
                anchored = True
        return anchored


def _wanted(operation: Operation) -> str:
    return " or ".join(need.resource for need in operation.needs if need.is_for("run"))


def _can_go_on(operation: Operation, place: Placement, flow: Flow) -> bool:
    """Unpausable work that has only been set up for still needs its unbroken stretch."""
    if operation.reported or operation.pausable or place.start < flow.shop.clock:
        return True
    return (
        flow.lanes[place.machine]
        .shifts(operation)
        .planned_run.first_stretch(place.start, operation.durations[place.machine])
        == place.start
    )
