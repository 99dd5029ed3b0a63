"""The unit of the times under a heading, and how many pieces each is for. Both count wherever they stand in it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from app.formats.spreadsheets.reading.headings.words import MEANINGS, words_of
from app.shop.model.limits import DAY

SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600, "day": DAY}
_PIECES = {"piece", "part", "unit"}
_STD_FOR_HOURS = re.compile(
    r"[(\[]\s*(in\s+)?std|std\.?\s*/|/\s*std|(zeit|dauer|rüst|ruest|soll).*\bstd\b", re.IGNORECASE
)


class Measure(NamedTuple):
    unit: int | None = None  # In seconds.
    pieces: int | None = None  # If it is a rate: for so many.
    is_inverse: bool = False  # It counts pieces for each unit of time.


@lru_cache(maxsize=4096)
def measure_of(heading: str) -> Measure:
    words = words_of(heading)
    is_german = bool(_STD_FOR_HOURS.search(heading))  # In English, `std` is short for standard.
    meanings = [("hour",) if word == "std" and is_german else MEANINGS.get(word, ()) for word in words]
    units = [
        (place, SECONDS_IN[name])
        for place, own in enumerate(meanings)
        for name in own
        if name in SECONDS_IN and (len(words[place]) > 1 or _is_a_unit(heading, words, place))
    ]
    unit_place, unit = units[-1] if units else (-1, None)
    if ("per",) not in meanings:
        return Measure(unit, 1 if "each" in words or "ea" in words else None)
    per = meanings.index(("per",))
    if unit_place > per and any(_PIECES.intersection(own) or own == ("quantity",) for own in meanings[:per]):
        return Measure(unit, 1, is_inverse=True)
    following = words[per + 1 : per + 2]
    if following and following[0].isdecimal():
        return Measure(unit, int(following[0]) or None)
    return Measure(unit, 1 if any(_PIECES.intersection(own) for own in meanings[per + 1 : per + 2]) else None)


def _is_a_unit(heading: str, words: tuple[str, ...], place: int) -> bool:
    """A single letter is a unit in `Time (h)` and `s/pc`, but not in `M/C time`."""
    rest = words[place + 1 :]
    is_in_brackets = re.search(rf"[(\[]\s*(in\s+)?{words[place]}\s*[)\]]", heading, re.IGNORECASE)
    return not rest or bool(is_in_brackets) or (MEANINGS.get(rest[0]) == ("per",) and rest[1:2] != ("c",))


def unit_named(word: str) -> int | None:
    """Returns the seconds of a unit as a cell names it, such as MIN or Std."""
    word = unicodedata.normalize("NFKC", word).strip().lower().rstrip(".")
    names = ("hour",) if word == "std" else MEANINGS.get(word, ())
    return next((SECONDS_IN[name] for name in names if name in SECONDS_IN), None)
