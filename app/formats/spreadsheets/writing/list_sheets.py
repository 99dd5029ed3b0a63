"""The machines' lists as sheets, with the marks that the board shows."""

from datetime import datetime
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.shop.views.lists.shapes import Line, MachineList, MachineLists, Mark, MarkedLine, TakenOff

MARKS = {
    "new": "new",
    "from_machine": "from {machine}",
    "beyond_paper": "after the last list ends",
    "other_place": "new place",
    "other_load": "new load",
    "other_quantity": "quantity was {quantity}",
    "other_details": "other details",
    "other_people": "was for {who}",
    "other_day": "was {start} to {end}",
    "other_time": "was {start} to {end}",
}
TAKEN_OFF = {
    "cancelled": "cancelled",
    "on_hold": "on hold",
    "blocked": "cannot run for now",
    "to_machine": "now on {machine}",
    "done_elsewhere": "done on {machine}",
    "later": "now {start}",
}
NO_LISTS: Grid = [["There is no machine."]]


def list_sheets(lists: MachineLists) -> list[tuple[str, Grid]]:
    return [(one["machine"], _sheet(one)) for one in lists["lists"]] or [("Lists", NO_LISTS)]


def _sheet(one: MachineList) -> Grid:
    lines = one["lines"]
    details = list(dict.fromkeys(name for line in lines for name in line["details"]))
    optional = [name for name in ("quantity", "load", "who") if any(name in line for line in lines)]
    headings = ["machine", "job", "operation", *details, *optional, "start", "end", "change"]
    gap = [None] * (len(headings) - len(("machine", "job", "operation", "change")))
    rows = [[one["machine"], *_cells(line, details, optional)] for line in lines]
    rows += [[one["machine"], gone["job"], gone["operation"], *gap, _taken_off(gone)] for gone in one["taken_off"]]
    return [headings, *rows]


def _cells(line: MarkedLine, details: list[str], optional: list[str]) -> list[Any]:
    figures = {"quantity": line.get("quantity"), "load": line.get("load"), "who": _who(line)}
    return [
        line["job"],
        line["operation"] + (" (the rest)" if line.get("is_rest") else ""),
        *map(line["details"].get, details),
        *map(figures.get, optional),
        _wall_time(line["start"]),
        _wall_time(line["end"]),
        "; ".join(map(_mark, line["marks"])) or None,
    ]


def _mark(mark: Mark) -> str:
    values = {"machine": mark.get("machine")}
    if was := mark.get("was"):
        quantity = f"{was['quantity']:,.15g}" if "quantity" in was else "none"
        values = {
            "quantity": quantity,
            "who": _who(was) or "nobody",
            "start": _moment(was["start"]),
            "end": _moment(was["end"]),
        }
    return MARKS[mark["code"]].format(**values)


def _taken_off(gone: TakenOff) -> str:
    start = _moment(gone["start"]) if "start" in gone else None
    return "taken off: " + TAKEN_OFF[gone["code"]].format(machine=gone.get("machine"), start=start)


def _who(line: Line) -> str | None:
    return ", ".join(line.get("who", ())) or None


def _wall_time(stamp: str) -> datetime:
    return datetime.fromisoformat(stamp).replace(tzinfo=None)


def _moment(stamp: str) -> str:
    time = _wall_time(stamp)
    return f"{time:%a} {time.day} {time:%b %H:%M}"
