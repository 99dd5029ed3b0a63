"""Remedies on generated plants with crews. Each is applied event by event, and a run is made."""

import time
from collections.abc import Iterator
from typing import Any

import solver
from app.formats.case import EVENT
from app.shop.events.apply import apply
from app.shop.model.shop import Shop
from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.alternatives import Rescheduling
from app.shop.remedies.shapes import RemedyView
from app.shop.requests.bodies import RunTerms
from app.shop.requests.explain import parse
from app.shop.timing.metrics import job_ends
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned, is_on_time, last_end
from benchmarks.cases import unplanned
from benchmarks.generator import generate_skilled_plant, generate_staffed_plant
from benchmarks.report import Bench
from benchmarks.suites.remedies.asking import remedies_for
from benchmarks.suites.remedies.foreman import Foreman

PLANTS = [(generate_staffed_plant, 60, 1), (generate_staffed_plant, 110, 2), (generate_skilled_plant, 60, 3)]
REQUEST = RunTerms(objective="weighted_tardiness", stability="sequence")
QUICK_RUN = REQUEST.model_copy(update={"time_limit": 0.5})
UNDER_WAY = 26 * 3600  # The planner asks on Tuesday morning.
ORDERS_A_PLANT = 4


def _under_way(body: dict[str, Any]) -> Shop:
    shop = unplanned(body).shop
    plan = Rescheduling(shop, REQUEST).solve(solver.Options()).alternatives[-1]
    adopt(Floor(shop), plan_of(shop, plan))
    shop.clock += UNDER_WAY
    return shop


def _orders_to_ask_about(shop: Shop) -> list[str]:
    """Returns late orders whose dates lie ahead, from the least late to the middle one."""
    late = [job for job in shop.jobs.values() if job.due and shop.clock < job.due < last_end(job)]
    late.sort(key=lambda job: last_end(job) - (job.due or 0))
    return [job.id for job in late[:: max(len(late) // (2 * ORDERS_A_PLANT), 1)][:ORDERS_A_PLANT]]


def _holds(shop: Shop, remedy: RemedyView) -> bool:
    """In every alternative, whoever was on time or was called saved is on time, unless the remedy named them."""
    after = shop.copy()
    floor = Floor(after)
    for body in remedy["events"]:
        apply(floor, parse(EVENT, body), after.clock)
    on_time = {name for name, job in shop.jobs.items() if is_on_time(job)}
    promised = on_time.union(remedy["saved"]).difference(remedy["newly_late"])
    planned = as_planned(after)
    choice = Rescheduling(planned, QUICK_RUN).solve(solver.Options())
    return all(
        end <= (job.due or 0)
        for alternative in (choice.keep, *choice.alternatives)
        for job, end in zip(planned.jobs.values(), job_ends(planned, alternative.timetable), strict=True)
        if (job.split_from or job.id) in promised
    )


def _hours(seconds: float | None) -> float | str:
    return "" if seconds is None else seconds / 3600


def _rows(shop: Shop) -> Iterator[list[Any]]:
    for name in [*_orders_to_ask_about(shop), None]:
        began = time.monotonic()
        remedies = remedies_for(shop, [name] if name else None, REQUEST)
        seconds = time.monotonic() - began
        overtime = [60 * one["overtime"] for one in remedies if one["kind"] == "overtime"]
        foreman = Foreman(shop, name, REQUEST) if name and overtime else None
        theirs = [foreman.on_all_its_machines(), foreman.where_it_is()] if foreman else [None, None]
        kinds = ", ".join(f"{one['kind']} {len(one['saved'])}" for one in remedies)
        broken = sum(not _holds(shop, one) for one in remedies)
        size = len(shop.operations())
        yield [shop.id, size, name or "all", seconds, kinds, broken, *map(_hours, [*(overtime or [None]), *theirs])]


def on_plants(bench: Bench) -> None:
    plants = bench.track(bench.pick(PLANTS[:1], PLANTS))
    rows = [row for generate, orders, seed in plants for row in _rows(_under_way(generate(orders, seed)))]
    headings = ["plant", "operations", "order", "seconds", "remedies, and orders saved", "did not hold"]
    overtime = ["hours of overtime", "a foreman's, on all its machines", "a foreman's, where it is"]
    bench.table("Remedies on plants with crews. The foreman has none where he fails.", [*headings, *overtime], rows)
