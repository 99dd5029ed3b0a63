"""A small example to fill in. It imports as it is."""

from datetime import date, timedelta

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import CHANGEOVERS, CLOSURES, MACHINES, OPERATIONS, SETTINGS, SHIFTS
from app.formats.spreadsheets.writing.cells import headed


def template_sheets(today: date) -> list[tuple[str, Grid]]:
    def day(ahead: int, time: str) -> str:
        return f"{today + timedelta(days=ahead)} {time}"

    operations: Grid = [
        ["P-101", "10", "Washer", 30, None, None, day(5, "14:00"), 1, "iron"],
        ["P-101", "20", "Lathe 1", 60],
        ["P-101", "20", "Lathe 2", "1:30"],
        ["P-101", "30", "Test rig", 45, None, None, None, None, None, None, "no"],
        ["P-102", "10", "Washer", 25, None, None, day(4, "12:00"), 3, "stainless"],
        ["P-102", "20", "Lathe 1", 50],
        ["P-102", "20", "Lathe 2", 70],
        ["P-102", "30", "Test rig", 40],
    ]
    machines: Grid = [["Washer", None, "day"], ["Lathe 1", "lathes", "day"], ["Lathe 2", "lathes", "day"], ["Test rig"]]
    settings = [
        ["time_unit", "minute"],
        ["timezone"],
        ["start"],
        ["objective", "weighted_tardiness"],
        ["stability", "sequence"],
    ]
    sheets = [
        (OPERATIONS, headed(OPERATIONS, operations)),
        (MACHINES, headed(MACHINES, machines)),
        (SHIFTS, headed(SHIFTS, [["day", "Mon-Fri", "06:00", "14:00"]])),
        (CLOSURES, headed(CLOSURES, [["day", day(30, "00:00"), day(31, "00:00")]])),
        (CHANGEOVERS, headed(CHANGEOVERS, [["Washer", "iron", "stainless", 20]])),
        (SETTINGS, headed(SETTINGS, settings)),
    ]
    return [(layout.sheet, grid) for layout, grid in sheets]
