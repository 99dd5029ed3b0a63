"""The edits that turn the machines' current lists into an alternative's."""

from itertools import pairwise

import numpy as np

from app.shop.timing.edits import Lists
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable
from app.shop.views.shapes import Edit, Step


def list_edits(situation: Situation, table: Timetable) -> list[Edit]:
    """By machine and start, so that each can be made in turn. A list holds the work that is not done."""
    edited, machines = set(Lists(situation).edited_rows(table).tolist()), list(situation.shop.machines)
    rows = np.flatnonzero(table.placed & (situation.open | (table.end > situation.at)))
    rows = rows[np.lexsort((table.end[rows], table.start[rows], table.machine[rows]))]

    def step(row: int) -> Step:
        return Step(job=situation.operations[row].job, operation=situation.operations[row].id)

    return [
        Edit(
            **step(row),
            previous_machine=machines[situation.current.machine[row]],
            machine=machines[table.machine[row]],
            after=step(previous) if previous >= 0 and table.machine[previous] == table.machine[row] else None,
        )
        for previous, row in pairwise([-1, *rows.tolist()])
        if row in edited
    ]
