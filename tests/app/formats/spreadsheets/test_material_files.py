"""Stock, purchases and bills of material, as ERPs export them. The files are invented."""

import pytest
from sqlalchemy import text

from app.formats.spreadsheets.writing.files import write_workbook
from tests.support.features.materials import blocked, codes, purchase, seals, sources, starts, stock, taker, tell
from tests.support.imports import listed, send
from tests.support.shops import DAY, at, job, minute, shop, step, time_passes

STOCK = "Material;Plant;Storage Location;Material Description;Unrestricted\n"
PURCHASES = "Purchasing Document,Item,Material,Order Quantity,Still to be delivered (qty),Delivery Date\n"
BILL = "JobMtl_JobNum,JobMtl_RelatedOperation,JobMtl_PartNum,JobMtl_QtyPer,JobMtl_RequiredQty,JobMtl_IssuedQty\n"


@pytest.fixture
def pumps(api):
    steps = [step({"A": 60}, id="10"), step({"B": 60}, id="20")]
    orders = job("J", *steps, quantity=2, details={"Part": "FP-80"}), job("K", {"B": 10})
    schedule = {"J.10": ("A", 100), "J.20": ("B", 160), "K.1": ("B", 100)}
    api.create(shop(*orders, schedule=schedule, materials=seals(9)))
    return api


def read(api, content, expect=202, **options):
    reply = send(api, content, "events/import", type="material_sync", id=str(hash(content)), **options)
    assert reply.status_code == expect, reply.text
    return reply.json()


def uses(api):
    steps = ((order["id"], one) for order in api.get("/v1/shops/s")["jobs"] for one in order["operations"])
    return {f"{name}.{one['id']}": one["uses"] for name, one in steps if one.get("uses")}


def test_the_bins_of_a_material_add_up(pumps):
    rows = "seal;1000;A1;Seal 40 mm;1.200,5\nseal;1000;B7;Seal 40 mm;2\n0042;1000;A1;Bolt;-3\n;;;Total;1.199,5\n"
    notes = read(pumps, STOCK + rows, 200, preview=True)["notes"]
    assert any("below zero" in note and "0042" in note for note in notes)
    read(pumps, STOCK + rows)
    view = pumps.get("materials/seal")
    assert (view["stock"], view["details"], stock(pumps, "0042")) == (1202.5, {"description": "Seal 40 mm"}, 0)


def test_an_erp_counts_the_time_to_buy_in_days_and_writes_0_for_none(pumps):
    read(pumps, "Item No.,Inventory,Lead Time\nseal,3,14\nbolt,1,0\n")
    assert [pumps.get(f"materials/{name}")["time_to_buy"] for name in ("seal", "bolt")] == [14 * DAY, None]


def test_each_open_line_is_a_purchase_for_what_is_left(pumps):
    rows = "4500,10,seal,10,4,2027-01-06\n4500,20,impeller,1,1,2027-01-08\n4400,10,seal,5,0,2026-12-01\n"
    read(pumps, PURCHASES + rows)
    [line] = pumps.get("materials/seal")["purchases"]
    assert (line["id"], line["quantity"]) == ("4500/10", 4)
    assert 2 * DAY + 17 * 60 < minute(line["expected"]) <= 2 * DAY + 18 * 60  # The end of that day.
    assert (stock(pumps), stock(pumps, "impeller")) == (9, 0)


@pytest.mark.parametrize("date", ["", "0000-00-00", "9999-12-31", "31.12.2099"])
def test_a_line_with_no_date_is_not_counted_on(pumps, date):
    reply = read(pumps, f"{PURCHASES}4500,10,seal,10,4,{date}\n4500,20,seal,1,1,2027-01-08\n")
    assert "With no date, and so not counted on: purchase 4500/10." in reply["warnings"]
    assert [one["id"] for one in pumps.get("materials/seal")["purchases"]] == ["4500/20"]


def test_a_line_keeps_its_name_when_the_other_lines_of_its_order_have_come(pumps):
    headings = "Purchase Order,Item Code,Qty,Received Qty,Required By\n"
    read(pumps, headings + "P1,seal,5,1,2027-01-06\nP1,bolt,5,0,2027-01-06\n")
    before = pumps.get("materials/seal")["purchases"]
    read(pumps, headings + "P1,seal,5,1,2027-01-06\n")
    assert pumps.get("materials/seal")["purchases"] == before
    assert before[0]["quantity"] == 4


def test_a_bill_by_order_gives_what_has_not_been_issued(pumps):
    read(pumps, BILL + "J,0020,seal,2,4,1\nK,0,seal,1,1,0\nJ,10,bolt,1,2,2\nclosed order,10,seal,1,1,0\n")
    assert uses(pumps) == {"J.20": [{"material": "seal", "quantity": 3}], "K.1": [{"material": "seal", "quantity": 1}]}


@pytest.mark.parametrize(("named", "taken_at"), [("10.0", ["J.10"]), ("15", ["J.20"]), ("90", ["J.20"]), ("5", [])])
def test_a_line_for_a_step_that_is_not_planned_is_lost_only_if_that_is_over(pumps, named, taken_at):
    read(pumps, f"{BILL}J,{named},seal,1,1,0\n")
    assert list(uses(pumps)) == taken_at


def test_a_total_is_no_material(pumps):
    read(pumps, STOCK + "TOTAL Azolla 46;1000;A1;Oil;2\nTotal:;;;;2\n")
    assert [one["id"] for one in pumps.get("/v1/shops/s")["materials"]] == ["seal", "TOTAL Azolla 46"]


