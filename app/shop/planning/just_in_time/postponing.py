"""Puts work off, one operation at a time and the last first.

Each stays clear of where all the others are at that moment, so the schedule is feasible after every move. Work that the
floor has on a list keeps its turn. New work may also pass others into a later gap, as that is no edit.
"""

from collections.abc import Mapping
from typing import NamedTuple

from app.shop.model.links import precedence
from app.shop.model.materials.ledger import PlaceOf
from app.shop.model.routings.longest_waits import LongestWait, longest_waits
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.just_in_time.draft import Draft, Limits
from app.shop.planning.translate import Translation
from app.shop.timing.timetable import Timetable

MOST_TRIES = 4  # A step is put off in the hope that the one with a longest wait before it can follow.


class Gap(NamedTuple):
    """Between two turns of a machine's list."""

    last: Operation | None  # The work before it, from whose family the next changeover is.
    free: int  # When it begins.
    following: Operation | None


def postponed(translation: Translation, table: Timetable, limits: Mapping[Operation, Limits]) -> Timetable:
    """Only the operations that have `limits` move, and a load only if all its steps do."""
    if not limits:
        return table
    shop = translation.shop
    waits = [wait for wait in longest_waits(shop) if wait.later in limits]
    if not waits:
        return _all_postponed(translation, table, limits)
    for _ in range(MOST_TRIES):
        result = _all_postponed(translation, table, limits)
        place_of = result.place_of(shop)
        broken = [wait for wait in waits if wait.is_broken(place_of)]
        if not broken:
            return result
        limits = _within(limits, broken, place_of)
    return _all_postponed(translation, table, _within(limits, waits, table.place_of(shop)))


def _within(limits: Mapping[Operation, Limits], waits: list[LongestWait], place_of: PlaceOf) -> dict[Operation, Limits]:
    """Returns limits that keep these waits, if their earlier steps end no sooner than there."""
    narrower = dict(limits)
    for earlier, later, length in waits:
        if place := place_of(earlier):
            narrower[later] = narrower[later]._replace(start=min(narrower[later].start, place.end + length))
    return narrower


def _all_postponed(translation: Translation, table: Timetable, limits: Mapping[Operation, Limits]) -> Timetable:
    postponing = _Postponing(translation, table, until=max(one.end for one in limits.values()))
    places = postponing.draft.places
    loads = (postponing.draft.load_of(operation) for operation in limits if operation in places)
    limits = {
        load[0]: Limits(*map(min, zip(*(limits[step] for step in load), strict=True)))
        for load in loads
        if all(step in limits for step in load)
    }
    # The sort is stable, so of those that start together each comes before what it waits for.
    in_working_order = [operation for operation in postponing.waits_for if operation in limits]
    for operation in sorted(in_working_order, key=lambda operation: places[operation].start)[::-1]:
        postponing.postpone(operation, limits[operation])
    return postponing.draft.timetable()


class _Postponing:
    def __init__(self, translation: Translation, table: Timetable, until: int) -> None:
        shop = translation.shop
        self._machines = shop.machines
        self._frozen_until = translation.frozen_until
        self._frozen_work = shop.work_by_machine(translation.frozen)
        self.waits_for = precedence(shop)
        self.draft = Draft(translation.situation, table, translation.frozen, self.waits_for, until)

    def postpone(self, operation: Operation, limits: Limits) -> None:
        load = self.draft.load_of(operation)
        old = self.draft.lift(operation)
        limits = limits._replace(end=min(limits.end, self.draft.last_end(operation, old.machine)))
        place = None
        if operation.queues_at(old.machine):
            if not any(step.placement for step in load):
                place = self._in_a_later_gap(operation, old, limits)
            own_gap = self._gap(old.machine, self.draft.turns_before(old.machine, old.start))
            limits = self._ending_before(own_gap.following, limits)
        if place is None:
            place = self.draft.last_place(operation, old, limits, old.setup_start, old.setup)
        self.draft.put(operation, place or old)

    def _in_a_later_gap(self, operation: Operation, old: Placement, limits: Limits) -> Placement | None:
        """Takes the last gap that it fits into with no more time for changeovers than it causes now."""
        machine = old.machine
        own_turn = self.draft.turns_before(machine, old.start)
        own_gap = self._gap(machine, own_turn)
        if not self._set_up_anew(own_gap.following, own_gap.last, own_gap.free):
            return None
        work = operation.open_durations[machine]
        changeovers_now = self._changeovers_added(machine, operation, own_gap)
        for turn in range(self.draft.turns_before(machine, limits.end), own_turn, -1):
            gap = self._gap(machine, turn)
            needed_from = self.draft.places[gap.following].start if gap.following else FOREVER
            is_too_short = gap.free + work > min(limits.end, needed_from)
            if is_too_short or self._changeovers_added(machine, operation, gap) > changeovers_now:
                continue
            if self._set_up_anew(gap.following, operation, gap.free):
                changeover = self._machines[machine].changeover(gap.last, operation)
                in_the_gap = self._ending_before(gap.following, limits)
                if place := self.draft.last_place(operation, old, in_the_gap, gap.free, changeover):
                    return place
                self._set_up_anew(gap.following, gap.last, gap.free)
        self._set_up_anew(own_gap.following, operation, old.end)
        return None

    def _gap(self, machine: str, turn: int) -> Gap:
        """Returns the one before that turn."""
        listed = self.draft.lists[machine]
        following = listed[turn] if turn < len(listed) else None
        if turn:
            return Gap(listed[turn - 1], self.draft.places[listed[turn - 1]].end, following)
        if frozen := self._frozen_work[machine]:
            last, place = frozen[-1]
            is_as_said = self._machines[machine].is_set_up_as_said(place.end)
            return Gap(None if is_as_said else last, max(place.end, self._frozen_until), following)
        return Gap(None, self._frozen_until, following)

    def _ending_before(self, following: Operation | None, limits: Limits) -> Limits:
        return limits._replace(end=min(limits.end, self.draft.places[following].setup_start)) if following else limits

    def _changeovers_added(self, machine: str, operation: Operation, gap: Gap) -> int:
        changeover = self._machines[machine].changeover
        added = changeover(gap.last, operation)
        if gap.following:
            added += changeover(operation, gap.following) - changeover(gap.last, gap.following)
        return added

    def _set_up_anew(self, operation: Operation | None, last: Operation | None, free: int) -> bool:
        """Gives it the changeover from `last`, if there is time and a setter for that. Its start stays."""
        if operation is None:
            return True
        old = self.draft.places[operation]
        changeover = self._machines[old.machine].changeover(last, operation)
        if changeover == old.setup:
            return True
        new = self.draft.with_changeover(operation, old, changeover)
        self.draft.lift(operation)
        fits = new.setup_start >= free and not self.draft.lacks_anything(operation, new)
        self.draft.put(operation, new if fits else old)
        return fits
