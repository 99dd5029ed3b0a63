"""Which column gives the order of an order's steps. Several may look as if they did."""

import re
from collections import defaultdict
from collections.abc import Collection

from app.errors import Doubt
from app.formats.spreadsheets.reading.cells import text
from app.formats.spreadsheets.reading.headings.patterns import ranks_of
from app.formats.spreadsheets.reading.tables import Row, Table

_NUMBER = re.compile(r"\D{0,8}?(\d{1,18})(\.0+)?")
Ranking = list[list[int]]  # For each order and each of its rows, how many of the order's numbers are lower.


def settle_sequence(table: Table, kept: Collection[str]) -> bool:
    """Returns whether it has found a column for the `sequence`."""
    if "job" not in table.columns or {"sequence"} & {*table.columns, *table.layout.chosen}:
        return False
    headings = table.unknown()
    places = [place for place, heading in headings.items() if "operation" in ranks_of(heading) and heading not in kept]
    if not places:
        return False
    rankings = {place: ranking for place in places if _tells_steps_apart(ranking := _ranking(table, place))}
    own = _ranking(table, table.columns.get("operation"))
    if own and _tells_steps_apart(own):
        rankings = {table.columns["operation"]: own} | rankings
    first = next(iter(rankings), None)
    if first is None:
        return False
    if any(ranking != rankings[first] for ranking in rankings.values()):
        _ask(table, [table.heading_at(place) for place in rankings])
        return False
    if first == table.columns.get("operation"):
        return False
    is_a_constant = bool(own) and "operation" not in table.layout.chosen and not table.has_own_headings
    table.give("operation" if is_a_constant else "sequence", first)
    return not is_a_constant


def number_in(cell: object) -> int:
    found = _NUMBER.fullmatch(text(cell))
    if not found:
        raise ValueError(f"{text(cell)[:40]!r} is not a step's number")
    return int(found[1])


def _ranking(table: Table, place: int | None) -> Ranking | None:
    """Returns None unless the column holds numbers."""
    numbers = defaultdict(list)
    for row in (Row(table, index) for index in table.indexes()):
        if row.has("machine"):
            try:
                numbers[text(row.cell("job")), text(row.cell("suffix"))].append(number_in(row.cell_at(place)))
            except ValueError:
                return None
    return [_ranks(own) for own in numbers.values()]


def _ranks(numbers: list[int]) -> list[int]:
    rank_of = {number: rank for rank, number in enumerate(sorted(set(numbers)))}
    return [rank_of[number] for number in numbers]


def _tells_steps_apart(ranking: Ranking | None) -> bool:
    return any(map(any, ranking or ()))


def _ask(table: Table, headings: list[str]) -> None:
    if not table.has_own_headings:
        advice = f"set the option `column`, as in sequence:{headings[-1]}"
        doubt = f"{' and '.join(headings)} put the steps into different orders"
        table.heading_row.fault(None, Doubt(doubt, "column", advice))
