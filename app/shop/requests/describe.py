"""A shop's calendars, machines and jobs, in the form in which they are posted."""

from typing import Any

from app.shop.model.shop import Calendar, Job, Machine, Shop
from app.shop.requests.new_shop import WEEKDAYS


def _wall_time(minutes: float) -> str:
    whole, second = divmod(round(60 * minutes), 60)
    return f"{whole // 60 % 24:02}:{whole % 60:02}" + (f":{second:02}" if second else "")


def describe_calendar(shop: Shop, calendar: Calendar) -> dict[str, Any]:
    days: dict[tuple[str, str], list[str]] = {}
    for shift in calendar.weekly or ():
        weekday = WEEKDAYS[(shift.weekday + int(shift.opens) // (24 * 60)) % 7]
        days.setdefault((_wall_time(shift.opens), _wall_time(shift.closes)), []).append(weekday)
    return {
        "weekly": [{"days": names, "from": opens, "to": closes} for (opens, closes), names in days.items()] or None,
        "closed": [{"start": shop.units.stamp(start), "end": shop.units.stamp(end)} for start, end in calendar.closed],
    }


def describe_machine(shop: Shop, machine: Machine) -> dict[str, Any]:
    setups = [
        {"from": source, "to": target, "duration": shop.units.amount(duration)}
        for source, targets in machine.setups.items()
        for target, duration in targets.items()
    ]
    return {"id": machine.id, "groups": list(machine.groups), "calendar": machine.calendar, "setups": setups}


def describe_job(shop: Shop, job: Job) -> dict[str, Any]:
    units = shop.units
    operations = [
        {
            "id": operation.id,
            "machines": {machine: units.amount(duration) for machine, duration in operation.durations.items()},
            "after": list(operation.after),
            "family": operation.family,
            "pausable": operation.pausable,
        }
        for operation in job.operations
    ]
    due = None if job.due is None else units.stamp(job.due)
    return {
        "id": job.id,
        "release": units.stamp(job.release),
        "due": due,
        "weight": job.weight,
        "operations": operations,
    }
