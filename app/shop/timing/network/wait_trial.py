"""Whether a step could start now, and still be followed within its longest wait."""

from itertools import pairwise

from app.shop.model.links import Precedence, followers_in
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.timing.network.network import Network, span_around


class WaitTrial:
    """For the steps that one machine can take. What follows them keeps its turn, but not its planned start."""

    def __init__(self, staffing: Staffing, waits_for: Precedence, machine: str) -> None:
        shop = staffing.shop
        self._machine = machine
        self._waits_for = waits_for
        self._followers = followers_in(waits_for)
        self._ahead_of = {
            later: (earlier, place)
            for work in shop.work_by_machine().values()
            for (earlier, place), (later, _) in pairwise(work)
        }
        limited = [step for step in waits_for if step.max_wait is not None]
        places = {step: step.placement for step in self._bearing_on(limited) if step.placement}
        choices = {step: {place.machine} for step, place in places.items()}
        for step in limited:
            if machine in step.durations:
                choices.setdefault(step, set()).add(machine)
        span = span_around(shop.clock, (time for place in places.values() for time in (place.start, place.end)))
        self._network = Network(staffing, waits_for, choices, span)
        for step, place in places.items():
            self._network.put(step, place)

    def _bearing_on(self, limited: list[Operation]) -> set[Operation]:
        followers = {later for step in limited for later in self._followers[step]}
        ahead = {self._ahead_of[step][0] for step in followers if step in self._ahead_of}
        return {*limited, *followers, *ahead, *(earlier for step in followers for earlier in self._waits_for[step])}

    def holds(self, step: Operation) -> bool:
        clock = self._network.shop.clock
        return self._holds_from(step, self._network.earliest(step, self._machine, clock, clock, step))

    def _holds_from(self, step: Operation, place: Placement) -> bool:
        """A follower with a longest wait of its own must be followed in time too."""
        if step.max_wait is None:
            return True
        self._network.put(step, place)
        holds = all(self._follows_by(later, step, place.end + step.max_wait) for later in self._followers[step])
        if step.placement:
            self._network.put(step, step.placement)
        return holds

    def _follows_by(self, later: Operation, step: Operation, latest_start: int) -> bool:
        planned = later.placement
        if planned is None:
            return later.job != step.job or later.dropped
        if planned.start <= latest_start:
            return True
        network = self._network
        last, last_place = self._ahead_of.get(later, (None, None))
        free = max(network.shop.clock, last_place.end if last_place and last is not step else 0)
        ready = max(network.parts_there(later, planned.machine), network.shop.jobs[later.job].release_of(later))
        place = network.earliest(later, planned.machine, ready, free, last if last in network.number else None)
        return place.start <= latest_start and self._holds_from(later, place)
