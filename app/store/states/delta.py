"""The bytes that turn one image into another. A whole state is the delta from nothing.

A delta is compressed JSON. For each table that changed, `rows` lists runs of [first old row or null, length], unless
the rows are the same; `fields` gives for each column [steps from one changed row to the next or null for all, values].
A new row starts from its fields' defaults, so a field that a later release adds needs no migration.
"""

import zlib
from collections.abc import Iterable
from dataclasses import MISSING, fields
from itertools import accumulate, compress, count
from operator import ne, sub
from typing import Any, get_type_hints

from pydantic_core import from_json, to_json

from app.shop.model.work import Operation
from app.store.states.columns import (
    Appended,
    Bookings,
    Codec,
    Durations,
    Keyed,
    Placements,
    Plain,
    Shared,
    SharedMappings,
)
from app.store.states.image import TABLES, Columns, Image, Table

Runs = list[list[Any]]
_SMALL = 1 << 16  # up to here, compressing well costs no time


def _codecs(table: Table) -> dict[str, Codec]:
    kinds = get_type_hints(table.kind)
    special: dict[str, Codec] = {
        "durations": Durations(),
        "conditions": SharedMappings(get_type_hints(Operation)["conditions"]),
        "placement": Placements(),
        "booking": Bookings(),
        "hours_changes": Appended(),
    }
    general: dict[str, type[Plain]] = dict.fromkeys(
        ("times", "after", "links", "statuses", "bill", "attributes", "after_in_full"), Shared
    )
    general |= dict.fromkeys(("materials", "purchases", "stock_moves", "products"), Keyed)
    return {name: special.get(name) or general.get(name, Plain)(kinds[name]) for name in table.names}


def _defaults(table: Table) -> dict[str, Any]:
    return {
        field.name: field.default_factory() if field.default_factory is not MISSING else field.default
        for field in fields(table.kind)
    }


_CODECS = {name: _codecs(table) for name, table in TABLES.items()}
_DEFAULTS = {name: _defaults(table) for name, table in TABLES.items()}


def encode(old: Image, new: Image) -> bytes:
    changes = {name: change for name in TABLES if (change := _table_change(name, old.tables[name], new.tables[name]))}
    text = to_json(changes)
    return zlib.compress(text, 6 if len(text) < _SMALL else 1)


def _table_change(name: str, old: Columns, new: Columns) -> dict[str, Any]:
    change: dict[str, Any] = {}
    if any(old[field] != new[field] for field in TABLES[name].key):
        change["rows"] = _runs(TABLES[name], old, new)
        old = _rearranged(name, old, change["rows"])
    for field, codec in _CODECS[name].items():
        was, now = old[field], new[field]
        if was is not now and (rows := list(compress(count(), map(ne, was, now)))):
            steps = None if len(rows) == len(now) else list(map(sub, rows, [0, *rows]))
            change.setdefault("fields", {})[field] = (
                steps,
                codec.dump([was[row] for row in rows], [now[row] for row in rows]),
            )
    return change


def _runs(table: Table, old: Columns, new: Columns) -> Runs:
    old_keys, new_keys = (zip(*(columns[field] for field in table.key), strict=True) for columns in (old, new))
    row_of, runs = {key: row for row, key in enumerate(old_keys)}, Runs()
    expected: int | None = -1
    for row in map(row_of.get, new_keys):
        if row == expected:
            runs[-1][1] += 1
        else:
            runs.append([row, 1])
        expected = None if row is None else row + 1
    return runs


def _rearranged(name: str, columns: Columns, runs: Runs) -> dict[str, list[Any]]:
    result: dict[str, list[Any]] = {field: [] for field in columns}
    for field, values in columns.items():
        for first, length in runs:
            result[field] += [_DEFAULTS[name][field]] * length if first is None else values[first : first + length]
    return result


def decode(old: Image, deltas: Iterable[bytes]) -> Image:
    tables = {name: dict(columns) for name, columns in old.tables.items()}
    for delta in deltas:
        for name, change in from_json(zlib.decompress(delta)).items():
            if "rows" in change:
                tables[name] = _rearranged(name, tables[name], change["rows"])
            for field, (steps, data) in change.get("fields", {}).items():
                values = tables[name][field]
                if values is old.tables[name][field]:
                    values = tables[name][field] = list(values)
                rows = range(len(values)) if steps is None else list(accumulate(steps))
                for row, value in zip(
                    rows, _CODECS[name][field].load([values[row] for row in rows], data), strict=True
                ):
                    values[row] = value
    return Image(tables)
