"""Values as people type them. Readers raise ValueError; what is truly ambiguous is never guessed."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Any, Literal

from dateutil import parser

from app.errors import Doubt, DoubtError
from app.formats.spreadsheets.reading.headings.measures import unit_named
from app.shop.model.limits import DAY
from app.shop.model.units import iso_seconds
from app.shop.model.worktime.zones import zone
from app.shop.requests.equipment import WEEKDAYS
from app.shop.requests.fields import read_id, read_time, seconds_of_day

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]

MINUTE, HOUR = 60, 3600
YES = {"yes", "y", "true", "1", "x", "ja", "j", "wahr"}
NO = {"no", "n", "false", "0", "nein", "falsch"}
DASHES = {"-", "--", "\u2013", "\u2014"}  # Reports print one where there is nothing to say.
_EXCEL_DAY_ZERO = datetime.fromisoformat("1899-12-30")
_AMBIGUOUS_NUMBER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NUMBER_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?([eE][+-]?\d+)?", re.ASCII),
    "comma": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?([eE][+-]?\d+)?", re.ASCII),
}
_CLOCK_FORM = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_WITH_UNIT = re.compile(r"(\d[\d.,]*)\s*([a-z]+)\.?\s*")
_MISREAD = re.compile(
    r"^\d{4}\D(1[3-9]|[23]\d)\D|:\d\d(\.\d+)?\s*[+-]\d\d:?[6-9]\d$"
)  # a month of 13, an offset of :99
_TIME_OF_DAY = re.compile(
    r":|\d\s*([ap]\.?m\b|h\b|z$)|\dt\d|^\d{5}[.,]\d*[1-9]|\d{4}.*\s\d{1,2}$|\d{12}|[-./]\d+\s+\d", re.IGNORECASE
)
_DAY_AND_MONTH = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)\b")
_YEARS_OF_NONE = "(0000|0001|1753|1899|1900|9999)"
_NO_DATE = re.compile(rf"{_YEARS_OF_NONE}([-./]\d|\d{{4}}$)|\d\d?[-./]\d\d?[-./]{_YEARS_OF_NONE}|0+$")
_HOURS_FROM_UTC = re.compile(r"(?:UTC|GMT)\s*([+-])(\d\d?)(?::?(\d\d))?$", re.IGNORECASE)
_ERROR_VALUE = re.compile(r"#(N/[AD]|NV|N/B|Н/Д|DIV/0!|ДЕЛ/0!|GETTING_DATA|[¡¿]?[^\W\d_]{3,16}[!?])|Err:5\d\d")  # noqa: RUF001


def is_error_value(cell: Any) -> bool:
    """Such as #N/A or #WERT!, which a formula leaves when it fails."""
    return isinstance(cell, str) and bool(_ERROR_VALUE.fullmatch(cell.strip()))


def text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    return str(cell).strip().strip("\u200b\ufeff")


def is_blank(cell: Any) -> bool:
    return not text(cell) or text(cell) in DASHES


def identifier(cell: Any) -> str:
    """Differences that nobody can see, such as a no-break space, are removed."""
    if isinstance(cell, date | time | timedelta):
        raise ValueError(f"Excel has made this id a date or time ({cell}); format the column as text")  # noqa: TRY004
    return read_id(re.sub(r"[\t\r\n\xa0\u202f]+", " ", unicodedata.normalize("NFC", text(cell))))


def as_detail(cell: Any) -> str:
    """A date reads as it does in Excel."""
    return text(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime) else text(cell)


def likeness(name: str) -> str:
    """The same for names that differ only as one name does when it is typed twice."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,")


@lru_cache(maxsize=4096)
def key_of(word: str) -> str:
    """The same for `On Hold` and `on-hold`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", word).lower()) or word


def stands_for_no_date(cell: Any) -> bool:
    """A database that must have a date in every row puts zeros there, or the first or last date that it has."""
    return bool(_NO_DATE.match(text(cell)))


def flag(cell: Any) -> bool:
    word = text(cell).lower()
    if word not in YES | NO:
        raise ValueError(f"{word[:40]!r} is neither yes nor no")
    return word in YES


