"""Follows Reshop's lists. A free machine takes the first work on its own that is there, or else helps another."""

from typing import Any, NamedTuple

from app.shop.planning.take_next.advice import Advice
from benchmarks.month.floor import Machine, Manager
from benchmarks.month.planner import Planner
from benchmarks.month.story import LENGTH, REPAIR, Order, Step, Story, moment

FOR_ANOTHER_LIST = 3600  # A machine takes another's work only if that is planned this many seconds before its own.
STATUS_AFTER = {"operation_started": "running", "operation_finished": "done"}


class Foresight(NamedTuple):
    order: str
    on_time_chance: float


class Foreman(Manager):
    """The floor reports every start, finish and breakdown."""

    progress = "reported"

    def __init__(self, story: Story, defaults: dict[str, Any]) -> None:
        self._body = {**story.shop, "progress": self.progress, "defaults": defaults}
        self._planner: Planner | None = None
        self._lists: dict[tuple[str, str], tuple[str, int]] = {}
        self.runs = self.edits = self.near_edits = 0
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
        self._lists |= {key: (place.machine, place.start) for key, place in places.items() if place}
        self.quotes = {**chosen.safe_ends, **self.quotes}
        if now < LENGTH:
            self.runs += 1
            self.edits += chosen.metrics["edited_operations"]
            self.near_edits += chosen.metrics["near_edits"]

    def begin_a_day(self, now: int) -> None:
        if self._planner and 0 < now < LENGTH:
            outlook = self._planner.outlook()
            self.foresights += [Foresight(job, one.on_time_chance or 0) for job, one in outlook.items()]

    def rank(self, machine: Machine, step: Step, queue: list[Step], now: int) -> tuple[float, ...]:
        planned_machine, start = self._lists[step.order, step.id]
        return (start if planned_machine == machine.id else start + FOR_ANOTHER_LIST,)


class AskingForeman(Foreman):
    """A free machine takes the `take_next` of its dispatch list."""

    def __init__(self, story: Story, defaults: dict[str, Any]) -> None:
        super().__init__(story, defaults)
        self._told: dict[str, Advice | None] = {}

    def hear(self, kind: str, now: int, **fields: Any) -> None:
        self._told = {}
        super().hear(kind, now, **fields)

    def rank(self, machine: Machine, step: Step, queue: list[Step], now: int) -> tuple[float, ...]:
        """If another machine has just taken what it was told to, it goes by the lists."""
        if self._planner and machine.id not in self._told:
            self._told[machine.id] = self._planner.take_next(machine.id)
        advice = self._told[machine.id]
        is_advised = advice is not None and (advice.job, advice.operation) == (step.order, step.id)
        return not is_advised, *super().rank(machine, step, queue, now)


class ListsForeman(Foreman):
    """The floor reports nothing. New orders are posted as they come, and the ERP lists the open ones each morning."""

    progress = "assumed"

    def __init__(self, story: Story, defaults: dict[str, Any]) -> None:
        super().__init__(story, defaults)
        self._orders: list[Order] = []
        self._statuses: dict[tuple[str, str], str] = {}

    def receive(self, orders: list[Order], now: int) -> None:
        self._orders += orders
        super().receive(orders, now)

    def hear(self, kind: str, now: int, **fields: Any) -> None:
        if kind in STATUS_AFTER:
            self._statuses[fields["job"], fields["operation"]] = STATUS_AFTER[kind]
        elif kind.startswith("job_"):
            super().hear(kind, now, **fields)

    def begin_a_day(self, now: int) -> None:
        jobs = [_as_posted(one) for one in self._orders if self._statuses.get((one.id, one.steps[-1].id)) != "done"]
        for job in jobs:
            for step in job["operations"]:
                step["status"] = self._statuses.get((job["id"], step["id"]), "open")
        if now:
            self.hear("job_sync", now, jobs=jobs, confirm=True)
        super().begin_a_day(now)


def _as_posted(order: Order) -> dict[str, Any]:
    steps = [{"id": one.id, "group": one.group, "duration": one.planned, "family": one.family} for one in order.steps]
    return {"id": order.id, "due": moment(order.due).isoformat(), "weight": order.weight, "operations": steps}
