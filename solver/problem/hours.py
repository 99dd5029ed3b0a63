"""Packs the hours in which work can run: those of its machine, less those in which a resource is away."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Needs, Resource
from solver.problem.tables import NEVER, NONE, WINDOW

INDEX_BUCKETS = 1024

Windows = tuple[tuple[int, int], ...]
Crew = tuple[tuple[int, int], ...]  # Each resource that must be there, with its amount.


class Calendars:
    """Numbers each distinct set of hours. NONE stands for always."""

    def __init__(self, resources: Sequence[Resource], horizon: int) -> None:
        self._resources = resources
        self._horizon = horizon
        self._least_capacity = [min((amount for _, amount in one.capacity), default=0) for one in resources]
        self._numbers: dict[Windows, int] = {}
        self._hours: list[Windows] = []
        self.index_shift = (horizon // INDEX_BUCKETS).bit_length()

    def number(self, hours: Sequence[tuple[int, int]] | None) -> int:
        if hours is None:
            return NONE
        windows = tuple(hours)
        return self._numbers[windows] if windows in self._numbers else self.add(windows)

    def add(self, windows: Windows) -> int:
        """Gives them the next number, even if they have one."""
        self._numbers[windows] = len(self._hours)
        self._hours.append(windows)
        return self._numbers[windows]

    def give_to(self, options: Array, of_machines: Array, kinds: Sequence[Needs], kind_of: Array) -> None:
        """Sets both calendars of each option. `kind_of` tells which of the `kinds` of needs each has."""
        differs_by_machine = np.array([any(need.machine is not None for need in needs) for needs in kinds], bool)
        machine_of = np.where(differs_by_machine[kind_of] & (options["duration"] > 0), options["shop_machine"], NONE)
        width = len(of_machines) + 1
        cases, case_of = np.unique(kind_of * width + machine_of - NONE, return_inverse=True)
        needs_in_cases = [(kinds[case // width], case % width + NONE) for case in cases.tolist()]
        for column, is_for_run in (("run_calendar", True), ("setup_calendar", False)):
            options[column] = of_machines[options["machine"]]
            crews: dict[Crew, int] = {(): 0}
            numbers = [crews.setdefault(self._crew(*case, is_for_run), len(crews)) for case in needs_in_cases]
            if len(crews) > 1:
                crew_of = np.array(numbers)[case_of] * (options["duration"] > 0)
                options[column] = self._with_crews(options[column], crew_of, list(crews))

    def _crew(self, needs: Needs, machine: int, is_for_run: bool) -> Crew:
        """Returns those of the needs on that machine that are not always there."""
        in_phase = [need for need in needs if (need.during_run if is_for_run else need.during_setup)]
        there = [need for need in in_phase if need.machine in {None, machine}]
        return tuple((one.resource, one.amount) for one in there if self._least_capacity[one.resource] < one.amount)

    def _with_crews(self, calendars: Array, crew_of: Array, crews: list[Crew]) -> Array:
        pairs, uses = np.unique((calendars.astype(np.int64) - NONE) * len(crews) + crew_of, return_inverse=True)
        numbers = [self._with_crew(pair // len(crews) + NONE, crews[pair % len(crews)]) for pair in pairs.tolist()]
        return np.array(numbers)[uses]

    def _with_crew(self, calendar: int, crew: Crew) -> int:
        if not crew:
            return calendar
        hours: Windows = ((0, self._horizon),) if calendar == NONE else self._hours[calendar]
        for resource, amount in crew:
            steps = [*self._resources[resource].capacity, (self._horizon, 0)]
            hours = both_open(hours, _times_with(steps, amount))
        return self.number(hours)

    def tables(self) -> tuple[Array, Array]:
        """Returns the windows and their index.

        Each calendar ends in endless overtime past the horizon. So timing always ends, and scoring rejects its use.
        """
        horizon = self._horizon
        if self._hours and horizon == NEVER:
            raise ValueError("horizon: needed when a machine has windows")
        rows: list[tuple[int, int, int]] = []
        index = np.zeros((len(self._hours), INDEX_BUCKETS), np.int32)
        for number, windows in enumerate(self._hours):
            known = [(opens, min(closes, horizon)) for opens, closes in windows if opens < horizon]
            closing = [closes for _, closes in known]
            index[number] = len(rows) + np.searchsorted(closing, np.arange(INDEX_BUCKETS) << self.index_shift)
            known.append((horizon + 1, NEVER))
            worked = accumulate(closes - opens for opens, closes in known)
            rows += [(*window, total) for window, total in zip(known, worked, strict=True)]
        return np.array(rows, WINDOW), index


def _times_with(steps: Sequence[tuple[int, int]], amount: int) -> Windows:
    windows: list[tuple[int, int]] = []
    for (since, capacity), (until, _) in pairwise(steps):
        if capacity >= amount and windows and windows[-1][1] == since:
            windows[-1] = windows[-1][0], until
        elif capacity >= amount and since < until:
            windows.append((since, until))
    return tuple(windows)


def both_open(ours: Windows, theirs: Windows) -> Windows:
    shared = []
    one = other = 0
    while one < len(ours) and other < len(theirs):
        opens = max(ours[one][0], theirs[other][0])
        closes = min(ours[one][1], theirs[other][1])
        if opens < closes:
            shared.append((opens, closes))
        if ours[one][1] < theirs[other][1]:
            one += 1
        else:
            other += 1
    return tuple(shared)