def weekdays(cell: Any) -> list[str]:
    """Such as `Mon-Fri` or `sat, sun`."""
    days: list[str] = []
    for part in re.split(r"[\s,;]+", re.sub(r"\s*(?:-|\u2013|\bto\b)\s*", "-", text(cell).lower()).strip(" ,;")):
        ends = [name[:3] for name in part.split("-")]
        if len(ends) > 2 or not set(ends) <= set(WEEKDAYS):
            raise ValueError(f"{part[:40]!r} is not a day such as Mon, nor a range such as Mon-Fri")
        first, last = (WEEKDAYS.index(name) for name in (ends[0], ends[-1]))
        days += [WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return days


def _elapsed(cell: Any) -> float | None:
    """The seconds of an Excel time or duration, or of h:mm."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    if isinstance(cell, date) and cell.year <= 1900:  # a day or more, in a cell formatted as a time
        return (datetime.fromisoformat(cell.isoformat()) - _EXCEL_DAY_ZERO - timedelta(days=1)).total_seconds()
    if match := _CLOCK_FORM.fullmatch(text(cell)):
        return 3600 * int(match[1]) + 60 * int(match[2]) + int(match[3] or 0)
    return None


def _in_minutes(cell: Any, seconds: float) -> float:
    """`seconds` are the cell's if it begins with hours. Excel makes 1:30:00 of a typed 1:30, whatever was meant."""
    if isinstance(cell, str):
        return seconds / MINUTE if cell.count(":") == 1 else seconds
    if seconds >= HOUR and seconds % MINUTE == 0:
        shown = f"{int(seconds // HOUR)}:{int(seconds % HOUR // MINUTE):02}"
        raise ValueError(f"{shown} could be hours or minutes under this heading; give a plain number")
    return seconds


def wall_time(cell: Any) -> str:
    seconds = _elapsed(cell)
    if seconds is None and (
        match := re.fullmatch(r"(1[0-2]|0?[1-9])(?::([0-5]\d))?(?::00)?\s*([ap])m", text(cell).lower())
    ):
        seconds = 3600 * (int(match[1]) % 12 + 12 * (match[3] == "p")) + 60 * int(match[2] or 0)
    if seconds is None or not 0 <= seconds <= 86_400:
        raise ValueError(f"{text(cell)[:40]!r} is not a time of day such as 06:00")
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def is_a_date_alone(cell: Any) -> bool:
    """Excel does not tell a date from its midnight."""
    if isinstance(cell, date):
        return not isinstance(cell, datetime) or cell.time() == time()
    return not _TIME_OF_DAY.search(text(cell))


def _digits(cell: Any) -> str:
    return re.sub(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))", "", text(cell)).replace("\u2212", "-")


