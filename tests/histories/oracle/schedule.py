"""Holds a schedule against the rules. It knows only what was posted, and what the API answered."""

from fractions import Fraction
from math import inf
from typing import NamedTuple

from tests.histories.oracle.facts import PAUSED, PROGRESS
from tests.histories.oracle.knowledge import verify_knowledge
from tests.histories.oracle.loads import load_of, verify_load
from tests.histories.oracle.resources import verify_resources
from tests.support.shops import DAY, minute


class Row(NamedTuple):
    """The times are those after its last pause. `stints` has a row for each time that it ran before."""

    machine: str
    setup_start: Fraction
    start: Fraction
    end: Fraction
    stints: tuple = ()

    @property
    def first(self):
        return self.stints[0] if self.stints else self


class Version(dict):
    """Rows by job and step, as they were at the shop's `clock`."""

    clock: int


def exact_minute(stamp):
    return Fraction(round(minute(stamp) * 60), 60)


def rows_of(operations):
    rows = {}
    for row in operations:
        stints, begins = [], row
        for pause in row.get("pauses", []):
            stints.append(_stretch(pause.get("machine", row["machine"]), begins, pause["start"]))
            begins = pause | {"start": pause["end"]}
        rows[row["job"], row["operation"]] = _stretch(row["machine"], begins, row["end"])._replace(stints=tuple(stints))
    return rows


def _stretch(machine, begins, end):
    return Row(machine, *map(exact_minute, (begins.get("setup_start", begins["start"]), begins["start"], end)))


def verify(rules, rows, gantt, pending=()):
    """All that is planned is feasible, every report stands, and nothing is lost. `rows` has finished work too."""
    shown = rows_of(gantt["operations"])
    assert shown.items() <= rows.items()
    _verify_nothing_is_lost(rules, rows, shown, gantt["blocked"], pending)
    for key, row in shown.items():
        if row.end <= max(rules.facts.left_out.get(key, -inf), rules.left_at.get(key, -inf)):
            continue
        if key in rules.left_at:
            assert rules.facts.signs(key) or rules.signs_after(key), f"{key} has a machine, though it left the list"
            continue
        _verify_statuses(rules, key, row)
        _verify_pauses(rules, key, row)
        if not rules.is_fixed(key):
            _verify_planned(rules, key, row, rows)
        elif key in rules.facts.reports:
            _verify_reported(rules, key, row, rows)
        elif not rules.facts.statuses.get(key):
            _verify_implied(rules, key, row)
    verify_resources(rules, shown)
    verify_knowledge(rules, gantt)
    for row in gantt["operations"]:
        if "pinned" in row:
            machine, start = rules.pins[row["job"], row["operation"]]
            assert (row["machine"], minute(row["start"]) if start is not None else None) == (machine, start)


def _verify_nothing_is_lost(rules, rows, shown, blocked_rows, pending):
    """An order leaves only by being finished or cancelled. The rules no longer have one that was itself retracted."""
    blocked = {(row["job"], row["operation"]) for row in blocked_rows}
    assert set(rows) | blocked <= set(rules.steps())
    for key in rules.steps():
        assert key in rows or key in blocked or key[0] in {*rules.cancelled, *pending}, f"{key} is lost"
        assert key not in rules.facts.reports or key in rows or key in blocked, f"the report on {key} is lost"
        assert key in shown or key not in rows or rows[key].end <= rules.clock, f"{key} is out of sight"
    awaits_a_commit = any(job in pending for key in blocked for job, _ in (key, *rules.waits_for(key)))
    assert not blocked or rules.may_block_work() or awaits_a_commit


