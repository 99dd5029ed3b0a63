"""Files that land in a folder, and the plan as a file."""

import csv
from datetime import timedelta

import pytest

from app.errors import InvalidError
from app.formats.spreadsheets.reading.grids import is_cut_short
from tests.support.shops import ZERO, job, shop

HEADINGS = "order,step,machine,minutes\n"


def names_in(folder):
    return sorted(file.name for file in folder.glob("*"))


def test_each_file_is_read_once_and_none_is_overwritten(plant, inbox):
    source = plant.add("source", "--folder", inbox)
    (inbox / "next.csv.part").write_text(f"{HEADINGS}X,1,A,5\n")
    for number, rows in enumerate(["J,1,A,30\n", "J,1,A,30\n", "J,1,A,30\nK,1,B,5\n"], 1):
        (inbox / "open.csv").write_text(HEADINGS + rows)
        plant.until(lambda number=number: len(names_in(inbox / "done")) == number)
    assert names_in(inbox / "done") == ["open (2).csv", "open (3).csv", "open.csv"]
    assert (plant.orders(), plant.counts()[0], plant.row(source).error) == (["J", "K"], 2, None)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (HEADINGS, "no orders"),
        (f"{HEADINGS}K,1,B,5\nL,1,B,5\nJ,1,A,soon\n", "soon"),
        (f"{HEADINGS}K,1,B,5\nJ,1", "it stops in the middle"),
        ("", "it stops in the middle"),
    ],
)
def test_a_bad_file_is_put_beside_the_reason_and_changes_nothing(plant, inbox, content, reason):
    source = plant.add("source", "--folder", inbox)
    (inbox / "good.csv").write_text(f"{HEADINGS}J,1,A,30\n")
    plant.until(lambda: names_in(inbox / "done"))
    before = plant.counts()
    (inbox / "bad.csv").write_text(content)
    plant.until(lambda: names_in(inbox / "refused") == ["bad.csv", "bad.csv.reason.txt"])
    assert reason in (inbox / "refused/bad.csv.reason.txt").read_text()
    assert (reason in plant.row(source).error, plant.counts()) == (True, before)


def test_a_file_that_its_writer_still_has_open_waits(plant, inbox):
    plant.add("source", "--folder", inbox)
    with (inbox / "slow.csv").open("w") as slow:
        print(f"{HEADINGS}J,1,A,30", file=slow, flush=True)
        (inbox / "later.csv").write_text("nothing of use\n")
        plant.until(lambda: "later.csv" in names_in(inbox / "refused"))
        assert plant.orders() == []
        print("K,1,B,5", file=slow)
    plant.until(lambda: names_in(inbox / "done"))
    assert plant.orders() == ["J", "K"]


@pytest.mark.parametrize(("end", "is_cut"), [("K,1,B,5", False), ("End of report", False), ("K,1", True), ("K", True)])
def test_a_last_row_with_too_few_cells_is_cut_short(end, is_cut):
    assert is_cut_short(f'{HEADINGS}"J, big",1,A,30\n{end}'.encode()) == is_cut


def test_a_folder_that_goes_away_is_named_until_it_is_back(plant, inbox):
    source = plant.add("source", "--folder", inbox)
    inbox.rmdir()
    assert "cannot be read: No such file" in plant.until(lambda: plant.row(source).error)
    inbox.mkdir()
    plant.make_due()
    plant.until(lambda: plant.row(source).error is None)


def test_the_plan_as_a_file_keeps_names_as_text(plant, api, inbox):
    api.create(shop(job("=1+1", {"A": 30}), schedule={"=1+1.1": ("A", 0)}, id="..\\up"))
    assert plant.attend(plant.add("target", "--folder", inbox, shop="..\\up")) is None
    [file] = inbox.iterdir()
    [row] = csv.DictReader(file.read_text("utf-8-sig").splitlines())
    assert (file.name, row["job"], row["planned_end"]) == ("plan-..%5Cup.csv", "'=1+1", "2027-01-04 06:30:00")


def test_a_plan_is_not_written_where_it_would_be_read_as_a_list(plant, inbox):
    plant.add("source", "--folder", inbox)
    with pytest.raises(InvalidError, match="uses that folder"):
        plant.add("target", "--folder", inbox)


def test_stock_and_purchases_land_in_the_same_folder_as_the_orders(plant, inbox):
    source = plant.add("source", "--folder", inbox)
    next_month = ZERO.date() + timedelta(days=30)
    files = {
        "open.csv": f"{HEADINGS}J,1,A,30\n",
        "stock.csv": "Part Number,On Hand Qty\nseal,3\n",
        "purchases.csv": f"PO Number,Part Number,Open Qty,Promise Date\n77,seal,2,{next_month}\n",
        "bills.csv": "Order,Component,Required Qty\nJ,seal,4\n",
    }
    for name, content in files.items():
        (inbox / name).write_text(content)
        plant.until(lambda name=name: name in names_in(inbox / "done") or plant.row(source).error)
    view = plant.api.get("materials/seal")
    assert (plant.orders(), plant.row(source).error) == (["J"], None)
    assert (view["on_order"], view["wanted"] + 3 - view["stock"]) == (2, 4)