@dataclass(frozen=True)
class Conventions:
    """How a file writes numbers and dates; None where neither an option nor the file itself says."""

    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    commas_delimit: bool = False
    timezone: str = "UTC"

    def learn(self, numbers: Iterable[Any], times: Iterable[Any]) -> "Conventions":
        """One 7,5 settles every 1,500, and one 25/03 every 03/04."""
        typed = {_digits(cell) for cell in {cell for cell in numbers if isinstance(cell, str)}}
        fits = [[mark for mark, form in _NUMBER_FORMS.items() if form.fullmatch(number)] for number in typed]
        marks = {found[0] for found in fits if len(found) == 1}
        pairs = [(int(match[1]), int(match[3])) for cell in set(times) if (match := _DAY_AND_MONTH.match(text(cell)))]
        orders: set[DateOrder] = {"dmy" if first > 12 else "mdy" for first, second in pairs if max(first, second) > 12}
        decimal = self.decimal or (marks.pop() if len(marks) == 1 else None)
        date_order = self.date_order or (orders.pop() if len(orders) == 1 else None)
        return replace(self, decimal=decimal, date_order=date_order)

    def number(self, cell: Any) -> float:
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell)
        typed = _digits(cell)
        marks = [
            mark for mark, form in _NUMBER_FORMS.items() if form.fullmatch(typed) and re.match(r"[+-]?[.,]?\d", typed)
        ]
        if not marks:
            raise ValueError(f"{typed[:40]!r} is not a number")
        # Where commas part the columns, a point is never the mark for thousands.
        decimal = self.decimal or ("point" if self.commas_delimit and "," not in typed else None)
        if decimal is None and _AMBIGUOUS_NUMBER.fullmatch(typed.lstrip("+-")):
            advice = "set the option `decimal` to point or comma"
            raise DoubtError(Doubt(f"{typed} could be a fraction or thousands", "decimal", advice))
        if (decimal if decimal in marks else marks[0]) == "point":
            return float(typed.replace(",", ""))
        return float(typed.replace(".", "").replace(",", "."))

    def share(self, cell: Any) -> float:
        """Both 0.2 and 20% are a fifth."""
        typed = text(cell)
        return self.number(typed.removesuffix("%").strip()) / 100 if typed.endswith("%") else self.number(cell)

    def seconds(self, cell: Any, unit: int, *, is_unit_named: bool = False, day: float = DAY) -> float:
        """A plain number counts in `unit` seconds, and a day in `day` seconds.

        1:30 is an hour and a half, unless the heading names minutes or seconds as the unit.
        """
        typed, found = text(cell).lower(), _elapsed(cell)
        if found is not None and is_unit_named and unit <= MINUTE:
            found = _in_minutes(cell, found)
        if found is None:
            found = iso_seconds(typed.upper())
        parts = _WITH_UNIT.findall(typed) if found is None and len(typed) < 40 else []
        units = [unit_named(name) or 0 for _, name in parts]
        if parts and not _WITH_UNIT.sub("", typed) and all(units):
            amounts = [self.number(amount) for amount, _ in parts]
            found = sum(amount * (day if one == DAY else one) for amount, one in zip(amounts, units, strict=True))
        found = self.number(cell) * (day if unit == DAY else unit) if found is None else found
        if not 0 <= found < 1e9:
            raise ValueError(f"a duration must be from zero to a year, not {typed[:40]}")
        return found

    def moment(self, cell: Any, time_of_day: str = "00:00") -> str:
        """RFC 3339, with an offset only where it is needed. A date alone means that `time_of_day`."""
        found = self.date_and_time(cell)
        if is_a_date_alone(cell):
            found += timedelta(seconds=seconds_of_day(time_of_day))
            local = found.replace(tzinfo=zone(self.timezone))
            if local.utcoffset() != local.replace(fold=1).utcoffset():  # The clocks change just then.
                found = local
        return read_time(found.isoformat()).isoformat()

    def date_and_time(self, cell: Any) -> datetime:
        typed = text(cell)
        if isinstance(cell, date):
            found = datetime.fromisoformat(cell.isoformat())
        elif re.fullmatch(r"\d{5}([.,]\d+)?", typed):  # a date in a cell that lost its format
            found = _EXCEL_DAY_ZERO + timedelta(days=float(typed.replace(",", ".")))
        else:
            found = self._typed_moment(typed)
        return read_time((found + timedelta(seconds=0.5)).replace(microsecond=0).isoformat())

    @lru_cache(maxsize=4096)  # noqa: B019 (an instance holds four short values)
    def _typed_moment(self, typed: str) -> datetime:
        if match := _DAY_AND_MONTH.match(typed):
            first, second = int(match[1]), int(match[3])
            order = self.date_order or (
                "dmy" if match[2] == "." or first > 12 or first == second else "mdy" if second > 12 else None
            )
            if order is None:
                advice = "set the option `date_order` to dmy or mdy"
                raise DoubtError(Doubt(f"{match[0]} could be day or month first", "date_order", advice))
            day, month = (first, second) if order == "dmy" else (second, first)
            typed = f"{('20' + match[4])[-4:]}-{month:02}-{day:02}{typed[match.end() :]}"
        # The parser would take UTC+1 as POSIX does, for an hour west.
        typed = _HOURS_FROM_UTC.sub(lambda found: f"{found[1]}{int(found[2]):02}:{found[3] or '00'}", typed)
        try:
            # Two defaults show whether the cell gives the whole date.
            one, other = (
                parser.parse(typed[:60], default=datetime.fromisoformat(default), tzinfos=_refuse_zone_names)
                for default in ("2001-01-01", "2002-02-02")
            )
        except (ValueError, OverflowError, ArithmeticError):
            one = None
        if one is None or one != other or _MISREAD.search(typed):
            raise ValueError(f"{typed[:40]!r} is not a date and time such as 2027-01-04 06:00")
        return one


def _refuse_zone_names(name: str | None, offset: int | None) -> Any:
    """Names such as CST mean different offsets in different places."""
    if name and offset is None:
        raise ValueError(name)
    return None if offset is None else timezone(timedelta(seconds=offset))
