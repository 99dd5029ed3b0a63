"""Edits: what a schedule changes in the machines' lists, however much its times drift."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from app.shop.model.opening import planned_hours
from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Column, Timetable

HEAD_OF_A_LIST = 2  # So many operations of each list are near, however late they start.


class Lists:
    """The open, scheduled operations in the order of the current lists, laid end to end."""

    def __init__(self, shop: Shop, current: Timetable, is_open: Column) -> None:
        self.current, self.scheduled = current, is_open & current.placed
        listed = np.flatnonzero(self.scheduled & current.takes_turns(shop))
        self.rows = listed[np.lexsort((current.start[listed], current.machine[listed]))]
        self._has_ovens = shop.has_ovens

    def count_edits(self, table: Timetable) -> int:
        stayed, run_lengths = self._stayed(table)
        return int(self._moved(table).sum()) + len(stayed) - max(run_lengths, default=0)

    def edited_rows(self, table: Timetable) -> Column:
        """The fewest operations to take out of the current lists and put elsewhere."""
        edited, (stayed, run_lengths) = self._moved(table), self._stayed(table)
        edited[stayed[out_of_order(run_lengths)]] = True
        return np.flatnonzero(edited)

    def _moved(self, table: Timetable) -> Column:
        return np.asarray(self.scheduled & table.placed & (table.machine != self.current.machine))

    def _stayed(self, table: Timetable) -> tuple[Column, list[int]]:
        """The rows that kept their machine, and for each the longest run up to it that kept its order."""
        stayed = self.rows[table.machine[self.rows] == self.current.machine[self.rows]]
        places = (table.machine[stayed] << 40) + table.start[stayed]
        if self._has_ovens:
            old_places = (self.current.machine[stayed] << 40) + self.current.start[stayed]
            stayed, places = _told_apart(stayed, old_places, places)
        return stayed, rising_runs(places.tolist())


def rising_runs(places: Iterable[int]) -> list[int]:
    """Returns, for each place, the most of those up to it that are in order."""
    least_last: list[int] = []  # for each length of run
    run_lengths = []
    for place in places:
        shorter = bisect(least_last, place)
        if shorter < len(least_last):
            least_last[shorter] = place
        else:
            least_last.append(place)
        run_lengths.append(shorter + 1)
    return run_lengths


def out_of_order(run_lengths: Sequence[int]) -> list[int]:
    """Returns the indexes of the fewest entries without which the others are in order."""
    wanted = max(run_lengths, default=0)
    indexes = []
    for index in reversed(range(len(run_lengths))):
        if run_lengths[index] == wanted:
            wanted -= 1
        else:
            indexes.append(index)
    return indexes


def _told_apart(rows: Column, old_places: Column, new_places: Column) -> tuple[Column, Column]:
    """Steps of one load have the same place. Two are in order if they share a load both times, or neither time.

    Returns the rows in such an order, and with such new places, that just those pairs rise in both.
    """
    by_old_load = np.lexsort((-new_places, old_places))
    by_new_load = np.lexsort((-old_places[by_old_load], new_places[by_old_load]))
    return rows[by_old_load], np.argsort(by_new_load)


class Notice:
    """Which operations are *near*: so soon on their lists that the floor already holds them."""

    def __init__(self, situation: Situation, open_time: int) -> None:
        self.until = after_open_time(situation.shop, open_time)
        self._shop = situation.shop
        self._open = situation.open
        # The floor holds a list as it was committed, however far the reports have pushed its work since.
        booked_starts = np.array([step.booking.start if step.booking else FOREVER for step in situation.operations])
        current = situation.current
        was_booked_near = self._open & current.placed & (booked_starts < self.until[current.machine])
        self.was_near = was_booked_near | self._is_near(current)
        self.near_steps = set(compress(situation.operations, self.was_near))

    def near(self, table: Timetable) -> Column:
        """Returns for each operation whether it is near in that schedule, or was in the current one."""
        return np.asarray(self.was_near | self._is_near(table))

    def _is_near(self, table: Timetable) -> Column:
        is_open = self._open & table.placed
        near = is_open & (table.start < self.until[table.machine])
        listed = np.flatnonzero(is_open & table.takes_turns(self._shop))
        listed = listed[np.lexsort((table.start[listed], table.machine[listed]))]
        machines = table.machine[listed]
        opens_a_turn = (np.diff(table.start[listed], prepend=0) != 0) | (np.diff(machines, prepend=UNPLACED) != 0)
        turns = opens_a_turn.cumsum()  # The steps of a load share one.
        places = turns - turns[np.searchsorted(machines, machines)]
        near[listed[places < HEAD_OF_A_LIST]] = True
        return np.asarray(near)


def after_open_time(shop: Shop, open_time: int) -> Column:
    """Returns for each machine when that much of its planned hours has passed, from the clock on."""
    return np.array([hours.after(shop.clock, open_time) for hours in planned_hours(shop).values()], np.int64)
