"""Machines, and the people and tools beside them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from app.shop.model.conditions import Need
from app.shop.model.routings.stored import Attributes
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import FOREVER, Span

ANY_FAMILY = "*"
# A gate is timed like work outside, on a machine that never closes. No request can name that one, and no reply does.
GATES = "\x1fgates"


Rules = Mapping[str, Mapping[str, int]]  # The time to change over, by what it is from and then by what it is to.


class Setting(NamedTuple):
    """What a machine was said to be set up for. What it leaves out is not known, and so needs no changeover."""

    family: str | None = None
    attributes: Attributes = ()


class MachineReport(NamedTuple):
    at: int
    is_up: bool
    until: int | None = None  # the estimate that comes with a breakdown


@dataclass(slots=True, eq=False)
class Machine:
    id: str
    groups: tuple[str, ...] = ()
    calendar: str | None = None
    setups: Rules = field(default_factory=dict)
    needs: tuple[Need, ...] = ()  # of whatever runs here
    is_outside: bool = False  # a subcontractor, who takes any number of steps at once
    lead_time: int = 0  # open time that each step takes there, on top of its duration
    lead_days: float = 0  # the same, in its working days
    efficiency: float = 1.0
    former_calendars: tuple[tuple[int, str | None], ...] = ()
    reports: tuple[MachineReport, ...] = ()  # by time

    # These follow from the reports: see timing/pushing/breakdowns.py.
    downtimes: tuple[tuple[int, int | None], ...] = ()
    stalls: tuple[Span, ...] = ()  # while it was down with no end in sight

    batch_capacity: float | None = None  # of an oven: what the sizes in one load may add up to
    is_removed: bool = False  # It is down for good, and stays only for the work that it has done.
    attribute_setups: Mapping[str, Rules] = field(default_factory=dict)
    set_up_for: Setting | None = None
    set_up_at: int = 0  # When that was said.

    @property
    def has_changeovers(self) -> bool:
        return bool(self.setups or self.attribute_setups)

    @property
    def attributes_of_a_load(self) -> tuple[str, ...]:
        return () if self.batch_capacity is None else tuple(self.attribute_setups)

    @property
    def broken(self) -> bool:
        """Down with no end in sight."""
        return any(until is None for _, until in self.downtimes)

    @property
    def changes_times(self) -> bool:
        """Work here does not take just the time that it was given."""
        return self.efficiency != 1 or self.lead_time > 0 or self.lead_days > 0

    def when_up(self, time: int) -> int:
        """Returns the first moment from `time` on at which it is not down."""
        for start, until in self.downtimes:
            if start <= time < (until or FOREVER):
                time = until or FOREVER
        return time

    def breaks_down_within(self, begin: int, end: int) -> bool:
        return any(begin < start < end for start, _ in self.downtimes)

    def breakdown_at(self, time: int) -> tuple[int, int | None] | None:
        """Returns the start of the one that it is in then, and its end if that is known."""
        return next((one for one in self.downtimes if one[0] <= time and (one[1] is None or time < one[1])), None)

    def is_set_up_as_said(self, last_end: int) -> bool:
        """Returns whether its `set_up_for` counts, and not the work that ended then."""
        return self.set_up_for is not None and last_end <= self.set_up_at

    def changeover(self, previous: Operation | None, following: Operation) -> int:
        """With no `previous` it is from its `set_up_for`, and with neither there is none."""
        source = previous or self.set_up_for
        if source is None or not self.has_changeovers:
            return 0
        time = 0
        if previous or source.family is not None:
            time += time_between(self.setups, source.family, following.family)
        before, after = dict(source.attributes), dict(following.attributes)
        for name, rules in self.attribute_setups.items():
            if previous or name in before:
                time += time_between(rules, before.get(name), after.get(name))
        return time


def time_between(rules: Rules, source: str | None, target: str | None) -> int:
    """The most specific rule wins, and `*` never matches a family or a value that follows itself."""
    cases = [(source, target)]
    if source != target:
        cases += [(source, ANY_FAMILY), (ANY_FAMILY, target), (ANY_FAMILY, ANY_FAMILY)]
    for before, after in cases:
        if before and after and after in rules.get(before, ()):
            return rules[before][after]
    return 0


def shown(machine: str) -> str | None:
    """Returns the name for a reply. A gate has no machine."""
    return None if machine == GATES else machine


class Crew(NamedTuple):
    amount: float
    calendar: str | None = None


@dataclass(frozen=True, slots=True)
class Resource:
    id: str
    crews: tuple[Crew, ...]
    calendar: str | None = None
    stays: bool = False
    former: tuple[tuple[int, tuple[tuple[Crew, ...], str | None]], ...] = ()  # crews and calendar
    skills: tuple[str, ...] = ()
    former_skills: tuple[tuple[int, tuple[str, ...]], ...] = ()
    is_removed: bool = False  # It stays only for the work that has needed it.

    @property
    def skills_ever(self) -> tuple[str, ...]:
        return (*self.skills, *(skill for _, skills in self.former_skills for skill in skills))


class Route(NamedTuple):
    """Each end is a machine, a group or `*`."""

    source: str
    target: str
    duration: int


class Renaming(NamedTuple):
    """Each maps old names to new ones."""

    machines: Mapping[str, str]
    resources: Mapping[str, str]
    calendars: Mapping[str, str]
