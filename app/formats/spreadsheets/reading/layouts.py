"""The sheets that Reshop reads, and how their columns are told by their headings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from app.formats.spreadsheets.reading.cells import text
from app.formats.spreadsheets.reading.erp.profiles import LABOUR, Match, match_of
from app.formats.spreadsheets.reading.grids import HEADER_SEARCH_ROWS, Grid
from app.formats.spreadsheets.reading.headings.patterns import ranks_of
from app.formats.spreadsheets.reading.headings.words import LONGEST_HEADING

MOST_COLUMNS = 1000
_PIECE = "(?:pcs?|pieces?|units?|parts?|ea|each)"
_UNIT = "s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|days?"
_UNIT_AT_THE_END = re.compile(
    rf"[\s_(\[]+(?:in\s+)?({_UNIT})(\s*(?:/|per)\s*{_PIECE})?[)\]]?$|\s*[(\[]{_PIECE}\.?[)\]]$"
)
_RUN_TIMES = ("duration", "per_unit", LABOUR)
_OTHER_NAMES = {
    "job": ["jobid", "jobno", "order", "orderid", "orderno", "workorder"],
    "operation": ["op", "operationid", "operationno", "step"],
    "machine": ["machineid", "resource", "workcenter", "workcentre"],
    "duration": ["processingtime", "runtime"],
    "start": ["starttime", "startdate", "plannedstart"],
    "release": ["releasedate", "releasetime"],
    "due": ["duedate", "duetime", "deadline"],
    "after": ["predecessor", "predecessors"],
    "groups": ["group"],
    "quantity": ["qty", "orderqty", "orderquantity", "lotsize"],
    "setup": ["setuptime"],
    "per_unit": [
        "cycletime",
        *(f"{time}{per}{piece}" for time in ("runtime", "time") for per in ("per", "") for piece in ("unit", "piece")),
    ],
}


@lru_cache(maxsize=4096)
def name_of(heading: str) -> str:
    """Returns it in lower case, with letters and digits only, and without a unit such as that of `Duration (h)`."""
    typed = unicodedata.normalize("NFKC", heading[:100]).lower()
    unit = _UNIT_AT_THE_END.search(typed)
    name = re.sub(r"[\W_]+", "", typed[: unit.start()] if unit else typed)
    is_for_a_piece = unit and unit[2] and name in {"runtime", "time"}  # such as "Run time (min/pc)"
    return name + "perunit" if is_for_a_piece else name


@dataclass(frozen=True)
class Layout:
    sheet: str
    required: Sequence[str]
    optional: Sequence[str] = ()
    chosen: Mapping[str, str] = field(default_factory=dict)  # the heading that a user gave a column; "" for none
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # For a required column, another that will do.
    is_from_an_erp: bool = False  # Its columns may be told by the words in their headings, too.

    @property
    def names(self) -> list[str]:
        return [*self.required, *self.optional]

    @property
    def has_a_chosen_time(self) -> bool:
        return any(map(self.chosen.get, _RUN_TIMES))

    def has_own_headings(self, row: Sequence[Any]) -> bool:
        """Returns whether it has all the required ones, under Reshop's own names."""
        names = {name_of(text(cell)) for cell in row[:MOST_COLUMNS]}
        return not self._lacking([column for column in self.names if column.replace("_", "") in names])

    def match(self, row: Sequence[Any]) -> Match | None:
        """Returns how these headings fit the profile of an ERP."""
        if not self.is_from_an_erp or self.has_own_headings(row):
            return None
        return match_of(tuple(text(cell)[:LONGEST_HEADING] for cell in row[:MOST_COLUMNS]))

    def columns(self, row: Sequence[Any]) -> dict[str, list[int]]:
        """A user's choice counts first, then an ERP's profile, then Reshop's own name, and then another name."""
        typed, taken = [text(cell) for cell in row[:MOST_COLUMNS]], set(self.chosen.values())
        match = self.match(row)
        known = match.known if match else ()
        names = ["" if one in taken or place in known else name_of(one) for place, one in enumerate(typed)]
        found = self._by_name(names)
        if match:
            places = {column: [place] for column, place in match.places.items() if typed[place] not in taken}
            if self.has_a_chosen_time:
                places = {column: place for column, place in places.items() if column not in _RUN_TIMES}
            elif match.times:
                found = {column: place for column, place in found.items() if column not in _RUN_TIMES}
            found |= places
        for column, heading in self.chosen.items():
            found[column] = [n for n, one in enumerate(typed) if one and one == heading]
        return {column: places for column, places in found.items() if places}

    def _by_name(self, names: Sequence[str]) -> dict[str, list[int]]:
        places = defaultdict(list)
        for place, name in enumerate(names):
            places[name].append(place)
        by_words_only = BY_WORDS_ONLY if self.is_from_an_erp else ()
        found = {}
        for column in self.names:
            own = None if column in by_words_only else places.get(column.replace("_", ""))
            found[column] = own or sorted(one for name in _OTHER_NAMES.get(column, ()) for one in places.get(name, ()))
        return found

    def missing(self, columns: Collection[str]) -> list[str]:
        """Orders of one step need not name it."""
        return [name for name in self._lacking(columns) if not (self.is_from_an_erp and name == "operation")]

    def _lacking(self, columns: Collection[str]) -> list[str]:
        return [name for name in self.required if name not in columns and self.stand_ins.get(name) not in columns]

    def likely_columns(self, row: Sequence[Any]) -> set[str]:
        """Returns those that it names outright, and those that its words may stand for."""
        by_words = (
            ranks_of(text(cell)) for cell in row[:MOST_COLUMNS] if self.is_from_an_erp and isinstance(cell, str)
        )
        return set(self.columns(row)).union(*by_words)

    def score(self, row: Sequence[Any]) -> tuple[int, ...]:
        """Where no heading is known, the row with the most words is likeliest to hold them."""
        lacking_outright = len(self._lacking(self.columns(row)))
        is_told_by_words = lacking_outright and self.is_from_an_erp
        lacking = len(self._lacking(self.likely_columns(row))) if is_told_by_words else lacking_outright
        words = sum(isinstance(cell, str) and any(map(str.isalpha, cell[:100])) for cell in row[:MOST_COLUMNS])
        return -lacking, -lacking_outright, words if lacking_outright else 0

    def header_row(self, grid: Grid) -> int:
        if grid and not any(self.score(grid[0])):  # No row can do better.
            return 0
        return max(range(min(len(grid), HEADER_SEARCH_ROWS)), key=lambda number: self.score(grid[number]), default=0)

    def fits(self, grid: Grid) -> bool:
        return bool(grid) and not self.missing(self.likely_columns(grid[self.header_row(grid)]))

    def fits_outright(self, grid: Grid) -> bool:
        """Returns whether it has all the required headings, under the names that the manual gives."""
        header = grid[self.header_row(grid)] if grid else []
        return not self.match(header) and not self._lacking(self.columns(header))


