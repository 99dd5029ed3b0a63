"""The ERP's stock, its open purchases or its bills of material are read again."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from app.shop.events.base import Change
from app.shop.events.jobs.leaving import require_not_ahead
from app.shop.events.materials.base import MaterialEvent
from app.shop.events.materials.listed_uses import take_uses
from app.shop.events.materials.lists import MaterialLists
from app.shop.model import limits
from app.shop.requests.materials.bodies import ListedUse, Materials, Purchases


class MaterialSync(MaterialEvent):
    type: Literal["material_sync"]
    materials: Materials | None = Field(None, description="All that are in stock. One that is left out has none")
    purchases: Purchases | None = Field(None, description="Every open purchase")
    uses: Annotated[list[ListedUse], Field(max_length=limits.LISTED_USES, fail_fast=True)] | None = Field(
        None, description="All that the open orders use"
    )
    confirm: StrictBool = Field(False, description="The list is whole, though it lacks most of what the shop has")

    @model_validator(mode="after")
    def _has_a_list(self) -> Self:
        if self.materials is None and self.purchases is None and self.uses is None:
            raise ValueError("give at least one of `materials`, `purchases` and `uses`")
        return self

    def change_materials(self, change: Change) -> None:
        require_not_ahead(change)
        lists = MaterialLists(change, self.materials, self.purchases, is_confirmed=self.confirm)
        lists.describe_materials()
        lists.take_stock_and_purchases()
        if self.uses is not None:
            take_uses(change, self.uses, lists.drawn_up, is_confirmed=lists.is_confirmed)
        change.counts = dict(lists.counts)

    def named_jobs(self) -> Sequence[str]:
        return list(dict.fromkeys(use.job for use in self.uses or ()))
