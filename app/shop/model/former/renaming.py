"""Gives machines, resources and calendars other names, wherever a shop or an order has them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from app.shop.model.conditions import Need
from app.shop.model.machines import Crew, Machine, Renaming, Resource
from app.shop.model.reports import Report, Reports, Status
from app.shop.model.routings.stored import Routing, Template, Times
from app.shop.model.shop import Shop
from app.shop.model.work import Booking, Job, Operation, Pin, Placement, Rest

Value = TypeVar("Value")
OnAMachine = TypeVar("OnAMachine", Booking, Pin, Placement, Rest)


def rename(shop: Shop, renaming: Renaming) -> None:
    renamer = _Renamer(renaming)
    renamer.in_the_plant(shop)
    for job in shop.jobs.values():
        renamer.in_a_job(job)
    shop.renamings += (renaming,)


def as_named_now(shop: Shop, archived: Iterable[Job]) -> list[Job]:
    """Jobs from the archive get the names that were given since they left."""
    jobs = list(archived)
    for job in jobs:
        for renaming in shop.renamings[job.renamings_had :]:
            _Renamer(renaming).in_a_job(job)
    return jobs


def machine_now(name: str, then: Sequence[Renaming], now: Sequence[Renaming]) -> str:
    """Returns what a machine is called after the renamings `now`. A retraction may have undone some of `then`."""
    shared = 0
    while shared < min(len(then), len(now)) and then[shared] == now[shared]:
        shared += 1
    for undone in reversed(then[shared:]):
        name = next((old for old, new in undone.machines.items() if new == name), name)
    for renaming in now[shared:]:
        name = renaming.machines.get(name, name)
    return name


class _Renamer:
    def __init__(self, renaming: Renaming) -> None:
        self._machines, self._resources, self._calendars = renaming

    def _machine(self, name: str) -> str:
        return self._machines.get(name, name)

    def _resource(self, name: str) -> str:
        return self._resources.get(name, name)

    def _calendar(self, name: str | None) -> str | None:
        return name and self._calendars.get(name, name)

    def in_the_plant(self, shop: Shop) -> None:
        shop.calendars = {self._calendars.get(name, name): one for name, one in shop.calendars.items()}
        shop.resources = {self._resource(name): self._renamed_resource(one) for name, one in shop.resources.items()}
        shop.machines = {self._machine(name): self._renamed_machine(one) for name, one in shop.machines.items()}
        shop.transport = tuple(
            route._replace(source=self._machine(route.source), target=self._machine(route.target))
            for route in shop.transport
        )
        shop.hours_changes = tuple(
            replace(
                change,
                machines=change.machines and tuple(map(self._machine, change.machines)),
                resources=tuple(map(self._resource, change.resources)),
            )
            for change in shop.hours_changes
        )
        shop.products = {
            name: one._replace(routings=self._routings(one.routings)) for name, one in shop.products.items()
        }
        if calendar := shop.defaults.get("overtime_calendar"):
            shop.defaults = {**shop.defaults, "overtime_calendar": self._calendar(calendar)}

    def _renamed_machine(self, machine: Machine) -> Machine:
        return replace(
            machine,
            id=self._machine(machine.id),
            calendar=self._calendar(machine.calendar),
            former_calendars=tuple((until, self._calendar(name)) for until, name in machine.former_calendars),
            needs=self._needs(machine.needs),
        )

    def _renamed_resource(self, resource: Resource) -> Resource:
        return replace(
            resource,
            id=self._resource(resource.id),
            crews=self._crews(resource.crews),
            calendar=self._calendar(resource.calendar),
            former=tuple(
                (until, (self._crews(crews), self._calendar(name))) for until, (crews, name) in resource.former
            ),
        )

    def _crews(self, crews: Iterable[Crew]) -> tuple[Crew, ...]:
        return tuple(crew._replace(calendar=self._calendar(crew.calendar)) for crew in crews)

    def _needs(self, needs: Iterable[Need]) -> tuple[Need, ...]:
        return tuple(need if need.is_skill else need._replace(resource=self._resource(need.resource)) for need in needs)

    def _routings(self, routings: Iterable[Routing]) -> tuple[Routing, ...]:
        return tuple(one._replace(steps=tuple(map(self._template, one.steps))) for one in routings)

    def _template(self, step: Template) -> Template:
        links = step.links and step.links._replace(needs=self._needs(step.links.needs))
        return step._replace(times=self._times(step.times), links=links)

    def in_a_job(self, job: Job) -> None:
        job.routings = self._routings(job.routings)
        job.left_out = tuple(map(self._template, job.left_out))
        for step in job.operations:
            self._in_its_routing(step)
            self._in_its_places(step)
            step.reports = step.reports and self._reports(step.reports)
            step.statuses = tuple(map(self._status, step.statuses))

    def _in_its_routing(self, step: Operation) -> None:
        step.durations = self._by_machine(step.durations)
        step.days_as_time = step.days_as_time and self._by_machine(step.days_as_time)
        step.times = step.times and self._times(step.times)
        step.links = step.links and step.links._replace(needs=self._needs(step.links.needs))
        step.conditions = step.conditions and {
            self._machine(name): one._replace(needs=self._needs(one.needs)) for name, one in step.conditions.items()
        }

    def _in_its_places(self, step: Operation) -> None:
        step.booking = step.booking and self._moved(step.booking)
        step.held = step.held and self._moved(step.held)
        step.pin = step.pin and self._moved(step.pin)
        step.lapsed_pin = step.lapsed_pin and self._moved(step.lapsed_pin)
        step.rest = step.rest and self._moved(step.rest)
        step.placement = step.placement and self._moved(step.placement)
        step.parked = step.parked and self._moved(step.parked)
        step.stints = tuple(self._moved(stint) for stint in step.stints)

    def _moved(self, place: OnAMachine) -> OnAMachine:
        return place._replace(machine=self._machine(place.machine))

    def _by_machine(self, values: Mapping[str, Value]) -> Mapping[str, Value]:
        """Steps that are alike share one mapping, so it is kept unless it changes."""
        if values.keys().isdisjoint(self._machines):
            return values
        return {self._machine(name): value for name, value in values.items()}

    def _times(self, times: Times) -> Times:
        def pairs(given: tuple[tuple[str, float], ...]) -> tuple[tuple[str, float], ...]:
            return tuple((self._machine(name), time) for name, time in given)

        rates = (
            pairs(one) if isinstance(one, tuple) else one for one in (times.per_unit, times.setup, times.lead_days)
        )
        return Times(pairs(times.machines), times.groups, *rates)

    def _reports(self, reports: Reports) -> Reports:
        return Reports(
            started=reports.started and self._report(reports.started),
            progress=tuple(map(self._report, reports.progress)),
            finished=reports.finished and self._report(reports.finished),
            pauses=tuple(map(self._report, reports.pauses)),
            resumes=tuple(map(self._report, reports.resumes)),
        )

    def _report(self, report: Report) -> Report:
        return report._replace(
            machine=report.machine and self._machine(report.machine),
            planned=report.planned and (self._machine(report.planned[0]), report.planned[1]),
            who=tuple(map(self._resource, report.who)),
        )

    def _status(self, status: Status) -> Status:
        return status._replace(machine=status.machine and self._machine(status.machine))
