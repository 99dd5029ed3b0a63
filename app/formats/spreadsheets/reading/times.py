"""How long a row's operation takes: from a duration, or from a setup time, a quantity and a time for each piece."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from app.formats.spreadsheets.reading.cells import Conventions, text
from app.formats.spreadsheets.reading.layouts import heading_of
from app.formats.spreadsheets.reading.options import RunTime
from app.formats.spreadsheets.reading.tables import Row, Table
from app.shop.model import limits
from app.shop.model.durations import Pace

RATE_DECIMALS = 12  # a rate is multiplied by up to a billion pieces
_PIECES = re.compile(r"(?<=\d)\s*(pcs?|pieces?|units?|ea|each)\.?$", re.IGNORECASE)


def iso_duration(seconds: float, decimals: int = 3) -> str:
    return f"PT{seconds:.{decimals}f}".rstrip("0").rstrip(".") + "S"


class TimeColumns:
    """Settles what the table's columns mean together. One that adds nothing to the times is left unread."""

    def __init__(self, table: Table, conventions: Conventions, run_time: RunTime | None, notes: list[str]) -> None:
        self.table, self.conventions, self.notes = table, conventions, notes
        columns, has_quantities = table.columns, table.has_values("quantity")
        if "duration" in columns and not (has_quantities and table.has_values("per_unit")):
            table.leave("per_unit")
        is_in_doubt = has_quantities and self._name("duration") == "runtime" and "per_unit" not in columns
        if is_in_doubt and "duration" not in table.layout.chosen:
            self._settle_run_time(run_time)
        self.has_rates, self._is_our_rate = "per_unit" in columns, self._name("per_unit") == "perunit"
        self._is_whole = self._name("duration") == "duration"  # any other is the time of the run, after the setup
        if self._is_whole and not self.has_rates and "setup" not in table.layout.chosen:
            table.leave("setup")

    def _name(self, column: str) -> str | None:
        return heading_of(self.table.heading(column)).name if column in self.table.columns else None

    def _settle_run_time(self, run_time: RunTime | None) -> None:
        table, heading = self.table, self.table.heading("duration")
        if run_time is None:
            doubt = f"{heading} beside a quantity could be for the lot or for a piece"
            table.heading_row.fault("duration", f"{doubt}; set the option `run_time=lot|piece`")
            return
        self.notes.append(f"{heading} is read as the time for {'the whole lot' if run_time == 'lot' else 'one piece'}.")
        if run_time == "piece":
            table.columns["per_unit"] = table.columns.pop("duration")

    def quantity(self, cell: Any) -> float:
        found = self.conventions.number(_PIECES.sub("", text(cell)) if isinstance(cell, str) else cell)
        if not 0 <= found <= limits.QUANTITY:
            raise ValueError(f"a quantity must be from 0 to {limits.QUANTITY:,}, not {text(cell)[:40]}")
        return found

    def _seconds(self, row: Row, column: str, unit: int) -> float | None:
        return row.read(column, lambda cell: self.conventions.seconds(cell, self.table.unit(column) or unit))

    def pace(self, row: Row, unit: int, quantity: float | None) -> Pace | None:
        """None after a fault."""
        faults = len(self.table.causes)
        duration, setup, rate = (self._seconds(row, column, unit) for column in ("duration", "setup", "per_unit"))
        if not any(map(row.has, ("duration", "setup", "per_unit"))):
            row.fault("duration" if "duration" in self.table.columns else "per_unit", "it is empty")
        if len(self.table.causes) > faults:
            return None
        if rate is None or (quantity is None and duration is not None):
            is_within = self._is_whole and duration is not None and "setup" not in self.table.layout.chosen
            return Pace((duration or 0) + (0 if is_within else setup or 0), None)
        if duration is None:
            return Pace(setup or 0, rate)
        return Pace(self._fixed_beside_duration(duration, setup, (quantity or 0) * rate), rate)

    def _fixed_beside_duration(self, duration: float, setup: float | None, pieces: float) -> float:
        """`per_unit` adds to the duration as in a request. A plant's own name for it stands beside the lot's time."""
        rate, lot = self.table.heading("per_unit"), self.table.heading("duration")
        if setup is None and self._is_our_rate:
            return duration
        whole = duration if self._is_whole else duration + (setup or 0)
        if abs(whole - pieces - (setup or 0)) <= 1:
            return setup or 0
        if not self._is_our_rate and whole >= pieces:
            self._note_once(f"{lot} is read as the time for the whole lot, which includes the quantity times {rate}.")
            return whole - pieces
        if setup is None:
            self._note_once(f"Where {lot} is less than the quantity times {rate}, the two are added.")
            return duration
        self._note_once(f"Where {lot} differs from the setup plus the quantity times {rate}, it is not used.")
        return setup

    def _note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)


def times_body(paces: Mapping[str, Pace]) -> dict[str, Any]:
    """The fields of an operation, from its pace on each machine or group."""
    body: dict[str, Any] = {"machines": {name: iso_duration(pace.fixed) for name, pace in paces.items()}}
    if any(pace.per_unit is not None for pace in paces.values()):
        rates = {name: iso_duration(pace.per_unit or 0, RATE_DECIMALS) for name, pace in paces.items()}
        first, *others = set(rates.values())
        body["per_unit"] = rates if others else first
    return body


def regrouped(
    paces: Mapping[str, Pace], via: Mapping[str, str], members: Mapping[str, Sequence[str]]
) -> dict[str, Pace]:
    """Rows that spell out a group become that group again, unless they have been made to differ from it."""
    grouped = {via.get(name, name): pace for name, pace in paces.items()}
    of_groups = {one: pace for name, pace in grouped.items() for one in members.get(name, ())}
    spelled_out = of_groups | {name: pace for name, pace in paces.items() if name not in via}
    return grouped if grouped.keys() <= members.keys() and spelled_out == paces else dict(paces)
