"""Holds a schedule against the rules. It knows only what was posted, and what the API answered."""

from collections import Counter
from itertools import product
from typing import NamedTuple

from tests.support.shops import minute


class Row(NamedTuple):
    machine: str
    setup_start: int
    start: int
    end: int


def rows_of(operations):
    rows = {}
    for row in operations:
        times = [minute(row.get(name, row["start"])) for name in Row._fields[1:]]
        assert all(time.is_integer() for time in times), row
        rows[row["job"], row["operation"]] = Row(row["machine"], *map(int, times))
    return rows


def verify(rules, rows, gantt, pending=()):
    """All that is planned is feasible, every report stands, and nothing is lost. `rows` has finished work too."""
    shown, blocked = rows_of(gantt["operations"]), {(row["job"], row["operation"]) for row in gantt["blocked"]}
    assert shown.items() <= rows.items()
    assert set(rows) | blocked <= set(rules.steps())
    for key in rules.steps():
        assert key in rows or key in blocked or key[0] in {*rules.cancelled, *pending}, f"{key} is lost"
        assert key not in rules.reports or key in rows or key in blocked, f"the report on {key} is lost"
        assert key in shown or key not in rows or rows[key].end <= rules.clock, f"{key} is out of sight"
    assert not blocked or any(rules.is_down(machine, 10**7) for machine in rules.machines)
    for key, row in shown.items():
        if key in rules.reports:
            _verify_reported(rules, key, row)
        elif rules.is_implied(key):
            assert row.end <= rules.clock
        else:
            _verify_planned(rules, key, row, rows)
    _verify_resources(rules, shown)
    for row in gantt["operations"]:
        if "pinned" in row:
            machine, start = rules.pins[row["job"], row["operation"]]
            assert (row["machine"], minute(row["start"]) if start is not None else None) == (machine, start)


def _durations(rules, key, machine):
    times = [way[machine] for way in rules.ways[key] if machine in way]
    assert times, f"{key} cannot run on {machine}"
    return range(min(times), max(times) + 1)


def _verify_reported(rules, key, row):
    reports = rules.reports[key]
    started, finished = (
        minute(reports[kind][0]["at"]) if kind in reports else None
        for kind in ("operation_started", "operation_finished")
    )
    assert row.machine == rules.reported(key)[-1]["machine"]
    assert started is None or row.start == min(started, row.end)
    if finished is not None:
        assert row.end == finished
        return
    progress = reports.get("operation_progress", [])
    assert started is not None or row.start <= minute(progress[0]["at"])
    since, expected = row.start, _durations(rules, key, row.machine)
    if progress and minute(progress[-1]["at"]) >= (started or 0):
        since, last = int(minute(progress[-1]["at"])), progress[-1]
        left = max(rules.jobs[key[0]].get("quantity", 0) - last.get("quantity_done", 0), 0) * rules.step(key).get(
            "per_unit", 0
        )
        expected = [last.get("remaining", left)] if len(rules.ways[key]) == 1 else range(10**6)
    needs = rules.needs(key, "run")
    worked = rules.worked(row.machine, since, row.end, needs)
    if rules.is_implied(key):
        assert worked <= max(expected) or needs
    elif needs:  # it may have paused for others
        assert worked >= min(expected)
    elif rules.is_reported:
        assert row.end >= rules.clock
        assert worked in expected or (worked > min(expected) and not rules.worked(row.machine, rules.clock, row.end))
    else:
        assert worked in expected


def _verify_planned(rules, key, row, rows):
    step, is_ahead = rules.step(key), row.setup_start >= rules.clock
    assert is_ahead or not rules.is_reported, f"{key} has begun with no report"
    for other in rules.waits_for(key):
        delay = rules.delay(other, rows[other].machine, row.machine) * is_ahead
        assert rows[other].end + delay <= row.start, f"{key} does not wait for {other}"
    assert not (is_ahead and "release" in step) or row.start >= minute(step["release"])
    needs, durations = rules.needs(key, "run"), _durations(rules, key, row.machine)
    worked = rules.worked(row.machine, row.start, row.end, needs)
    has_paused = needs and not is_ahead and worked > min(durations)
    assert worked in durations or has_paused, f"{key} has the wrong length"
    if row.start == row.end:
        return
    others = {
        other: one
        for other, one in rows.items()
        if one.machine == row.machine and other != key and max(_durations(rules, other, row.machine))
    }
    for other, one in others.items():
        takes_time = min(_durations(rules, other, row.machine))
        assert one.end <= row.setup_start or row.end <= one.setup_start or not takes_time, f"{key} overlaps {other}"
    if is_ahead:
        assert step["pausable"] or worked == row.end - row.start
        _verify_changeover(rules, key, row, {other: one for other, one in others.items() if one.end <= row.start})


def _verify_changeover(rules, key, row, earlier):
    last_end = max((one.end for one in earlier.values()), default=None)
    families = {rules.step(other)["family"] for other, one in earlier.items() if one.end == last_end} or {None}
    needed = {(rule["from"], rule["to"]): rule["duration"] for rule in rules.machine(row.machine)["setups"]}
    expected = {needed.get((family, rules.step(key)["family"]), 0) for family in families}
    is_forgotten = (
        last_end is not None and last_end < rules.clock - 7 * 1440
    )  # by a machine that had no changeovers then
    assert (
        rules.worked(row.machine, row.setup_start, row.start, rules.needs(key, "setup")) in expected or is_forgotten
    ), f"{key} lacks its changeover"


def _verify_resources(rules, rows):
    """Work that is ahead finds them free of all other work that is known not to have paused."""
    used, wanted = Counter(), set()
    for key, row in rows.items():
        is_ahead = row.setup_start >= rules.clock and key not in rules.reports and not rules.is_implied(key)
        worked = rules.worked(row.machine, row.start, row.end, rules.needs(key, "run"))
        if row.start < row.end and (is_ahead or [worked] == list(_durations(rules, key, row.machine))):
            for need, tick in _uses(rules, key, row):
                used[need["resource"], tick] += need["amount"]
                wanted.update([(need["resource"], tick)] * is_ahead)
    for resource, tick in wanted:
        there = rules.capacity(resource, tick)
        assert not there or used[resource, tick] <= there, f"too little of {resource} at {tick}"


def _uses(rules, key, row):
    for phase, start, end in [("setup", row.setup_start, row.start), ("run", row.start, row.end)]:
        needs = rules.needs(key, phase)
        for need, tick in product(needs, range(max(start, rules.clock), end)):
            if rules.resources[need["resource"]][-1][1]["stays"] or rules.can_work(row.machine, tick, needs):
                yield need, tick


def verify_past_is_kept(rules, before, rows, until, *, ends=True):
    """What had begun by then stands, and nothing else begins before then."""
    begun = {
        key for key, row in before.items() if row.setup_start < until or key in rules.reports or rules.is_implied(key)
    }
    for key in begun:
        assert rows[key][: 3 + ends] == before[key][: 3 + ends], f"{key} had begun and was changed"
    assert all(row.setup_start >= until for key, row in rows.items() if key not in begun)
