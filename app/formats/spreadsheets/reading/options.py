"""The options that settle what a file leaves open."""

import math
from collections.abc import Collection, Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, Field, StringConstraints

from app.formats.spreadsheets.reading.cells import DateOrder, DecimalMark, key_of
from app.formats.spreadsheets.reading.erp.profiles import LABOUR
from app.formats.spreadsheets.reading.erp.vocabulary import NOTHING, STATES, WORD_COLUMNS
from app.formats.spreadsheets.reading.headings.measures import SECONDS_IN
from app.formats.spreadsheets.reading.layouts import OPERATIONS, ORDERS_BY_PRODUCT
from app.formats.spreadsheets.reading.materials.tables import COLUMNS as MATERIAL_COLUMNS
from app.shop.model import limits
from app.shop.requests.fields import seconds_of_day

_COLUMNS = dict.fromkeys([*OPERATIONS.names, *ORDERS_BY_PRODUCT.names])
TIME_COLUMNS = ("duration", "setup", "per_unit", "per_lot")
MOST_WORDS = 200
_REPEATABLE = {"column", "material_column", "keep", "unit", "word"}
RunTime = Literal["lot", "piece"]
Repeats = Literal["alternatives", "steps"]


def _parts_of(word: str) -> tuple[str, str, str]:
    """From `status:CNF=done` to its column, the word's key and its meaning."""
    column, _, rest = word.partition(":")
    typed, _, meaning = rest.rpartition("=")
    return column, key_of(typed.strip()), meaning.strip()


def _checked_word(word: str) -> str:
    column, key, meaning = _parts_of(word)
    if column not in WORD_COLUMNS or not key:
        raise ValueError(f"write it as in status:CNF=done, for one of the columns {', '.join(WORD_COLUMNS)}")
    if column != "priority" and meaning not in {*STATES, NOTHING}:
        raise ValueError(f"a status means one of {', '.join(STATES)} or {NOTHING}")
    if column == "priority" and not 0 <= _number_or_nan(meaning) <= limits.WEIGHT:
        raise ValueError(f"a priority means a weight from 0 to {limits.WEIGHT:,}")
    return word


def _number_or_nan(typed: str) -> float:
    try:
        return float(typed)
    except ValueError:
        return math.nan


def _checked_time(time: str) -> str:
    seconds_of_day(time)
    return time


_Heading = Annotated[str, StringConstraints(max_length=limits.ID_LENGTH, pattern=r"^[^\x00]*$")]
_Choice = Annotated[str, StringConstraints(max_length=limits.ID_LENGTH, pattern=rf"^({'|'.join(_COLUMNS)}):[^\x00]*$")]
_MaterialChoice = Annotated[
    str, StringConstraints(max_length=limits.ID_LENGTH, pattern=rf"^({'|'.join(MATERIAL_COLUMNS)}):[^\x00]+$")
]
_Word = Annotated[_Heading, AfterValidator(_checked_word)]
_Unit = Annotated[str, StringConstraints(pattern=rf"^({'|'.join(TIME_COLUMNS)}|{LABOUR}):({'|'.join(SECONDS_IN)})$")]


