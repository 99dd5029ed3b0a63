"""An invented sheet-metal and moulding plant, and its ERP's report of open orders on two mornings."""

import csv
import io
import random
from datetime import date, timedelta

MONDAY = date(2027, 3, 22)
HEADINGS = [
    *("Shop Order", "Order State", "Client", "Item", "Batch Qty", "Need By", "Urgency"),
    *("Step No", "Step Text", "Work Center", "Set-up Hours", "Minutes per Piece", "Step State", "Good Qty"),
    *("Mould", "Color", "Days Outside"),
]
CLIENTS = ["Arden Hydraulics", "Borealis Marine", "Calder Rail", "Dunmore Agri"]
# For each work centre: the text of its step, the hours of its setup, and the minutes for a piece.
STEPS = {
    "LASER": ("Cut", 0.25, 1.5),
    "PUNCH": ("Punch", 0.3, 0.6),
    "BRAKE": ("Bend", 0.5, 1.5),
    "WELD": ("Weld", 0.25, 3),
    "POWDER": ("Coat", 0.25, 0.6),
    "SUB-GALV": ("Galvanise", 0, 0),
    "IM-80T": ("Mould", 1, 0.5),
    "IM-200T": ("Mould", 1.5, 0.8),
    "ASSY": ("Assemble", 0.2, 2),
    "PACK": ("Pack", 0.1, 0.25),
}
ROUTINGS = {
    "Hinge plate": ["PUNCH", "BRAKE", "POWDER", "PACK"],
    "Stand": ["LASER", "BRAKE", "WELD", "SUB-GALV", "PACK"],
    "Housing": ["LASER", "WELD", "POWDER", "ASSY", "PACK"],
    "Knob": ["IM-80T", "PACK"],
    "Lid": ["IM-200T", "ASSY", "PACK"],
}


def order_rows(number, steps_done=0, client=None, state="Released"):
    """The step after those that are done has made a quarter of its pieces, if any is done."""
    draw = random.Random(number)
    item = list(ROUTINGS)[number % len(ROUTINGS)]
    pieces = draw.choice([20, 40, 60, 100])
    due = MONDAY + timedelta(weeks=draw.randrange(3), days=draw.randrange(2, 4))
    urgency = draw.choice(["Normal", "Normal", "High", "AOG"])
    about = [f"SO-{2000 + number}", state, client or draw.choice(CLIENTS), item, pieces, f"{due:%d/%m/%Y}", urgency]
    mould, colour = f"M-{item}-{draw.randrange(2)}", draw.choice(["Black", "White", "Red"])
    rows = []
    for place, centre in enumerate(ROUTINGS[item]):
        text, setup, rate = STEPS[centre]
        progress = ["Complete", pieces] if place < steps_done else ["Not Started", 0]
        if place == steps_done > 0 and rate:
            progress = ["In Progress", pieces // 4]
        extras = [mould * centre.startswith("IM"), colour * (centre == "POWDER"), "3" * (centre == "SUB-GALV")]
        rows.append([*about, 10 * (place + 1), text, centre, setup, rate, *progress, *extras])
    return rows


def report(rows):
    text = io.StringIO()
    title = [["Open shop orders by step"], []]
    csv.writer(text).writerows([*title, HEADINGS, *rows, ["Total", "", "", "", sum(row[4] for row in rows)]])
    return text.getvalue().encode()
