"""An exported workbook imports to the same shop."""

from collections import Counter

from tests.support.features.repair import steps_of
from tests.support.shops import at

OF_THE_HISTORY = ("change", "previous", "planned")  # An export has no earlier commits to compare with.
OF_ALL_IN_SIGHT = ("who", "after", "load", "assumed")  # These name other work that is shown, or follow from it.


def portrait(api, name):
    """All that the API shows of a shop's open orders."""
    shop, gantt = api.get(f"/v1/shops/{name}"), api.get(f"/v1/shops/{name}/schedule")["gantt"]
    open_steps = {(row["job"], row["operation"]) for row in gantt["operations"] if row["state"] == "planned"}
    open_steps |= {(row["job"], row["operation"]) for row in gantt["blocked"] if "started" not in row}
    open_jobs = {job for job, _ in open_steps}
    cancelled = {job["id"] for job in gantt["jobs"] if job.get("cancelled")}
    return {
        **{field: value for field, value in shop.items() if field not in {"id", "version", "run", "jobs"}},
        **{
            ("step", job["id"], step["id"]): step
            for job in shop["jobs"]
            for step in steps_of(job)
            if (job["id"], step["id"]) in open_steps
        },
        **{("job", job["id"]): job for job in gantt["jobs"]},
        **{("job", job["id"], "not planned"): _not_planned(job) for job in shop["jobs"] if job["id"] in open_jobs},
        "blocked": gantt["blocked"],
        "broken_waits": [row for row in gantt["broken_waits"] if row["job"] in open_jobs],
        "down": [
            [one for one in machine.get("down", []) if one["end"] is None or one["end"] > shop["now"]]
            for machine in gantt["machines"]
        ],
        **{(row["job"], row["operation"]): _carried_over(row, cancelled) for row in gantt["operations"]},
    }


def _not_planned(job):
    others = [one for one in job.get("routings", ()) if one["id"] != job["routing"]]
    return {"routings": others, "left out": [step for step in steps_of(job) if step.get("chance", 1) < 0.5]}


def _carried_over(row, cancelled):
    """A workbook lacks a cancelled order's dropped steps, through which scrap may have reached a later one."""
    left_out = (*OF_THE_HISTORY, "quantity") if row["job"] in cancelled else OF_THE_HISTORY
    return {field: value for field, value in row.items() if not field.startswith(left_out)} | {"uses": _totals(row)}


def _totals(row):
    """A workbook has the stock at its clock, and so not which lot went to whom."""
    totals = Counter()
    for use in row.get("uses", ()):
        totals[use["material"]] += use["quantity"]
    return {material: round(quantity, 6) for material, quantity in totals.items()}


def verify_round_trip(api, shop):
    _make_a_version(api, shop.name, "spare")  # The portrait is of a version, and new orders make none.
    workbook = api.send("GET", f"{shop.path}/schedule/export").content
    twin = f"{shop.name}-imported"
    reply = api.send("POST", "/v1/shops/import", content=workbook, params={"id": twin})
    assert reply.status_code == 201, reply.text
    if not reply.json()["version"]:  # it has no orders
        api.work(reply.json()["run"])
    ours, theirs = portrait(api, shop.name), portrait(api, twin)
    if _take_out_older_orders(theirs, ours):
        _take_out_fields(OF_ALL_IN_SIGHT, ours, theirs)
        require_same(ours, theirs)
        for name in shop.name, twin:  # Then both show the same orders, and those fields must agree too.
            for spare in "second spare", "third spare":
                _make_a_version(api, name, spare)
        ours, theirs = portrait(api, shop.name), portrait(api, twin)
    require_same(ours, theirs)
    assert [
        note for note in reply.json()["notes"] if " pauses, " not in note and " does not apply " not in note
    ] == [], reply.text


def _make_a_version(api, name, spare):
    event = {"id": spare, "type": "resource_change", "at": at(0), "resource": {"id": spare}}
    assert api.send("POST", f"/v1/shops/{name}/events", event).is_success


def _take_out_older_orders(theirs, ours):
    """An export also has finished orders that bear on open ones. Its import shows them. Returns whether it has any."""
    older = {key[1] for key in theirs.keys() - ours.keys() if key[0] == "job"}
    older -= {key[0] for key, row in theirs.items() if key[0] in older and row["state"] != "done"}
    for key in list(theirs):
        if key[1 if key[0] == "job" else 0] in older:
            del theirs[key]
    return bool(older)


def _take_out_fields(fields, *portraits):
    for row in (row for one in portraits for key, row in one.items() if isinstance(key, tuple) and key[0] != "step"):
        for field in fields:
            row.pop(field, None)


def require_same(ours, theirs):
    assert ours == theirs, list(differences(ours, theirs))


def differences(ours, theirs, path=()):
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in ours | theirs:
            yield from differences(ours.get(key), theirs.get(key), (*path, key))
    elif ours != theirs:
        yield path, ours, theirs