# These are read only if their cells fit, as a plant's file may have them with another meaning.
BY_WORDS_ONLY = (
    "order_status",
    "percent_done",
    "priority",
    "tool",
    "days_outside",
    "description",
    "base_quantity",
    "suffix",
    "sequence",
)
PROGRESS_COLUMNS = ("status", "quantity_done", "hold")
OPERATIONS = Layout(
    "Operations",
    ["job", "operation", "machine", "duration"],
    [
        "start",
        "release",
        "due",
        "weight",
        "family",
        "after",
        "pausable",
        "quantity",
        "setup",
        "per_unit",
        "via_group",
        "per_lot",
        "makes",
        "awaits",
        "chance",
        "from_product",  # A plant's own column `product` names a part, which the shop need not know.
        "size_in_oven",  # A plant's own column `size` mostly describes the part.
        *PROGRESS_COLUMNS,
        *BY_WORDS_ONLY,
    ],
    stand_ins={"duration": "per_unit"},
    is_from_an_erp=True,
)
ORDERS_BY_PRODUCT = Layout(
    OPERATIONS.sheet,
    ["job", "product"],
    ["quantity", "release", "due", "weight", "priority", "makes", "hold", "order_status"],
    is_from_an_erp=True,
)
STEP_COLUMNS = [
    *("machine", "duration", "setup", "per_unit", "days_outside", "awaits", "chance", "after"),
    *("wait", "max_wait", "pass_on", "family", "pausable", "size_in_oven", "attribute", "value"),
    *("resource", "skill", "amount", "during", "material", "quantity", "quantity_per_unit"),
]
PRODUCT_STEPS = Layout("Product steps", ["product", "operation"], ["routing", *STEP_COLUMNS])
OTHER_ROUTINGS = Layout("Other routings", ["job", "routing"], ["operation", *STEP_COLUMNS, "release"])
MACHINES = Layout(
    "Machines",
    ["machine"],
    ["groups", "calendar", "outside", "lead_time", "efficiency", "batch_capacity", "days_outside"],
)
SHIFTS = Layout("Shifts", ["calendar", "days", "from", "to"], ["valid_from"])
CLOSURES = Layout("Closures", ["calendar", "start", "end"])
CHANGEOVERS = Layout("Changeovers", ["machine", "from", "to", "duration"], ["attribute"])
SET_UP = Layout("Set up for", ["machine", "value"], ["attribute"])  # With no attribute, the value is a family.
SETTINGS = Layout("Shop", ["setting", "value"])

