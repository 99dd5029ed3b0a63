"""Settles the blocks and then takes the turns, each in the order of its rank.

An operation's place depends only on work of a lower rank. So after a report it is enough to do again what the change
reaches, and to stop where nothing differs. That gives the same schedule as starting afresh, where everything is due.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from app.shop.model.links import precedence
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Booking, Operation
from app.shop.timing.pushing.errors import BrokenPinError, FarReachingError, LoadsChangedError
from app.shop.timing.pushing.fixed.blocks import Course
from app.shop.timing.pushing.fixed.work import FixedWork
from app.shop.timing.pushing.ovens import BookedLoads
from app.shop.timing.pushing.placing import Claims, Readiness
from app.shop.timing.pushing.resources.load import Load
from app.shop.timing.pushing.resources.request import Request
from app.shop.timing.pushing.resources.usage import Rank
from app.shop.timing.pushing.rests import first_on_its_list
from app.shop.timing.pushing.results import Moved, Results
from app.shop.timing.pushing.taking import TurnTaker
from app.shop.timing.pushing.timeline import Timeline
from app.shop.timing.pushing.turns import Stage, Turn, Turns

MOST_ROUNDS = 30  # Each round passes a delay on through one more overlapping step. No routing overlaps this many.
# A turn that is taken again must look past all that later work has of its team. In a large one that is slow.
LARGE_TEAM = 50
SHARE_WORTH_FOLLOWING = 0.06  # Of the turns.


class Agenda:
    """The ranks that are due, lowest first."""

    def __init__(self) -> None:
        self._heap: list[Rank] = []
        self._due: set[Rank] = set()

    def add(self, ranks: Iterable[Rank]) -> None:
        for rank in ranks:
            if rank not in self._due:
                self._due.add(rank)
                heapq.heappush(self._heap, rank)

    def next_before(self, stage: Stage) -> Rank | None:
        if not self._heap or self._heap[0][0] >= stage:
            return None
        self._due.remove(self._heap[0])
        return heapq.heappop(self._heap)


class Flow:
    """Making one works out the whole schedule. It raises BrokenPinError or HoldsOnError, and is then of no more use."""

    def __init__(self, shop: Shop, moved: Moved, claims: Claims) -> None:
        self.shop = shop
        self.staffing = Staffing(shop)
        foreseen_hours = planned_hours(shop)
        self.hours = hours_of(shop, foreseen_hours)
        self.timelines = {
            name: Timeline(machine, foreseen_hours[name], self.hours[name], self.staffing)
            for name, machine in shop.machines.items()
        }
        self.waits_for = precedence(shop)
        self.turns = Turns()
        self._claims = claims
        self._load = Load(self.staffing)
        self._results = Results(self.timelines, moved)
        self.readiness = readiness = Readiness(shop, self.waits_for, self.timelines, self._results.runs)
        self.followers = readiness.followers
        self.fixed = FixedWork(shop, self.timelines, readiness, self._load, self._results)
        self._taker = TurnTaker(shop, readiness, self.timelines, self._results, claims)
        self._agenda = Agenda()
        self._families: dict[str, list[Operation]] = {}
        self._is_fresh = True  # All of a higher rank is due anyway, so nobody needs telling of a change.
        self._turns_to_follow = math.inf
        self._set_courses(self.fixed.read_facts(list(self.waits_for), ()))
        self._loads = BookedLoads(shop, self.waits_for, self._bookings_in_ovens())
        self._set_courses(self.fixed.join_loads(self._loads))
        self._position = {operation: number for number, operation in enumerate(self._loads.working_order)}
        for operation in self._loads.working_order:
            self._give_turn(operation)
        self._serve_claims()
        self._work_off()

    def follow(self, reported: Collection[Operation]) -> bool:
        """Brings the schedule up to date after reports on these operations, and after the clock has moved.

        Returns False if that cannot be done from what is known. The caller must then start afresh, as it must
        after any of the errors in `errors.py`.
        """
        if self._claims or self.fixed.overlaps.deadlocked or any(one not in self.waits_for for one in reported):
            return False
        if any(len(team.holders) >= LARGE_TEAM for team in self.staffing.teams.values()):
            self._turns_to_follow = SHARE_WORTH_FOLLOWING * len(self.turns.by_rank)
        taken_over = self.fixed.takeovers.read_reports(reported)
        families = [self._family_of(operation.job) for operation in (*reported, *taken_over, *self._overdue())]
        for family in {family[0]: family for family in families}.values():
            self._renew(family, reported)
        self._work_off()
        return not self.fixed.overlaps.deadlocked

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
            self._families |= dict.fromkeys(names, sorted(found, key=self._position.__getitem__))
        return self._families[job]

    def _overdue(self) -> list[Operation]:
        """Puts the turns that slide with the clock on the agenda. Returns the running work that should have ended."""
        clock = self.shop.clock
        all_work_slides = self.shop.progress_is_reported
        overdue = []
        for operation in self.waits_for:
            place = operation.placement
            if not place or not (all_work_slides or operation.slides) or operation.reported_over:
                continue
            if not all_work_slides:
                self._tell_followers(operation)  # Their changeovers slide too.
            if place.setup_start >= clock:
                continue
            if not operation.reported:
                self._put_on_agenda(self.turns.of_operation[operation])
            elif place.end < clock or operation.pauses or self.shop.machines[place.machine].downtimes:
                overdue.append(operation)
        return overdue

    def _renew(self, operations: list[Operation], reported: Collection[Operation]) -> None:
        """Reads the facts about these operations again. They are whole families, in working order."""
        courses = self.fixed.read_facts(operations, reported)
        if any(operation.may_use_an_oven for operation in courses):
            raise LoadsChangedError
        self._set_courses(courses)
        for operation in operations:
            self._give_turn(operation)

    def _set_courses(self, courses: Mapping[Operation, Course]) -> None:
        for operation, course in courses.items():
            for rank in self.fixed.ranks_of(operation):
                self._take_back(rank)
            self.fixed.set_course(operation, course)
            self._agenda.add(self.fixed.ranks_of(operation))
            self._remove_turns(self.turns.of_operation[operation])

    def _give_turn(self, operation: Operation) -> None:
        """Gives booked work its first turn, unless it has the right one."""
        booking = self._booking_of(operation)
        turns = self.turns.of_operation[operation]
        if booking:
            steps = self._loads.of(operation)
            position = self._position[steps[0]]
            rank = max(self.turns.first_rank(step, booking, self.waits_for[step], position) for step in steps)
            if turns and turns[0].rank == rank:
                return
            if turns and len(steps) > 1:
                raise LoadsChangedError
            self._remove_turns(turns)
            self._put_on_agenda([self.turns.add(rank, steps, booking)])
        elif operation not in self.fixed.blocks:
            self._results.leave_out(operation, None)
            self._tell_followers(operation)

    def _bookings_in_ovens(self) -> dict[Operation, Booking]:
        """Returns those of the steps that no report has fixed."""
        steps = [step for step in self.waits_for if step.conditions and step.may_use_an_oven and not step.reported]
        bookings = {step: self._booking_of(step) for step in steps}
        return {step: one for step, one in bookings.items() if one and step.is_in_oven(one.machine)}

    def _booking_of(self, operation: Operation) -> Booking | None:
        rest = operation.rest
        if rest is None or (operation.booking and not operation.has_outdated_booking):
            return operation.booking
        hours = self.timelines[rest.machine].foreseen_hours
        return first_on_its_list(self.shop, operation, rest, self._bookings_by_machine[rest.machine], hours)

    @cached_property
    def _bookings_by_machine(self) -> dict[str, list[tuple[Operation, Booking]]]:
        found = defaultdict(list)
        for operation in self.waits_for:
            if operation.booking:
                found[operation.booking.machine].append((operation, operation.booking))
        return found

    def _remove_turns(self, turns: list[Turn]) -> None:
        for turn in list(turns):
            self._put_on_agenda(self.turns.next_on_machine(turn))
            self._results.machines_to_review.add(turn.booking.machine)
            self._take_back(turn.rank)
            self.turns.remove(turn)

    def _take_back(self, rank: Rank) -> None:
        old_uses = self._load.take_back(rank)
        self._agenda.add(self._load.concerned_by(rank, old_uses))

    def _serve_claims(self) -> None:
        """Each claim binds the turns before that of its own operation."""
        for operation, place in self._claims.items():
            operation.pauses = ()
            request = Request(self._load, operation, (Stage.CLAIMED.value, self._position[operation]))
            request.settle([(place, self.hours[place.machine])], self.turns.of_operation[operation][0].rank)

    def _work_off(self) -> None:
        try:
            self._settle_in_rounds()
        except BrokenPinError as error:  # The step that stands for a pinned load need not be the one with the pin.
            pinned = (step for step in self._loads.of(error.operation) if step.has_pinned_start)
            raise BrokenPinError(next(pinned, error.operation), error.reason) from None

    def _settle_in_rounds(self) -> None:
        for rounds in range(2 * MOST_ROUNDS):
            self._settle_all_that_is_due()
            self._is_fresh = False
            waiting_for_pieces = self.fixed.overlaps.review(gives_up=rounds >= MOST_ROUNDS)
            if not waiting_for_pieces:
                break
            for operation in waiting_for_pieces:
                self._agenda.add(self.fixed.ranks_of(operation))
        self.fixed.give_starts(self.turns)

    def _settle_all_that_is_due(self) -> None:
        while rank := self._agenda.next_before(Stage.FLOWING):
            self._settle_block(rank)
        for machine in self.fixed.sort_blocks():
            self._put_on_agenda(self.turns.on_machine[machine])
        while rank := self._agenda.next_before(Stage.PINNED_CHANGEOVER):
            if turn := self.turns.by_rank.get(rank):  # It may have been removed since it fell due.
                self._take(turn)
                self._turns_to_follow -= 1
            if self._turns_to_follow < 0:
                raise FarReachingError

    def _settle_block(self, rank: Rank) -> None:
        operation = self.fixed.by_rank.get(rank)
        if operation is None:
            return
        old_run = self._results.runs.get(operation)
        old_uses = self._load.take_back(rank)
        self.fixed.settle(operation, Request(self._load, operation, rank))
        if self._is_fresh:
            return
        self._agenda.add(self._load.concerned_by(rank, old_uses))
        self._put_on_agenda(self.turns.of_operation[operation])
        if self._results.runs.get(operation) != old_run:
            self._tell_followers(operation)
            self._agenda.add(rank for rider in self.fixed.riders_of(operation) for rank in self.fixed.ranks_of(rider))

    def _take(self, turn: Turn) -> None:
        operation = turn.operation
        own_turns = self.turns.of_operation[operation]
        self._remove_turns(own_turns[own_turns.index(turn) + 1 :])
        is_new = turn.leaves is None
        old_list_end = turn.leaves
        old_outcome = self._outcome_of(turn)
        old_uses = self._load.take_back(turn.rank)
        turn.stall = None
        turn.steps_aside = False

        list_end = self.turns.list_before(turn)
        stall_ahead = self.turns.stall_ahead(turn, [other for step in turn.steps for other in self.waits_for[step]])
        if block := self.fixed.blocks.get(operation):
            turn.leaves = self._taker.pass_block(turn, block, list_end, stall_ahead)
        else:
            turn.leaves = self._taker.take(turn, list_end, stall_ahead, Request(self._load, operation, turn.rank))
        if turn.steps_aside and turn.stall:
            self._put_on_agenda([self.turns.add_another(turn, turn.stall[1])])

        if self._is_fresh:
            return
        self._agenda.add(self._load.concerned_by(turn.rank, old_uses))
        if turn.leaves != old_list_end:
            self._put_on_agenda(self.turns.next_on_machine(turn))
        if is_new or self._outcome_of(turn) != old_outcome:
            for step in turn.steps:
                self._tell_followers(step, turn.rank)

    def _outcome_of(self, turn: Turn) -> object:
        return turn.stall, *map(self._results.runs.get, turn.steps)

    def _tell_followers(self, operation: Operation, after: Rank = ()) -> None:
        for follower in self.followers[operation]:
            self._put_on_agenda(turn for turn in self.turns.of_operation[follower] if turn.rank > after)
            if block := self.fixed.blocks.get(follower):
                self._results.machines_to_review.add(block.machine)

    def _put_on_agenda(self, turns: Iterable[Turn]) -> None:
        self._agenda.add(turn.rank for turn in turns)
