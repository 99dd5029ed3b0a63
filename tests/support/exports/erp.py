"""An invented plant of 25 machines, and its ERP's list of orders under the ERP's own headings."""

import random
from datetime import datetime, timedelta

from app.formats.spreadsheets.writing.files import write_csv, write_workbook

MONDAY = datetime.fromisoformat("2027-01-04T06:00")
GROUPS = {"Saw": 2, "Lathe": 5, "Mill": 6, "Drill": 3, "Grinder": 3, "Washer": 2, "Assembly": 4}
CUSTOMERS = ["Arden Hydraulics", "Borealis Marine", "Calder Rail", "Dunmore Agri", "Eskdale Energy"]
PARTS = {
    "Drive shaft": {"Saw": 1, "Lathe": 5, "Grinder": 3, "Washer": 1},
    "Valve block": {"Saw": 1, "Mill": 8, "Drill": 3, "Washer": 1, "Assembly": 4},
    "Flange": {"Lathe": 3, "Drill": 2, "Washer": 0.5},
    "Gear housing": {"Mill": 7, "Lathe": 4, "Grinder": 2, "Assembly": 6},
}
HEADINGS = ["Order", "Customer", "Part", "Qty", "Due date", "Step", "Work center", "Setup time", "Cycle time"]


def order_rows(number, customer=None, more_pieces=0):
    draw = random.Random(number)
    part, pieces = draw.choice(list(PARTS)), draw.randint(2, 16) * 5 + more_pieces
    day = 1 + number // 18 + draw.randint(0, 1)
    due = MONDAY + timedelta(weeks=day // 5, days=day % 5, hours=8)
    about = [f"WO-{1000 + number}", customer or draw.choice(CUSTOMERS), part, pieces, due]
    return [[*about, 10 * place, group, 20, rate] for place, (group, rate) in enumerate(PARTS[part].items(), 1)]


def order_list(rows):
    return write_csv([HEADINGS, *rows])


def plant_workbook(rows, *settings):
    machines = [[f"{group} {n + 1}", group, "two shifts"] for group, count in GROUPS.items() for n in range(count)]
    return write_workbook(
        [
            ("Orders", [HEADINGS, *rows]),
            ("Machines", [["machine", "groups", "calendar"], *machines]),
            ("Shifts", [["calendar", "days", "from", "to"], ["two shifts", "Mon-Fri", "06:00", "22:00"]]),
            ("Resources", [["resource", "capacity", "calendar"], ["Fitters", 3, "two shifts"]]),
            (
                "Needs",
                [
                    ["job", "operation", "resource"],
                    *([row[0], row[5], "Fitters"] for row in rows if row[6] == "Assembly"),
                ],
            ),
            (
                "Shop",
                [["setting", "value"], ["start", MONDAY], ["timezone", "Europe/Berlin"], ["clock", "event"], *settings],
            ),
        ]
    )
