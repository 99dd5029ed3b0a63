"""A naive model of a floor, minute by minute. It knows only what was posted, and what the API answered."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from tests.support.shops import ZERO, minute


class Row(NamedTuple):
    machine: str
    setup_start: int
    start: int
    end: int


def rows_of(gantt):
    return {
        (row["job"], row["operation"]): Row(
            row["machine"], *(int(minute(row.get(name, row["start"]))) for name in Row._fields[1:])
        )
        for row in gantt["operations"]
    }


@dataclass
class MinuteModel:
    shop: dict
    clock: int = 0
    jobs: dict = field(default_factory=dict)
    cancelled: set = field(default_factory=set)
    schedule: dict = field(default_factory=dict)  # finished jobs stay here when the API leaves them out
    reports: dict = field(default_factory=dict)
    pins: dict = field(default_factory=dict)
    downtimes: dict = field(default_factory=lambda: defaultdict(list))

    def machine(self, name):
        return next(machine for machine in self.shop["machines"] if machine["id"] == name)

    def step(self, key):
        return next(step for step in self.jobs[key[0]]["operations"] if step["id"] == key[1])

    def keys(self):
        return [(name, step["id"]) for name, job in self.jobs.items() for step in job["operations"]]

    def is_open(self, machine, tick):
        if any(start <= tick and (until is None or tick < until) for start, until in self.downtimes[machine]):
            return False
        calendar = self.shop["calendars"].get(self.machine(machine).get("calendar"))
        if not calendar:
            return True
        wall = (ZERO + timedelta(minutes=tick)).astimezone(ZoneInfo(self.shop["timezone"])).strftime("%H:%M")
        closed = any(minute(one["start"]) <= tick < minute(one["end"]) for one in calendar["closed"])
        return not closed and any(shift["from"] <= wall < shift["to"] for shift in calendar["weekly"])

    def worked(self, machine, start, end):
        return sum(self.is_open(machine, tick) for tick in range(start, end))

    def has_begun(self, key, time):
        return key in self.reports or self.schedule[key].setup_start < time

    def verify(self, gantt, pending=(), pins_hold=True):
        """Everything that is planned is feasible, every report stands, and nothing is lost."""
        shown, blocked = rows_of(gantt), {(row["job"], row["operation"]) for row in gantt["blocked"]}
        present = {key[0] for key in [*shown, *blocked]}
        rows = {
            key: row for key, row in self.schedule.items() if key[0] not in present and row.end <= self.clock
        } | shown
        for key in self.keys():
            assert key in rows or key in blocked or key[0] in {*self.cancelled, *pending}, f"{key} is lost"
        assert not blocked or any(until is None for spans in self.downtimes.values() for _, until in spans)
        for key, row in shown.items():
            if key in self.reports:
                report = self.reports[key]
                assert (row.machine, row.end) == (report["machine"], report.get("finished", row.end))
                assert "started" not in report or row.start == min(report["started"], row.end)
            else:
                self._verify_planned(key, row, rows)
        for key, (machine, start) in self.pins.items() if pins_hold else ():
            assert key not in shown or (shown[key].machine == machine and start in {None, shown[key].start})
        return rows

    def _verify_planned(self, key, row, rows):
        step, is_ahead = self.step(key), row.setup_start >= self.clock
        duration = step["machines"][row.machine]
        assert row.start >= minute(self.jobs[key[0]]["release"])
        assert all(rows[key[0], name].end <= row.start for name in step["after"] if key[0] not in self.cancelled)
        assert not (is_ahead and key[0] in self.cancelled) or any(
            one.setup_start < self.clock < one.start for one in rows.values()
        )
        if not duration:
            assert row.setup_start == row.start == row.end
            return
        assert self.worked(row.machine, row.start, row.end) == duration
        assert step["pausable"] or row.start < self.clock or row.end - row.start == duration
        others = {
            name: one
            for name, one in rows.items()
            if one.machine == row.machine and name != key and self.step(name)["machines"][row.machine]
        }
        assert all(one.end <= row.setup_start or row.end <= one.setup_start for one in others.values()), (
            f"{key} overlaps"
        )
        earlier = [name for name, one in others.items() if one.end <= row.start]
        if is_ahead and earlier:
            last = max(others[name].start for name in earlier)
            families = {self.step(name)["family"] for name in earlier if others[name].start == last}
            rules = {(rule["from"], rule["to"]): rule["duration"] for rule in self.machine(row.machine)["setups"]}
            assert self.worked(row.machine, row.setup_start, row.start) in {
                rules.get((family, step["family"]), 0) for family in families
            }

    def verify_past_is_kept(self, rows, until):
        for key, row in self.schedule.items():
            assert not self.has_begun(key, until) or rows[key] == row, f"{key} had begun and was changed"
        assert all(row.setup_start >= until or self.schedule.get(key) == row for key, row in rows.items())
