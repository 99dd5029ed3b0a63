"""A shop whose schedule is kept true to its bookings and its facts."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from app.messages.message import Message, Warnings
from app.messages.warnings import Warn
from app.shop.model.durations import Durations
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing, occupation
from app.shop.model.work import Booking, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.check.schedule import InfeasibleError, require_feasible
from app.shop.timing.network.network import Network
from app.shop.timing.pushing.breakdowns import settle_downtimes
from app.shop.timing.pushing.errors import BrokenPinError, HoldsOnError, LoadsChangedError
from app.shop.timing.pushing.flow import Flow
from app.shop.timing.pushing.past import Past, anchor, book_rests, leave_new_loads, loosen, past_of, put_first
from app.shop.timing.pushing.results import Moved


class Floor:
    """A fact may change what was taken to have happened: call `follow` or `retime` after it.

    A decision may not: take the `past` before it, and give that to `replan`.
    """

    def __init__(self, shop: Shop, *, has_slid: bool = False) -> None:
        """Say so if its overdue work `has_slid` up to its clock. That spares working out the schedule once."""
        self.shop = shop
        self._slid_until = shop.clock if has_slid else None
        self.moved: Moved = {}  # Since `mark`.
        self.warnings = Warnings()  # Since `mark`.
        self._flow: Flow | None = None
        self._has_lapsed_pins = False
        self._postponed: dict[Operation, None] = {}

    @property
    def flow(self) -> Flow:
        return self._flow or self.retime()

    @property
    def hours(self) -> dict[str, Hours]:
        return self._flow.hours if self._flow else hours_of(self.shop)

    def mark(self) -> None:
        self.moved.clear()
        self.warnings = Warnings()

    def check(self, changed: Collection[Operation] | None = None) -> None:
        """Has the independent check look at the whole schedule, or at what the `changed` operations touch."""
        staffing = self._flow.staffing if self._flow else Staffing(self.shop)
        require_feasible(self.shop, self.hours, staffing, changed)

    def postpone(self, reported: Collection[Operation]) -> None:
        """Leaves the reports on these operations to the next `follow`. The schedule is out of date until then."""
        self._postponed |= dict.fromkeys(reported)

    def follow(self, reported: Collection[Operation]) -> None:
        """Brings the schedule up to date after reports on these operations. It costs only what they change."""
        reported = self._postponed | dict.fromkeys(reported)
        self._postponed = {}
        pausing = self._pausing()
        flow = None if settle_downtimes(self.shop) else self._flow
        is_followed = False
        with suppress(BrokenPinError, HoldsOnError, LoadsChangedError):
            is_followed = flow is not None and not self._has_lapsed_pins and flow.follow(reported)
        if not is_followed or any(map(self._is_pinned_to_a_broken_machine, self.moved)):
            self._start_afresh(flow.network if flow else None, must_keep_pins=False)
        self._warn_of_pauses(pausing)

    def advance(self, named: int, now: int) -> None:
        self.shop.advance_clock(named, now)
        self.slide()

    def slide(self) -> None:
        """Lets overdue work slide, after the clock has moved."""
        if self.shop.has_sliding_work and self._slid_until != self.shop.clock:
            self.follow([])
        self._slid_until = None

    def retime(self, network: Network | None = None, *, must_keep_pins: bool = False) -> Flow:
        """Works out the whole schedule. A pin that cannot be kept is released, or else raises BrokenPinError.

        A `network` may be given if nothing has changed since it was compiled but reports, bookings and pins.
        """
        pausing = self._pausing()
        flow = self._start_afresh(network, must_keep_pins=must_keep_pins)
        self._warn_of_pauses(pausing)
        return flow

    def _start_afresh(self, network: Network | None, *, must_keep_pins: bool) -> Flow:
        """Pins that facts had made impossible are tried again, as other facts may have corrected those."""
        settle_downtimes(self.shop)
        lapsed = [operation for operation in self.shop.operations() if operation.lapsed_pin]
        for operation in lapsed:
            operation.pin = operation.lapsed_pin
            operation.lapsed_pin = None
        released: dict[Operation, Message] = {}
        claims: dict[Operation, Placement] = {}
        self._flow = None
        while self._flow is None:
            flow = Flow(self.shop, self.moved, claims)
            try:
                flow.work_out(network)
                self._flow = flow
            except HoldsOnError as error:
                claims[error.operation] = error.place
            except BrokenPinError as error:
                if must_keep_pins:
                    raise
                released[error.operation] = Warn.PINNED_START_LOST(error.operation, reason=error.reason)
                self._release_pin(error.operation)
            network = flow.network
        released |= self._release_pins_to_broken_machines()
        for operation, warning in released.items():
            if operation not in lapsed:
                self.warnings.add(warning)
        for operation in lapsed:
            if operation.pin:
                self.warnings.add(Warn.PIN_HOLDS_AGAIN(operation))
        self._has_lapsed_pins = any(operation.lapsed_pin for operation in released)
        return self._flow

    def _is_pinned_to_a_broken_machine(self, operation: Operation) -> bool:
        pin = operation.pin
        return bool(pin and self.shop.machines[pin.machine].broken and not occupation(operation, operation.placement))

    def _release_pins_to_broken_machines(self) -> dict[Operation, Message]:
        released = {}
        for operation in self.shop.operations():
            pin = operation.pin
            if pin and self._is_pinned_to_a_broken_machine(operation):
                released[operation] = Warn.PIN_RELEASED_BY_BREAKDOWN(operation, machine=pin.machine)
                self._release_pin(operation)
        return released

    def _release_pin(self, operation: Operation) -> None:
        """The pin is remembered as lapsed, unless the clock has passed it with no report of a start."""
        pin = operation.pin
        is_passed = pin is not None and pin.start is not None and pin.start < self.shop.clock
        operation.lapsed_pin = None if is_passed and self.shop.progress_is_reported else pin
        operation.pin = None

    def _pausing(self) -> list[Operation]:
        return [step for job in self.shop.jobs.values() for step in job.operations if step.pauses]

    def _warn_of_pauses(self, known: Collection[Operation]) -> None:
        known = set(known)
        for operation in self._pausing():
            if operation not in known:
                self.warnings.add(self._pause_warning(operation))

    def _pause_warning(self, operation: Operation) -> Message:
        needs = operation.needs_on(place.machine) if (place := operation.last_place) else ()
        wanted = [need.resource for need in needs if need.is_for("run")]
        if not wanted or operation.pauses[0][1] >= self.flow.fixed.overlaps.last_piece_of(operation) > 0:
            return Warn.PAUSES_FOR_PIECES(operation)
        return Warn.PAUSES_FOR_RESOURCES(operation, resources=wanted)

    def past(self) -> Past:
        """Call it before every decision."""
        if any(step.has_outdated_booking for step in self.shop.operations()):
            book_rests(self.flow)
        return past_of(self.shop)

    def replan(self, past: Past, *, must_keep_pins: bool = False) -> None:
        """Works out the schedule after a decision. What had begun stays, and nothing else begins before the clock."""
        loosen(self.shop, past)
        self._forget_lapsed_pins()
        flow = self.retime(must_keep_pins=must_keep_pins)
        while anchor(flow, past):
            flow = self.retime(flow.network, must_keep_pins=must_keep_pins)
        self._forget_lapsed_pins()

    def keep_lead_days(self) -> None:
        """Call it once shifts have changed or work has moved. A subcontractor's days stay days."""
        shop = self.shop
        steps = [step for step in shop.operations() if step.days_as_time and not step.reported_over]
        for _ in steps:  # A step that gets longer may push the next into other shifts.
            if not sum(map(Durations(shop).follow_the_shifts, steps)):
                return
            self.replan(self.past())

    def book(
        self, places: Mapping[Operation, Placement], has_begun: Collection[Operation], *, must_keep_pins: bool
    ) -> None:
        """Books and checks the open work of a commit."""
        shop = self.shop
        past = self.past()
        leaves_work_out = any(
            operation.parked or (operation.placement and operation not in places and operation not in has_begun)
            for operation in shop.operations()
        )
        has_lead_days = any(operation.days_as_time for operation in places)
        must_flow = loosen(shop, past) or shop.has_links or leaves_work_out or has_lead_days
        must_flow = must_flow or bool(shop.used_materials()) or any(step.awaits for step in places)
        put_first(has_begun, min((place.start for place in places.values()), default=FOREVER))
        for operation, place in places.items():
            operation.book(Booking(place.machine, place.start, place.start, shop.clock))
            operation.placement = place
        leave_new_loads(shop, places)
        if must_flow or not self._holds_as_booked(places):
            self.replan(past, must_keep_pins=must_keep_pins)
            self.keep_lead_days()
            self.check()

    def _holds_as_booked(self, places: Mapping[Operation, Placement]) -> bool:
        """A commit's schedule mostly holds just as it is. The flow can then wait until a fact needs it."""
        if any(place.setup_start < self.shop.clock for place in places.values()):
            return False
        try:
            self.check()
        except InfeasibleError:
            return False
        self._flow = None
        self._forget_lapsed_pins()
        return True

    def _forget_lapsed_pins(self) -> None:
        for operation in self.shop.operations():
            operation.lapsed_pin = None
        self._has_lapsed_pins = False
