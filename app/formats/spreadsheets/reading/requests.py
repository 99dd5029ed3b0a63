"""Builds the request for a new shop, or the jobs of an insertion, from a spreadsheet."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from app.errors import InvalidError, listed, pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import (
    CHANGEOVERS,
    CLOSURES,
    MACHINES,
    RUN_DECISION_TIME,
    SETTINGS,
    SHIFTS,
)
from app.formats.spreadsheets.reading.rows.entries import names_in
from app.formats.spreadsheets.reading.rows.jobs import JobRows
from app.formats.spreadsheets.reading.rows.links import LinkRows, resources, transport
from app.formats.spreadsheets.reading.rows.standing import standing
from app.shop.model.units import SECONDS_IN
from app.shop.requests.bodies import ShopRequest


def shop_body(book: Book, given: Mapping[str, Any]) -> dict[str, Any]:
    """The `given` fields of the shop outrank the workbook's own, except those named `default_...`."""
    options = {name: value for name, value in given.items() if value is not None}
    defaults = {
        name.removeprefix("default_"): options.pop(name) for name in list(options) if name.startswith("default_")
    }
    aims = {name: options.pop(name) for name in ("objective", "stability") if name in options}
    body = defaults | _settings(book) | options
    if aims:
        body["defaults"] = body.get("defaults", {}) | aims
    if "id" not in body:
        raise InvalidError("the file does not name the shop; set the option `id`")
    unit = SECONDS_IN.get(body.get("time_unit", "minute"), 60)
    machines = _machines(book)
    facts = body.get("standing", {}) | standing(book, unit)
    work = facts.get("work", ())
    stranded = {(row.get("job"), row.get("operation")) for row in work if row.get("status") == "blocked"}
    rows = JobRows(book, unit, _names(machines.values()) if machines else None, stranded)
    if "/id" not in book.origins:  # a workbook that names its shop is an export, whose names are exact
        rows.refuse_lookalikes()
    machines = machines or {name: {"id": name} for name in rows.machines_used()}
    if not machines and not book.causes:
        raise InvalidError("the file has headings, but no rows of operations")
    _add_changeovers(book, machines, unit)
    body |= {"calendars": _calendars(book), "machines": list(machines.values()), "jobs": rows.jobs()}
    LinkRows(book, unit, body["jobs"]).add()
    body |= {name: one for name, one in [("resources", resources(book)), ("transport", transport(book, unit))] if one}
    if facts:
        body["standing"] = facts
    unplaced = {(row.get("job"), row.get("operation")) for row in work if row.get("status") != "begun"}
    if (schedule := rows.schedule(unplaced)) is not None:
        body["schedule"] = schedule
    return book.finish(body)


def inserted_jobs(book: Book, time_unit: str, machines: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    rows = JobRows(book, SECONDS_IN[time_unit], _names(machines))
    rows.refuse_lookalikes()
    if rows.starts:
        book.notes.append("The column `start` is ignored: Reshop plans inserted jobs itself.")
    jobs = rows.jobs()
    LinkRows(book, SECONDS_IN[time_unit], jobs).add()
    book.finish({"jobs": jobs})
    return jobs


def _names(machines: Iterable[Mapping[str, Any]]) -> dict[str, list[str]]:
    """A row may name a machine or a group."""
    groups: dict[str, list[str]] = {}
    own = {}
    for machine in machines:
        own[machine["id"]] = [machine["id"]]
        for group in machine.get("groups", ()):
            groups.setdefault(group, []).append(machine["id"])
    return groups | own


def _word(cell: Any) -> str:
    return "_".join(cells.text(cell).lower().split())


def _settings(book: Book) -> dict[str, Any]:
    """A field of the shop's `defaults` goes by its own name, unless the shop has that name too."""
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
        **dict.fromkeys(("objective", "stability", "algorithm", "commit", "replan"), _word),
        **dict.fromkeys(("tolerance", "time_limit", "iterations", "seed", "max_alternatives"), number),
        **dict.fromkeys(("variation", "notice", "frozen", "edit_cost"), number),
        RUN_DECISION_TIME: number,
    }
    settings: dict[str, Any] = {}
    for row in book.rows(SETTINGS):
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


def _machines(book: Book) -> dict[str, dict[str, Any]]:
    machines: dict[str, dict[str, Any]] = {}
    for row in book.rows(MACHINES):
        name = row.read("machine", cells.identifier, required=True)
        groups, calendar = row.read("groups", names_in) or [], row.read("calendar", cells.identifier)
        if name in machines:
            row.fault("machine", f"machine {name} is on an earlier row too")
        elif name:
            book.origins[pointer("machines", len(machines))] = row
            machines[name] = {"id": name, "groups": groups, "calendar": calendar}
    return machines


def _add_changeovers(book: Book, machines: dict[str, dict[str, Any]], unit: int) -> None:
    names, number = _names(machines.values()), {name: index for index, name in enumerate(machines)}
    for row in book.rows(CHANGEOVERS):
        name, source, target = (
            row.read(column, cells.identifier, required=True) for column in ("machine", "from", "to")
        )
        rule = {"from": source, "to": target, "duration": book.duration(row, unit)}
        if name and name not in names:
            row.fault("machine", f"there is no machine or group {name}")
        for machine in names.get(name or "", ()):
            setups = machines[machine].setdefault("setups", [])
            book.origins[pointer("machines", number[machine], "setups", len(setups))] = row
            setups.append(rule)


def _calendars(book: Book) -> dict[str, dict[str, Any]]:
    calendars: dict[str, dict[str, Any]] = {}
    shift = {"days": cells.weekdays, "from": cells.wall_time, "to": cells.wall_time}
    closure = dict.fromkeys(("start", "end"), book.conventions.moment)
    for layout, field, readers in ((SHIFTS, "weekly", shift), (CLOSURES, "closed", closure)):
        for row in book.rows(layout):
            name = row.read("calendar", cells.identifier, required=True) or ""
            owner, place = calendars.setdefault(name, {}), pointer("calendars", name)
            if since := row.read("valid_from", book.conventions.moment):
                changes = owner.setdefault("changes", [])
                if not changes or changes[-1]["from"] != since:
                    changes.append({"from": since})
                owner, place = changes[-1], place + pointer("changes", len(changes) - 1)
                book.origins.setdefault(place, row)
            if any(map(row.has, readers)):  # a name alone is a calendar that is always open
                entries = owner.setdefault(field, [])
                book.origins[place + pointer(field, len(entries))] = row
                entries.append({column: row.read(column, reader, required=True) for column, reader in readers.items()})
    alike = Counter(map(cells.likeness, calendars))
    if names := [name for name in calendars if alike[cells.likeness(name)] > 1]:
        book.notes.append(f"The {listed('calendar', names)} look alike, but are taken as different.")
    return calendars
