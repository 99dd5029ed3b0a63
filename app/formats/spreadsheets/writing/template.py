"""A small example to fill in. It imports as it is."""

from datetime import date, timedelta

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import (
    ATTRIBUTES,
    BREAKDOWNS,
    CHANGEOVERS,
    CLOSURES,
    DETAIL,
    HOURS,
    LINKS,
    MACHINES,
    MATERIALS,
    NEEDS,
    OPERATIONS,
    PINS,
    PRODUCT_STEPS,
    PURCHASES,
    RESOURCES,
    SETTINGS,
    SHIFTS,
    TRANSPORT,
    USES,
)
from app.formats.spreadsheets.writing.cells import headed


def template_sheets(today: date) -> list[tuple[str, Grid]]:
    def day(ahead: int, time: str) -> str:
        return f"{today + timedelta(days=ahead)} {time}"

    columns = ["job", "operation", "machine", "duration", "start", "release", "due", "weight", "family", "after"]
    operations: Grid = [
        [*columns, "pausable", "quantity", "setup", "per_unit", f"{DETAIL}customer"],
        ["P-101", "10", "Washer", 30, None, None, day(5, "14:00"), 1, "iron", None, None, 20, None, None, "Acme"],
        ["P-101", "20", "Lathe 1", 60],
        ["P-101", "20", "Lathe 2", "1:30"],
        ["P-101", "30", "Test rig", 45, None, None, None, None, None, None, "no"],
        ["P-102", "10", "Washer", 25, None, None, day(4, "12:00"), 3, "stainless", None, None, 8, None, None, "Bolt"],
        ["P-102", "20", "Lathe 1", *[None] * 9, 10, 5],
        ["P-102", "20", "Lathe 2", *[None] * 9, 10, 7.5],
        ["P-102", "30", "Test rig", 40],
    ]
    machines: Grid = [["Washer", None, "day"], ["Lathe 1", "lathes", "day"], ["Lathe 2", "lathes", "day"], ["Test rig"]]
    settings = [
        ["time_unit", "minute"],
        ["timezone"],
        ["start"],
    ]
    sheets = [
        (OPERATIONS, operations),
        (MACHINES, headed(MACHINES, machines)),
        (SHIFTS, headed(SHIFTS, [["day", "Mon-Fri", "06:00", "14:00"]])),
        (CLOSURES, headed(CLOSURES, [["day", day(30, "00:00"), day(31, "00:00")]])),
        (CHANGEOVERS, headed(CHANGEOVERS, [["Washer", "iron", "stainless", 20]])),
        (SETTINGS, headed(SETTINGS, settings)),
        *((layout, headed(layout, [])) for layout in (RESOURCES, NEEDS, LINKS, TRANSPORT, HOURS, BREAKDOWNS, PINS)),
        *((layout, headed(layout, [])) for layout in (MATERIALS, PURCHASES, USES, ATTRIBUTES, PRODUCT_STEPS)),
    ]
    return [(layout.sheet, grid) for layout, grid in sheets]
