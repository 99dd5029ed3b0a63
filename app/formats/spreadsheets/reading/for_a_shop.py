"""Builds an insertion, or a list of orders or of materials, from a spreadsheet. What that cannot say, stays."""

from collections.abc import Mapping
from typing import Any

from app.errors import InvalidError
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import LINKS, NEEDS
from app.formats.spreadsheets.reading.materials.bodies import add_materials, material_sync_body
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.jobs import JobRows
from app.formats.spreadsheets.reading.rows.links import LinkRows
from app.formats.spreadsheets.reading.rows.routings import RoutingRows, add_routings
from app.messages.notes import Note
from app.shop.model.conditions import Need
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN
from app.shop.model.work import Job
from app.shop.requests.describe import describe_calendar, describe_machines, describe_need

Body = dict[str, Any]


def event_body(book: Book, shop: Shop, fields: Mapping[str, Any]) -> Body:
    """`fields` are those of the event, with its `type`."""
    if not book.has_orders:
        if fields["type"] == "job_insertion":
            raise InvalidError("the file holds no orders, but materials; send it with the `type` material_sync")
        return material_sync_body(book, shop, fields)
    machines = describe_machines(shop)
    calendars = {name: describe_calendar(shop, calendar) for name, calendar in shop.calendars.items()}
    orders = {name for name, job in shop.jobs.items() if not job.cancelled}
    plant = Plant(SECONDS_IN[shop.units.time_unit], machines, calendars, orders)
    book.set_timezone(shop.units.timezone)
    rows = JobRows(book, plant)
    rows.refuse_lookalikes()
    if rows.starts:
        book.notes.append(Note.STARTS_IGNORED())
    body = {**fields, "jobs": rows.jobs()}
    LinkRows(book, plant, body["jobs"]).add(None)
    add_materials(book, shop, body, plant.unit, is_whole=fields["type"] == "job_sync")
    if tools := rows.tools():
        body["tools"] = tools
    other_routings = RoutingRows(book, plant).of_orders({job["id"] for job in body["jobs"]})
    book.finish(body)
    if fields["type"] == "job_sync":
        if not body["jobs"] and not book.left_out and not fields.get("confirm"):
            detail = "this list has no orders, so it may have been cut off; if it is whole, send it with `confirm`"
            raise InvalidError(detail).of_kind("list-too-short")
        _make_a_list(book, shop, body)
        faulty = [shop.jobs[name] for name in book.faulty_orders if name in orders]
        body["jobs"] += [_still_open(job, rows.statuses_of_faulty[job.id]) for job in faulty]
    add_routings(book, body["jobs"], other_routings)
    return body


def _still_open(job: Job, statuses: Mapping[str, str]) -> Body:
    """An order that is left out for a fault stays as the shop has it, but the file still tells how far it is."""
    steps = [
        {"id": step.id, "status": statuses[step.id]} if step.id in statuses else {"id": step.id}
        for step in job.operations
    ]
    return {"id": job.id, "operations": steps} if any("status" in step for step in steps) else {"id": job.id}


def _make_a_list(book: Book, shop: Shop, body: Body) -> None:
    """In a list, a step keeps the fields that are left out. So those that the file has a say in are all named."""
    names_only_tools = "tool" in book.operations.columns and not book.has_sheet(NEEDS)
    for job in body["jobs"]:
        old_job = shop.jobs.get(job["id"])
        old_steps = {step.id: step for step in old_job.operations} if old_job else {}
        steps = job.get("operations", [])
        has_statuses = any("status" in step for step in steps)
        if old_job and old_job.hold and "hold" not in old_job.decided_at and has_statuses:
            job.setdefault("hold", False)  # A step's status had held it, and no planner.
        for step in steps:
            step.setdefault("per_unit", None)  # or the shop's would be added to the file's whole time
            step.setdefault("setup", None)
            step.setdefault("lead_days", None)
            if "release" in book.operations.columns and not book.has_sheet(LINKS):
                step.setdefault("release", None)
            old = old_steps.get(step["id"])
            if names_only_tools:
                tools = step.get("needs", [])
                kept = [need for need in (old.own_needs if old else ()) if _is_no_tool(shop, need, tools)]
                step["needs"] = [*map(describe_need, kept), *tools]
    if book.operations.has_values("after") and not book.has_sheet(LINKS):
        body["keep_links"] = True


def _is_no_tool(shop: Shop, need: Need, named_tools: list[Body]) -> bool:
    return need.is_skill or not (shop.resources[need.resource].stays or {"resource": need.resource} in named_tools)
