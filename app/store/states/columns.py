"""How the changed values of one column are written. Each is written knowing the value that it replaces."""

from collections.abc import Mapping
from typing import Any, Protocol

from pydantic import TypeAdapter

from app.shop.model.work import Booking, Placement
from app.shop.model.worktime.calendars import HoursChange


class Codec(Protocol):
    def dump(self, old: list[Any], new: list[Any]) -> Any: ...

    def load(self, old: list[Any], data: Any) -> list[Any]: ...


class Plain:
    def __init__(self, kind: Any) -> None:
        self.adapter: TypeAdapter[list[Any]] = TypeAdapter(list[kind])

    def dump(self, old: list[Any], new: list[Any]) -> Any:
        return self.adapter.dump_python(new, mode="json")

    def load(self, old: list[Any], data: Any) -> list[Any]:
        return self.adapter.validate_python(data)


class Shared(Plain):
    """Thousands of rows often hold one of a few values."""

    def dump(self, old: list[Any], new: list[Any]) -> Any:
        numbers: dict[Any, int] = {}
        uses = [numbers.setdefault(value, len(numbers)) for value in new]
        return [super().dump([], list(numbers)), uses]

    def load(self, old: list[Any], data: Any) -> list[Any]:
        values = super().load([], data[0])
        return [values[number] for number in data[1]]


class SharedMappings(Shared):
    """Rows that are alike hold the very same mapping."""

    def dump(self, old: list[Any], new: list[Any]) -> Any:
        distinct = {id(value): value for value in new}
        numbers = {key: number for number, key in enumerate(distinct)}
        return [Plain.dump(self, [], list(distinct.values())), [numbers[id(value)] for value in new]]


class Appended(Plain):
    """A tuple that mostly grows at its end."""

    def __init__(self) -> None:
        super().__init__(HoursChange)

    def dump(self, old: list[Any], new: list[Any]) -> Any:
        kept = [len(was) if now[: len(was)] == was else 0 for was, now in zip(old, new, strict=True)]
        return [[count, Plain.dump(self, [], list(now[count:]))] for count, now in zip(kept, new, strict=True)]

    def load(self, old: list[Any], data: Any) -> list[Any]:
        return [(*was[:count], *Plain.load(self, [], added)) for was, (count, added) in zip(old, data, strict=True)]


class Keyed(Plain):
    """A large mapping of which few entries change at a time. New ones come at its end."""

    def dump(self, old: list[Any], new: list[Any]) -> Any:
        pairs = list(zip(old, new, strict=True))
        changed = [{key: value for key, value in now.items() if was.get(key) != value} for was, now in pairs]
        return [super().dump([], changed), [[key for key in was if key not in now] for was, now in pairs]]

    def load(self, old: list[Any], data: Any) -> list[Any]:
        mappings = [{**was, **changed} for was, changed in zip(old, super().load([], data[0]), strict=True)]
        for mapping, removed in zip(mappings, data[1], strict=True):
            for key in removed:
                del mapping[key]
        return mappings


class Durations:
    """Each set of machines is written once, and one time stands for all where they are alike."""

    def dump(self, old: list[Any], new: list[Mapping[str, int]]) -> Any:
        sets: dict[tuple[str, ...], int] = {}
        numbers: dict[int, int] = {}
        distinct: list[list[int]] = []
        for durations in new:
            if numbers.setdefault(id(durations), len(distinct)) == len(distinct):
                times = list(durations.values())
                distinct.append(
                    [sets.setdefault(tuple(durations), len(sets)), *(times if len(set(times)) > 1 else times[:1])]
                )
        return [list(sets), distinct, [numbers[id(durations)] for durations in new]]

    def load(self, old: list[Any], data: Any) -> list[Any]:
        sets, distinct, uses = data
        values = [
            dict.fromkeys(sets[machines], times[0])
            if len(times) == 1
            else dict(zip(sets[machines], times, strict=True))
            for machines, *times in distinct
        ]
        return [values[number] for number in uses]


_NOWHERE = Placement("", 0, 0, 0)


class Placements:
    """Work that a report pushes mostly moves by the same few minutes, which compresses to next to nothing."""

    def dump(self, old: list[Placement | None], new: list[Placement | None]) -> Any:
        rows: list[Any] = []
        for was, now in zip(old, new, strict=True):
            machine, setup_start, start, end, setup = was or _NOWHERE
            if now is None:
                rows.append(None)
                continue
            shift = now.start - start
            rest = [now.end - end - shift, now.setup_start - setup_start - shift, now.setup - setup]
            rows.append(
                [shift, *rest, now.machine] if now.machine != machine else [shift, *rest] if any(rest) else shift
            )
        return rows

    def load(self, old: list[Placement | None], data: Any) -> list[Any]:
        places: list[Placement | None] = []
        for was, row in zip(old, data, strict=True):
            machine, setup_start, start, end, setup = was or _NOWHERE
            if row is None:
                places.append(None)
                continue
            shift, longer, later, more, *other = (row, 0, 0, 0) if isinstance(row, int) else row
            machine = other[0] if other else machine
            places.append(
                Placement(machine, setup_start + shift + later, start + shift, end + shift + longer, setup + more)
            )
        return places


class Bookings:
    def dump(self, old: list[Any], new: list[Booking | None]) -> Any:
        return [one and [one.machine, one.start, one.turn - one.start, one.not_before] for one in new]

    def load(self, old: list[Any], data: Any) -> list[Any]:
        return [row and Booking(row[0], row[1], row[1] + row[2], row[3]) for row in data]
