"""Adds the reports of a shop's standing to its operations."""

from collections.abc import Callable
from datetime import datetime

from app.errors import InvalidError
from app.shop.model.reports import Report, Reports, Status, by_time, with_status
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.requests.lookup import named_people, require_rate, require_room_for_scrap
from app.shop.requests.standing import ReportRequest
from app.shop.timing.pushing.fixed.blocks import machine_of

FIELDS_OF = {
    "started": set[str](),
    "progress": {"remaining", "quantity_done", "scrap", "start"},
    "paused": {"remaining", "quantity_done", "scrap", "start", "until"},
    "resumed": {"start"},
    "finished": {"quantity_done", "scrap"},
    "open": set[str](),
    "running": {"quantity_done", "start"},
    "done": {"start"},
}


def add_report(
    shop: Shop, step: Operation, row: ReportRequest, at: int, place: str, read_time: Callable[[datetime, str], int]
) -> None:
    _require_fitting_fields(shop, step, row, place)
    start = min(read_time(row.start, f"{place}/start"), at) if row.start else None
    if row.report == "open" or row.report == "running" or row.report == "done":  # noqa: PLR1714 (it narrows the type)
        step.statuses = with_status(step.statuses, Status(at, row.report, start, row.machine, row.quantity_done))
        return
    remaining = None if row.remaining is None else shop.units.seconds(row.remaining, f"{place}/remaining", step.name)
    who = named_people(shop, row.who, f"{place}/who")
    machine = row.machine or machine_of(step)
    planned = (machine, start) if start else None
    report = Report(at, row.machine, remaining, row.quantity_done, planned=planned, scrap=row.scrap, who=who)
    require_room_for_scrap(shop, step, report, f"{place}/scrap")
    reports = step.reports or Reports()
    if row.report == "started":
        step.reports = reports._replace(started=report)
    elif row.report == "progress":
        step.reports = reports._replace(progress=by_time(*reports.progress, report))
    elif row.report == "paused":
        until = read_time(row.until, f"{place}/until") if row.until else None
        report = report._replace(until=until, planned=planned or (machine, at))
        step.reports = reports._replace(pauses=by_time(*reports.pauses, report))
    elif row.report == "resumed":
        step.reports = reports._replace(resumes=by_time(*reports.resumes, report))
    else:
        step.reports = reports._replace(finished=report)


def _require_fitting_fields(shop: Shop, step: Operation, row: ReportRequest, place: str) -> None:
    if not step.durations:
        raise InvalidError.at(f"{place}/operation", f"{step.name} has no machine, so it cannot have been reported")
    given = {name for name in FIELDS_OF["paused"] if getattr(row, name) is not None}
    for name in sorted(given - FIELDS_OF[row.report]):
        raise InvalidError.at(f"{place}/{name}", f"the report `{row.report}` has no `{name}`")
    if {"remaining", "quantity_done"} <= given or (row.report == "progress" and not given - {"start"} and not row.who):
        raise InvalidError.at(place, "a report of progress has either `remaining` or `quantity_done`, or `scrap` alone")
    if row.report in {"progress", "paused"} and row.quantity_done is not None:
        require_rate(step, f"{place}/quantity_done")
