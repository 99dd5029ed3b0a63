"""What each step takes, and from where."""

from collections.abc import Collection

from app.errors import MAX_LISTED
from app.shop.model.materials.flows import in_units, is_overdue, takes_of
from app.shop.model.materials.ledger import CURRENT_PLACE, Ledger, Lot, PlaceOf
from app.shop.model.materials.pegging import Peg, Pegging
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.views.materials.shapes import Allotment, Source, UseView


class Sources:
    def __init__(self, shop: Shop, place_of: PlaceOf = CURRENT_PLACE, also: Collection[str] = ()) -> None:
        self._shop = shop
        self.pegging = Pegging(Ledger(shop, place_of, also=also))

    def of_lot(self, lot: Lot) -> Source:
        shop = self._shop
        source = Source(kind=lot.kind)
        is_there = self.pegging.is_there(lot)
        if lot.name:
            source["id"] = lot.name
        if lot.kind != "stock" and lot.time < FOREVER:
            source["at"] = shop.units.stamp(lot.time)
        if not is_there:
            source["awaited"] = True
        if lot.kind == "purchase" and lot.name and is_overdue(shop, purchase := shop.purchases[lot.name]):
            source["at"] = shop.units.stamp(purchase.expected)
            source["overdue"] = True
        elif (
            is_there and lot.kind != "stock" and not (lot.kind == "job" and shop.jobs[lot.name or ""].is_known_finished)
        ):
            source["assumed"] = True
        return source

    def uses_of(self, step: Operation) -> list[UseView]:
        """It has an entry for each source. What facts or a count have settled came from stock."""
        uses: list[UseView] = []
        pegs = self.pegging.of_step.get(step, [])
        for material, quantity in takes_of(self._shop.jobs[step.job], step).items():
            others = [
                (peg.quantity, peg.lot)
                for peg in pegs
                if peg.material == material and peg.lot and not _is_in_stock(self, peg.lot)
            ]
            if from_stock := quantity - sum(share for share, _ in others):
                uses.append({"material": material, "quantity": in_units(from_stock), "from": Source(kind="stock")})
            uses += [
                {"material": material, "quantity": in_units(share), "from": self.of_lot(lot)} for share, lot in others
            ]
        return uses

    def last_pegs(self) -> dict[tuple[str, str], Peg]:
        """Returns by order and material the peg that comes last, for the work that has a place."""
        place_of = self.pegging.ledger.place_of
        return {
            (peg.step.job, material): peg
            for material, pegs in self.pegging.of_material.items()
            for peg in pegs
            if place_of(peg.step)
        }

    def allotments_against(self, current: "Sources") -> list[Allotment]:
        """Returns who gets a material from elsewhere than now, and what new orders get of those that others await."""
        ours, theirs = self.last_pegs(), current.last_pegs()
        contested = {
            material for (_, material), peg in (*ours.items(), *theirs.items()) if not self.pegging.is_there(peg.lot)
        }
        contested |= {material for _, material in theirs.keys() - ours.keys()}
        found: list[Allotment] = []
        for job, material in {**ours, **theirs}:
            new, old = (own.get((job, material)) for own in (ours, theirs))
            if material in contested and _name_of(new) != _name_of(old):
                found.append(
                    {
                        "job": job,
                        "material": material,
                        "from": self.of_lot(new.lot) if new and new.lot else None,
                        "previous_from": current.of_lot(old.lot) if old and old.lot else None,
                    }
                )
        return found[:MAX_LISTED]


def _is_in_stock(sources: Sources, lot: Lot) -> bool:
    return lot.kind == "stock" and sources.pegging.is_there(lot)


def _name_of(peg: Peg | None) -> tuple[str, str | None] | None:
    return (peg.lot.kind, peg.lot.name) if peg and peg.lot else None