def _verify_statuses(rules, key, row):
    """A report gives a time, and so outranks a list."""
    facts = rules.facts
    reported = [report["minute"] for report in facts.in_order(key)]
    done, running, still_open = (facts.listed(key, name) for name in ("done", "running", "open"))
    if done and all(time < done[-1] for time in reported + running) and facts.finish(key) is None:
        assert row.end <= done[-1], f"{key} was listed as done"
    if running and any(running[-1] < time <= row.first.start for time in rules.list_times) and not done:
        return  # A later list may have reopened it, which says that it was open then.
    if running and not reported:
        assert row.first.start <= running[0], f"{key} was listed as running"
    if running and facts.finish(key) is None and key[0] not in rules.cancelled:
        assert row.end >= running[-1], f"{key} was still listed as running"
    if still_open and not facts.signs(key):
        assert row.first.start >= still_open[-1], f"{key} was listed as open"


def _verify_pauses(rules, key, row):
    facts, stretches = rules.facts, [*row.stints, row]
    if (
        "running" in facts.statuses.get(key, {}).values() or key[0] in rules.cancelled
    ):  # It may be taken as paused, or have no rest.
        return
    assert [stint.end for stint in row.stints] == [paused for paused, _ in facts.pauses(key)], f"{key} pauses wrongly"
    for (paused, resumed), stretch in zip(facts.pauses(key), stretches[1:], strict=True):
        assert stretch.setup_start >= paused if resumed is None else stretch.start == resumed
    if facts.is_paused(key) and not rules.is_fixed(key):
        until = facts.of(key, PAUSED)[-1].get("until")
        assert row.machine == row.stints[-1].machine
        assert until is None or row.start >= minute(until), f"{key} goes on too soon"


def _verify_implied(rules, key, row):
    """What follows it has begun. If it passes pieces on, that shows only that it has begun too."""
    has_ended = not rules.pass_on(key)
    is_overruled = any(rules.facts.listed(other, "open") for other in rules.steps())
    is_overruled |= not rules.signs_after(key, for_sure=True)  # An order may leave the list without having begun.
    assert is_overruled or (row.end if has_ended else row.start) <= rules.clock, f"{key} is behind what follows it"


def _verify_reported(rules, key, row, rows):
    facts = rules.facts
    reports, started, finished = facts.in_order(key), facts.start(key), facts.finish(key)
    assert row.machine in {
        report["machine"] for report in (reports if facts.pauses(key) or row.stints else reports[-1:])
    }
    is_known_start = started is not None and not (row.stints and facts.listed(key, "running"))
    assert not is_known_start or row.first.start == min(started, row.first.end)
    if finished is not None:
        assert row.end == finished
        return
    last_seen = max(report["minute"] for report in reports)
    assert row.end >= last_seen or key[0] in rules.cancelled, f"{key} ends, though it was seen to run later"
    assert started is not None or row.first.start <= min(report["minute"] for report in reports)
    if not facts.pauses(key) and not row.stints and not facts.statuses.get(key):
        later_signs = [time for time in rules.signs_after(key) if time >= last_seen or not rules.is_reported]
        taken_over = min(rules.starts_after(key, row.machine, last_seen), default=None)
        if taken_over is None or all(way.is_outside for way in rules.ways_on(key, row.machine)):
            _verify_running(rules, key, row, rows, may_be_over=bool(later_signs))


def _verify_running(rules, key, row, rows, *, may_be_over):
    since, least, most = _work_left(rules, key, row)
    is_counted = bool(rules.facts.of(key, PROGRESS))
    worked = rules.worked_on(rules.sure_way(key, row.machine), row.machine, since, row.end, is_set_up=is_counted)
    may_take_longer = rules.may_wait(key, row.machine) or rules.may_be_in_an_oven(key, row.machine)
    feeding = [other for other in rules.feeding(key) if other in rows]
    if may_be_over:
        assert worked <= most or may_take_longer or feeding or not rules.worked(row.machine, rules.clock, row.end)
        return
    assert worked >= least
    for other in feeding:
        assert row.end >= rows[other].end or not rules.facts.signs(other) or rules.facts.is_paused(other)
    if may_take_longer or feeding:  # It may have waited for people, for its load or for pieces.
        return
    has_estimate = any(report["type"] == PROGRESS for report in rules.facts.in_order(key))
    holds = rules.is_reported or (not has_estimate and rules.clock < since + DAY)
    assert not holds or row.end >= rules.clock, f"{key} has ended, though nobody said so"
    is_overdue = row.end >= rules.clock and not rules.worked(row.machine, rules.clock, row.end)
    assert worked <= most or is_overdue or rules.named_at.get(key[0], -inf) >= since


