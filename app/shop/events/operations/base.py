"""What the events about one operation share."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, model_validator

from app.errors import InvalidError
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.events.operations.oddities import oddities
from app.shop.events.operations.unplanned import bring_into_the_plan
from app.shop.events.operations.whole_load import going_with, named_load, tell_too
from app.shop.model import limits
from app.shop.model.durations import Durations
from app.shop.model.reports import Report, Reports
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Pin
from app.shop.requests.bodies import LoadedStep
from app.shop.requests.fields import Id, People
from app.shop.requests.lookup import named_job, named_operation, named_people, require_machine


class OperationEvent(Event):
    job: Id
    operation: Id
    machine: Id | None = Field(None, description="Default: the one in the schedule")

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "operation": self.operation, "machine": self.machine}

    def named_jobs(self) -> Sequence[str]:
        return [self.job]

    def operation_in(self, shop: Shop) -> Operation:
        return named_operation(named_job(shop, self.job, "/job"), self.operation, "/operation")

    def machine_for(self, operation: Operation) -> str:
        place = operation.last_place or operation.booking
        if not operation.durations:
            raise InvalidError.at("/operation", f"{operation.name} has no machine left; give it one with a job_change")
        if self.machine is None and not place and len(operation.durations) > 1:
            raise InvalidError.at(
                "/machine", f"{operation.name} is not in the schedule yet, so its machine must be named"
            )
        machine = self.machine or (place.machine if place else next(iter(operation.durations)))
        require_machine(operation, machine, "/machine")
        return machine


class OperationReport(OperationEvent):
    """A report is always kept, and outranks the assumption that work runs as planned."""

    who: People | None = None
    alone: StrictBool = Field(False, description="In an oven: it does not hold for the other steps of the load")
    load: Annotated[list[LoadedStep], Field(max_length=limits.STEPS_IN_A_LOAD, fail_fast=True)] | None = Field(
        None, description="In an oven: the other steps that it holds for, in place of the planned load"
    )

    is_fact = is_report = True

    @model_validator(mode="after")
    def _has_a_whole_load(self) -> Self:
        if self.load is not None and (self.alone or self.machine is None):
            raise ValueError("a `load` needs its `machine`, and excludes `alone`")
        return self

    def named_jobs(self) -> Sequence[str]:
        return [self.job, *(step.job for step in self.load or ())]

    def mates_of(self, change: Change, operation: Operation) -> list[Operation]:
        """Returns the other steps that it holds for."""
        machine = self.machine_for(operation)
        if self.load is not None:
            return named_load(change, operation, machine, self.load)
        return [] if self.alone else going_with(change, operation, machine)

    def new_report(self, change: Change, operation: Operation) -> Report:
        """Returns what every kind of report says."""
        who = named_people(change.shop, self.who, "/who")
        wanted = dict.fromkeys(need.resource for need in operation.all_needs if need.is_skill)
        for name in who:
            if wanted and wanted.keys().isdisjoint(change.shop.resources[name].skills):
                change.warnings.add(Warn.LACKS_SKILL(operation, resource=name, skills=list(wanted)))
        return Report(change.at, self.machine, who=who)

    def history_line(self) -> dict[str, Any]:
        return super().history_line() | ({"who": self.who} if self.who else {})

    def add_to(self, reports: Reports, change: Change, operation: Operation) -> Reports:
        raise NotImplementedError

    def warn_if_finished(self, reports: Reports, change: Change, operation: Operation) -> None:
        if reports.finished and reports.finished.at <= change.at:
            change.warnings.add(Warn.FINISH_STANDS(operation))

    def require_room(self, reports: Sequence[Report], operation: Operation) -> None:
        if len(reports) >= limits.PAUSES:
            raise InvalidError.at("/operation", f"{operation.name} may pause {limits.PAUSES:,} times (the limit)")

    def apply(self, change: Change) -> None:
        bring_into_the_plan(change, named_job(change.shop, self.job, "/job"), self.operation, self.machine)
        operation = self.operation_in(change.shop)
        mates = self.mates_of(change, operation)
        if operation.dropped:
            change.warnings.add(Warn.CANCELLED_BUT_BEGUN(operation))
        if operation.reports and not change.is_replayed:
            change.known_oddities = list(oddities(change.floor.flow, operation))
        job = change.shop.jobs[operation.job]
        lost, scrap = job.lost, operation.scrap
        before = operation.reports or Reports()
        operation.reports = self.add_to(before, change, operation)
        for step in mates:
            tell_too(step, before, operation.reports)
            if step.reports:
                step.pin = step.lapsed_pin = None
        change.reported = [operation, *mates]
        change.former_pin = operation.pin
        operation.pin = operation.lapsed_pin = None
        if operation.scrap != scrap:
            durations = Durations(change.shop)
            for lot in (job, *change.shop.parts_of(job)):
                change.reported += durations.allow_for_scrap(lot)
        if job.lost > lost and not job.cancelled:
            change.warnings.add(Warn.FALLS_SHORT(job=job.id, lost=job.lost, quantity=job.quantity))

    def retime(self, change: Change) -> None:
        operation = self.operation_in(change.shop)
        change.floor.follow(change.reported)
        pin = change.former_pin
        place = operation.last_place
        if place and pin and pin not in {Pin(place.machine), Pin(place.machine, place.start)}:
            change.warnings.add(Warn.PIN_RELEASED_BY_REPORT(operation))
        for oddity in oddities(change.floor.flow, operation):
            if oddity not in change.known_oddities:
                change.warnings.add(oddity)
