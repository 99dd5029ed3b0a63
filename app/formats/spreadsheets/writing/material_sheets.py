"""A shop's materials, purchases and bills, as the rows that they are read from."""

from collections.abc import Callable, Iterable
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import DETAIL, MATERIALS, OWED, PURCHASES, TAKEN, USES
from app.formats.spreadsheets.writing.cells import headed
from app.shop.model.materials.stored import Use
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.requests.materials.describe import Inventory, describe_use


def material_sheets(shop: Shop, steps: Iterable[Operation], time: Callable[[str], Any]) -> list[tuple[str, Grid]]:
    """Only those that have rows. The stock is that at the shop's clock."""
    if not shop.materials:
        return []
    inventory = Inventory(shop)
    purchases = [[one["id"], one["material"], one["quantity"], time(one["expected"])] for one in inventory.purchases()]
    uses = [
        [step.job, step.id, use["material"], use.get("quantity"), use.get("per_unit")]
        for step in steps
        for use in map(describe_use, step.uses)
    ]
    taken = [[step.job, step.id, use.material, use.quantity] for step in shop.operations() for use in _taken_by(step)]
    tables = (PURCHASES, purchases), (USES, uses), (TAKEN, taken), (OWED, list(inventory.owed().items()))
    return [
        (MATERIALS.sheet, _stock(shop, inventory)),
        *((layout.sheet, headed(layout, rows)) for layout, rows in tables if rows),
    ]


def _stock(shop: Shop, inventory: Inventory) -> Grid:
    materials = inventory.materials()
    details = list(dict.fromkeys(name for one in materials for name in one.get("details", ())))
    headings = ["material", "stock", f"time_to_buy ({shop.units.time_unit}s)", *(DETAIL + name for name in details)]
    rows: list[list[Any]] = [
        [one["id"], one["stock"], one.get("time_to_buy"), *map(one.get("details", {}).get, details)]
        for one in materials
    ]
    return [headings, *rows]


def _taken_by(step: Operation) -> tuple[Use, ...]:
    """Having taken nothing needs a row too."""
    if step.bill is None or step.bill.taken is None:
        return ()
    return step.bill.taken or tuple(Use(use.material) for use in step.uses[:1])
