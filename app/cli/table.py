"""Alternatives as a table in the terminal."""

from collections.abc import Callable, Mapping
from typing import Any

from rich import box
from rich.table import Table
from rich.text import Text

from app.shop.requests.bodies import ObjectiveName
from app.shop.views.shapes import AlternativeView, Listing

MOST_NAMED = 2


def alternatives_table(listing: Listing, solve: Mapping[str, Any], time_unit: str) -> Table:
    """What a planner asks comes first. By sequence the moves are the edits, and need no column of their own."""
    objective: ObjectiveName = solve["objective"]
    columns: dict[str, Callable[[AlternativeView], object]] = {
        "new work ends": _last_new_end,
        "edits": lambda one: one["metrics"]["edited_operations"],
        "late orders": _late_orders,
        _heading(objective, time_unit): lambda one: _figure(one["metrics"][objective]),
    }
    if solve["stability"] != "sequence":
        columns["moved"] = lambda one: one["metrics"]["moved_operations"]
    caption = "* recommended. keep: the current schedule, new work in its gaps"
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, caption=caption)
    table.add_column("alternative", no_wrap=True)
    widths = {"new work ends": 16, "late orders": 24}
    for heading in columns:
        table.add_column(
            heading, justify="right", no_wrap=heading == "new work ends", max_width=widths.get(heading, 10)
        )
    for one in filter(None, [listing["keep"], *listing["alternatives"]]):
        is_recommended = one["id"] == listing["recommended"]
        name = f"{one['id']} *" if is_recommended else one["id"]
        cells = [Text(str(read(one))) for read in columns.values()]
        table.add_row(Text(name), *cells, style="bold green" if is_recommended else None)
    return table


def _heading(objective: ObjectiveName, time_unit: str) -> str:
    return "their weight" if objective == "late_orders" else f"{objective.replace('_', ' ')} ({time_unit}s)"


def _figure(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def _last_new_end(alternative: AlternativeView) -> str:
    ends = [job["end"][:16].replace("T", " ") if job["end"] else "blocked" for job in alternative["new_jobs"]]
    return max(ends, default="")


def _late_orders(alternative: AlternativeView) -> str:
    names = [job["job"] for job in alternative["late_jobs"]] + [
        f"{job} (blocked)" for job in alternative["blocked_jobs"]
    ]
    return f"{len(names)} orders" if len(names) > MOST_NAMED else "\n".join(names) or "none"
