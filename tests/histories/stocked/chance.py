"""Shops and events of any other kind, with materials that run short."""

from tests.histories.all_four import AllFourChance, ReportedOneByOneChance
from tests.histories.chance import Chance
from tests.histories.linked_chance import LinkedChance
from tests.support.shops import at

BOUGHT = ["seal", "bolt"]
MATERIALS = [*BOUGHT, "shaft"]
KINDS = ["stock_count", "purchase_change", "purchase_change", "purchase_received", "purchase_received", "material_sync"]
PURCHASES = {"P1": "seal", "P2": "seal", "P3": "bolt", "P4": "shaft"}


class Stocked(Chance):
    may_use_a_rate = True
    first_stocks = (0, 2, 5, 30)

    def __init__(self, draw):
        super().__init__(draw)
        self.kinds = [*self.kinds, *KINDS]
        self.uses = {}  # By the step's id.

    def shop(self):
        draw = self.draw
        materials = [
            {"id": name, "stock": draw.choice(self.first_stocks), "time_to_buy": draw.choice([None, 25])}
            for name in MATERIALS
        ]
        return super().shop() | {"materials": materials, "purchases": [self._purchase(name, 0) for name in PURCHASES]}

    def _purchase(self, name, time):
        expected = at(max(time + self.draw.randint(-5, 40), 1))
        return {"id": name, "material": PURCHASES[name], "quantity": self.draw.randint(1, 6), "expected": expected}

    def _step(self, earlier):
        draw, step = self.draw, super()._step(earlier)
        amounts = [{"quantity": 1}, {"quantity": 2.5}, *[{"per_unit": 0.5}] * self.may_use_a_rate]
        uses = [{"material": name, **draw.choice(amounts)} for name in MATERIALS if draw.random() < 0.25]
        self.uses[step["id"]] = uses
        return step | {"uses": uses}

    def _job(self, time):
        job = super()._job(time)
        is_a_maker = self.draw.random() < 0.6 and all(
            use["material"] in BOUGHT for step in job["operations"] for use in step["uses"]
        )
        return job | {"makes": "shaft"} if is_a_maker else job

    def _just_after(self, time):
        """No report has such a time, so it is plain which side of a count each is on."""
        return at(time + (self.serial % 19 + 1) / 20)

    def _stock_count(self, time):
        counted = {"material": self.draw.choice(MATERIALS), "quantity": self.draw.randint(0, 6)}
        return {"at": self._just_after(time), **counted}

    def _purchase_change(self, time):
        purchase = self._purchase(self.draw.choice(list(PURCHASES)), time)
        return {"purchase": purchase | self.draw.choice([{}, {}, {"quantity": 0}])}

    def _purchase_received(self, _):
        return {"purchase": self.draw.choice(list(PURCHASES)), "quantity": self.draw.randint(1, 4)}

    def _material_sync(self, time):
        draw = self.draw
        materials = [{"id": name, "stock": draw.randint(0, 6)} for name in MATERIALS if draw.random() < 0.9]
        purchases = [self._purchase(name, time) for name in PURCHASES if draw.random() < 0.7]
        return {"at": self._just_after(time), "materials": materials, "purchases": purchases}


class StockedLinkedChance(Stocked, LinkedChance):
    """Its steps take the same whatever their order's quantity, so that the books are simple."""

    may_use_a_rate = False


class StockedAllFourChance(Stocked, AllFourChance):
    pass


class StockedOneByOneChance(Stocked, ReportedOneByOneChance):
    """A twin is given the first schedule, so that must lack nothing. Counts soon make things scarce."""

    first_stocks = (50,)
