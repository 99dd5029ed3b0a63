"""What has been said of one operation."""

import math
from collections.abc import Iterable
from operator import attrgetter
from typing import Literal, NamedTuple

_TIME = attrgetter("at")


class Report(NamedTuple):
    at: int
    machine: str | None = None
    remaining: int | None = None
    quantity_done: float | None = None
    until: int | None = None  # of a pause
    planned: tuple[str, int] | None = None  # of a pause or from a workbook: the machine and the start by the plan
    scrap: float | None = None  # all the pieces that this step has lost so far
    who: tuple[str, ...] = ()  # the resources that serve its skills
    via_load: bool = False  # It was said of another step in its oven.

    @property
    def is_estimate(self) -> bool:
        return self.remaining is not None or self.quantity_done is not None


def by_time(*reports: Report) -> tuple[Report, ...]:
    """Reports with the same time keep their order."""
    return tuple(sorted(reports, key=_TIME))


def _last(flags: Iterable[object]) -> int:
    return max((number for number, flag in enumerate(flags) if flag), default=0)


class Reports(NamedTuple):
    started: Report | None = None
    progress: tuple[Report, ...] = ()  # by time, like the two below
    finished: Report | None = None
    pauses: tuple[Report, ...] = ()
    resumes: tuple[Report, ...] = ()

    def in_order(self) -> list[Report]:
        between = by_time(*self.progress, *self.pauses, *self.resumes) if self.pauses or self.resumes else self.progress
        return [report for report in (self.started, *between, self.finished) if report]

    @property
    def machine(self) -> str | None:
        """The last one named, in the order of the work and not that of arrival."""
        return next((report.machine for report in reversed(self.in_order()) if report.machine), None)

    def scrap_by(self, time: float = math.inf) -> float:
        """Returns the last count of lost pieces up to that time."""
        counts = [report.scrap for report in self.in_order() if report.scrap is not None and report.at <= time]
        return counts[-1] if counts else 0

    def with_progress(self, report: Report) -> "Reports":
        """A machine's counter may report every minute, so only the reports that still tell something are kept."""
        every = by_time(*self.progress, report)
        telling = {0, len(every) - 1}  # since when it runs, and when it was last seen
        telling.add(_last(report.machine for report in every))
        telling.add(_last(report.who for report in every))
        telling.add(_last(report.is_estimate for report in every))
        telling.add(_last(report.scrap is not None for report in every))
        return self._replace(progress=tuple(every[number] for number in sorted(telling)))

    def with_more_remaining(self, more: int) -> "Reports":
        """Adds working time to the last estimate, if that gave a time. Pieces follow the quantity by themselves."""
        last = by_time(*(report for report in (*self.progress, *self.pauses) if report.is_estimate))[-1:]
        if not last or last[0].remaining is None:
            return self
        revised = last[0]._replace(remaining=max(last[0].remaining + more, 0))
        return self._replace(
            progress=tuple(revised if report is last[0] else report for report in self.progress),
            pauses=tuple(revised if report is last[0] else report for report in self.pauses),
        )


StatusName = Literal["open", "running", "done"]


class Status(NamedTuple):
    """How the ERP saw a step at one time. It does not say when the work began, so that is taken from the plan."""

    at: int
    name: StatusName
    start: int | None = None
    machine: str | None = None
    quantity_done: float | None = None
    is_assumed: bool = False  # No list has said it: see events/plant/progress.py.


Statuses = tuple[Status, ...]  # by time


def with_status(statuses: Statuses, new: Status) -> Statuses:
    """Keeps the first and the last of each name, which tell all. Of two with the same time, the new one counts."""
    every = sorted([*(one for one in statuses if one.at != new.at), new], key=_TIME)
    last = {one.name: one for one in every}
    first = {one.name: one for one in reversed(every) if one.name != "open"}
    return tuple(sorted({*first.values(), *last.values()}, key=_TIME))


def last_open(statuses: Statuses) -> int:
    """Returns the last time at which the step had not begun. That overrules all that a list said before."""
    return max((one.at for one in statuses if one.name == "open"), default=0)


def not_overruled(statuses: Statuses) -> Statuses:
    since = last_open(statuses)
    return tuple(one for one in statuses if one.at >= since)


def in_force(statuses: Statuses, name: StatusName) -> list[Status]:
    since = last_open(statuses)
    return [one for one in statuses if one.name == name and one.at > since]
