"""Short ways to write and to read what is about materials."""

from tests.support.shops import at, event, job, minute, step


def uses(machines, material="seal", quantity=1, **fields):
    return step(machines, uses=[{"material": material, "quantity": quantity}], **fields)


def taker(name, machine="A", quantity=1, **fields):
    """An order of one step, of an hour, that takes seals."""
    return job(name, uses({machine: 60}, quantity=quantity), **fields)


def seals(stock=0, **fields):
    return [{"id": "seal", "stock": stock, **fields}]


def purchase(expected, quantity=1, name="PO", material="seal"):
    return {"id": name, "material": material, "quantity": quantity, "expected": at(expected)}


def tell(api, kind, time, key=None, **fields):
    """Whether it starts a run or not. No run is asked for."""
    body = {name: value for name, value in event(kind, time, key, **fields).items() if name != "solve"}
    reply = api.send("POST", "events", body)
    assert reply.is_success, reply.text
    return reply.json()


def codes(reply):
    return [message["code"] for message in reply["messages"]]


def stock(api, material="seal"):
    return api.get(f"materials/{material}")["stock"]


def starts(view):
    return {f"{row['job']}.{row['operation']}": minute(row["start"]) for row in view["gantt"]["operations"]}


def sources(view):
    """Maps "job.operation" to the name or the kind of each source."""
    rows = (row for row in view["gantt"]["operations"] if "uses" in row)
    return {
        f"{row['job']}.{row['operation']}": [use["from"].get("id", use["from"]["kind"]) for use in row["uses"]]
        for row in rows
    }


def blocked(view):
    return {f"{row['job']}.{row['operation']}": row["code"] for row in view["gantt"]["blocked"]}


def recommended(listing):
    return next(one for one in listing["alternatives"] if one["id"] == listing["recommended"])
