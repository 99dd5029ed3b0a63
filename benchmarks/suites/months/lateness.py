"""What was really late after weeks on a simulated floor, under Reshop and under dispatching rules."""

from itertools import pairwise, product
from statistics import mean
from typing import NamedTuple

from benchmarks.generator import PLANT_DAYS
from benchmarks.intervals import interval
from benchmarks.month.floor import Floor
from benchmarks.month.foreman import AskingForeman, Foreman, ListsForeman
from benchmarks.month.rules import RULES, RuleManager
from benchmarks.month.story import Shape, Story, moment, story_of
from benchmarks.report import Bench

SHAPES = {
    "small": Shape(orders=60, variation=0.3, allowance=(1.6, 3.0)),
    "tight": Shape(orders=110, variation=0.2, allowance=(1.3, 2.2)),
    "rough": Shape(orders=110, variation=0.5, allowance=(1.6, 3.0)),
}
FLOORS = {"morning lists": ListsForeman, "reports": Foreman, "machines that ask": AskingForeman}
DEFAULTS = {"replan": "auto", "commit": "recommended", "time_limit": 0.1}
# For each plant: enough for an interval of 0.15 over all three.
MONTHS = {"morning lists": 32, "reports": 20, "machines that ask": 20}
CHANCE_BANDS = (0, 0.2, 0.5, 0.8, 0.95, 1.01)


class Lateness(NamedTuple):
    hours: float  # Weighted, closed hours included.
    orders: int


class Outcome(NamedTuple):
    reshop: Lateness
    rules: dict[str, Lateness]
    runs_a_day: float
    edits_a_day: float
    near_edits_a_day: float
    quotes_kept: float
    foresights: list[tuple[float, bool]]  # A chance of being on time, and whether the order then was.


def _lateness(story: Story, ends: dict[str, int]) -> Lateness:
    late = [order for order in story.orders.values() if ends[order.id] > order.due]
    seconds = sum(order.weight * (moment(ends[order.id]) - moment(order.due)).total_seconds() for order in late)
    return Lateness(seconds / 3600, len(late))


def _play(case: tuple[str, str, int]) -> Outcome:
    floor, shape, seed = case
    story = story_of(SHAPES[shape], seed)
    foreman = FLOORS[floor](story, DEFAULTS)
    ends = Floor(story, foreman).play()
    return Outcome(
        reshop=_lateness(story, ends),
        rules={rule: _lateness(story, Floor(story, RuleManager(story, rule)).play()) for rule in RULES},
        runs_a_day=foreman.runs / PLANT_DAYS,
        edits_a_day=foreman.edits / PLANT_DAYS,
        near_edits_a_day=foreman.near_edits / PLANT_DAYS,
        quotes_kept=mean(moment(ends[order]).timestamp() <= quote for order, quote in foreman.quotes.items()),
        foresights=[(chance, ends[order] <= story.orders[order].due) for order, chance in foreman.foresights],
    )


def _against_the_best_rule(outcomes: list[Outcome], figure: str) -> str:
    """The best rule is the one that does best on this figure over all these months, in hindsight."""
    by_rule = [[getattr(one.rules[rule], figure) for one in outcomes] for rule in RULES]
    best = min(by_rule, key=sum)
    ours = [getattr(one.reshop, figure) for one in outcomes]
    usual = max(mean(best), 1)
    return interval([1 + (own - theirs) / usual for own, theirs in zip(ours, best, strict=True)])


def _row(name: str, outcomes: list[Outcome]) -> list[object]:
    return [
        name,
        _against_the_best_rule(outcomes, "hours"),
        _against_the_best_rule(outcomes, "orders"),
        mean(one.runs_a_day for one in outcomes),
        mean(one.edits_a_day for one in outcomes),
        mean(one.near_edits_a_day for one in outcomes),
        mean(one.quotes_kept for one in outcomes),
    ]


def _calibration(outcomes: list[Outcome]) -> list[list[object]]:
    rows: list[list[object]] = []
    for low, high in pairwise(CHANCE_BANDS):
        if band := [one for outcome in outcomes for one in outcome.foresights if low <= one[0] < high]:
            chances, were_on_time = zip(*band, strict=True)
            rows.append([f"{low} to {min(high, 1)}", len(band), mean(chances), float(mean(were_on_time))])
    return rows


def run(bench: Bench) -> None:
    for floor in FLOORS:
        _run_on(bench, floor)


def _run_on(bench: Bench, floor: str) -> None:
    cases = list(product([floor], bench.pick(["small"], list(SHAPES)), range(bench.pick(2, MONTHS[floor]))))
    outcomes = list(bench.on_every_core(_play, cases))
    by_shape: dict[str, list[Outcome]] = {}
    for (_, shape, _), outcome in zip(cases, outcomes, strict=True):
        by_shape.setdefault(shape, []).append(outcome)
    headings = ["plant", "weighted hours late", "late orders", "runs a day", "edits a day", "near ones", "quotes kept"]
    rows = [_row(name, own) for name, own in (*by_shape.items(), ("all", outcomes))]
    bench.table(f"With {floor}: Reshop against the best rule, with 95% intervals over paired months.", headings, rows)
    headings = ["chance", "readings", "mean", "were on time"]
    bench.table(f"With {floor}: `on_time_chance`, read once a day.", headings, _calibration(outcomes))
