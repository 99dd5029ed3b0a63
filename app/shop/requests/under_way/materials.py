"""What a shop that is under way has taken of its materials, beyond what its stock and its routings say."""

from collections.abc import Sequence

from app.shop.model.materials.flows import NO_BILL, in_parts, in_units
from app.shop.model.materials.stored import Use
from app.shop.model.shop import Shop
from app.shop.requests.lookup import named_job, named_operation, require_material
from app.shop.requests.new_jobs import take_each
from app.shop.requests.standing import OwedRequest, TakenRequest


def add_what_was_taken(shop: Shop, rows: Sequence[TakenRequest]) -> None:
    def take(row: TakenRequest, place: str) -> None:
        step = named_operation(named_job(shop, row.job, f"{place}/job"), row.operation, f"{place}/operation")
        require_material(shop, row.material, step.name, f"{place}/material")
        bill = step.bill or NO_BILL
        step.bill = bill._replace(taken=(*(bill.taken or ()), Use(row.material, row.quantity)))

    take_each(rows, "/standing/taken", take)


def add_what_is_owed(shop: Shop, rows: Sequence[OwedRequest]) -> None:
    materials = dict(shop.materials)

    def take(row: OwedRequest, place: str) -> None:
        require_material(shop, row.material, None, f"{place}/material")
        old = materials[row.material]
        materials[row.material] = old._replace(stock=in_units(in_parts(old.stock) - in_parts(row.quantity)))

    take_each(rows, "/standing/owed", take)
    shop.materials = materials
