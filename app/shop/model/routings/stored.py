"""What a step is given, and the steps that are kept outside the plan."""

from collections.abc import Mapping
from typing import NamedTuple

from app.shop.model.conditions import Need
from app.shop.model.materials.stored import Use

Attributes = tuple[tuple[str, str], ...]  # Each name with its value, by name.


class Times(NamedTuple):
    """The seconds that an operation was given, before rounding. Each name is that of a machine or a group."""

    machines: tuple[tuple[str, float], ...] = ()
    groups: tuple[tuple[str, float], ...] = ()
    per_unit: float | tuple[tuple[str, float], ...] | None = None
    setup: float | tuple[tuple[str, float], ...] | None = None
    lead_days: float | tuple[tuple[str, float], ...] | None = None  # working days, and no seconds


class Links(NamedTuple):
    """What ties an operation to more than its machine and the earlier steps of its job."""

    needs: tuple[Need, ...] = ()
    after: tuple[tuple[str, str | None], ...] = ()  # (job, operation) in other jobs; with None, the whole job
    wait: int = 0
    pass_on: float | None = None
    release: int | None = None
    max_wait: int | None = None


NO_LINKS = Links()


class Template(NamedTuple):
    """All that a step says. The fields are those of `Operation`."""

    id: str
    times: Times
    after: tuple[str, ...] = ()
    family: str | None = None
    pausable: bool = True
    links: Links | None = None
    details: Mapping[str, str] | None = None
    size: float | None = None
    uses: tuple[Use, ...] = ()
    awaits: str | None = None
    attributes: Attributes = ()
    chance: float | None = None


class Routing(NamedTuple):
    id: str | None  # None if it is the only one, and was given as `operations`.
    steps: tuple[Template, ...] = ()


class Tally(NamedTuple):
    """Of the orders for which it became known whether a step was needed."""

    needed: float = 0
    known: float = 0


class Product(NamedTuple):
    routings: tuple[Routing, ...]
    tallies: Mapping[str, Tally] | None = None  # By step, of the orders that have gone to the archive.
