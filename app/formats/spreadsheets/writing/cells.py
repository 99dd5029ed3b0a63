"""A shop's values as the cells that they are read from."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import DETAIL, STEP_DETAIL, Layout
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.model.worktime.zones import zone

Rows = Sequence[Sequence[Any]]


def headed(layout: Layout, rows: Rows) -> Grid:
    return [layout.names, *map(list, rows)]


def yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"


class Cells:
    def __init__(self, shop: Shop) -> None:
        self.units = shop.units
        self._details = list(dict.fromkeys(name for job in shop.jobs.values() for name in job.details))
        self._step_details = list(dict.fromkeys(name for step in shop.operations() for name in step.details or ()))
        self._has_quantities = any(job.quantity is not None for job in shop.jobs.values())

    def about_headings(self) -> list[str]:
        return [*(["quantity"] if self._has_quantities else []), *(DETAIL + name for name in self._details)]

    def about(self, job: Job) -> list[Any]:
        return [*([job.quantity] if self._has_quantities else []), *map(job.details.get, self._details)]

    def step_headings(self) -> list[str]:
        return [STEP_DETAIL + name for name in self._step_details]

    def about_step(self, details: Mapping[str, str] | None) -> list[str | None]:
        return list(map((details or {}).get, self._step_details))

    def time(self, stamp: str | int | None) -> datetime | str | None:
        """The shop's wall time. In the hour that a clock change repeats, text with the offset."""
        if stamp is None:
            return None
        written = self.units.stamp(stamp) if isinstance(stamp, int) else stamp
        local = datetime.fromisoformat(written).astimezone(zone(self.units.timezone))
        is_plain = local.utcoffset() == local.replace(fold=1 - local.fold).utcoffset()
        return local.replace(tzinfo=None) if is_plain else written
