"""Finds the tables of stock, purchases and bills of material among a file's sheets."""

import re
import tomllib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any

from app.formats.spreadsheets.reading.cells import text
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.headings.patterns import ranks_of
from app.formats.spreadsheets.reading.layouts import (
    MATERIALS,
    MOST_COLUMNS,
    OTHER_SHEET_NAMES,
    PURCHASES,
    USES,
    Layout,
    name_of,
)

# Epicor writes the name of its table before a heading.
_TABLE_NAME = re.compile(r"^(job ?mtl|po ?(rel|detail|header)|part(bin|whse)?)[_.](?=[A-Z])", re.IGNORECASE)
# A table needs one column of each of these groups.
_NEEDED = {
    MATERIALS.sheet: [["material"], ["stock", "time_to_buy"]],
    PURCHASES.sheet: [["purchase"], ["material"], ["quantity", "open"], ["expected"]],
    USES.sheet: [["job", "product"], ["material"], ["quantity", "open", "per_unit"]],
}


@dataclass(frozen=True)
class MaterialLayout(Layout):
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict)  # By column, as `name_of` gives them.
    sheet_names: Sequence[str] = ()
    marks: Collection[str] = ()

    def columns(self, row: Sequence[Any]) -> dict[str, list[int]]:
        """A user's choice counts first, then Reshop's own name, and then another."""
        typed = [text(cell) for cell in row[:MOST_COLUMNS]]
        free = {name: place for place, name in reversed(list(enumerate(map(_name_of, typed))))}
        chosen = {column: _name_of(heading) for column, heading in self.chosen.items() if heading in typed}
        found: dict[str, list[int]] = {}
        own = {column: [name_of(column)] for column in self.headings}
        for names_by_column in ({column: [name] for column, name in chosen.items()}, own, self.headings):
            for column, names in names_by_column.items():
                name = next((name for name in names if name in free), None)
                if name and column in self.headings and column not in found:
                    found[column] = [free.pop(name)]
        return found

    def _lacking(self, columns: Collection[str]) -> list[str]:
        return [group[0] for group in _NEEDED[self.sheet] if not set(group) & set(columns)]

    def is_that_of(self, sheet: str, grid: Grid, *, is_expected: bool) -> bool:
        """If materials are not `is_expected`, the sheet must not pass for one of orders or of routings."""
        if not self.fits(grid):
            return False
        header = grid[self.header_row(grid)][:MOST_COLUMNS]
        read = {place for [place] in self.columns(header).values()}
        others = {column for place, cell in enumerate(header) if place not in read for column in ranks_of(text(cell))}
        if "machine" in others and others & {"duration", "per_unit"}:
            return False
        if is_expected or any(word in sheet.lower() for word in self.sheet_names):
            return True
        if self.marks:
            return any(_name_of(text(cell)) in self.marks for cell in header)
        return "job" not in others


def _name_of(heading: str) -> str:
    return name_of(_TABLE_NAME.sub("", heading))


@cache
def layouts() -> list[MaterialLayout]:
    """A sheet that fits several is of the first."""
    data = tomllib.loads(files(__package__).joinpath("headings.toml").read_text("utf-8"))
    return [
        MaterialLayout(
            sheet,
            required=[],
            optional=list(data[sheet]["columns"]),
            headings={column: list(map(name_of, names)) for column, names in data[sheet]["columns"].items()},
            sheet_names=data[sheet]["names"],
            marks=set(map(name_of, data[sheet].get("marks", ()))),
        )
        for sheet in (PURCHASES.sheet, USES.sheet, MATERIALS.sheet)
    ]


COLUMNS = sorted({column for layout in layouts() for column in layout.headings})


def material_sheets(
    grids: Mapping[str, Grid], choices: Callable[[Grid], Mapping[str, str]], *, is_expected: bool
) -> dict[str, Layout]:
    """Returns the layout of each sheet that is one of these. `choices` gives the headings that a user has chosen."""
    taken = OTHER_SHEET_NAMES | {"operations", "changes"}
    found: dict[str, Layout] = {}
    for name, grid in grids.items():
        if name.strip().lower() in taken or name.startswith("Dispatch "):
            continue
        for layout in (replace(one, chosen=choices(grid)) for one in layouts()):
            if layout.is_that_of(name, grid, is_expected=is_expected):
                found[name] = layout
                break
    return found
