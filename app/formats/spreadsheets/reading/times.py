"""How long a row's operation takes: from a duration, or from a setup time, a quantity and a time for each piece."""

import re
from collections.abc import Collection
from functools import partial
from typing import Any, NamedTuple

from app.formats.spreadsheets.reading.cells import Conventions, text
from app.formats.spreadsheets.reading.erp.time_units import TimeUnits
from app.formats.spreadsheets.reading.headings.measures import Measure, measure_of
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.layouts import name_of
from app.formats.spreadsheets.reading.options import TIME_COLUMNS, Columns, RunTime
from app.formats.spreadsheets.reading.tables import Row, Table
from app.shop.model import limits
from app.shop.model.durations import Pace

_OF_THE_RUN = {"run", "processing", "machine", "labour", "production"}
_OF_THE_LOT = {"total", "remaining", "estimated", "lot"}
_PIECES = re.compile(r"(?<=\d)\s*(pcs?|pieces?|units?|ea|each|stk|st|stück)\.?$", re.IGNORECASE)


def iso_duration(seconds: float, decimals: int = 3) -> str:
    return f"PT{seconds:.{decimals}f}".rstrip("0").rstrip(".") + "S"


def quantity_in(conventions: Conventions, cell: Any) -> float:
    found = conventions.number(_PIECES.sub("", text(cell)) if isinstance(cell, str) else cell)
    if not 0 <= found <= limits.QUANTITY:
        raise ValueError(f"a quantity must be from 0 to {limits.QUANTITY:,}, not {text(cell)[:40]}")
    return found


class Reckoning(NamedTuple):
    """What the times of one row count in, where the sheet does not say."""

    unit: int  # The shop's.
    day: float  # A working day of its machine.


