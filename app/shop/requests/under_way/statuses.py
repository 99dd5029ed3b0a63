"""Records how the ERP sees each step. These are facts, but they name no start, no end and no machine."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from app.messages.message import Warnings
from app.messages.warnings import Warn
from app.shop.model.reports import Report, Reports, Status, StatusName, in_force, last_open, with_status
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.requests.bodies import OperationRequest, WaysToMakeIt


class Listed(NamedTuple):
    step: Operation
    name: StatusName
    quantity_done: float | None = None


def statuses_in(job: Job, ways: WaysToMakeIt) -> Iterator[Listed]:
    """Yields what a request says of those of the job's steps that it names."""
    steps = {step.id: step for step in job.operations}
    for request in ways.steps_of(job.routing) or ():
        if request.id in steps and (name := status_of(request, job.quantity)):
            yield Listed(steps[request.id], name, request.quantity_done if name == "running" else None)


def status_of(request: OperationRequest, quantity: float | None) -> StatusName | None:
    """A step that has made pieces has begun, whatever its status. With no status, it is done once it has made all."""
    if not request.quantity_done or request.status == "done":
        return request.status
    has_made_all = quantity is not None and request.quantity_done >= quantity
    return "done" if has_made_all and request.status is None else "running"


def is_listed_as_begun(step: Operation) -> bool:
    return bool(step.statuses) and step.statuses[-1].name != "open"


def _is_only_taken_as_paused(step: Operation, before: int) -> bool:
    """Returns whether its one report is the pause that an earlier list gave it, for want of a machine."""
    made_up = [_pause_for_want_of(one.machine, one.at) for one in step.statuses if one.machine and one.at < before]
    return step.reports in made_up


def _pause_for_want_of(machine: str, at: int) -> Reports:
    return Reports(pauses=(Report(at, machine, planned=(machine, at)),))


class StatusRecorder:
    """It reads the schedule as it was before the list, and leaves it to the caller to work that out again."""

    def __init__(self, shop: Shop, at: int, warnings: Warnings) -> None:
        self.shop = shop
        self.at = at
        self.warnings = warnings

    def record(self, entries: Collection[Listed], closed_jobs: Collection[str] = ()) -> None:
        """The `closed_jobs` are those that the list leaves out, so their work no longer has any machine."""
        for step, name, _ in entries:
            if name == "open" and _is_only_taken_as_paused(step, self.at):
                step.reports = None
        self._warn_of_contradictions(entries)
        for step, name, _ in entries:
            if name != "running":
                start = self._planned_start(step, is_done=True) if name == "done" else None
                step.statuses = with_status(step.statuses, Status(self.at, name, start))
        running = [entry for entry in entries if entry.name == "running"]
        if running:
            self._record_running(running, self._machines_in_use(closed_jobs))

    def _warn_of_contradictions(self, entries: Iterable[Listed]) -> None:
        """A report gives a time, so it outranks a list that lags behind."""
        lagging: dict[str, None] = {}
        for step, name, _ in entries:
            reports = step.reports or Reports()
            had_finished = reports.finished is not None and reports.finished.at < self.at
            had_begun = any(report.at < self.at for report in reports.in_order())
            if (name == "open" and had_begun) or (name == "running" and had_finished):
                lagging[step.job] = None
        if lagging:
            self.warnings.add(Warn.LIST_LAGS(jobs=list(lagging)))

    def _planned_start(self, step: Operation, *, is_done: bool = False) -> int:
        """Returns the start of its last stretch by the plan, but no later than the list."""
        place = step.last_place
        start = place.start if place else self.at
        has_slid = self.shop.progress_is_reported or (is_done and start >= self.at)
        if has_slid and not step.reported and step.booking:
            # Its place has slid or been pushed, for want of the very fact that has now come.
            start = max(step.booking.start, last_open(step.statuses), step.rest.ready if step.rest else 0)
        return min(start, self.at)

    def _machines_in_use(self, closed_jobs: Collection[str]) -> Counter[str]:
        """Counts the work on each machine that is known to be running, and that this list does not end."""
        in_use = Counter[str]()
        for step in self.shop.operations():
            place = step.last_place
            if not place or not step.reported or step.reported_over or step.job in closed_jobs:
                continue
            status = step.statuses[-1] if step.statuses else None
            is_ended_by_list = status is not None and status.at == self.at and status.name != "running"
            if not is_ended_by_list and step.occupies(place) and not self.shop.has_ended(step, place):
                in_use[place.machine] += 1
        return in_use

    def _record_running(self, entries: list[Listed], in_use: Counter[str]) -> None:
        """Work keeps its planned machine if that is free, in the order of the plan. Only then do the others choose."""
        unplaced = []
        for entry in sorted(entries, key=lambda entry: self._planned_start(entry.step)):
            step = entry.step
            place = step.last_place
            is_overruled = last_open(step.statuses) > self.at  # By a newer list.
            if is_overruled or step.reports or in_force(step.statuses, "running"):  # It needs no machine, or has one.
                self._add_running(entry, None, self.at)
                if place and not is_overruled and self._is_only_assumed_over(step, place):
                    in_use[place.machine] += 1
            elif place and not (in_use[place.machine] and step.queues_at(place.machine)):
                self._add_running(entry, place.machine, self._planned_start(step))
                in_use[place.machine] += step.queues_at(place.machine)
            elif step.durations:
                unplaced.append(entry)
        for entry in unplaced:
            self._choose_machine(entry, in_use)

    def _is_only_assumed_over(self, step: Operation, place: Placement) -> bool:
        return step.reported and self.shop.has_ended(step, place) and not step.reported_over

    def _choose_machine(self, entry: Listed, in_use: Counter[str]) -> None:
        """An ERP calls a lot running from its first piece to its last. With no machine free for it, it is paused."""
        step = entry.step
        machines = self.shop.machines
        machine = min(step.durations, key=lambda name: (machines[name].broken, in_use[name], step.durations[name]))
        self._add_running(entry, machine, self.at)
        if in_use[machine] and step.queues_at(machine):
            step.reports = _pause_for_want_of(machine, self.at)
            step.pin = step.lapsed_pin = None  # As after any report.
            self.warnings.add(Warn.TAKEN_AS_PAUSED(step))
        in_use[machine] += step.queues_at(machine)

    def _add_running(self, entry: Listed, machine: str | None, start: int) -> None:
        status = Status(self.at, "running", start, machine, entry.quantity_done)
        earlier = in_force(entry.step.statuses, "running")
        if earlier and machine is None:  # This one may take the place of the first, which knew both.
            status = status._replace(start=min(earlier[0].start or start, start), machine=earlier[0].machine)
        entry.step.statuses = with_status(entry.step.statuses, status)
