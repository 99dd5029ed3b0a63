import pytest

from app.formats.case import parse_case
from app.shop.requests.new_shop import new_shop
from app.shop.timing.check.schedule import Check
from app.shop.timing.timetable import Timetable
from tests.support.shops import job, shop

JOBS = job("J", {"A": 10}, {"B": 5}), job("K", {"A": 10, "B": 10})
SHOP = new_shop(
    parse_case({"shop": shop(*JOBS, schedule={"J.1": ("A", 0), "J.2": ("B", 10), "K.1": ("A", 10)})}).shop, 0
)


@pytest.mark.parametrize(
    ("row", "machine", "start", "end", "fault"),
    [
        (2, 1, 15, 25, None),
        (2, 1, 14, 24, "job K, operation 1 overlaps job J, operation 2 on machine B"),
        (2, 1, 0, 10, "job K, operation 1 starts in the past"),
        (2, 0, 10, 19, "job K, operation 1 has the wrong length"),
        (2, -1, 0, 0, "job K, operation 1 is missing from the schedule"),
        (1, 0, 20, 25, "job J, operation 2 cannot run on that machine"),
        (1, 1, 9, 14, "job J, operation 2 starts before operation 1 ends"),
        (0, 0, 0, 9, "job J, operation 1 had begun and was changed"),
    ],
)
def test_each_kind_of_fault_is_found(row, machine, start, end, fault):
    table = Timetable.of(SHOP)
    table.machine[row], table.end[row] = machine, SHOP.start + 60 * end
    table.start[row] = table.setup_start[row] = SHOP.start + 60 * start
    assert [found.detail for found in Check(SHOP, SHOP.start + 60).faults(table)] == ([fault] if fault else [])
