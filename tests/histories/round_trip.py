"""An exported workbook imports to the same shop."""

from tests.support.shops import at

OF_THE_HISTORY = ("change", "previous", "planned")  # An export has no earlier commits to compare with.


def portrait(api, name):
    """All that the API shows of a shop's open orders."""
    shop, gantt = api.get(f"/v1/shops/{name}"), api.get(f"/v1/shops/{name}/schedule")["gantt"]
    open_steps = {(row["job"], row["operation"]) for row in gantt["operations"] if row["state"] == "planned"}
    open_steps |= {(row["job"], row["operation"]) for row in gantt["blocked"] if "started" not in row}
    return {
        **{field: value for field, value in shop.items() if field not in {"id", "version", "run", "jobs"}},
        **{
            ("step", job["id"], step["id"]): step
            for job in shop["jobs"]
            for step in job["operations"]
            if (job["id"], step["id"]) in open_steps
        },
        **{("job", job["id"]): job for job in gantt["jobs"]},
        "blocked": gantt["blocked"],
        "down": [
            [one for one in machine.get("down", []) if one["end"] is None or one["end"] > shop["now"]]
            for machine in gantt["machines"]
        ],
        **{
            (row["job"], row["operation"]): {
                field: value for field, value in row.items() if not field.startswith(OF_THE_HISTORY)
            }
            for row in gantt["operations"]
        },
    }


def verify_round_trip(api, shop, rules=None):
    """Give the `rules` of a shop that has a past. A workbook has the plant only as it is now, and no finished order."""
    spare = {"id": "spare", "type": "resource_change", "at": at(0), "resource": {"id": "spare"}}
    shop.post("/events", spare)  # The portrait is of a version, and new orders make none.
    workbook, twin = api.send("GET", f"{shop.path}/schedule/export").content, f"{shop.name}-imported"
    reply = api.send("POST", "/v1/shops/import", content=workbook, params={"id": twin})
    assert reply.status_code == 201, reply.text
    if not reply.json()["version"]:  # it has no orders
        api.work(reply.json()["run"])
    ours, theirs = portrait(api, shop.name), portrait(api, twin)
    if rules and _depends_on_the_past(rules, shop, ours):
        return
    for row in [*ours.values(), *theirs.values()] if rules else ():
        if isinstance(row, dict):  # Who is advised to do a step depends on who did the finished work.
            row["who"] = [one for one in row.get("who", []) if one.get("reported")]
    # An export may also have orders that finished too long ago to be shown.
    unshown = {key[1] for key in theirs.keys() - ours.keys() if key[0] == "job"}
    unshown -= {key[0] for key, row in theirs.items() if key[0] in unshown and row["state"] != "done"}
    for key in list(theirs):
        if key[1 if key[0] == "job" else 0] in unshown:
            del theirs[key]
    cancelled = {key[1] for key, job in ours.items() if key[0] == "job" and job.get("cancelled")}
    for key in [key for key, row in theirs.items() if isinstance(row, dict) and "state" in row and key in ours]:
        named = {"after": theirs[key].get("after", []), "load": [theirs[key].get("load", {"job": None})]}
        left_out = [field for field, steps in named.items() if any(step["job"] in unshown for step in steps)]
        left_out += ["quantity"] * (key[0] in cancelled)  # Scrap may have reached it through steps that were cancelled.
        for field in left_out:
            ours[key].pop(field, None)
            theirs[key].pop(field, None)
    assert ours == theirs, list(differences(ours, theirs))
    assert [
        note for note in reply.json()["notes"] if " pauses, " not in note and " does not apply " not in note
    ] == [], reply.text


def _depends_on_the_past(rules, shop, shown):
    begun = {
        key: row
        for key, row in shop.rows().items()
        if key in shown and (row.first.setup_start < rules.clock or rules.is_fixed(key))
    }
    return any(rules.ran_on_former_terms(key, row) for key, row in begun.items())


def differences(ours, theirs, path=()):
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in ours | theirs:
            yield from differences(ours.get(key), theirs.get(key), (*path, key))
    elif ours != theirs:
        yield path, ours, theirs
