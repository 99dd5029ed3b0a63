"""A schedule that is being changed one operation at a time, and what all its work has of the resources."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Set
from typing import NamedTuple

import solver
from app.shop.model.links import Precedence
from app.shop.model.materials.flows import start_of
from app.shop.model.materials.ledger import Ledger
from app.shop.model.ovens import mates_among, once_a_load
from app.shop.model.staffing import occupation
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.holdings import Holdings
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable


class Limits(NamedTuple):
    """The latest times that an operation may have."""

    start: int
    end: int


class Draft:
    def __init__(
        self, situation: Situation, table: Timetable, frozen: Set[Operation], waits_for: Precedence, until: int
    ) -> None:
        """Work may be put off as far as `until`."""
        self._situation = situation
        self._frozen = frozen
        self.places: dict[Operation, Placement] = {}
        self.lists: dict[str, list[Operation]] = defaultdict(list)  # Each machine's open work, in order.
        given = dict(zip(situation.operations, table.placements(situation.shop), strict=True))
        self._mates = mates_among((step, place) for step, place in given.items() if place and step not in frozen)
        occupied = {step: found for step, place in given.items() if (found := occupation(step, place))}
        self._holdings = Holdings(situation.availability.staffing, waits_for, occupied, until)
        self._network = self._holdings.network
        self._accounts = Ledger(situation.shop, given.get).accounts
        counted = dict(once_a_load(occupied.items()))
        for operation, place in given.items():
            if place and (operation in counted or operation in frozen):
                self._list(operation, place)

    def load_of(self, operation: Operation) -> list[Operation]:
        """Returns the steps that move with it. Only the first of them is in `places` and on a list."""
        return self._mates.get(operation, [operation])

    def place_of(self, operation: Operation) -> Placement | None:
        return self.places.get(self.load_of(operation)[0])

    def timetable(self) -> Timetable:
        return Timetable.of_places(self._situation.shop, list(map(self.place_of, self._situation.operations)))

    def turns_before(self, machine: str, time: int) -> int:
        """Returns how many of that machine's list start before that time."""
        return bisect_left(self.lists[machine], time, key=self._start_of)

    def put(self, operation: Operation, place: Placement) -> None:
        self._list(operation, place)
        self._holdings.give(operation, place)
        for step in self.load_of(operation):
            self._network.put(step, place)

    def _list(self, operation: Operation, place: Placement) -> None:
        self.places[operation] = place
        if operation not in self._frozen and operation.queues_at(place.machine):
            insort(self.lists[place.machine], operation, key=self._start_of)

    def lift(self, operation: Operation) -> Placement:
        """Takes open work out of the schedule, and returns where it was."""
        place = self.places[operation]
        if operation.queues_at(place.machine):
            del self.lists[place.machine][self.turns_before(place.machine, place.start)]
        self._holdings.take_back(operation, place)
        return self.places.pop(operation)

    def last_end(self, operation: Operation, machine: str) -> int:
        """Returns the latest end that holds up none of the work that waits for its load."""
        network = self._network
        ends = [network.timer.last_end(*network.on(step, machine)) for step in self.load_of(operation)]
        return min(network.unix_time(min(ends)), *map(self._pieces_wanted_at, self.load_of(operation)))

    def _pieces_wanted_at(self, step: Operation) -> int:
        """Returns when the stock would first fall short without what the step's order makes."""
        account = self._accounts.get(self._situation.shop.jobs[step.job].makes or "")
        if account is None:
            return FOREVER
        jobs = self._situation.shop.jobs
        flows = [(one.time, -one.quantity) for one in account.withdrawals]
        flows += [
            (start, -one.quantity) for one in account.takes if (start := start_of(one.step, self.place_of(one.step)))
        ]
        for lot in account.lots:
            if lot.kind != "job" or not lot.name:
                flows.append((lot.time, lot.quantity))
            elif lot.name != step.job:
                flows.append((self._end_of(jobs[lot.name]), lot.quantity))
        level = 0
        for time, quantity in sorted(flows, key=lambda flow: (flow[0], -flow[1])):
            level += quantity
            if level < 0 and quantity < 0 and time >= self._situation.at:
                return time
        return FOREVER

    def _end_of(self, job: Job) -> int:
        """An order with a step that is lifted has none."""
        return max(place.end if (place := self.place_of(step)) else FOREVER for step in job.operations)

    def last_place(
        self, operation: Operation, old: Placement, limits: Limits, free: int, changeover: int
    ) -> Placement | None:
        """For lifted work. Returns None if there is none later than the `old`, with a changeover from `free` on."""
        network = self._network
        no_sooner = solver.Place(network.time(free), network.time(old.start), network.time(old.end), changeover)
        latest = network.time(limits.start), network.time(limits.end)
        place = network.timer.last_place(*network.on(operation, old.machine), no_sooner, *latest)
        return network.placement(old.machine, place) if place else None

    def with_changeover(self, operation: Operation, place: Placement, changeover: int) -> Placement:
        """Returns that place with the same start, but another changeover before it."""
        network = self._network
        begin = network.timer.changeover_start(
            *network.on(operation, place.machine), network.time(place.start), changeover
        )
        return place._replace(setup_start=network.unix_time(begin), setup=changeover)

    def lacks_anything(self, operation: Operation, place: Placement) -> bool:
        """For lifted work."""
        return self._network.lacks_anything(operation, place)

    def _start_of(self, operation: Operation) -> int:
        return self.places[operation].start
