"""The options that settle what a file leaves open."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, StringConstraints

from app.formats.spreadsheets.reading.cells import DateOrder, DecimalMark
from app.formats.spreadsheets.reading.layouts import OPERATIONS
from app.shop.model import limits

RunTime = Literal["lot", "piece"]
_Heading = Annotated[str, StringConstraints(max_length=limits.ID_LENGTH, pattern=r"^[^\x00]*$")]
_Choice = Annotated[
    str, StringConstraints(max_length=limits.ID_LENGTH, pattern=rf"^({'|'.join(OPERATIONS.names)}):[^\x00]*$")
]


class Columns(BaseModel):
    """What a shop remembers of the last file that was imported to it."""

    column: list[_Choice] = Field([], description="Which heading a column has, as in `job:Auftrag`; `start:` for none")
    keep: list[_Heading] | None = Field(
        None, max_length=limits.DETAILS, description="Headings of columns to keep in `details`; an empty one for none"
    )
    run_time: RunTime | None = Field(None, description="Whether a run time beside a quantity is the lot's or a piece's")

    @property
    def chosen(self) -> dict[str, str]:
        return {column: heading.strip() for column, _, heading in (one.partition(":") for one in self.column)}

    def to_remember(self) -> dict[str, Any]:
        return self.model_dump(include=set(Columns.model_fields), exclude_defaults=True)

    def over(self, remembered: "Columns", headings: Collection[str]) -> Self:
        """Remembered columns count if the file has all their headings, and none of these gives them to another."""
        old, new = remembered.chosen, self.chosen
        if not all(heading in headings for heading in old.values() if heading):
            old = {}
        chosen = {column: heading for column, heading in old.items() if not heading or heading not in new.values()}
        keep = [name for name in remembered.keep or () if name in headings] if self.keep is None else self.keep
        return self.model_copy(
            update={
                "column": [f"{column}:{heading}" for column, heading in (chosen | new).items()],
                "keep": [name.strip() for name in keep if name.strip()],
                "run_time": self.run_time or remembered.run_time,
            }
        )


class Reading(Columns):
    decimal: DecimalMark | None = Field(None, description="Settles numbers such as 1,500")
    date_order: DateOrder | None = Field(None, description="Settles dates such as 03/04/2027")
    encoding: str | None = Field(
        None, pattern=r"^[\w-]{1,20}$", description="Of a CSV file that is not Unicode, such as cp1250"
    )
    sheet: str | None = Field(None, description="The sheet of operations, if several could be")
