"""A shop as columns of values that never change. It can be kept, shared between threads, and compared with another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import groupby
from operator import attrgetter
from typing import Any

from app.shop.model.machines import Machine
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation

Columns = Mapping[str, list[Any]]


@dataclass(frozen=True)
class Table:
    kind: type[Any]
    key: tuple[str, ...]
    nested: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [field.name for field in fields(self.kind) if field.name not in self.nested]


TABLES = {
    "shop": Table(Shop, ("id",), nested=("machines", "jobs")),
    "machines": Table(Machine, ("id",)),
    "jobs": Table(Job, ("id",), nested=("operations",)),
    "operations": Table(Operation, ("job", "id")),
}
_GETTERS = {name: {field: attrgetter(field) for field in table.names} for name, table in TABLES.items()}


@dataclass(frozen=True)
class Image:
    tables: Mapping[str, Columns]

    @classmethod
    def of(cls, shop: Shop, like: "Image") -> "Image":
        """A column that is as in `like` is that very list."""
        rows: dict[str, Sequence[Any]] = {
            "shop": [shop],
            "machines": list(shop.machines.values()),
            "jobs": list(shop.jobs.values()),
            "operations": shop.operations(),
        }
        tables: dict[str, dict[str, list[Any]]] = {name: {} for name in TABLES}
        for name, getters in _GETTERS.items():
            for field, getter in getters.items():
                old, new = like.tables[name][field], list(map(getter, rows[name]))
                tables[name][field] = old if new == old else new
        return cls(tables)

    @property
    def size(self) -> int:
        return 1 + len(self.tables["operations"]["id"]) + len(self.tables["machines"]["id"])

    def shop(self) -> Shop:
        """A new one each time."""
        operations = map(Operation, *self.tables["operations"].values())
        routings = {job: list(steps) for job, steps in groupby(operations, attrgetter("job"))}
        ids, *others = self.tables["jobs"].values()
        jobs = map(Job, ids, map(routings.__getitem__, ids), *others)
        machines = map(Machine, *self.tables["machines"].values())
        return Shop(
            **{field: value for field, (value,) in self.tables["shop"].items()},
            machines={machine.id: machine for machine in machines},
            jobs={job.id: job for job in jobs},
        )


EMPTY = Image({name: {field: [] for field in table.names} for name, table in TABLES.items()})
