"""What a planner sees on a plant: late orders and edits, against a foreman's due-date rule."""

from typing import Any

import numpy as np

from app.shop.planning.alternatives import Alternative, Rescheduling
from app.shop.requests.bodies import RunTerms
from app.shop.timing.timetable import Timetable
from benchmarks.cases import Case, promised, request_of, unplanned
from benchmarks.generator import generate_plant
from benchmarks.peers.due_date_rule import due_date_rule
from benchmarks.report import Bench
from solver import Options
from solver.objectives import Objective
from solver.result.plans import plan_of
from solver.schedule.scoring import new_scoring, score

PLANTS = [(120, 1), (120, 2), (120, 3), (120, 4), (480, 5)]


def _by_the_rule(case: Case) -> Timetable:
    graph = due_date_rule(case.problem)
    plan = plan_of(
        case.problem, graph, score(case.problem, graph, new_scoring(case.problem, Objective.WEIGHTED_TARDINESS))
    )
    return case.translation.timetable(plan)


def _figures(case: Case, seconds: float) -> dict[str, tuple[int, int, int]]:
    """Weighted hours late, late orders and edits. The rule's plan passes the same check as Reshop's."""
    request = RunTerms(objective="weighted_tardiness", stability="sequence", time_limit=seconds)
    question = Rescheduling(case.shop, request)
    choice = question.solve(Options())
    chosen: dict[str, Alternative] = {
        "keep": choice.keep,
        "no edits": choice.alternatives[0],
        "recommended": next(one for one in choice.alternatives if one.id == choice.recommended),
        "least late": choice.alternatives[-1],
    }
    figures = {}
    for name, table in {
        "the rule": _by_the_rule(case),
        **{name: one.timetable for name, one in chosen.items()},
    }.items():
        question.basis.check.require(table)
        metrics = question.basis.meter.measure(table, question.basis.check.durations(table))
        figures[name] = (
            round(metrics["weighted_tardiness"] / 60),
            question.basis.meter.count_late(table),
            metrics["edited_operations"],
        )
    return figures


def _with_each_timing(body: dict[str, Any], seconds: float) -> list[Any]:
    """Every second order is left out, as a plant that is full has no time to spare."""
    shop = unplanned(body | {"jobs": body["jobs"][::2]}).shop
    firsts = np.cumsum([0, *(len(job.operations) for job in shop.jobs.values())])[:-1]
    hours_late, hours_ahead = [], []
    for timing in ("early", "just_in_time"):
        request = RunTerms(objective="weighted_tardiness", stability="machine", time_limit=seconds, timing=timing)
        question = Rescheduling(shop, request)
        best = question.solve(Options()).alternatives[-1]
        hours_late.append(best.metrics["weighted_tardiness"] / 60)
        hours_ahead.append((question.basis.meter.due - np.minimum.reduceat(best.timetable.start, firsts)).mean() / 3600)
    return [body["id"], *hours_late, *hours_ahead, hours_ahead[1] / hours_ahead[0]]


def run(bench: Bench) -> None:
    seconds, first_plans, rush_orders = bench.pick(0.3, 2.0), [], []
    for body in bench.track([generate_plant(*plant) for plant in bench.pick(PLANTS[:1], PLANTS)]):
        first = _figures(unplanned(body), seconds)
        rule, ours = first["the rule"], first["least late"]
        first_plans.append(
            [body["id"], "{:,} / {}".format(*rule), "{:,} / {}".format(*ours), ours[0] / max(1, rule[0])]
        )
        rush = _figures(promised(body["id"], request_of(body)), seconds)
        rush_orders.append([body["id"], *("{:,} / {} / {:,}".format(*figures) for figures in rush.values())])
    title = f"A first plan in {seconds:g} s: weighted hours late / late orders."
    bench.table(title, ["plant", "the rule", "Reshop", "ratio"], first_plans)
    bench.table("Two rush orders: weighted hours late / late orders / edits.", ["plant", *rush], rush_orders)
    bench.table(
        "At half the load: weighted hours late, and the mean hours from an order's first start to its due date.",
        ["plant", "late: early", "just_in_time", "ahead: early", "just_in_time", "ratio"],
        [_with_each_timing(generate_plant(*plant), seconds) for plant in bench.pick(PLANTS[:1], PLANTS)],
    )
