"""How long a row's operation takes: from a duration, or from a setup time, a quantity and a time for each piece."""

import math
import re
from functools import partial
from typing import Any, NamedTuple

from app.errors import Doubt
from app.formats.spreadsheets.reading.cells import MINUTE, Conventions, text
from app.formats.spreadsheets.reading.erp.profiles import LABOUR
from app.formats.spreadsheets.reading.options import TIME_COLUMNS
from app.formats.spreadsheets.reading.tables import Row
from app.formats.spreadsheets.reading.time_columns import TimeColumns
from app.messages.message import Message
from app.messages.notes import Note
from app.shop.model import limits
from app.shop.model.durations import Pace

ROUNDING = 0.05  # A report's rate and its total may differ by this share.
_RUN_TIMES = ("duration", "per_unit", "per_lot", LABOUR, "days_outside")
_PIECES = re.compile(r"(?<=\d)\s*(pcs?|pieces?|units?|ea|each|stk|st|stück)\.?$", re.IGNORECASE)


def iso_duration(seconds: float, decimals: int = 3) -> str:
    return f"PT{seconds:.{decimals}f}".rstrip("0").rstrip(".") + "S"


def quantity_in(conventions: Conventions, cell: Any) -> float:
    found = conventions.number(_PIECES.sub("", text(cell)) if isinstance(cell, str) else cell)
    if not 0 <= found <= limits.QUANTITY:
        raise ValueError(f"a quantity must be from 0 to {limits.QUANTITY:,}, not {text(cell)[:40]}")
    return found


class Reckoning(NamedTuple):
    """What the sheet does not say of one row's times."""

    unit: int  # The shop's.
    day: float  # A working day of its machine.
    needs_a_run_time: bool


class RowTimes:
    def __init__(self, columns: TimeColumns, conventions: Conventions) -> None:
        self.columns = columns
        self.table = columns.table
        self._conventions = conventions
        self._adds_pieces = columns.is_our_rate
        self._without_quantity: list[Row] = []
        self._has_asked = False

    def pace(self, row: Row, reckoning: Reckoning, quantity: float | None) -> Pace | None:
        """None after a fault."""
        faults = len(self.table.causes)
        times = {column: self._seconds(row, column, reckoning) for column in TIME_COLUMNS}
        duration, setup, rate, per_lot = times.values()
        if not rate and row.has(LABOUR):
            rate = self._seconds(row, LABOUR, reckoning)
        if reckoning.needs_a_run_time:
            self._require_a_run_time(row)
        if rate is not None and (base := row.read("base_quantity", partial(quantity_in, self._conventions))):
            rate /= base
        if len(self.table.causes) > faults:
            return None
        if rate and quantity and duration and self.columns.rate_must_give_the_total:
            self._compare(row, duration, setup or 0, quantity * rate)
        if rate and quantity is not None and self.columns.gives_way_to_a_rate:
            duration = None
        if rate and quantity is None and duration is not None and not self.columns.is_our_rate:
            self._without_quantity.append(row)
            rate = None
        if per_lot is not None:
            return Pace(per_lot, rate, setup or 0)
        rate = None if rate == 0 and quantity is None else rate
        fixed = self._with_the_setup(duration, setup, None if rate is None else (quantity or 0) * rate)
        own_setup = min(setup or 0, fixed)
        return Pace(fixed - own_setup, rate, own_setup)

    def _require_a_run_time(self, row: Row) -> None:
        """Beside a setup, a dash says that there is none."""
        says_none = row.has("setup") and any(text(row.cell(column)) for column in _RUN_TIMES)
        if not (any(map(row.has, _RUN_TIMES)) or says_none or self.columns.may_be_empty):
            column = "duration" if "duration" in self.table.columns else "per_unit"
            row.fault(column, Doubt("it is empty", "empty_time", "give a time, or set the option `empty_time` to zero"))
            self.table.ask("empty_time", column)

    def _compare(self, row: Row, total: float, setup: float, pieces: float) -> None:
        """The total of a step that has made pieces may be that of the rest. One question is enough."""
        agrees = any(math.isclose(total, own, rel_tol=ROUNDING, abs_tol=MINUTE) for own in (pieces, setup + pieces))
        if not agrees and not self._has_asked and not text(row.cell("quantity_done")).strip("0.,"):
            self._has_asked = True
            doubt = f"the quantity times {self.table.heading('per_unit')} does not give this"
            advice = "set the option `unit`, or leave one out with `column`, as in per_unit:"
            row.fault("duration", Doubt(doubt, "column", advice))

    def refuse_dropped_rates(self) -> None:
        """Call it after the last row. Only rows with a quantity show whether a duration includes the pieces."""
        for row in self._without_quantity if self._adds_pieces else ():
            row.fault("quantity", f"it is empty, though {self.table.heading('per_unit')} gives a time for each piece")
        if self._without_quantity:
            self._note_once(Note.WHOLE_TIME_WITHOUT_QUANTITY(heading=self.table.heading("duration")))

    def _seconds(self, row: Row, column: str, reckoning: Reckoning) -> float | None:
        if column not in self.table.columns:
            return None
        named = self.columns.units.of(row, column)
        if column == "per_unit" and self.columns.rate.is_inverse:
            pieces = row.read(column, partial(quantity_in, self._conventions))
            period = reckoning.day if named == limits.DAY else named or reckoning.unit
            return period / pieces if pieces else pieces
        read = partial(
            self._conventions.seconds, unit=named or reckoning.unit, is_unit_named=bool(named), day=reckoning.day
        )
        seconds = row.read(column, read)
        return seconds / (self.columns.rate.pieces or 1) if seconds and column == "per_unit" else seconds

    def _with_the_setup(self, duration: float | None, setup: float | None, pieces: float | None) -> float:
        """Returns all of the row's time but that of its `pieces`."""
        if duration is None:
            return setup or 0
        if pieces is not None:
            return self._fixed_beside_duration(duration, setup, pieces)
        return duration + (setup or 0) if self.columns.adds_the_setup else duration

    def _fixed_beside_duration(self, duration: float, setup: float | None, pieces: float) -> float:
        """`per_unit` adds to the duration as in a request. A plant's own name for it stands beside the lot's time."""
        rate, lot = self.table.heading("per_unit"), self.table.heading("duration")
        if setup is None and self.columns.is_our_rate:
            return duration
        whole = duration if self.columns.is_whole else duration + (setup or 0)
        if abs(whole - pieces - (setup or 0)) <= 1:
            return setup or 0
        if not self.columns.is_our_rate and whole >= pieces:
            self._note_once(Note.LOT_TIME_INCLUDES_PIECES(heading=lot, rate=rate))
            return whole - pieces
        self._adds_pieces = True
        if setup is None:
            self._note_once(Note.PIECES_ADDED(heading=lot, rate=rate))
            return duration
        self._note_once(Note.LOT_TIME_NOT_USED(heading=lot, rate=rate))
        return setup

    def _note_once(self, note: Message) -> None:
        if note not in self.columns.notes:
            self.columns.notes.append(note)
