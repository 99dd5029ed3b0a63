"""Short ways to write and to read what a repair shop needs."""

from tests.support.shops import job, step

APPROVAL = {"awaits": "approval", "duration": 100}
LINES = ("A", "A2", "B", "B2")


def rows(view):
    return {f"{row['job']}.{row['operation']}": row for row in view["gantt"]["operations"]}


def imported_again(api):
    """Returns the shop `twin`, which is made from the workbook of shop `s`."""
    workbook = api.send("GET", "schedule/export?format=xlsx&present=true")
    assert workbook.is_success, workbook.text
    reply = api.send("POST", "/v1/shops/import?id=twin", content=workbook.content)
    assert reply.is_success, reply.text
    return api.get("/v1/shops/twin")


def two_lines(name="J", first=60, second=80, **fields):
    """An order of two steps, both on line A or both on line B."""
    routings = [
        {"id": "line A", "operations": job(name, {"A": first / 2}, {"A2": first / 2})["operations"]},
        {"id": "line B", "operations": job(name, {"B": second / 2}, {"B2": second / 2})["operations"]},
    ]
    return {"id": name, "routings": routings, **fields}


def welded(chance):
    """The steps of a pump that may have to be welded."""
    return job("", {"A": 30}, step({"B": 200}, chance=chance), {"A": 60})["operations"]


def orders(view):
    return {row["id"]: row for row in view["gantt"]["jobs"]}


def refusal(reply):
    """Returns where the first fault is, and what."""
    cause = reply["errors"][0]
    return cause["pointer"], cause["detail"]


def steps_of(described, routing=None):
    """Returns those of that routing of an order, or else of the one that it is on."""
    name = routing or described.get("routing")
    return described.get("operations") or next(one["operations"] for one in described["routings"] if one["id"] == name)
