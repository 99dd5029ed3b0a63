"""How many of the dates quoted at intake are kept, and how much padding that takes, against plain rules."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from statistics import mean
from typing import NamedTuple

from benchmarks.intervals import interval
from benchmarks.month.story import moment
from benchmarks.report import Bench
from benchmarks.suites.repair.floor import Floor
from benchmarks.suites.repair.offices import RULES, ReshopOffice, RuleOffice
from benchmarks.suites.repair.story import DAYS, repairs_of

LARGEST_FACTOR = 20
HALVINGS = 12


class Outcome(NamedTuple):
    """Of one story. Days are elapsed ones."""

    percent_kept: float
    days_quoted: float
    padding: float  # The mean days from an order's end to its date.


def _outcome(seed: int, office: ReshopOffice | RuleOffice) -> Outcome:
    def days(since: datetime, until: datetime) -> float:
        return (until - since) / timedelta(days=1)

    repairs = repairs_of(seed)
    ends = Floor(repairs, office).play()
    spare = [days(moment(ends[one.id]), office.quotes[one.id]) for one in repairs]
    quoted = [days(moment(one.arrival), office.quotes[one.id]) for one in repairs]
    return Outcome(100 * mean(one >= 0 for one in spare), mean(quoted), mean(spare))


def _with_reshop(seed: int) -> Outcome:
    return _outcome(seed, ReshopOffice())


def _tuned(rule: str, seeds: Sequence[int], percent_kept: float) -> list[Outcome]:
    """The rule gets the least factor that keeps as many dates, found in hindsight on these very stories."""
    low, high = 0.0, float(LARGEST_FACTOR)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        keeps_enough = mean(_outcome(seed, RuleOffice(rule, middle)).percent_kept for seed in seeds) >= percent_kept
        low, high = (low, middle) if keeps_enough else (middle, high)
    return [_outcome(seed, RuleOffice(rule, high)) for seed in seeds]


def quotes_at_intake(bench: Bench) -> None:
    seeds = range(bench.pick(2, 16))
    ours = list(bench.on_every_core(_with_reshop, seeds))
    percent_kept = mean(one.percent_kept for one in ours)
    rows = [["Reshop", *map(interval, zip(*ours, strict=True)), ""]]
    for rule in RULES:
        theirs = _tuned(rule, seeds, percent_kept)
        more_padding = [other.padding - own.padding for own, other in zip(ours, theirs, strict=True)]
        rows.append([rule, *map(interval, zip(*theirs, strict=True)), interval(more_padding)])
    headings = ["quoted by", "% kept", "days quoted", "days of padding", "more than Reshop's"]
    bench.table(f"{len(seeds)} stories of {DAYS} working days, with 95% intervals.", headings, rows)
