"""Builds the request for a new shop from a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from app.errors import InvalidError, pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import RUN_DECISION_TIME, SETTINGS
from app.formats.spreadsheets.reading.materials.bodies import add_materials
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.answers import read_answers
from app.formats.spreadsheets.reading.rows.equipment import add_changeovers, add_settings, read_calendars, read_machines
from app.formats.spreadsheets.reading.rows.jobs import JobRows
from app.formats.spreadsheets.reading.rows.links import LinkRows, resources, transport
from app.formats.spreadsheets.reading.rows.routings import RoutingRows, add_routings
from app.formats.spreadsheets.reading.rows.standing import standing
from app.shop.model.units import SECONDS_IN
from app.shop.requests.bodies import ShopRequest


def shop_body(book: Book, given: Mapping[str, Any]) -> dict[str, Any]:
    """The `given` fields of the shop outrank the workbook's own, except those named `default_...`."""
    if not book.has_orders:
        raise InvalidError("the file holds stock, purchases or bills of material, but a new shop needs its operations")
    options = {name: value for name, value in given.items() if value is not None}
    defaults = {
        name.removeprefix("default_"): options.pop(name) for name in list(options) if name.startswith("default_")
    }
    aims = {name: options.pop(name) for name in ("objective", "stability") if name in options}
    body = defaults | _settings(book, options.get("timezone"), defaults.get("timezone", "UTC")) | options
    if aims:
        body["defaults"] = body.get("defaults", {}) | aims
    if "id" not in body:
        raise InvalidError("the file does not name the shop; set the option `id`")
    unit = SECONDS_IN.get(body.get("time_unit", "minute"), 60)
    calendars = read_calendars(book)
    machines = read_machines(book, Plant(unit, [], calendars))
    facts = body.get("standing", {}) | standing(book, unit)
    work = facts.get("work", ())
    stranded = {(row.get("job"), row.get("operation")) for row in work if row.get("status") == "blocked"}
    rows = JobRows(book, Plant(unit, machines.values(), calendars), stranded)
    if not book.is_an_export:
        rows.refuse_lookalikes()
    machines = machines or {machine["id"]: machine for machine in rows.machines_used()}
    if not machines and book.is_by_product:
        raise InvalidError(
            "the orders name only their products, so a new shop needs the sheets Machines and Product steps"
        )
    if not machines and not book.causes:
        raise InvalidError("the file has headings, but no rows of operations" + " to plan" * bool(book.left_out))
    plant = Plant(unit, machines.values(), calendars)
    add_changeovers(book, machines, plant)
    add_settings(book, machines)
    body |= {"calendars": calendars, "machines": list(machines.values()), "jobs": rows.jobs()}
    LinkRows(book, plant, body["jobs"]).add(machines)
    add_materials(book, None, body, unit, is_whole=True)
    routing_rows = RoutingRows(book, plant)
    add_routings(book, body["jobs"], routing_rows.of_orders({job["id"] for job in body["jobs"]}))
    if products := routing_rows.products():
        body["products"] = products
    described = resources(book)
    tools = [{"id": name, "stays": True} for name in rows.tools() if name not in {one["id"] for one in described}]
    body |= {name: one for name, one in [("resources", described + tools), ("transport", transport(book, unit))] if one}
    if facts:
        body["standing"] = facts
    unplaced = {(row.get("job"), row.get("operation")) for row in work if row.get("status") != "begun"}
    if (schedule := rows.schedule(unplaced)) is not None:
        body["schedule"] = schedule
    book.answers = read_answers(book)
    return book.finish(body)


def _word(cell: Any) -> str:
    return "_".join(cells.text(cell).lower().split())


def _settings(book: Book, given_timezone: str | None, default_timezone: str) -> dict[str, Any]:
    """A field of the shop's `defaults` goes by its own name, unless the shop has that name too."""
    rows = list(book.rows(SETTINGS))
    zones = [cells.text(row.cell("value")) for row in rows if _word(row.cell("setting")).replace("_", "") == "timezone"]
    book.set_timezone(given_timezone or "".join(zones[-1:]) or default_timezone)
    number = book.conventions.number
    readers = {
        "id": cells.identifier,
        "start": book.conventions.moment,
        "now": book.conventions.moment,
        "timezone": cells.text,
        "time_unit": lambda cell: cells.text(cell).lower().removesuffix("s"),
        "clock": _word,
        "progress": _word,
        "decision_time": number,
        **dict.fromkeys(("objective", "stability", "algorithm", "commit", "replan", "timing"), _word),
        **dict.fromkeys(("tolerance", "time_limit", "iterations", "seed", "max_alternatives"), number),
        **dict.fromkeys(("variation", "notice", "frozen", "edit_cost"), number),
        **dict.fromkeys(("overtime_after_shift", "overtime_on_saturday"), number),
        "overtime_calendar": cells.identifier,
        RUN_DECISION_TIME: number,
    }
    settings: dict[str, Any] = {}
    for row in rows:
        typed = _word(row.cell("setting")).replace("_", "")
        name = next((name for name in readers if name.replace("_", "") == typed), None)
        if name is None:
            row.fault("setting", f"the settings are {', '.join(readers)}")
        elif (value := row.read("value", readers[name])) is None:
            continue
        elif name == "now":
            settings["standing"], book.origins["/standing/now"] = {name: value}, row
        elif name in ShopRequest.model_fields:
            settings[name], book.origins[pointer(name)] = value, row
        else:
            name = "decision_time" if name == RUN_DECISION_TIME else name
            settings.setdefault("defaults", {})[name], book.origins[pointer("defaults", name)] = value, row
    return settings