class Columns(BaseModel):
    """What a shop remembers of the files that were imported to it."""

    column: list[_Choice] = Field([], description="Which heading a column has, as in `job:Auftrag`; `start:` for none")
    material_column: list[_MaterialChoice] = Field(
        [], max_length=MOST_WORDS, description="The same for stock, purchases and bills, as in `stock:Lagermenge`"
    )
    keep: list[_Heading] | None = Field(
        None, max_length=limits.DETAILS, description="Headings of columns to keep in `details`; an empty one for none"
    )
    run_time: RunTime | None = Field(None, description="Whether a run time beside a quantity is the lot's or a piece's")
    unit: list[_Unit] = Field([], description="That of a time whose heading names none, as in `setup:hour`")
    word: list[_Word] = Field(
        [], max_length=MOST_WORDS, description="What a word means, as in `status:CNF=done` or `priority:A=10`"
    )
    due_time: Annotated[str, AfterValidator(_checked_time)] | None = Field(
        None, description="The time of day that a due date alone means, such as 17:00. Default: the day's end"
    )
    repeats: Repeats | None = Field(None, description="What different kinds of work under one step's number are")
    empty_time: Literal["zero"] | None = Field(None, description="An empty run time is no time at all")
    centres: bool | None = Field(
        None, description="Whether a name that both a machine and a group have means the group"
    )
    encoding: str | None = Field(
        None, pattern=r"^[\w-]{1,20}$", description="Of a CSV file that is not Unicode, such as cp1250"
    )
    decimal: DecimalMark | None = Field(None, description="Settles numbers such as 1,500")
    date_order: DateOrder | None = Field(None, description="Settles dates such as 03/04/2027")

    @property
    def chosen(self) -> dict[str, str]:
        return {column: heading.strip() for column, _, heading in (one.partition(":") for one in self.column)}

    def chosen_for_materials(self, headings: Collection[str]) -> dict[str, str]:
        """Files of several kinds share these columns, so each may have a heading for each file."""
        choices = (one.partition(":") for one in self.material_column)
        return {column: heading.strip() for column, _, heading in choices if heading.strip() in headings}

    @property
    def units(self) -> dict[str, int]:
        return {column: SECONDS_IN[name] for column, _, name in (one.partition(":") for one in self.unit)}

    @property
    def meanings(self) -> dict[tuple[str, str], str]:
        return {(column, key): meaning for column, key, meaning in map(_parts_of, self.word)}

    def to_remember(self) -> dict[str, Any]:
        return self.model_dump(include=set(Columns.model_fields), exclude_defaults=True)

    def over(self, remembered: "Columns", headings: Collection[str]) -> Self:
        """Remembered columns count if the file has all their headings, and none of these gives them to another."""
        old, new = remembered.chosen, self.chosen
        if not all(heading in headings for heading in old.values() if heading):
            old = {}
        chosen = {column: heading for column, heading in old.items() if not heading or heading not in new.values()}
        keep = [name for name in remembered.keep or () if name in headings] if self.keep is None else self.keep
        # A unit belongs to the heading that it was given for.
        is_moved = {column: heading != remembered.chosen.get(column) for column, heading in new.items()}
        units = [one for one in remembered.unit if not is_moved.get(one.partition(":")[0])]
        words = {_parts_of(one)[:2]: one for one in (*remembered.word, *self.word)}
        material_columns = list(dict.fromkeys([*remembered.material_column, *self.material_column]))
        return self.model_copy(
            update={
                "column": [f"{column}:{heading}" for column, heading in (chosen | new).items()],
                "material_column": material_columns[-MOST_WORDS:],
                "keep": [name.strip() for name in keep if name.strip()],
                "run_time": self.run_time or remembered.run_time,
                "unit": list({one.partition(":")[0]: one for one in (*units, *self.unit)}.values()),
                "word": list(words.values())[-MOST_WORDS:],
                "due_time": self.due_time or remembered.due_time,
                "repeats": self.repeats or remembered.repeats,
                "empty_time": self.empty_time or remembered.empty_time,
                "centres": remembered.centres if self.centres is None else self.centres,
                "encoding": self.encoding or remembered.encoding,
                "decimal": self.decimal or remembered.decimal,
                "date_order": self.date_order or remembered.date_order,
            }
        )


class Reading(Columns):
    sheet: str | None = Field(None, description="The sheet of operations, if several could be")
    leave_out_faulty: bool = Field(False, description="Leave out the orders of faulty rows. That never cancels one")


def as_options(pairs: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """Gathers the values of those that may be repeated."""
    options: dict[str, Any] = {}
    for option, value in pairs:
        options[option] = [*options.get(option, ()), value] if option in _REPEATABLE else value
    return options