def test_a_bill_by_product_is_for_one_piece(pumps):
    read(pumps, "Parent Item,Component,Quantity\nFP-80,seal,2\nXX-1,seal,7\n")
    assert uses(pumps) == {"J.10": [{"material": "seal", "per_unit": 2}]}
    assert pumps.get("materials/seal")["wanted"] == 4


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (STOCK + "seal;1000;A1;Seal;many\n", "many"),
        (STOCK, "no rows"),
        (PURCHASES + "4500,10,,10,4,2027-01-06\n", "no rows"),
        ("material,stock\nseal,-2\n", "row 2"),
        (PURCHASES + "4500,10,seal,10,4,soon\n", "Delivery Date"),
        ("purchase,material,quantity,expected\nP,seal,4,\n", "expected"),
        (PURCHASES + "4500,10,seal,10,-4,2027-01-06\n", "row 2"),
        ("colour,size\nred,3\n", "material_column"),
    ],
)
def test_a_bad_file_names_its_fault_and_changes_nothing(pumps, content, reason):
    before = pumps.get("/v1/shops/s")
    assert reason in str(read(pumps, content, 422))
    assert pumps.get("/v1/shops/s") == before


def test_other_headings_can_be_named(pumps):
    read(pumps, "Codice,Giacenza\nseal,4\n", material_column=["material:Codice", "stock:Giacenza"])
    assert stock(pumps) == 4


def test_bills_alone_would_block_every_order_and_are_refused(api):
    api.create(shop(job("J", {"A": 5})))
    assert "stock" in read(api, BILL + "J,1,seal,1,1,0\n", 422)["detail"]


def test_one_workbook_brings_orders_stock_purchases_and_bills(api):
    sheets = {
        "Orders": [["Order", "Operation", "Work centre", "Minutes"], ["J", 10, "A", 60], ["K", 10, "B", 60]],
        "Stock": [["Part Number", "On Hand Qty"], ["seal", 1]],
        "Open POs": [["PO Number", "Part Number", "Open Qty", "Promise Date"], ["77", "seal", 1, "2027-01-05 08:00"]],
        "Components": [["Order", "Component", "Required Qty"], ["J", "seal", 1], ["K", "seal", 1]],
    }
    assert send(api, write_workbook(list(sheets.items()))).status_code == 201
    api.work()
    assert sorted(sources(api.get("schedule")).values()) == [["77"], ["stock"]]
    sheets["Stock"][1][1] = 0
    assert send(api, write_workbook(list(sheets.items())), "events/import", type="job_sync", at=at(0)).is_success
    assert list(blocked(api.get("schedule")).values()) == ["no_material"]


def test_an_export_imports_to_the_same_stock_and_plan(api):
    materials = [*seals(3, time_to_buy=DAY), {"id": "=1+1", "stock": 0.25, "details": {"Bin": "=A1"}}]
    jobs = taker("J", quantity=2), taker("K", "B", quantity=2), job("M", {"A": 30}, makes="seal")
    schedule = {"J.1": ("A", 0), "K.1": ("B", 500), "M.1": ("A", 900)}
    api.create(shop(*jobs, schedule=schedule, materials=materials, purchases=[purchase(500, 5)]))
    tell(api, "purchase_received", 20, purchase="PO", quantity=0.5)
    api.tell(time_passes(30))
    exported = api.send("GET", "schedule/export").content
    assert api.send("POST", "/v1/shops/import", content=exported, params={"id": "twin"}).status_code == 201
    ours, theirs = (api.get(f"/v1/shops/{name}") for name in ("s", "twin"))
    assert [theirs[field] for field in ("materials", "purchases", "jobs")] == [
        ours[field] for field in ("materials", "purchases", "jobs")
    ]
    assert (theirs["materials"][0]["stock"], theirs["purchases"][0]["quantity"]) == (1.5, 4.5)
    assert starts(api.get("/v1/shops/twin/schedule")) == starts(api.get("schedule"))


def test_a_file_that_is_sent_again_counts_once(pumps):
    content = PURCHASES + "4500,10,impeller,1,1,2027-01-08\n"
    first, second = read(pumps, content), read(pumps, content)
    assert (second["event"], len(pumps.get("events")["events"])) == (first["event"], 1)


def test_a_long_list_is_stored_in_little_room_and_read_back_whole(pumps):
    read(pumps, STOCK + "seal;1;A;Seal;9\n" + "".join(f"M{number};1;A;Part {number};3\n" for number in range(3000)))
    with pumps.service.database.read() as session:
        stored = session.scalar(text("SELECT length(body) FROM events"))
    [event] = pumps.get("events")["events"]
    assert 5 * stored < len(str(event))
    assert "M2999" in str(event)


def test_an_order_supplies_another_once_its_part_is_read_as_what_it_makes(api):
    api.create(shop(schedule={}, materials=seals()))
    orders = "Order,Part,Operation,Work centre,Minutes\nM,shaft,10,A,60\nJ,pump,10,B,60\n"
    listed(api, orders, keep="Part")
    assert "may_make_a_material" in codes(read(api, BILL + "J,10,shaft,1,1,0\n"))
    assert [one["material"] for one in api.get("shortages")["shortages"]] == ["shaft"]
    listed(api, orders, column="makes:Part")
    assert api.get("shortages")["shortages"] == []


def test_bills_by_product_need_orders_that_name_one(api):
    api.create(shop(job("J", {"A": 5}), materials=seals()))
    assert "keep=Part" in read(api, "Parent Item,Component,Quantity\nFP-80,seal,2\n", 422)["detail"]
