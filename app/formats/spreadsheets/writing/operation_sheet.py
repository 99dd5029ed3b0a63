"""The sheet of operations: a row for each machine, with the group and the rate that its time comes from."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, yes_or_no
from app.shop.model.durations import Durations, Pace, paces_as_given
from app.shop.model.machines import shown
from app.shop.model.opening import hours_of
from app.shop.model.routings.stored import Times
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN
from app.shop.model.work import Job, Operation, Placement, times_of


class OperationSheet:
    def __init__(self, shop: Shop, placed: Mapping[Operation, Placement | None], *, stands_alone: bool) -> None:
        """If it `stands_alone`, no other sheet holds the reports, so reported work has the time that it took."""
        self.shop, self.placed, self.stands_alone = shop, placed, stands_alone
        self.cells, self.durations, self.hours = Cells(shop), Durations(shop), hours_of(shop)
        self._has_origins = any(step.times or step.conditions for step in shop.operations())
        self._has_days = not stands_alone and any(
            step.times and step.times.lead_days is not None for step in shop.operations()
        )
        self._has_makers = not stands_alone and any(job.makes for job in shop.jobs.values())
        self._has_gates = any(step.awaits for step in shop.operations())
        self._has_chances = any(step.chance is not None for step in shop.operations())
        self._has_products = not stands_alone and any(job.product in shop.products for job in shop.jobs.values())
        self._has_sizes = any(step.size is not None for step in shop.operations())

    def grid(self, jobs: Sequence[Job]) -> Grid:
        unit = f"({self.shop.units.time_unit}s)"
        headings = ["job", "operation", "machine", f"duration {unit}", "start", "release", "due", "weight"]
        headings += ["family", "after", "pausable", *self.cells.about_headings()]
        has_holds = any(job.hold for job in jobs)
        if has_holds:
            headings.append("hold")
        headings += self.cells.step_headings()
        if self._has_makers:
            headings.append("makes")
        if self._has_gates:
            headings.append("awaits")
        if self._has_chances:
            headings.append("chance")
        if self._has_products:
            headings.append("from_product")
        if self._has_sizes:
            headings.append("size_in_oven")
        if self._has_origins:
            headings += [f"setup {unit}", f"per_unit {unit}", "via_group", f"per_lot {unit}"]
        if self._has_days:
            headings.append("days_outside")
        rows = (row for job in jobs for step in job.operations for row in self._rows(job, step, has_holds=has_holds))
        return [headings, *rows]

    def _rows(self, job: Job, step: Operation, *, has_holds: bool) -> Iterator[list[Any]]:
        place, time = self.placed[step], self.cells.time
        rest = [time(job.release), time(job.due), job.weight, step.family, names_as_cell(step.after)]
        rest += [yes_or_no(step.pausable), *self.cells.about(job), *([yes_or_no(job.hold)] if has_holds else [])]
        rest += self.cells.about_step(step.details)
        if self._has_makers:
            rest.append(job.makes)
        if self._has_gates:
            rest.append(step.awaits)
        if self._has_chances:
            rest.append(step.chance)
        if self._has_products:
            rest.append(job.product if job.product in self.shop.products else None)
        if self._has_sizes:
            rest.append(step.size)
        durations = self._durations(step, place)
        paces = self._paces(step, job.quantity, durations)
        via = self._groups_by_machine(step.times, durations) if step.times and paces else {}
        for machine, duration in durations.items():
            start = time(place.start) if place and place.machine == machine else None
            pace = paces.get(machine) or self._as_a_whole(step, machine, duration)
            # This is for the whole quantity. Any scrap is in the sheet of reports.
            whole = pace.setup + pace.fixed + (job.quantity or 0) * (pace.per_unit or 0)
            origin = self._pace_cells(pace, via.get(machine)) if self._has_origins else []
            yield [job.id, step.id, shown(machine), self.shop.units.amount(whole), start, *rest, *origin]
        for name, pace in _paces_on_lost_machines(step).items():
            fixed = self.shop.units.amount(pace.setup + pace.fixed) if pace.per_unit is None else None
            yield [job.id, step.id, name, fixed, None, *rest, *self._pace_cells(pace, None)]

    def _durations(self, step: Operation, place: Placement | None) -> Mapping[str, int]:
        if not self.stands_alone:
            return step.durations
        durations = dict(step.open_durations)
        if place and step.reported and durations[place.machine]:
            durations[place.machine] = self.hours[place.machine].worked(place.start, place.end)
        return durations

    def _pace_cells(self, pace: Pace, group: str | None) -> list[Any]:
        """Beside a rate, the duration only sums up. So a time that is neither setup nor pieces has its own cell."""
        unit = SECONDS_IN[self.shop.units.time_unit]
        days = [pace.lead_days] if self._has_days else []
        if pace.per_unit is None:
            return [pace.setup / unit or None, None, group, None, *days]
        return [pace.setup / unit, pace.per_unit / unit, group, pace.fixed / unit or None, *days]

    def _paces(self, step: Operation, quantity: float | None, durations: Mapping[str, int]) -> dict[str, Pace]:
        """Returns none if they no longer give the durations, as when the quantity has changed."""
        times = step.times
        if times is None or durations != step.durations or not self.durations.follow_from_times(step, quantity):
            return {}
        has_other_times = step.days_as_time or any(self.shop.machines[one].changes_times for one in durations)
        if self.stands_alone and (step.lost_before or has_other_times):
            return {}
        paces = self.durations.paces(times)
        if times.per_unit is None:
            return {name: pace._replace(per_unit=None) for name, pace in paces.items()}
        return paces

    def _as_a_whole(self, step: Operation, name: str, duration: int) -> Pace:
        """Returns a time that gives this duration, once the workbook's machine has had its say."""
        machine = self.shop.machines[name]
        efficiency = 1.0 if self.stands_alone else machine.efficiency
        own_days = self.durations.paces(times_of(step)).get(name, Pace(0, None)).lead_days
        lead = machine.lead_time if own_days is None else 0
        lead += (step.days_as_time or {}).get(name, 0)
        work = duration if self.stands_alone else max(duration - lead, 0)
        setup = min(step.conditions_on(name).setup, work)
        return Pace((work - setup) * efficiency, None, setup * efficiency, own_days)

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


def _paces_on_lost_machines(step: Operation) -> dict[str, Pace]:
    """A step that a retraction has left with no machine still names those that it had."""
    return {} if step.durations or step.times is None else paces_as_given(step.times)
