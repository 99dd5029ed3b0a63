"""What the columns of times mean together. One that adds nothing to the times is left unread."""

from collections.abc import Collection

from app.errors import Doubt
from app.formats.spreadsheets.reading.erp.time_units import TimeUnits
from app.formats.spreadsheets.reading.headings.measures import Measure, measure_of
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.layouts import name_of
from app.formats.spreadsheets.reading.options import Columns, RunTime
from app.formats.spreadsheets.reading.tables import Table
from app.messages.message import Message
from app.messages.notes import Note

_OF_THE_RUN = {"run", "processing", "machine", "labour", "production"}
_OF_THE_LOT = {"total", "remaining", "estimated", "lot"}


class TimeColumns:
    def __init__(self, table: Table, options: Columns, guessed: Collection[str], notes: list[Message]) -> None:
        self.table = table
        self.notes = notes
        self._guessed = guessed
        given_units = options.units
        known = table.known_times
        if not known and self._is_duration_a_rate(options.run_time):
            table.give("per_unit", table.columns["duration"])
            given_units.setdefault("per_unit", given_units.get("duration", 0))
        elif (not known and self._rate_names_its_pieces()) or "per_unit" not in table.columns:
            table.leave("base_quantity")
        self.is_our_rate = self._name("per_unit") == "perunit"
        if "duration" in table.columns and not self._has_usable_rates():
            table.leave("per_unit")
        self.has_rates = "per_unit" in table.columns
        self.rate = measure_of(table.heading("per_unit")) if self.has_rates and not known else Measure()
        self.units = TimeUnits(table, given_units)

        self.is_what_remains = "remaining" in self._meanings("duration")
        self.gives_way_to_a_rate = "duration" in guessed
        self.is_whole = known.includes_setup if known else self._is_duration_whole()
        self.may_be_empty = options.empty_time == "zero"
        is_chosen = {"duration", "per_unit"} <= table.layout.chosen.keys()
        is_another_time = self.is_what_remains or "labour" in self._meanings("duration")
        self.rate_must_give_the_total = not (table.has_own_headings or is_chosen or is_another_time)
        # A planner who names a column of setups beside a plain `Duration` wants them added.
        self.adds_the_setup = not self.is_whole or (
            self._name("duration") == "duration" and "setup" in table.layout.chosen
        )

    def _is_duration_whole(self) -> bool:
        """Returns whether it includes the setup. Otherwise it is the time of the run."""
        meanings = self._meanings("duration")
        is_called_so = "total" in meanings or ("duration" in meanings and "duration" in self._guessed)
        return self._name("duration") == "duration" or (is_called_so and meanings.isdisjoint(_OF_THE_RUN))

    def _name(self, column: str) -> str | None:
        return name_of(self.table.heading(column)) if column in self.table.columns else None

    def _meanings(self, column: str) -> frozenset[str]:
        return meanings_of(self.table.heading(column)) if column in self.table.columns else frozenset()

    def _rate_names_its_pieces(self) -> bool:
        return "per_unit" in self.table.columns and bool(measure_of(self.table.heading("per_unit")).pieces)

    def _has_usable_rates(self) -> bool:
        """With no quantities, a plant's own rate only explains the duration. `per_unit` would add to it."""
        return self.table.has_values("per_unit") and (self.is_our_rate or self.table.has_values("quantity"))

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
            self.notes.append(Note.LOT_TIME_ASSUMED(heading=heading))
            return False
        if run_time is None:
            doubt = f"{heading} beside a quantity could be for the lot or for a piece"
            table.heading_row.fault("duration", Doubt(doubt, "run_time", "set the option `run_time=lot|piece`"))
            return False
        note = Note.TIME_FOR_THE_LOT if run_time == "lot" else Note.TIME_FOR_A_PIECE
        self.notes.append(note(heading=heading))
        return run_time == "piece"

    def _may_be_for_a_piece(self) -> bool:
        """A run time is the lot's in one ERP, and a piece's in another."""
        if self.table.has_values("per_unit") or not self.table.has_values("quantity"):
            return False
        meanings = self._meanings("duration")
        is_a_run_time = "duration" in self._guessed and meanings & _OF_THE_RUN and meanings.isdisjoint(_OF_THE_LOT)
        return self._name("duration") == "runtime" or bool(is_a_run_time)
