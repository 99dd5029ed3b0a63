"""Short ways to write and to read what a repair shop needs."""

APPROVAL = {"awaits": "approval", "duration": 100}


def rows(view):
    return {f"{row['job']}.{row['operation']}": row for row in view["gantt"]["operations"]}


def imported_again(api):
    """Returns the shop `twin`, which is made from the workbook of shop `s`."""
    workbook = api.send("GET", "schedule/export?format=xlsx&present=true")
    assert workbook.is_success, workbook.text
    reply = api.send("POST", "/v1/shops/import?id=twin", content=workbook.content)
    assert reply.is_success, reply.text
    return api.get("/v1/shops/twin")