def _work_left(rules, key, row):
    """Returns a time, and the least and the most work that was left then."""
    facts, least, most = rules.facts, *rules.durations(key, row.machine)
    signs = [report for report in facts.in_order(key) if report["minute"] >= (facts.start(key) or 0)]
    estimates = [report for report in signs if report["type"] == PROGRESS]
    if len(signs) > len(estimates) + (facts.start(key) is not None) or (estimates and len(rules.ways[key]) > 1):
        return row.start, 0, 10**6  # It was seen to run, with no estimate.
    if not estimates:
        return row.start, least, most
    last = estimates[-1]
    pieces = rules.jobs[key[0]].get("quantity", 0) - rules.lost_before(key) - facts.scrap(key, last["minute"])
    way = rules.ways_on(key, row.machine)[-1]
    left = last.get("remaining", max(pieces - last.get("quantity_done", 0), 0) * way.rate / way.efficiency)
    return int(last["minute"]), left, left


def _verify_planned(rules, key, row, rows):
    step, is_ahead = rules.step(key), row.setup_start >= rules.clock
    assert is_ahead or not rules.is_reported, f"{key} has begun with no report"
    assert not is_ahead or not rules.jobs[key[0]].get("hold") or row.setup_start == rules.clock, f"{key} is on hold"
    if not row.stints:
        _verify_follows(rules, key, row, rows)
        _verify_length(rules, key, row, rows)
    elif rules.facts.start(key) is not None:
        _verify_rest(rules, key, row)
    if row.start == row.end:
        return
    way = rules.sure_way(key, row.machine)
    if is_ahead:
        worked = rules.worked_on(way, row.machine, row.start, row.end, is_set_up=_is_set_up(rules, key))
        assert step["pausable"] or worked == row.end - row.start or not way, f"{key} cannot pause"
        verify_load(rules, key, rows)
    if not rules.may_be_outside(key, row.machine):
        _verify_turn(rules, key, row, rows)
    elif all(way.is_outside for way in rules.ways_on(key, row.machine)):
        assert row.setup_start == row.start, f"{key} has a changeover, though it is done outside"


def _is_set_up(rules, key):
    """All that is left after a pause is timed as the run."""
    return bool(rules.facts.of(key, PAUSED))


def _verify_turn(rules, key, row, rows):
    load = load_of(rules, key, rows)
    others = [
        (other, stretch)
        for other, one in rows.items()
        for stretch in (*one.stints, one)
        if stretch.machine == row.machine
        and not (other in load and stretch is one)
        and _may_take_time(rules, other, stretch)
    ]
    for other, one in others:
        takes_time = rules.durations(other, row.machine)[0] and one.setup_start < one.end
        is_apart = one.end <= row.setup_start or row.end <= one.setup_start
        assert is_apart or not takes_time or rules.may_be_outside(other, row.machine), f"{key} overlaps {other}"
    if row.setup_start >= rules.clock:
        _verify_changeover(rules, key, row, rows, [(other, one) for other, one in others if one.end <= row.start])


def _may_take_time(rules, key, row):
    if all(way.is_outside for way in rules.ways_on(key, row.machine)):
        return False
    if row.start == row.end and not rules.facts.signs(key) and not rules.durations(key, row.machine)[0]:
        return False
    is_only_listed = row.start == row.end and rules.facts.listed(key, "done") and rules.facts.finish(key) is None
    return rules.durations(key, row.machine)[1] and not is_only_listed


