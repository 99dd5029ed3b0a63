"""What will happen in a plant: its orders, how long their steps really take, and its breakdowns."""

import math
import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from benchmarks.generator import PLANT_DAYS, START, generate_plant

DAY = 960  # Two shifts.
LENGTH = PLANT_DAYS * DAY
FIRST_ORDERS = 0.1  # This share is there at the start.
RUSH_SHARE, RUSH_WEIGHT = 0.06, 8
TIME_BETWEEN_STOPS, REPAIR = 20 * DAY, 240


class Shape(NamedTuple):
    orders: int
    variation: float
    allowance: tuple[float, float]  # An order is due this many times its work after it came.


@dataclass(frozen=True)
class Step:
    order: str
    id: str
    group: str
    family: str
    planned: int
    actual: int
    work_left: int  # As planned, with this step.


@dataclass(frozen=True)
class Order:
    id: str
    arrival: int
    due: int
    weight: int
    steps: tuple[Step, ...]


class Stop(NamedTuple):
    machine: str
    start: int
    end: int


class Story(NamedTuple):
    shop: dict[str, Any]  # As it is posted, but with no orders.
    orders: dict[str, Order]
    stops: list[Stop]


def moment(minute: int) -> datetime:
    days, minutes = divmod(minute, DAY)
    return START + timedelta(weeks=days // 5, days=days % 5, minutes=minutes)


def story_of(shape: Shape, seed: int) -> Story:
    shop = generate_plant(shape.orders, seed)
    draw = random.Random(seed)
    orders = [_order(draw, shape, job) for job in shop["jobs"]]
    stops = [stop for machine in shop["machines"] for stop in _stops(draw, machine["id"])]
    return Story({**shop, "jobs": []}, {order.id: order for order in orders}, stops)


def _order(draw: random.Random, shape: Shape, job: dict[str, Any]) -> Order:
    deviation = math.sqrt(math.log1p(shape.variation**2))
    work = work_left = sum(step["duration"] for step in job["operations"])
    steps = []
    for step in job["operations"]:
        actual = max(round(step["duration"] * draw.lognormvariate(-(deviation**2) / 2, deviation)), 1)
        steps.append(Step(job["id"], step["id"], step["group"], step["family"], step["duration"], actual, work_left))
        work_left -= step["duration"]
    arrival = 0 if draw.random() < FIRST_ORDERS else draw.randrange(LENGTH)
    is_rush = draw.random() < RUSH_SHARE
    allowed = work * (shape.allowance[0] if is_rush else draw.uniform(*shape.allowance))
    return Order(job["id"], arrival, arrival + round(allowed), RUSH_WEIGHT if is_rush else job["weight"], tuple(steps))


def _stops(draw: random.Random, machine: str) -> list[Stop]:
    stops = []
    end = 0
    while (start := end + 1 + round(draw.expovariate(1 / TIME_BETWEEN_STOPS))) < LENGTH:
        end = start + 1 + round(draw.expovariate(1 / REPAIR))
        stops.append(Stop(machine, start, end))
    return stops
