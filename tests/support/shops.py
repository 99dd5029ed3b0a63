"""Short ways to write request bodies. Times are minutes after Monday 06:00 UTC."""

from datetime import UTC, datetime, timedelta

ZERO = datetime(2027, 1, 4, 6, tzinfo=UTC)
QUICK = {"iterations": 2}
DAY = 1440
WEEKDAYS = {"weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "14:00"}]}


def at(minute):
    return (ZERO + timedelta(minutes=minute)).isoformat().replace("+00:00", "Z")


def minute(stamp):
    return (datetime.fromisoformat(stamp) - ZERO) / timedelta(minutes=1)


def step(machines, **fields):
    return {"machines": machines, **fields}


def job(name, *steps, **fields):
    """Each step is a `step(...)` or just its machines. They are numbered 1, 2, ..."""
    bodies = [one if one.keys() & {"machines", "group", "awaits"} else step(one) for one in steps]
    return {"id": name, "operations": [{"id": str(number), **body} for number, body in enumerate(bodies, 1)], **fields}


def shop(*jobs, schedule=None, machines=("A", "B"), **fields):
    """`schedule` maps "job.operation" to (machine, minute)."""
    listed = [{"id": machine} if isinstance(machine, str) else machine for machine in machines]
    body = {"id": "s", "start": at(0), "machines": listed, "jobs": list(jobs), "solve": QUICK, **fields}
    if schedule is not None:
        body["schedule"] = [
            {"job": key.split(".")[0], "operation": key.split(".")[1], "machine": machine, "start": at(start)}
            for key, (machine, start) in schedule.items()
        ]
    return body


def insertion(name, time, *jobs, solve=None, **fields):
    return {
        "id": name,
        "type": "job_insertion",
        "at": at(time),
        "jobs": list(jobs),
        "solve": {**QUICK, **(solve or {})},
        **fields,
    }


def spans(view):
    """Maps "job.operation" to (machine, start, end)."""
    rows = view["gantt"]["operations"]
    return {
        f"{row['job']}.{row['operation']}": (row["machine"], minute(row["start"]), minute(row["end"])) for row in rows
    }


def front(listing, objective="makespan"):
    return [(one["metrics"]["moved_operations"], one["metrics"][objective]) for one in listing["alternatives"]]


def small_shop(**fields):
    """With RUSH at minute 2: 28 minutes to go if nothing moves, 18 if K moves to B."""
    jobs = job("J", {"A": 10}), job("K", {"A": 10, "B": 12})
    return shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("A", 10)}, **fields)


RUSH = job("R", {"A": 10})


def event(kind, time, key=None, **fields):
    """`key` is "job.operation". Every event but progress gets a quick solve."""
    target = dict(zip(("job", "operation"), key.split("."), strict=True)) if key else {}
    solve = {} if kind.startswith("operation_") and kind != "operation_change" else {"solve": QUICK}
    return {"id": f"{kind}-{time}-{key}-{fields}"[:200], "type": kind, "at": at(time), **target, **solve, **fields}


def daily(*shifts, **fields):
    """A calendar with the same (from, to) shifts on every day."""
    days = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    return {"weekly": [{"days": days, "from": opens, "to": closes} for opens, closes in shifts], **fields}


def on_weekdays(*names):
    """The fields of a shop whose machines work from minute 0 to 480, Monday to Friday."""
    return {"machines": [{"id": name, "calendar": "days"} for name in names], "calendars": {"days": WEEKDAYS}}


def time_passes(time):
    """An event that moves the clock and nothing else."""
    return event("resource_change", time, resource={"id": "spare"})


def with_statuses(name, *statuses):
    """An order in the ERP's list, which says only how far its steps are."""
    return {"id": name, "operations": [{"id": str(number), "status": one} for number, one in enumerate(statuses, 1)]}