class TimeColumns:
    """Settles what the table's columns mean together. One that adds nothing to the times is left unread."""

    def __init__(self, table: Table, options: Columns, guessed: Collection[str], notes: list[str]) -> None:
        self.table = table
        self.notes = notes
        self._guessed = guessed
        given_units = options.units
        if self._is_duration_a_rate(options.run_time):
            table.give("per_unit", table.columns["duration"])
            given_units.setdefault("per_unit", given_units.get("duration", 0))
        elif self._rate_names_its_pieces() or "per_unit" not in table.columns:
            table.leave("base_quantity")
        self._is_our_rate = self._name("per_unit") == "perunit"
        if "duration" in table.columns and not self._has_usable_rates():
            table.leave("per_unit")
        self.has_rates = "per_unit" in table.columns
        self._rate = measure_of(table.heading("per_unit")) if self.has_rates else Measure()
        meanings = self._meanings("duration")
        self.is_what_remains = "remaining" in meanings
        # Any other is the time of the run, after the setup.
        self._is_whole = self._name("duration") == "duration" or (
            meanings.isdisjoint(_OF_THE_RUN)
            and ("total" in meanings or ("duration" in meanings and "duration" in guessed))
        )
        self.units = TimeUnits(table, given_units)
        self._adds_pieces = self._is_our_rate
        self._without_quantity: list[Row] = []

    def _name(self, column: str) -> str | None:
        return name_of(self.table.heading(column)) if column in self.table.columns else None

    def _meanings(self, column: str) -> frozenset[str]:
        return meanings_of(self.table.heading(column)) if column in self.table.columns else frozenset()

    def _rate_names_its_pieces(self) -> bool:
        return "per_unit" in self.table.columns and bool(measure_of(self.table.heading("per_unit")).pieces)

    def _has_usable_rates(self) -> bool:
        """With no quantities, a plant's own rate only explains the duration. `per_unit` would add to it."""
        return self.table.has_values("per_unit") and (self._is_our_rate or self.table.has_values("quantity"))

    def _is_duration_a_rate(self, run_time: RunTime | None) -> bool:
        table = self.table
        if "duration" not in table.columns:
            return False
        heading = table.heading("duration")
        if measure_of(heading).pieces and table.has_values("per_unit"):
            rates = f"{heading} and {table.heading('per_unit')}"
            table.heading_row.fault("duration", f"both {rates} are times for a piece; leave one of them out")
            return False
        if measure_of(heading).pieces or (self._may_be_for_a_piece() and table.has_values("base_quantity")):
            return True
        if not self._may_be_for_a_piece() or "duration" in table.layout.chosen:
            return False
        if run_time is None and "quantity" in self._guessed and table.layout.fits_outright(table.grid):
            self.notes.append(f"{heading} is read as the time for the whole lot. Otherwise set the option `run_time`.")
            return False
        if run_time is None:
            doubt = f"{heading} beside a quantity could be for the lot or for a piece"
            table.heading_row.fault("duration", f"{doubt}; set the option `run_time=lot|piece`")
            return False
        self.notes.append(f"{heading} is read as the time for {'the whole lot' if run_time == 'lot' else 'one piece'}.")
        return run_time == "piece"

    def _may_be_for_a_piece(self) -> bool:
        """A run time is the lot's in one ERP, and a piece's in another."""
        if self.table.has_values("per_unit") or not self.table.has_values("quantity"):
            return False
        meanings = self._meanings("duration")
        is_a_run_time = "duration" in self._guessed and meanings & _OF_THE_RUN and meanings.isdisjoint(_OF_THE_LOT)
        return self._name("duration") == "runtime" or bool(is_a_run_time)

    def pace(self, row: Row, conventions: Conventions, reckoning: Reckoning, quantity: float | None) -> Pace | None:
        """None after a fault."""
        faults = len(self.table.causes)
        times = {column: self._seconds(row, column, conventions, reckoning) for column in TIME_COLUMNS}
        duration, setup, rate, per_lot = times.values()
        if not any(map(row.has, (*TIME_COLUMNS, "days_outside"))):
            row.fault("duration" if "duration" in self.table.columns else "per_unit", "it is empty")
        if rate is not None and (base := row.read("base_quantity", partial(quantity_in, conventions))):
            rate /= base
        if len(self.table.causes) > faults:
            return None
        if rate and quantity is None and duration is not None and not self._is_our_rate:
            self._without_quantity.append(row)
            rate = None
        if per_lot is not None:
            return Pace(per_lot, rate, setup or 0)
        rate = None if rate == 0 and quantity is None else rate
        fixed = self._with_the_setup(duration, setup, None if rate is None else (quantity or 0) * rate)
        own_setup = min(setup or 0, fixed)
        return Pace(fixed - own_setup, rate, own_setup)

    def refuse_dropped_rates(self) -> None:
        """Call it after the last row. Only rows with a quantity show whether a duration includes the pieces."""
        for row in self._without_quantity if self._adds_pieces else ():
            row.fault("quantity", f"it is empty, though {self.table.heading('per_unit')} gives a time for each piece")
        if self._without_quantity:
            self._note_once(f"On a row with no quantity, {self.table.heading('duration')} is read as the whole time.")

    def _seconds(self, row: Row, column: str, conventions: Conventions, reckoning: Reckoning) -> float | None:
        if column not in self.table.columns:
            return None
        named = self.units.of(row, column)
        if column == "per_unit" and self._rate.is_inverse:
            pieces = row.read(column, partial(quantity_in, conventions))
            period = reckoning.day if named == limits.DAY else named or reckoning.unit
            return period / pieces if pieces else pieces
        read = partial(conventions.seconds, unit=named or reckoning.unit, is_unit_named=bool(named), day=reckoning.day)
        seconds = row.read(column, read)
        return seconds / (self._rate.pieces or 1) if seconds and column == "per_unit" else seconds

    def _with_the_setup(self, duration: float | None, setup: float | None, pieces: float | None) -> float:
        """Returns all of the row's time but that of its `pieces`."""
        if duration is None:
            return setup or 0
        if pieces is not None:
            return self._fixed_beside_duration(duration, setup, pieces)
        is_within = self._is_whole and not (
            self._name("duration") == "duration" and "setup" in self.table.layout.chosen
        )
        return duration if is_within else duration + (setup or 0)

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
        self._adds_pieces = True
        if setup is None:
            self._note_once(f"Where {lot} is less than the quantity times {rate}, the two are added.")
            return duration
        self._note_once(f"Where {lot} differs from the setup plus the quantity times {rate}, it is not used.")
        return setup

    def _note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)
