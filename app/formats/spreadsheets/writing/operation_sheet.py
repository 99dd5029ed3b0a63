"""The sheet of operations: a row for each machine, with the group and the rate that its time comes from."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells
from app.shop.model.durations import Durations, Pace
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN
from app.shop.model.work import Job, Operation, Placement, Times


class OperationSheet:
    def __init__(self, shop: Shop, placed: Mapping[Operation, Placement | None], *, stands_alone: bool) -> None:
        """If it `stands_alone`, no other sheet holds the reports, so reported work has the time that it took."""
        self.shop, self.placed, self.stands_alone = shop, placed, stands_alone
        self.cells, self.durations, self.hours = Cells(shop), Durations(shop), hours_of(shop)

    def grid(self, jobs: Sequence[Job]) -> Grid:
        unit = f"({self.shop.units.time_unit}s)"
        headings = ["job", "operation", "machine", f"duration {unit}", "start", "release", "due", "weight"]
        headings += ["family", "after", "pausable", *self.cells.about_headings()]
        has_holds = any(job.hold for job in jobs)
        if has_holds:
            headings.append("hold")
        if any(step.times for job in jobs for step in job.operations):
            headings += [f"setup {unit}", f"per_unit {unit}", "via_group"]
        rows = (row for job in jobs for step in job.operations for row in self._rows(job, step, has_holds=has_holds))
        return [headings, *rows]

    def _rows(self, job: Job, step: Operation, *, has_holds: bool) -> Iterator[list[Any]]:
        place, time = self.placed[step], self.cells.time
        rest = [time(job.release), time(job.due), job.weight, step.family, names_as_cell(step.after)]
        rest += [_yes_or_no(step.pausable), *self.cells.about(job), *([_yes_or_no(job.hold)] if has_holds else [])]
        durations = self._durations(step, place)
        origins = self._origins(step, job.quantity, durations)
        if step.times and origins:  # These are for the whole quantity. Any scrap is in the sheet of reports.
            of_the_whole = self.durations.of(step.times, job.quantity)
            durations = {machine: of_the_whole[machine] for machine in durations}
        for machine, duration in durations.items():
            start = time(place.start) if place and place.machine == machine else None
            yield [job.id, step.id, machine, self.shop.units.amount(duration), start, *rest, *origins.get(machine, ())]
        for name, pace in _paces_on_lost_machines(step).items():
            yield [job.id, step.id, name, None, None, *rest, *self._pace_cells(pace)]

    def _durations(self, step: Operation, place: Placement | None) -> Mapping[str, int]:
        if not self.stands_alone:
            return step.durations
        durations = dict(step.open_durations)
        if place and step.reported and durations[place.machine]:
            durations[place.machine] = self.hours[place.machine].worked(place.start, place.end)
        return durations

    def _pace_cells(self, pace: Pace) -> list[float | None]:
        unit = SECONDS_IN[self.shop.units.time_unit]
        return [pace.fixed / unit, None if pace.per_unit is None else pace.per_unit / unit]

    def _origins(self, step: Operation, quantity: float | None, durations: Mapping[str, int]) -> dict[str, list[Any]]:
        """Each machine's setup, rate and group. None if they no longer give the durations: the quantity changed."""
        times = step.times
        if times is None or durations != step.durations or not self.durations.follow_from_times(step, quantity):
            return {}
        if self.stands_alone and step.lost_before:
            return {}
        via = self._groups_by_machine(times, durations)
        return {
            name: [*([None, None] if times.per_unit is None else self._pace_cells(pace)), via.get(name)]
            for name, pace in self.durations.paces(times).items()
        }

    def _groups_by_machine(self, times: Times, durations: Mapping[str, int]) -> dict[str, str]:
        """Only groups that the rows spell out in full, and whose name is not a machine's too."""
        members = {
            group: self.durations.groups.get(group, ()) for group, _ in times.groups if group not in self.shop.machines
        }
        own = dict(times.machines)
        return {
            name: group
            for group, names in members.items()
            if durations.keys() >= set(names)
            for name in names
            if name not in own
        }


def _yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _paces_on_lost_machines(step: Operation) -> dict[str, Pace]:
    """A step that a retraction has left with no machine still names those that it had."""
    if step.durations or step.times is None:
        return {}
    rates = step.times.per_unit
    return {
        name: Pace(time, dict(rates).get(name) if isinstance(rates, tuple) else rates)
        for name, time in step.times.groups
    }
