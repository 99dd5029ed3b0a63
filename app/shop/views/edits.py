"""The edits that turn the machines' lists into an alternative's, or into those of a later version."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from app.shop.model.shop import Shop
from app.shop.model.work import Placement
from app.shop.timing.edits import Lists
from app.shop.timing.freeze import begun
from app.shop.timing.timetable import Column, Timetable
from app.shop.views.gantt import Places
from app.shop.views.shapes import Edit, Step


class EditFinder:
    """Compares alternatives with the shop's current schedule."""

    def __init__(self, shop: Shop) -> None:
        has_begun = begun(shop, shop.clock)
        self._shop = shop
        self._current = Timetable.of(shop)
        self._is_open = np.array([step not in has_begun for step in shop.operations()], bool)

    def edits_in(self, table: Timetable) -> list[Edit]:
        return _edits(self._shop, self._current, table, self._is_open)


def edits_since(shop: Shop, placements: Sequence[Placement | None], before: Places) -> list[Edit]:
    """Work that left a broken machine is among them, as a printed list lacks it."""
    operations, table = shop.operations(), Timetable.of_places(shop, placements)
    old = Timetable.of_places(shop, [before.get((step.job, step.id)) for step in operations])
    is_reported = np.array([step.reported for step in operations], bool)
    return _edits(shop, old, table, (table.setup_start >= shop.clock) & table.placed & ~is_reported)


def _edits(shop: Shop, old: Timetable, table: Timetable, is_open: Column) -> list[Edit]:
    """By machine and start, so that each can be made in turn. A list holds the work that is not done."""
    edited = set(Lists(shop, old, is_open).edited_rows(table).tolist())
    operations, machines = shop.operations(), list(shop.machines)
    rows = np.flatnonzero(table.placed & (is_open | (table.end > shop.clock)))
    rows = rows[np.lexsort((table.end[rows], table.start[rows], table.machine[rows]))]

    def step(row: int) -> Step:
        return Step(job=operations[row].job, operation=operations[row].id)

    leaders = table.leaders(shop).tolist()
    turns = [list(load) for _, load in groupby(rows.tolist(), leaders.__getitem__)]
    edits = []
    for before, turn in pairwise([[], *turns]):
        after = step(before[-1]) if before and table.machine[before[-1]] == table.machine[turn[0]] else None
        for row in filter(edited.__contains__, turn):
            machine = machines[table.machine[row]]
            previous = machines[old.machine[row]]
            edit = Edit(
                job=operations[row].job,
                operation=operations[row].id,
                previous_machine=previous,
                machine=machine,
                after=after,
            )
            if mates := [other for other in turn if other != row]:
                edit["in_load_with"] = step(min(mates, key=edited.__contains__))  # One that stays, if any does.
            edits.append(edit)
    return edits
