"""Work that is ahead finds its people and tools free of all other work that is known not to have paused."""

from collections import defaultdict
from itertools import product
from math import ceil
from typing import NamedTuple

from tests.histories.oracle.facts import PAUSED
from tests.histories.oracle.loads import load_of


class Use(NamedTuple):
    pool: tuple
    amount: float
    is_ahead: bool


def verify_resources(rules, rows):
    by_tick, served = defaultdict(list), set()
    for key, row in rows.items():
        way = rules.sure_way(key, row.machine)
        is_ahead = row.setup_start >= rules.clock and not rules.is_fixed(key)
        counts = way and (is_ahead or (_has_not_paused(rules, key, row, way) and _has_own_people(rules, key, rows)))
        if counts and row.start < row.end and key not in served:
            served.update(load_of(rules, key, rows))
            for pool, amount, tick in _uses(rules, key, row, way):
                by_tick[tick].append(Use(pool, amount, is_ahead))
    for tick, uses in by_tick.items():
        for pool in {use.pool for use in uses if use.is_ahead}:
            there = rules.supply(pool, tick)
            used = sum(use.amount for use in uses if use.pool == pool)
            assert not there or used <= there, f"too little of {pool} at {tick}"
        _verify_people(rules, tick, uses)


def _has_not_paused(rules, key, row, way):
    """Whoever a report names serves in place of the skills, so such work is left out."""
    worked = rules.worked_on(way, row.machine, row.start, row.end)
    names_people = any(report.get("who") for report in rules.facts.in_order(key))
    return (worked, worked) == rules.durations(key, row.machine) and not row.stints and not names_people


def _has_own_people(rules, key, rows):
    """Where the floor has put unlike steps into an oven together, any one may stand for them all."""
    row = rows[key]
    in_the_oven = [
        other
        for other, one in rows.items()
        if one.machine == row.machine and one.start < row.end and row.start < one.end
    ]
    is_mixed = len({rules.ways_on(other, row.machine)[-1].needs for other in in_the_oven}) > 1
    return not (is_mixed and rules.may_be_in_an_oven(key, row.machine))


def _uses(rules, key, row, way):
    is_set_up = any(report["type"] == PAUSED or _is_estimate(report) for report in rules.facts.in_order(key))
    set_up = row.start if is_set_up else rules.set_up_by(way, row.machine, row.start, row.end)
    for phase, start, end in [("setup", row.setup_start, set_up), ("run", set_up, row.end)]:
        needs = way.needs_in(phase)
        for (pool, amount), tick in product(needs, range(ceil(max(start, rules.clock)), ceil(end))):
            stays = pool[0] == "resource" and rules.resources[pool[1]][-1][1]["stays"]
            if stays or rules.can_work(row.machine, tick, needs):
                yield pool, amount, tick


def _is_estimate(report):
    return "remaining" in report or "quantity_done" in report


def _verify_people(rules, tick, uses):
    """Work that has begun may ask too much by itself. Then only what is ahead must find people."""
    people = rules.people(tick)
    uses = [use for use in uses if use.pool[0] == "skill" or use.pool[1] in people]
    if any(use.is_ahead for use in uses) and not _can_serve(people, uses):
        begun, ahead = ([use for use in uses if use.is_ahead == which] for which in (False, True))
        assert not _can_serve(people, begun) and _can_serve(people, ahead), f"too few people for {uses} at {tick}"  # noqa: PT018


def _can_serve(people, uses):
    """Tries every way of giving each use to one person."""
    choices = [
        [name for name, skills in people.items() if use.pool == ("resource", name) or use.pool[1] in skills]
        for use in uses
    ]
    return any(
        all(sum(use.amount for use, one in zip(uses, chosen, strict=True) if one == name) <= 1 for name in people)
        for chosen in product(*choices)
    )