def _verify_follows(rules, key, row, rows):
    step, is_ahead = rules.step(key), row.setup_start >= rules.clock
    assert not (is_ahead and "release" in step) or row.start >= minute(step["release"])
    is_in_an_oven = all(way.oven_holds for way in rules.ways_on(key, row.machine))
    waits_for_all_pieces = is_in_an_oven and rules.durations(key, row.machine)[0]
    for other in rules.waits_for(key):
        before, share = rows[other], None if waits_for_all_pieces else rules.pass_on(other)
        delay = rules.delay(other, before.machine, row.machine) * is_ahead
        if share is None:
            assert before.end + delay <= row.start, f"{key} does not wait for {other}"
            continue
        assert before.first.start + delay <= row.start, f"{key} starts before {other}"
        assert before.end + delay <= row.end, f"{key} ends before {other}"
        way = rules.sure_way(other, before.machine)
        if is_ahead and way and not before.stints and not way.may_wait_for_something:
            done = rules.worked(before.machine, before.start, min(row.start - delay, before.end))
            whole = rules.worked(before.machine, before.start, before.end)
            setup = 0 if rules.facts.signs(other) else min(way.own_setup, whole)
            assert done >= setup + share * (whole - setup), f"{key} has no pieces"


def _verify_length(rules, key, row, rows):
    """A load takes the time of its longest step. One that has begun may have lost that step since."""
    way, is_ahead = rules.sure_way(key, row.machine), row.setup_start >= rules.clock
    worked = rules.worked_on(way, row.machine, row.start, row.end)
    load = load_of(rules, key, rows) if is_ahead and not (way and way.is_outside) else [key]
    whole_steps = [one for one in load if one == key or not (rows[one].stints or rules.is_fixed(one))]
    least, most = map(max, zip(*(rules.durations(one, row.machine) for one in whole_steps), strict=True))
    may_take_longer = rules.may_wait(key, row.machine) and not (is_ahead and way)
    may_take_longer |= rules.may_be_in_an_oven(key, row.machine) and not (is_ahead and whole_steps == load)
    assert least <= worked <= (worked if may_take_longer else most), f"{key} has the wrong length"


def _verify_rest(rules, key, row):
    """With no estimate, the rest is what its stints have left of its time."""
    facts = rules.facts
    has_estimate = any("remaining" in one or "quantity_done" in one for one in facts.in_order(key))
    may_take_longer = rules.may_wait(key, row.machine) or rules.may_be_in_an_oven(key, row.machine)
    is_plain = not (has_estimate or facts.statuses.get(key) or may_take_longer or len(rules.ways[key]) > 1)
    if is_plain and all(stint.machine == row.machine for stint in row.stints):
        done = sum(rules.worked(row.machine, stint.start, stint.end) for stint in row.stints)
        left = rules.durations(key, row.machine)[0] - done
        assert left <= 0 or rules.worked(row.machine, row.start, row.end) == left, f"{key} has the wrong rest"


def _surely_had_the_machine(rules, key, row):
    is_squeezed_out = row.start == row.end and rules.facts.finish(key) is None
    return not is_squeezed_out and not rules.may_be_outside(key, row.machine)


def _verify_changeover(rules, key, row, rows, earlier):
    sure_ends = [one.end for other, one in earlier if _surely_had_the_machine(rules, other, one)]
    last_end = max(sure_ends, default=None)
    families = {rules.step(other)["family"] for other, one in earlier if last_end is None or one.end >= last_end}
    families |= {None} if last_end is None else set()
    # Blocked work has no row, though it may have run here until it was paused.
    families |= {
        rules.step(other)["family"] for other in rules.steps() if other not in rows and rules.facts.signs(other)
    }
    needed = {(rule["from"], rule["to"]): rule["duration"] for rule in rules.machine(row.machine)["setups"]}
    expected = {needed.get((family, rules.step(key)["family"]), 0) for family in families}
    is_forgotten = (
        last_end is not None and last_end < rules.clock - 7 * 1440
    )  # by a machine that had no changeovers then
    ways = rules.ways_on(key, row.machine)
    changeovers = {rules.worked(row.machine, row.setup_start, row.start, way.needs_in("setup")) for way in ways}
    assert changeovers & expected or is_forgotten, f"{key} lacks its changeover"


