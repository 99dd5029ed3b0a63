"""Materials as a client describes them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.shop.model import limits
from app.shop.requests.fields import Details, Duration, Id, Quantity, Request, Time


class MaterialRequest(Request):
    """For a material that exists, a field that is left out keeps its value."""

    id: Id
    stock: Quantity | None = Field(None, description="What is free now. Default: 0")
    time_to_buy: Duration | None = Field(None, description="Elapsed time. Without it, work that lacks some is blocked")
    details: Details | None = None


class PurchaseRequest(Request):
    """A new purchase needs every field. For one that exists, a field that is left out keeps its value."""

    id: Id
    material: Id | None = None
    quantity: Quantity | None = Field(None, description="What is still on order. 0 withdraws it")
    expected: Time | None = None


class UseRequest(Request):
    material: Id
    quantity: Quantity | None = None
    per_unit: Quantity | None = Field(None, description="For each of the pieces that reach the step")

    @model_validator(mode="after")
    def _says_how_much(self) -> Self:
        if self.quantity is None and self.per_unit is None:
            raise ValueError("a use needs a `quantity` or a `per_unit`")
        return self


class ListedUse(UseRequest):
    job: Id
    operation: Id


Materials = Annotated[list[MaterialRequest], Field(max_length=limits.MATERIALS, fail_fast=True)]
Purchases = Annotated[list[PurchaseRequest], Field(max_length=limits.PURCHASES, fail_fast=True)]
Uses = Annotated[list[UseRequest], Field(max_length=limits.USES, description="Taken when it starts, for good")]
