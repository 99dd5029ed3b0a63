"""Follows Reshop's lists. A free machine takes the first work on its own that is there, or else helps another."""

from typing import Any, NamedTuple

from benchmarks.month.floor import Machine, Manager
from benchmarks.month.planner import Planner
from benchmarks.month.story import DAY, LENGTH, REPAIR, Order, Step, Story, moment

FOR_ANOTHER_LIST = 3600  # A machine takes another's work only if that is planned this many seconds before its own.


class Foresight(NamedTuple):
    order: str
    on_time_chance: float


class Foreman(Manager):
    def __init__(self, story: Story, defaults: dict[str, Any]) -> None:
        self._body = {**story.shop, "progress": "reported", "defaults": defaults}
        self._planner: Planner | None = None
        self._lists: dict[tuple[str, str], tuple[str, int]] = {}
        self._day = 0
        self.runs = self.near_edits = 0
        self.quotes: dict[str, int] = {}  # In Unix seconds.
        self.foresights: list[Foresight] = []  # Of every open order, once a day.

    def receive(self, orders: list[Order], now: int) -> None:
        jobs = [_as_posted(order) for order in orders]
        if self._planner:
            self.hear("job_insertion", now, jobs=jobs)
        else:
            self._planner = Planner({**self._body, "start": moment(now).isoformat(), "jobs": jobs})
            self._run(self._planner, now)

    def hear(self, kind: str, now: int, **fields: Any) -> None:
        """Nobody knows how long a repair will take, so it is guessed to take the usual time."""
        if kind == "machine_down":
            fields["until"] = moment(now + REPAIR).isoformat()
        if self._planner and self._planner.hear({"type": kind, "at": moment(now).isoformat(), **fields}):
            self._run(self._planner, now)

    def _run(self, planner: Planner, now: int) -> None:
        chosen = planner.run()
        places = {(step.job, step.id): step.placement for step in planner.shop.operations()}
        self._lists = {key: (place.machine, place.start) for key, place in places.items() if place}
        self.quotes = {**chosen.safe_ends, **self.quotes}
        if now < LENGTH:
            self.runs += 1
            self.near_edits += chosen.metrics["near_edits"]
        if self._day < now // DAY < LENGTH // DAY:
            self._day = now // DAY
            self.foresights += [Foresight(job, one.on_time_chance or 0) for job, one in planner.outlook().items()]

    def rank(self, machine: Machine, step: Step, queue: list[Step], now: int) -> tuple[float, ...]:
        planned_machine, start = self._lists[step.order, step.id]
        return (start if planned_machine == machine.id else start + FOR_ANOTHER_LIST,)


def _as_posted(order: Order) -> dict[str, Any]:
    steps = [{"id": one.id, "group": one.group, "duration": one.planned, "family": one.family} for one in order.steps]
    return {"id": order.id, "due": moment(order.due).isoformat(), "weight": order.weight, "operations": steps}
