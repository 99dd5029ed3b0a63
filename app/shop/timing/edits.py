"""Edits: what a schedule changes in the machines' lists, however much its times drift."""

from bisect import bisect

import numpy as np

from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Column, Timetable


def edited_rows(situation: Situation, table: Timetable) -> Column:
    """The fewest open, scheduled operations to take out of the current lists and put elsewhere."""
    current = situation.current
    listed = situation.open & current.placed & table.placed
    edited = listed & (table.machine != current.machine)
    stayed = np.flatnonzero(listed & ~edited & (current.end > current.start))  # a zero-length step is on no list
    stayed = stayed[np.lexsort((current.start[stayed], current.machine[stayed]))]
    # With all lists laid end to end, one longest run is the longest of each.
    old_places = np.lexsort((table.start[stayed], table.machine[stayed]))
    edited[stayed] = True
    edited[stayed[_longest_rising(old_places.tolist())]] = False
    return np.flatnonzero(edited)


def _longest_rising(numbers: list[int]) -> list[int]:
    """`numbers` are 0 to n - 1 in any order."""
    ends: list[int] = []  # the least number in which a run of each length ends
    before = [-1] * len(numbers)
    for number in numbers:
        length = bisect(ends, number)
        before[number] = ends[length - 1] if length else -1
        ends[length : length + 1] = [number]
    run = ends[-1:]
    while run and before[run[-1]] >= 0:
        run.append(before[run[-1]])
    return run