RESOURCES = Layout("Resources", ["resource", "capacity"], ["shift", "calendar", "stays", "skills"])
NEEDS = Layout(
    "Needs",
    ["job", "operation", "resource"],
    ["amount", "during", "machine", "skill"],
    stand_ins={"job": "machine", "operation": "machine", "resource": "skill"},
)
LINKS = Layout(
    "Links", ["job", "operation"], ["after_job", "after_operation", "wait", "release", "pass_on", "max_wait"]
)
ATTRIBUTES = Layout("Attributes", ["job", "operation", "attribute", "value"])
TRANSPORT = Layout("Transport", ["from", "to", "duration"])

HOURS = Layout("Hours", ["type", "start", "end"], ["machines", "resources", "amount", "reason"])
BREAKDOWNS = Layout("Breakdowns", ["machine", "report", "at"], ["until"])
REPORTS = Layout(
    "Reports",
    ["job", "operation", "report", "at"],
    ["machine", "remaining", "quantity_done", "scrap", "start", "until", "who"],
)
PINS = Layout("Pins", ["job", "operation", "machine"], ["start"])
STANDING = Layout("Standing", ["job", "operation", "status"], ["machine", "setup_start", "start", "end"])
SPLITS = Layout("Splits", ["job", "split_from"])
FORMER_RESOURCES = Layout("Former resources", ["resource", "until", "capacity"], ["shift", "calendar", "skills"])
FORMER_MACHINES = Layout(
    "Former machines",
    ["job", "operation", "machine", "duration"],
    ["setup", "outside", "efficiency", "batch_capacity", "resource", "skill", "amount", "during"],
)
TAKEN = Layout("Taken", ["job", "operation", "material", "quantity"])
OWED = Layout("Owed", ["material", "quantity"])
STANDING_SHEETS = {
    "hours_changes": HOURS,
    "breakdowns": BREAKDOWNS,
    "reports": REPORTS,
    "pins": PINS,
    "work": STANDING,
    "splits": SPLITS,
    "former_resources": FORMER_RESOURCES,
    "former_machines": FORMER_MACHINES,
    "taken": TAKEN,
    "owed": OWED,
}

# An ERP's files of these have further columns: see materials/.
MATERIALS = Layout("Materials", ["material"], ["stock", "time_to_buy"])
PURCHASES = Layout("Purchases", ["purchase", "material", "quantity", "expected"])
USES = Layout("Uses", ["job", "operation", "material"], ["quantity", "per_unit"])
ANSWERS = Layout("Answers", ["option", "value"])
OTHER_SHEETS = [MACHINES, SHIFTS, CLOSURES, CHANGEOVERS, SETTINGS, RESOURCES, NEEDS, LINKS, TRANSPORT, ANSWERS]
OTHER_SHEETS += [SET_UP, ATTRIBUTES, PRODUCT_STEPS, OTHER_ROUTINGS, *STANDING_SHEETS.values()]
OTHER_SHEET_NAMES = frozenset(layout.sheet.lower() for layout in OTHER_SHEETS)

RUN_DECISION_TIME = "run_decision_time"  # the setting for `defaults.decision_time`
DETAIL = "detail: "  # before a detail's name, lest it be read as the column that has that name
STEP_DETAIL = "step detail: "
