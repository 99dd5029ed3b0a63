"""Alternatives as a table in the terminal."""

from rich import box
from rich.table import Table
from rich.text import Text

from app.shop.requests.bodies import ObjectiveName
from app.shop.views.shapes import AlternativeView, Listing


def alternatives_table(listing: Listing, objective: ObjectiveName, time_unit: str) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD, pad_edge=False, caption="* recommended. keep: the current schedule, new work in its gaps"
    )
    table.add_column("alternative", no_wrap=True)
    for heading in (f"{objective.replace('_', ' ')} ({time_unit}s)", "moved", "shifted", "jobs delayed"):
        table.add_column(heading, justify="right")
    table.add_column("new work ends", no_wrap=True)
    for one in filter(None, [listing["keep"], *listing["alternatives"]]):
        metrics, recommended = one["metrics"], one["id"] == listing["recommended"]
        table.add_row(
            Text(one["id"] + " *" * recommended),
            f"{metrics[objective]:,.2f}".rstrip("0").rstrip("."),
            str(metrics["moved_operations"]),
            str(metrics["shifted_operations"]),
            str(len(one["delayed_jobs"])),
            _last_new_end(one),
            style="bold green" if recommended else None,
        )
    return table


def _last_new_end(alternative: AlternativeView) -> str:
    ends = [job["end"][:16].replace("T", " ") if job["end"] else "blocked" for job in alternative["new_jobs"]]
    return max(ends, default="")
