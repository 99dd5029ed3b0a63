"""Rush-order cases: the last jobs of a shop arrive a quarter of the way through a good plan for the rest."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import solver
from app.formats.case import parse_case, read_case
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.alternatives import Rescheduling
from app.shop.planning.translate import Translation
from app.shop.requests.bodies import RunTerms, ShopRequest
from app.shop.requests.new_jobs import add_jobs
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.situation import Situation
from benchmarks.fronts import Front
from benchmarks.generator import generate_shop

LATE_SHARE, MOST_LATE_JOBS = 0.15, 10
RUSH_ORDERS = 2


@dataclass
class Case:
    name: str
    shop: Shop
    by_sequence: bool = False

    @cached_property
    def translation(self) -> Translation:
        return Translation(Situation(self.shop), self.shop.clock)

    @cached_property
    def problem(self) -> solver.Problem:
        return self.translation.problem(self.translation.first_horizon(), by_sequence=self.by_sequence)

    def front(self, objective: solver.Objective, stop: solver.Stop, seed: int = 0, **options: Any) -> Front:
        found = solver.solve(self.problem, objective, stop, seed, solver.Options(**options))
        return [(plan.moved, plan.value) for plan in found.plans]


def _plan_and_advance(shop: Shop, objective: str) -> None:
    plan = (
        Rescheduling(shop, RunTerms(objective=objective, stability="machine", iterations=2))
        .solve(solver.Options())
        .alternatives[-1]
    )
    adopt(Floor(shop), plan_of(shop, plan))
    shop.clock += int(plan.metrics["makespan"]) // 4 * 60


def rush_order(name: str, request: ShopRequest) -> Case:
    late = min(MOST_LATE_JOBS, max(1, round(LATE_SHARE * len(request.jobs))))
    shop = new_shop(request.model_copy(update={"jobs": request.jobs[:-late]}), 0)
    _plan_and_advance(shop, "makespan")
    add_jobs(shop, request.jobs[-late:], shop.clock)
    return Case(name, shop)


def promised(name: str, request: ShopRequest) -> Case:
    """By sequence. The last two jobs are rush orders, with a quarter of slack; the rest are due as they were planned.

    A shop with due dates of its own keeps them, and is planned for them.
    """
    shop = new_shop(request.model_copy(update={"jobs": request.jobs[:-RUSH_ORDERS]}), 0)
    has_due_dates = any(job.due for job in request.jobs)
    _plan_and_advance(shop, "weighted_tardiness" if has_due_dates else "makespan")
    for job in shop.jobs.values():
        job.due = job.due or max(step.placement.end for step in job.operations)
    add_jobs(shop, request.jobs[-RUSH_ORDERS:], shop.clock)
    hours = next(iter(hours_of(shop).values()))
    for job in list(shop.jobs.values())[-RUSH_ORDERS:]:
        minutes = sum(min(step.durations.values()) for step in job.operations) // 60
        job.due, job.weight = hours.after(shop.clock, minutes * 5 // 4 * 60), 5
    return Case(name, shop, by_sequence=True)


def unplanned(body: dict[str, Any]) -> Case:
    return Case(body["id"], new_shop(request_of(body), 0))


def request_of(body: dict[str, Any]) -> ShopRequest:
    return parse_case({"shop": body}).shop


def from_body(body: dict[str, Any]) -> Case:
    return rush_order(body["id"], request_of(body))


def generated(size: tuple[int, int, int]) -> Case:
    return from_body(generate_shop(*size))


def from_file(path: Path) -> Case:
    return rush_order(path.stem, read_case(path).shop)
