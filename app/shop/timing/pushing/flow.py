"""Reads the facts, has the timer take the turns, and writes down the outcome.

The timer always takes every turn, which is quick. So after a report it is enough to tell it what that report bears on,
and to write down what has moved. That gives the same schedule as starting afresh.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

import solver
from app.shop.model.links import followers_in, precedence
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Booking, Operation
from app.shop.timing.network.network import Network, OutgrownError
from app.shop.timing.pushing.briefing import Briefing, compile_network
from app.shop.timing.pushing.errors import BrokenPinError, HoldsOnError, LoadsChangedError
from app.shop.timing.pushing.fixed.blocks import Course
from app.shop.timing.pushing.fixed.serving import Claims, Serving
from app.shop.timing.pushing.fixed.starts import with_starts
from app.shop.timing.pushing.fixed.work import FixedWork
from app.shop.timing.pushing.ovens import BookedLoads
from app.shop.timing.pushing.reach import GROWTH, HorizonTooNearError, require_no_end
from app.shop.timing.pushing.rests import first_on_its_list
from app.shop.timing.pushing.results import Moved, Results
from app.shop.timing.pushing.shifts import Shifts
from app.shop.timing.pushing.supplies import Supplies
from app.shop.timing.pushing.turns import Turn, Turns

MOST_ROUNDS = 30  # Each round passes a delay on through one more overlapping step. No routing overlaps this many.


class Flow:
    def __init__(self, shop: Shop, moved: Moved, claims: Claims) -> None:
        """It reads the facts and the bookings. Nothing has moved until `work_out` is called."""
        self.shop = shop
        self.staffing = Staffing(shop)
        self.foreseen_hours = planned_hours(shop)
        self.hours = hours_of(shop, self.foreseen_hours)
        self.waits_for = precedence(shop)
        self.followers = followers_in(self.waits_for)
        self.turns = Turns(self.waits_for)
        self.fixed = FixedWork(self.staffing, self.hours, self.waits_for, self.followers)
        self.last_turns: dict[Operation, int] = {}  # The time of each, which is later if it has waited for a repair.
        self._has_claims = bool(claims)
        self._serving = Serving(self.fixed, self.staffing, self.hours, claims)
        self._supplies = Supplies(self.fixed)
        self._shifts = Shifts(shop, self.waits_for)
        self._results = Results(self.fixed.timelines, self.foreseen_hours, moved)
        self._families: dict[str, list[Operation]] = {}
        self._bookings_by_machine: dict[str, list[tuple[Operation, Booking]]] | None = None  # Until first needed.
        self._briefing: Briefing | None = None
        self._untold: dict[Operation, None] = {}
        self._set_courses(self.fixed.read_facts(list(self.waits_for), ()))
        self._loads = BookedLoads(shop, self.waits_for, self._bookings_in_ovens())
        self._set_courses(self.fixed.join_loads(self._loads))
        self._serving.read_courses(self.waits_for)
        self._position_among_turns = {operation: number for number, operation in enumerate(self._loads.working_order)}
        for operation in self._loads.working_order:
            self._give_turn(operation)

    @property
    def network(self) -> Network:
        assert self._briefing, "the flow has not been worked out"
        return self._briefing.network

    def work_out(self, network: Network | None) -> None:
        """Times all the work. After a BrokenPinError or a HoldsOnError only the flow's `network` is of any more use.

        A `network` may be given if nothing has changed since it was compiled but reports, bookings and pins.
        """
        if network:
            self._brief(network)
        self._work_off()

    def follow(self, reported: Collection[Operation]) -> bool:
        """Brings the schedule up to date after reports on these operations, and after the clock has moved.

        Returns False if that cannot be done from what is known. The caller must then start afresh, as it must
        after any of the errors in `errors.py`.
        """
        if self._has_claims or self.fixed.overlaps.deadlocked or any(one not in self.waits_for for one in reported):
            return False
        taken_over = self.fixed.takeovers.read_reports(reported)
        families = [self._family_of(operation.job) for operation in (*reported, *taken_over, *self._overdue())]
        for family in {family[0]: family for family in families}.values():
            self._renew(family, reported)
        self._work_off()
        return not self.fixed.overlaps.deadlocked

    @cached_property
    def _position_in_routings(self) -> dict[Operation, int]:
        return {operation: number for number, operation in enumerate(self.waits_for)}

    def _family_of(self, job: str) -> list[Operation]:
        """Returns the steps of this job and of all that are linked to it, however far, in working order."""
        if job not in self._families:
            found = list(self.shop.jobs[job].operations)
            names = {job}
            for operation in found:  # It grows meanwhile.
                for other in (*self.waits_for[operation], *self.followers[operation]):
                    if other.job not in names:
                        names.add(other.job)
                        found += self.shop.jobs[other.job].operations
            self._families |= dict.fromkeys(names, sorted(found, key=self._position_in_routings.__getitem__))
        return self._families[job]

    def _overdue(self) -> list[Operation]:
        """Returns the running work that should have ended, or may have to."""
        clock = self.shop.clock
        overdue = []
        for operation in self.fixed.running:
            place = operation.placement
            if not place or not operation.slides:
                continue
            self._review_followers(operation)
            might_end_otherwise = operation.pauses or self.shop.machines[place.machine].downtimes
            if place.setup_start < clock and (place.end <= clock or might_end_otherwise):
                overdue.append(operation)
        return overdue

    def _renew(self, operations: list[Operation], reported: Collection[Operation]) -> None:
        """Reads the facts about these operations again. They are whole families, in working order."""
        courses = self.fixed.read_facts(operations, reported)
        if any(operation.may_use_an_oven for operation in courses):
            raise LoadsChangedError
        self._set_courses(courses)
        if any(step.rest and not step.booking for step in courses) and self._loads.shared:  # It takes a turn again.
            raise LoadsChangedError
        self._serving.read_courses(courses)
        self._results.machines_to_review.update(place.machine for step in courses if (place := step.last_place))
        for operation in operations:
            self._give_turn(operation)
        self._untold |= dict.fromkeys(operations)

    def _set_courses(self, courses: Mapping[Operation, Course]) -> None:
        for operation, course in courses.items():
            self.fixed.set_course(operation, course)

    def _give_turn(self, operation: Operation) -> None:
        """Gives booked work its turn, unless it has the right one."""
        booking = self._booking_of(operation)
        steps = self._loads.of(operation)
        old = self.turns.of.get(operation)
        position = self._position_among_turns[steps[0]]
        new = Turn(self.turns.rank_for(steps, booking), position, steps, booking) if booking else None
        if old == new or (old and new and len(steps) > 1 and old.rank == new.rank):
            return
        if old and len(steps) > 1:
            raise LoadsChangedError
        if old:
            self._results.machines_to_review.add(old.booking.machine)
            self.turns.remove(old)
        if new:
            self.turns.add(new)

    def _bookings_in_ovens(self) -> dict[Operation, Booking]:
        """Returns those of the steps that no report has fixed."""
        steps = [step for step in self.waits_for if step.conditions and step.may_use_an_oven and not step.reported]
        bookings = {step: self._booking_of(step) for step in steps}
        return {step: one for step, one in bookings.items() if one and step.is_in_oven(one.machine)}

    def _booking_of(self, operation: Operation) -> Booking | None:
        rest = operation.rest
        if rest is None or (operation.booking and not operation.has_outdated_booking):
            return operation.booking
        hours = self.foreseen_hours[rest.machine]
        return first_on_its_list(self.shop, operation, rest, self._bookings_on(rest.machine), hours)

    def forget_bookings(self) -> None:
        """Call it when steps were booked for the turns that they had anyway."""
        self._bookings_by_machine = None

    def _bookings_on(self, machine: str) -> list[tuple[Operation, Booking]]:
        if self._bookings_by_machine is None:
            self._bookings_by_machine = defaultdict(list)
            for operation in self.waits_for:
                if operation.booking:
                    self._bookings_by_machine[operation.booking.machine].append((operation, operation.booking))
        return self._bookings_by_machine[machine]

    def _work_off(self) -> None:
        self._supplies.begin()
        self._shifts.reopen()
        self._untold |= self._shifts.steps
        try:
            for _ in range(MOST_ROUNDS):
                self._time_with_overlaps()
                self._give_starts()
                if not self._supplies.review(self.network):
                    break
            self._serving.require_pinned_changeovers(self.network)
            self._shifts.write_down(self.network)
        except BrokenPinError as error:  # The step that stands for a pinned load need not be the one with the pin.
            pinned = (step for step in self._loads.of(error.operation) if step.has_pinned_start)
            raise BrokenPinError(next(pinned, error.operation), error.reason) from None

    def _time_with_overlaps(self) -> None:
        for rounds in range(2 * MOST_ROUNDS):
            self._write_down(self._timed())
            if not self.fixed.overlaps.review(self.network, gives_up=rounds >= MOST_ROUNDS):
                return

    def _timed(self) -> list[solver.Outcome]:
        """Returns what may have moved. It compiles a new network for as long as the one at hand will not do."""
        reach = 0
        while True:
            try:
                if self._briefing:
                    self._briefing.tell_work(self._untold)
                    return self._time_with_waits(self._briefing)
                needs = self._serving.needs()
                network = compile_network(self.staffing, self.waits_for, self.fixed, self.turns, needs, reach)
                return self._time_with_waits(self._brief(network))
            except HorizonTooNearError:
                reach = GROWTH * (self.network.known_until - self.shop.clock)
            except OutgrownError:
                pass
            self._briefing = None

    def _brief(self, network: Network) -> Briefing:
        self._briefing = Briefing(network, self.fixed, self.turns)
        self._untold = dict.fromkeys(self.waits_for)
        self.fixed.forget_order()
        return self._briefing

    def _time_with_waits(self, briefing: Briefing) -> list[solver.Outcome]:
        briefing.network.timer.forget_shifts()
        self._time_once(briefing)
        while briefing.review_waits():
            self._time_once(briefing)
        return briefing.network.timer.news()

    def _time_once(self, briefing: Briefing) -> None:
        network = briefing.network
        network.read_clock()
        if ending_otherwise := self._serving.serve(network):
            briefing.tell_work(ending_otherwise)
        if machines := self.fixed.sort_blocks():
            briefing.tell_obstacles(machines)
            self._results.machines_to_review |= machines
        briefing.tell_steps(self._untold | dict.fromkeys(ending_otherwise))
        self._untold = {}
        self._supplies.tell(network)
        halt, halted_by = briefing.take_turns()
        for outcome in network.timer.past_the_horizon():
            step = network.steps[outcome.step]
            has_started = outcome.start <= network.timer.horizon
            require_no_end(network, step, self.turns.of[step].booking.machine, has_started=has_started)
        if halted_by and halt == solver.Halt.HOLDS_ON:
            claim = network.timer.claim_of(network.number[halted_by])
            raise HoldsOnError(halted_by, network.placement(self.turns.of[halted_by].booking.machine, claim))
        if halted_by:
            raise BrokenPinError(halted_by, _not_ready(halted_by))

    def _write_down(self, outcomes: Iterable[solver.Outcome]) -> None:
        network = self.network
        pauses = network.timer.pauses()
        for outcome in outcomes:
            operation = network.steps[outcome.step]
            turn = self.turns.of.get(operation)
            self.last_turns[operation] = outcome.turn + network.origin
            if outcome.fate in _HAS_A_PLACE and turn:
                operation.pauses = network.spans(pauses[outcome.step]) if outcome.step in pauses else ()
                self._results.place(operation, network.placement(turn.booking.machine, outcome))
            elif outcome.fate != solver.Fate.STANDS_FIXED:
                self._results.leave_out(operation, turn.booking if turn else None)
            elif not operation.reported:
                operation.pauses = ()
            self._review_followers(operation)

    def _review_followers(self, operation: Operation) -> None:
        """The start of a block may follow from when it had its parts."""
        for follower in self.followers[operation]:
            if block := self.fixed.blocks.get(follower):
                self._results.machines_to_review.add(block.machine)

    def _give_starts(self) -> None:
        """Once all turns are taken, gives the blocks their changeovers, and a start to those that lack one."""
        to_review = self._results.machines_to_review
        to_review.update(block.machine for block in self.fixed.pinned.values())
        fixed = self.fixed.blocks
        for machine, timeline in self.fixed.timelines.items():
            if timeline.blocks and machine in to_review:
                turns = self.turns.on_machine(machine)
                flowing = [step for turn in turns if turn.head not in fixed for step in turn.steps]
                pinned_loads = {turn.head: turn.steps for turn in turns if len(turn.steps) > 1}
                blocks = [block for block in timeline.blocks if fixed.get(block.operation) is block]
                for operation, place in with_starts(self.network, blocks, timeline.obstacles, flowing):
                    for step in pinned_loads.get(operation, [operation]):
                        self._results.place(step, place)
        to_review.clear()


def _not_ready(step: Operation) -> str:
    return f"its job{', its material' if step.uses else ''} or its machine is not ready by then"


_HAS_A_PLACE = frozenset({solver.Fate.PLACED, solver.Fate.INTERRUPTED})
