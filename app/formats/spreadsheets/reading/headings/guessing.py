"""Gives the columns that no heading names outright to the headings whose words and cells fit them."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from app.formats.spreadsheets.reading.cells import NO, YES, is_blank, text
from app.formats.spreadsheets.reading.headings.patterns import PATTERNS, ranks_of
from app.formats.spreadsheets.reading.headings.words import meanings_of

LEAST_FITTING_SHARE = 0.6  # The others are faults of single cells, which are then named.
_AMOUNT = re.compile(r"[+-]?[.,]?\d[\d.,:' ]*(\s*[^\W\d]+\.?\s*[\d.,]*)*%?|[\d.,]+[eE][+-]\d+|P[\dT].*")
_DATE = re.compile(r"\d{1,4}([./-])\d{1,2}\1\d{2,4}.*|\d{5}([.,]\d+)?|\d{8}|(?=.*\d{2}).*[^\W\d]{3}.*\d{2}.*")


class Guesses(NamedTuple):
    places: dict[str, int]
    doubts: dict[str, list[int]]  # The columns that several headings fit equally well.


def _is_an_amount(cell: Any) -> bool:
    return isinstance(cell, time | timedelta) or (
        bool(_AMOUNT.fullmatch(text(cell)[:40])) and not _is_a_full_date(cell)
    )


def _is_a_full_date(cell: Any) -> bool:
    if isinstance(cell, date):
        return cell.year > 1900  # Excel shows a time of a day or more as a date in that year.
    return bool(re.match(r"\d{1,4}([/-])\d{1,2}\1\d{2,4}|\d\d?\.\d\d?\.\d{2}(\d\d)?\b", text(cell)))


def _is_a_date(cell: Any) -> bool:
    return isinstance(cell, date) or bool(_DATE.fullmatch(text(cell)[:40]))


def _is_a_word(cell: Any) -> bool:
    return _is_a_flag(cell) or not (_is_a_full_date(cell) or re.fullmatch(r"[\d.,]{2,}", text(cell)))


_AMOUNTS = (
    "setup",
    "per_unit",
    "duration",
    "days_outside",
    "quantity",
    "base_quantity",
    "suffix",
    "quantity_done",
    "percent_done",
)
_CELL_TESTS: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys(_AMOUNTS, _is_an_amount),
    **dict.fromkeys(("job", "operation", "machine"), lambda cell: not _is_a_full_date(cell)),
    "due": _is_a_date,
    "hold": _is_a_word,
}


def guess(headings: Mapping[int, str], columns: Collection[str], samples: Callable[[int], Sequence[Any]]) -> Guesses:
    """`headings` are those that are still free, by place. `samples` gives some of the cells in a place."""
    free = dict(headings)
    guesses = Guesses({}, {})
    for column in (column for column in PATTERNS if column in columns):
        named = [place for place, heading in free.items() if column in ranks_of(heading)]
        fitting = [place for place in named if _cells_fit(column, free[place], samples(place))]
        fitting = [place for place in fitting if not all(map(is_blank, samples(place)))] or fitting[:1]
        if not fitting:
            continue
        least = min(ranks_of(free[place])[column] for place in fitting)
        best = _numbers_first([place for place in fitting if ranks_of(free[place])[column] == least], free, column)
        if all(samples(place) == samples(best[0]) for place in best):
            guesses.places[column] = best[0]
            del free[best[0]]
        else:
            guesses.doubts[column] = best
    return guesses


def _cells_fit(column: str, heading: str, cells: Sequence[Any]) -> bool:
    test = _CELL_TESTS.get(column)
    if column in {"status", "order_status"} and "status" not in meanings_of(heading):  # Such as `Op Complete`.
        test = _is_a_flag
    filled = [cell for cell in cells if not is_blank(cell)]
    return test is None or sum(map(test, filled)) >= LEAST_FITTING_SHARE * len(filled)


def _is_a_flag(cell: Any) -> bool:
    return text(cell).lower() in YES | NO


def _numbers_first(places: list[int], headings: Mapping[int, str], column: str) -> list[int]:
    """Of `Work Center No.` and `Work Center Name`, the first is the id."""
    if column not in {"job", "machine", "tool"}:
        return places
    return [place for place in places if "name" not in meanings_of(headings[place])] or places