def assumed_until(rules, before, time):
    """Returns how far the plan is taken to have come by then: no further than to a step that waits for a report."""
    unfinished = {key: row for key, row in before.items() if key in rules.facts.reports and not rules.facts.finish(key)}
    waiting = [row.setup_start if rules.facts.is_paused(key) else row.end for key, row in unfinished.items()]
    return min([time, *(since for since in waiting if since >= before.clock)])


def silent_since(rules, before, rows):
    """After a day with no word, overdue work is taken to have ended on time, and what it held up to have followed."""
    unfinished = [key for key in rules.facts.reports if key in before and key in rows and not rules.facts.finish(key)]
    ends = [rows[key].end for key in unfinished if rows[key].end < min(before[key].end, rules.clock - DAY)]
    return min(ends, default=inf)


def trails_an_overrun(rules, key, before, rows):
    """An overlapping step that is only assumed begun cannot outrun a reported one, which grows with the clock."""
    old, new = before[key], rows[key]
    feeders = [one for one in rules.feeding(key) if one in before and one in rules.facts.reports]
    has_overrun = any(rows[one].end > before[one].end for one in feeders if one in rows)
    is_put_off = new.machine == old.machine and new.start > old.start
    return has_overrun and is_put_off and (not rules.facts.signs(key) or rules.facts.is_paused(key))


def _has_waited(rules, key, row):
    """Returns whether it was to wait for its load, or for people or tools. A commit may move the work that has them."""
    worked = rules.worked_on(rules.sure_way(key, row.machine), row.machine, row.start, row.end)
    if rules.is_fixed(key) and rules.may_be_in_an_oven(key, row.machine):
        return True
    return rules.may_wait(key, row.machine) and (worked > rules.durations(key, row.machine)[0] or rules.is_fixed(key))


def verify_past_is_kept(rules, before, rows, until):
    """What had begun by then stands, and nothing else begins before then."""
    is_held_up = assumed_until(rules, before, until) < until
    until = assumed_until(rules, before, until)
    begun = {key for key, row in before.items() if row.setup_start < until or rules.is_fixed(key)}
    begun -= {key for key, row in before.items() if row.stints and row.setup_start >= until}  # The rest is open.
    begun -= {key for key, row in before.items() if key in rules.left_at and row.setup_start >= until}
    for key in begun:
        has_its_pieces = all(other in begun for other in rules.feeding(key))
        may_end_otherwise = is_held_up or _has_waited(rules, key, before[key])
        is_kept = slice(4 if has_its_pieces and (before[key].end < until or not may_end_otherwise) else 3)
        is_same = rows[key][is_kept] == before[key][is_kept]
        was_only_set_up_for = is_held_up and before[key].start >= until and not rules.is_fixed(key)
        has_guessed_start = key in rules.facts.reports and rules.facts.start(key) is None
        may_slide = is_held_up and (has_guessed_start or needs_anything(rules, key, before[key]))
        may_change = was_only_set_up_for or may_slide or trails_an_overrun(rules, key, before, rows)
        assert is_same or may_change, f"{key} had begun, and is now {rows[key]}"
    for key, row in rows.items():
        finds_people = is_held_up and needs_anything(rules, key, row)
        assert key in begun or row.setup_start >= until or finds_people, f"{key} begins in the past"


def needs_anything(rules, key, row):
    """Work that slides with the clock takes people and tools at other times, and so moves what is only assumed."""
    return not rules.facts.signs(key) and any(way.needs for way in rules.ways_on(key, row.machine))
