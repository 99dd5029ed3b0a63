"""The part of the feasibility check that times planned work with needs: it runs only while those are there."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from app.shop.model.conditions import Need
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation
from app.shop.model.worktime.hours import Hours
from app.shop.timing.check.working_time import by_clock
from app.shop.timing.timetable import Column, Timetable


class Stretches(NamedTuple):
    """Those of one phase. Each has the row of its step."""

    rows: Column
    begins: Column
    ends: Column


class Timing(NamedTuple):
    """How a schedule's planned work with needs runs. The columns have an entry for each of its `rows`."""

    rows: Column
    changeovers: Column  # In working time, like the next.
    work: Column
    starts_open: Column
    ends_working: Column
    needs: Column  # By the schedule's own rows: the number of what each needs, among the check's `needs`.
    phases: tuple[Stretches, Stretches]  # The setups and the runs, each from its beginning to its end.
    at_work: tuple[Stretches, Stretches]  # The same, less the hours in which the steps cannot work.


class StaffedCheck:
    def __init__(
        self, staffing: Staffing, hours: Mapping[str, Hours], operations: list[Operation], is_staffed: Column
    ) -> None:
        """It looks at the rows that are `is_staffed`."""
        self._staffing = staffing
        self._machines = list(hours.items())
        self._operations = operations
        self._is_staffed = is_staffed
        self._numbers_of_hours: dict[Hours, int] = {}
        self.needs: dict[tuple[Need, ...], int] = {}  # Each distinct set, with its number.
        self._cases: dict[tuple[int, tuple[Need, ...]], tuple[int, int, int]] = {}
        self._known_on = np.full(len(operations), -1)  # The machine for which each row's terms were looked up last.
        self._terms = np.zeros((len(operations), 4), np.int64)

    def timing(self, table: Timetable, durations: Column) -> Timing:
        rows = np.flatnonzero(self._is_staffed & table.placed & (durations > 0))
        self._look_up(table, rows[self._known_on[rows] != table.machine[rows]])
        setup_hours, run_hours, _, own_setups = self._terms[rows].T
        hours = list(self._numbers_of_hours)
        begins, starts, ends = table.setup_start[rows], table.start[rows], table.end[rows]
        set_up = starts.copy()
        changeovers, work, first_second, last_second = np.zeros((4, len(rows)), np.int64)
        setups, runs = [], []
        with_setup = np.flatnonzero((begins != starts) | (own_setups > 0))
        for clock, some in by_clock(
            hours, setup_hours[with_setup], np.minimum(begins, starts)[with_setup], ends[with_setup]
        ):
            own = with_setup[some]
            begun, started, second = clock.reading(np.array([begins[own], starts[own], starts[own] + 1]))
            set_up[own] = np.where(
                own_setups[own], np.minimum(clock.time_of(started + own_setups[own]), ends[own]), starts[own]
            )
            all_but_a_second, done = clock.reading(np.array([set_up[own] - 1, set_up[own]]))
            changeovers[own] = started - begun
            work[own] = done - started
            first_second[own] = second - started
            last_second[own] = done - all_but_a_second
            spans, opens, closes = clock.open_parts(begins[own], set_up[own])
            setups.append(Stretches(rows[own][spans], opens, closes))
        for clock, own in by_clock(hours, run_hours, np.minimum(starts, ends), np.maximum(starts, ends)):
            started, second, all_but_a_second, done = clock.reading(
                np.array([set_up[own], set_up[own] + 1, ends[own] - 1, ends[own]])
            )
            work[own] += done - started
            first_second[own] = np.where(own_setups[own], first_second[own], second - started)
            last_second[own] = np.where(set_up[own] < ends[own], done - all_but_a_second, last_second[own])
            spans, opens, closes = clock.open_parts(set_up[own], ends[own])
            runs.append(Stretches(rows[own][spans], opens, closes))
        phases = Stretches(rows, begins, set_up), Stretches(rows, set_up, ends)
        at_work = _joined(setups), _joined(runs)
        return Timing(rows, changeovers, work, first_second > 0, last_second > 0, self._terms[:, 2], phases, at_work)

    def _look_up(self, table: Timetable, rows: Column) -> None:
        if len(rows):
            machines = table.machine[rows]
            self._terms[rows] = list(map(self._terms_of, rows.tolist(), machines.tolist()))
            self._known_on[rows] = machines

    def _terms_of(self, row: int, machine: int) -> tuple[int, int, int, int]:
        """Returns the numbers of its setup's hours, of its run's hours and of its needs, and then its own setup."""
        operation = self._operations[row]
        name, machine_hours = self._machines[machine]
        needs = operation.needs_on(name)
        case = self._cases.get((machine, needs))
        if case is None:
            hours = self._staffing.hours(operation, name, machine_hours)
            numbers = self._numbers_of_hours
            setup = numbers.setdefault(hours.setup, len(numbers))
            run = numbers.setdefault(hours.run, len(numbers))
            case = self._cases[machine, needs] = setup, run, self.needs.setdefault(needs, len(self.needs))
        return (*case, operation.setup_on(name) if operation.conditions else 0)


def length_faults(table: Timetable, timing: Timing, durations: Column, names: list[str]) -> Iterator[tuple[int, str]]:
    """`names` are those of the machines."""
    for row in timing.rows[~timing.starts_open].tolist():
        yield row, f"starts while machine {names[table.machine[row]]} is closed, or what it needs is away"
    is_wrong = (timing.work != durations[timing.rows]) | ~timing.ends_working
    for row in timing.rows[timing.starts_open & is_wrong].tolist():
        yield row, "has the wrong length"


def _joined(parts: list[Stretches]) -> Stretches:
    nothing = Stretches(*np.zeros((3, 0), np.int64))
    return Stretches(*map(np.concatenate, zip(nothing, *parts, strict=True)))
