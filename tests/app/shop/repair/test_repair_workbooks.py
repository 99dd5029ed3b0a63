"""Products, chances and routings in workbooks."""

import pytest

from app.formats.spreadsheets.writing.files import write_workbook
from tests.support.features.materials import seals, tell
from tests.support.features.repair import APPROVAL, imported_again, orders, two_lines, welded
from tests.support.shops import at, job, shop, step

MACHINES = [{"id": "A", "groups": ["saws"]}, {"id": "A2", "groups": ["saws"]}, "B", "B2"]
EVERYTHING = job(
    "pump",
    {"group": "saws", "duration": 10, "per_unit": 0.25, "setup": 3, "family": "iron", "max_wait": 500, "wait": 5},
    APPROVAL,
    step(
        {"B": 20, "B2": 30},
        per_unit={"B": 1, "B2": 2},
        chance=0.3,
        pausable=False,
        attributes={"colour": "red", "size": "L", "paint": "=1+1"},
        needs=[{"resource": "crane", "amount": 0.5, "during": "setup"}, {"skill": "welding"}],
        uses=[{"material": "seal", "per_unit": 2}, {"material": "seal", "quantity": 1}],
        details={"description": "Weld, if cracked"},
    ),
    step({"A": 5}, after=["1"], pass_on=0.5, size=2),
)
PLANT = {
    "machines": MACHINES,
    "resources": [{"id": "crane"}, {"id": "Ann", "skills": ["welding"]}],
    "materials": seals(100),
}


def import_shop(api, *sheets):
    return api.send("POST", "/v1/shops/import?id=s", content=write_workbook(sheets))


def test_products_and_their_orders_come_back_whole(api):
    jobs = [{"id": "J", "product": "pump", "quantity": 4}, {"id": "K", "product": "valve"}]
    api.create(shop(*jobs, products=[EVERYTHING, two_lines("valve")], **PLANT))
    api.work()
    own, twin = api.get("/v1/shops/s"), imported_again(api)
    assert (twin["products"], twin["jobs"]) == (own["products"], own["jobs"])


def test_an_order_stays_on_the_routing_that_was_chosen(api):
    api.create(shop(two_lines(first=600), machines=MACHINES))
    api.work()
    [twin] = imported_again(api)["jobs"]
    assert (twin["routing"], [one["id"] for one in twin["routings"]]) == ("line B", ["line A", "line B"])


@pytest.mark.parametrize("found", [0, 1])
def test_what_was_found_comes_back(api, found):
    api.create(shop({"id": "J", "operations": welded(0.3)}))
    api.work()
    tell(api, "operation_change", 10, "J.2", chance=found)
    assert imported_again(api)["jobs"] == api.get("/v1/shops/s")["jobs"]


@pytest.mark.parametrize("kind", ["job_insertion", "job_sync"])
def test_a_file_of_orders_needs_only_their_products(api, kind):
    api.create(shop(products=[{"id": "pump", "operations": welded(0.3)}], schedule={}))
    content = f"Order,Product,Qty,Due\nJ,pump,2,{at(900)}\nK,pump,1,\nTotal,,3,\n"
    reply = api.send("POST", f"events/import?type={kind}&id=list&at={at(0)}", content=content)
    assert reply.is_success, reply.text
    described = [(one["id"], one["product"], one["quantity"], one["due"]) for one in api.get("/v1/shops/s")["jobs"]]
    assert described == [("J", "pump", 2, at(900)), ("K", "pump", 1, None)]


def test_its_quantities_must_be_readable_as_the_times_may_depend_on_them(api):
    api.create(shop(products=[{"id": "pump", "operations": welded(0.3)}], schedule={}))
    reply = api.send("POST", f"events/import?id=list&at={at(0)}", content="Order,Product,Qty\nJ,pump,a few\n")
    assert "row 2, column C (Qty)" in reply.json()["detail"]


def test_a_new_shop_may_be_made_of_products_and_orders(api):
    reply = import_shop(
        api,
        ("Orders", [["job", "product"], ["J", "pump"]]),
        ("Machines", [["machine"], ["A"]]),
        (
            "Product steps",
            [["product", "operation", "machine", "duration"], ["pump", 20, "A", 5], ["pump", 10, "A", 7]],
        ),
    )
    assert reply.is_success, reply.text
    api.work()
    assert orders(api.get("schedule"))["J"]["product"] == "pump"
    assert [one["id"] for one in api.get("/v1/shops/s")["jobs"][0]["operations"]] == ["10", "20"]


def test_a_plant_s_own_column_of_products_is_not_taken_for_one(api):
    reply = import_shop(
        api, ("Operations", [["job", "product", "operation", "machine", "duration"], ["J", "X", 1, "A", 5]])
    )
    assert reply.is_success, reply.text


@pytest.mark.parametrize(
    ("sheet", "fault"),
    [
        (
            ("Product steps", [["product", "operation", "machine", "duration"], ["pump", 1, "X", 5]]),
            "sheet Product steps, row 2",
        ),
        (
            ("Product steps", [["product", "operation", "machine", "duration"], ["pump", 1, "A"]]),
            "sheet Product steps, row 2, column D (duration): it is empty",
        ),
        (
            ("Other routings", [["job", "routing", "operation", "machine", "duration"], ["J", "buy", 1, "A", 5]]),
            "job J needs just one row with no operation",
        ),
    ],
)
def test_a_fault_names_its_row(api, sheet, fault):
    operations = ("Operations", [["job", "operation", "machine", "duration"], ["J", 1, "A", 5]])
    assert fault in import_shop(api, operations, sheet).json()["detail"]
