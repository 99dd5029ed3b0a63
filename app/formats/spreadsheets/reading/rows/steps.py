"""Which step of its order each row is. Rows with one name are that step's machines, unless they tell otherwise."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from app.errors import Doubt
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.erp.sequence import number_in
from app.formats.spreadsheets.reading.rows.step_names import tell_apart, unused_name
from app.formats.spreadsheets.reading.tables import Row
from app.messages.notes import Note

OrderRow = tuple[Row, str]


def in_sequence(book: Book, rows: list[OrderRow]) -> list[OrderRow]:
    """The orders keep their places, and so do rows with the same number."""
    if not book.operations.has_values("sequence"):
        return rows
    first_rows = {order: row.index for row, order in reversed(rows)}
    numbers = {row.index: row.read("sequence", number_in, required=True) or 0 for row, _ in rows}
    return sorted(rows, key=lambda one: (first_rows[one[1]], numbers[one[0].index]))


def step_names(book: Book, rows: Sequence[OrderRow]) -> list[str | None]:
    if "operation" not in book.operations.columns:
        return _numbered_in_turn(book, [order for _, order in rows])
    steps = [row.read("operation", cells.identifier, required=True) for row, _ in rows]
    if book.operations.has_values("after"):
        return steps
    steps = tell_apart([(order, step) for (_, order), step in zip(rows, steps, strict=True)], book.notes)
    return steps if book.operations.has_own_headings else _by_kind_of_work(book, rows, steps)


def _numbered_in_turn(book: Book, orders: list[str]) -> list[str | None]:
    counts = Counter[str]()
    names: list[str | None] = []
    for order in orders:
        counts[order] += 1
        names.append(str(counts[order]))
    if max(counts.values(), default=0) > 1:
        book.notes.append(Note.STEPS_NUMBERED())
    return names


def _by_kind_of_work(book: Book, rows: Sequence[OrderRow], steps: list[str | None]) -> list[str | None]:
    """One machine cannot be its own alternative, so there nothing is asked."""
    numbers_of = defaultdict(list)
    names_of = defaultdict(set)
    for number, ((_, order), step) in enumerate(zip(rows, steps, strict=True)):
        if step:
            numbers_of[order, step].append(number)
            names_of[order].add(step)
    names = list(steps)
    for (order, step), numbers in numbers_of.items():
        own_rows = [rows[number][0] for number in numbers]
        kinds = [_kind_of(row) for row in own_rows] if len(numbers) > 1 else []
        if len(set(kinds)) <= 1:
            continue
        shares_a_machine = len({cells.text(row.cell("machine")) for row in own_rows}) < len(own_rows)
        if shares_a_machine or book.reading.repeats == "steps":
            name_of = {kinds[0]: step}
            for number, kind in zip(numbers, kinds, strict=True):
                names[number] = name_of[kind] = name_of.get(kind) or unused_name(step, names_of[order])
                names_of[order].add(name_of[kind])
        elif book.reading.repeats is None:
            _ask(own_rows[0], own_rows[-1], step)
    return names


def _kind_of(row: Row) -> tuple[str, str]:
    return cells.likeness(cells.text(row.cell("description"))), cells.text(row.cell("sequence"))


def _ask(first: Row, last: Row, step: str) -> None:
    advice = "set the option `repeats` to steps if both are done, or to alternatives if either will do"
    last.fault("operation", Doubt(f"row {first.index + 1} has other work under step {step}", "repeats", advice))
    last.table.ask("repeats", "operation")
