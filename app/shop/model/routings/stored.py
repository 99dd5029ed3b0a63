"""What a step is given: its times, and what ties it to other work."""

from typing import NamedTuple

from app.shop.model.conditions import Need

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
