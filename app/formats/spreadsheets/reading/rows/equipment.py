"""The sheets of machines, changeovers, shifts and closures."""

from collections import Counter
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import CHANGEOVERS, CLOSURES, MACHINES, SET_UP, SHIFTS
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.entries import names_in
from app.formats.spreadsheets.reading.tables import Row
from app.messages.notes import Note
from app.shop.model.limits import DAY
from app.shop.requests.equipment import has_a_star_inside

Machines = dict[str, dict[str, Any]]


def read_machines(book: Book, plant: Plant) -> Machines:
    """A row that names a group of the other rows says what all its machines have, unless their own rows differ."""
    rows = [(row, row.read("machine", cells.identifier, required=True)) for row in book.rows(MACHINES)]
    groups_of = {row: row.read("groups", names_in) or [] for row, _ in rows}
    groups = {group for own in groups_of.values() for group in own}
    of_groups = {name: row for row, name in rows if name in groups and not groups_of[row] and _has_traits(row)}
    machines: Machines = {}
    for row, name in rows:
        if name in machines:
            row.fault("machine", f"machine {name} is on an earlier row too")
        elif name and (book.is_an_export or of_groups.get(name) is not row):
            book.origins[pointer("machines", len(machines))] = row
            sources = [of_groups[group] for group in groups_of[row] if group in of_groups and not book.is_an_export]
            machines[name] = {"id": name, "groups": groups_of[row], **_traits(book, plant, [*sources, row])}
    return machines


def _has_traits(row: Row) -> bool:
    return any(map(row.has, ("outside", "lead_time", "days_outside", "efficiency", "batch_capacity")))


def _traits(book: Book, plant: Plant, rows: list[Row]) -> dict[str, Any]:
    """Each comes from the last of the rows that has it."""
    row_with = {column: row for row in rows for column in MACHINES.optional if row.has(column)}
    readers = {
        "calendar": cells.identifier,
        "outside": cells.flag,
        "efficiency": book.conventions.share,
        "batch_capacity": book.conventions.number,
    }
    traits: dict[str, Any] = {"calendar": None}
    traits |= {column: row_with[column].read(column, read) for column, read in readers.items() if column in row_with}
    if "days_outside" in row_with:
        traits["lead_days"] = row_with["days_outside"].read("days_outside", book.conventions.number)
    if "lead_time" in row_with:
        day = plant.working_days.get(traits["calendar"], DAY)
        traits["lead_time"] = book.duration(row_with["lead_time"], plant.unit, "lead_time", day)
    return traits


def add_changeovers(book: Book, machines: Machines, plant: Plant) -> None:
    """An export may hold a rule that a request can no longer have. That never applied, so nothing is lost with it."""
    families = set(map(cells.text, book.operations.cells("family")))
    for row in book.rows(CHANGEOVERS):
        name, source, target = (
            row.read(column, cells.identifier, required=True) for column in ("machine", "from", "to")
        )
        can_apply = all(one in families or not has_a_star_inside(one or "") for one in (source, target))
        if book.is_an_export and not can_apply:
            book.notes.append(Note.CHANGEOVER_NEVER_APPLIED(machine=name, source=source, target=target))
            continue
        rule = {"from": source, "to": target, "duration": book.duration(row, plant.unit)}
        if row.has("attribute"):
            rule["attribute"] = row.read("attribute", cells.identifier)
        add_to_machines(book, row, machines, plant.members.get(name or "", []), {"setups": rule})


def add_settings(book: Book, machines: Machines) -> None:
    for row in book.rows(SET_UP, may_be_other=True):
        name = row.read("machine", cells.identifier, required=True)
        attribute = row.read("attribute", cells.identifier)
        value = row.read("value", cells.identifier, required=bool(attribute))  # With neither, the machine is clean.
        if name and name not in machines:
            row.fault("machine", f"there is no machine {name}")
        elif name:
            setting = machines[name].setdefault("set_up_for", {})
            values = setting.setdefault("attributes", {}) if attribute else setting
            if value and values.setdefault(attribute or "family", value) != value:
                row.fault("value", f"it differs from an earlier row of machine {name}")


def add_to_machines(book: Book, row: Row, machines: Machines, names: list[str], entries: dict[str, Any]) -> None:
    """Adds the row's `entries` to the lists of those fields, in each machine that the row stands for."""
    if row.has("machine") and not names:
        row.fault("machine", f"there is no machine or group {cells.text(row.cell('machine'))[:60]}")
    numbers = {name: number for number, name in enumerate(machines)} if names else {}
    for name in names:
        for field, entry in entries.items():
            own = machines[name].setdefault(field, [])
            book.origins[pointer("machines", numbers[name], field, len(own))] = row
            own.append(entry)


def read_calendars(book: Book) -> dict[str, dict[str, Any]]:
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
        book.notes.append(Note.CALENDARS_LOOK_ALIKE(calendars=names))
    return calendars
