"""The last place for one operation in a gap of its machine, given what waits for it and who has its resources."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from app.shop.model.links import Transport
from app.shop.model.work import NO_LINKS, Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.just_in_time.draft import Draft
from app.shop.timing.pushing.timeline import instant, nowhere


class Limits(NamedTuple):
    """The latest times that an operation may have."""

    start: int
    end: int
    set_up: int = FOREVER  # For its changeover and its own setup to be over.


class LastPlace:
    """For an operation that has been lifted from its `old` place."""

    def __init__(
        self, draft: Draft, operation: Operation, old: Placement, followers: Sequence[Placement], transport: Transport
    ) -> None:
        self._draft = draft
        self._operation = operation
        self._old = old
        self._followers = followers
        self._transport = transport
        self._hours = draft.hours_of(operation, old.machine)
        self._work = operation.open_durations[old.machine]

    def end_for_followers(self) -> int:
        """Returns the latest end that holds up none of the work that waits for it."""
        wait = (self._operation.links or NO_LINKS).wait
        ends = [FOREVER]
        for theirs in self._followers:
            needed_at = theirs.end if self._operation.passes_on else theirs.start
            ends.append(needed_at - wait - self._transport.between(self._old.machine, theirs.machine))
        return min(ends)

    def within(self, limits: Limits, free: int, changeover: int) -> Placement | None:
        """Returns None if there is none that is later than the old one, with a changeover from `free` on."""
        while (place := self._by_hours(limits, changeover)) and place.setup_start >= free:
            shortage = self._draft.first_shortage(self._operation, place)
            if shortage is None:
                return place
            phase, time = shortage
            limits = limits._replace(set_up=time) if phase == "setup" else limits._replace(end=time)
        return None

    def _by_hours(self, limits: Limits, changeover: int) -> Placement | None:
        old_start = self._old.start
        start = min(limits.start, limits.set_up, self._hours.last_start(limits.end, self._work))

        def is_too_late(time: int) -> bool:
            return not self._is_in_time(self._first_from(time, changeover), limits)

        # Mostly that start will do. Work that cannot pause, or whose first pieces are awaited, has to search.
        if start > old_start and is_too_late(start):
            start = old_start + bisect_left(range(old_start + 1, start), True, key=is_too_late)
        return self._first_from(start, changeover) if start > old_start else None

    def _first_from(self, time: int, changeover: int) -> Placement:
        machine, hours = self._old.machine, self._hours
        if not self._work:
            return instant(machine, time)
        start = hours.first_start(time, self._work, pausable=self._operation.pausable)
        if start >= FOREVER:
            return nowhere(machine)
        return Placement(
            machine, hours.setup.before(start, changeover), start, hours.end(start, self._work), changeover
        )

    def _is_in_time(self, place: Placement, limits: Limits) -> bool:
        if place.start > limits.start or place.end > limits.end:
            return False
        if self._hours.pieces_begin(place.start) > limits.set_up:
            return False
        return not self._operation.passes_on or all(
            self._transport.hand_over(self._operation, place, self._hours, theirs.machine).earliest_start
            <= theirs.start
            for theirs in self._followers
        )
