"""Checks the ways in which an order or a product can be made: its `operations`, its `routings`, or its product's."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from app.errors import InvalidError, pointer
from app.shop.model import limits
from app.shop.model.routings.chances import learned_routings
from app.shop.model.routings.stored import Product, Routing
from app.shop.model.routings.whole import template_of
from app.shop.model.work import Job
from app.shop.requests.bodies import OperationRequest, ProductRequest, WaysToMakeIt, jobs_awaited_by
from app.shop.requests.describe import describe_template
from app.shop.requests.routing.reader import RoutingReader
from app.shop.requests.routing.uses import require_sound_uses
from app.shop.requests.under_way.statuses import status_of

OF_ONE_ORDER = ("release", "status", "quantity_done")


class Way(NamedTuple):
    """A routing as a request has it."""

    id: str | None
    steps: Sequence[OperationRequest]
    place: str

    def has_begun(self, quantity: float | None) -> bool:
        return any(status_of(step, quantity) in {"running", "done"} for step in self.steps)


class WayReader:
    def __init__(self, reader: RoutingReader) -> None:
        self.reader = reader
        self._of_products: dict[str, list[tuple[str | None, list[OperationRequest]]]] = {}

    def ways_in(self, job: Job, request: WaysToMakeIt, place: str) -> list[Way]:
        """Returns none if the request leaves the order its own. Naming its product again does."""
        if request.product is not None and request.product != job.product:
            if request.product not in self.reader.shop.products:
                detail = f"job {job.id}: there is no product {request.product}"
                raise InvalidError.at(f"{place}/product", detail, "no_product", product=request.product)
            if request.operations is None and request.routings is None:
                return [Way(name, steps, f"{place}/product") for name, steps in self._of_product(request.product)]
        return _own_ways(f"job {job.id}", request, place)

    def _of_product(self, name: str) -> list[tuple[str | None, list[OperationRequest]]]:
        shop = self.reader.shop
        if name not in self._of_products:
            self._of_products[name] = [
                (routing.id, [OperationRequest.model_validate(describe_template(shop, one)) for one in routing.steps])
                for routing in learned_routings(shop, name)
            ]
        return self._of_products[name]

    def routings_beside(self, job: Job, chosen: Way, ways: Sequence[Way]) -> tuple[Routing, ...]:
        """Returns the order's `routings`, if it is on the `chosen` way."""
        return tuple(Routing(way.id) if way is chosen else self.read(job, way) for way in ways if way.id is not None)

    def read(self, job: Job, way: Way) -> Routing:
        draft = replace(job, operations=[])
        draft.operations = self.reader.read(draft, way.steps, way.place)
        require_sound_uses(draft, way.place)
        return Routing(way.id, tuple(map(template_of, draft.operations)))

    def add_product(self, request: ProductRequest, place: str) -> None:
        """What has been learned of its steps stays."""
        shop = self.reader.shop
        subject = f"product {request.id}"
        ways = _own_ways(subject, request, place)
        if not ways:
            raise InvalidError.at(f"{place}/operations", f"{subject} needs `operations` or `routings`")
        for way in ways:
            _require_nothing_of_one_order(subject, way)
        try:
            routings = tuple(self.read(Job(request.id, [], shop.clock, quantity=1), way) for way in ways)
        except InvalidError as error:
            causes = [one._replace(detail=one.detail.replace(f"job {request.id}", subject)) for one in error.causes]
            raise InvalidError.of(causes) from None
        old = shop.products.get(request.id)
        shop.products = {**shop.products, request.id: Product(routings, old.tallies if old else None)}


def chosen_way(job: Job, request: WaysToMakeIt, ways: Sequence[Way], place: str) -> Way:
    """One that has begun comes first, then the one that is named, and then the one that the order is on."""
    by_id = {way.id: way for way in ways}
    if request.routing is not None and request.routing not in by_id:
        raise InvalidError.at(f"{place}/routing", f"job {job.id} has no routing {request.routing}")
    begun = [way for way in ways if way.has_begun(job.quantity)]
    if len(begun) > 1:
        raise InvalidError.at(
            f"{place}/routings", f"job {job.id} has begun on routings {begun[0].id} and {begun[1].id}"
        )
    return begun[0] if begun else by_id.get(request.routing or job.routing, ways[0])


def require_room_for_products(products: Sequence[Product], place: str) -> None:
    if len(products) > limits.PRODUCTS:
        raise InvalidError.at(place, f"a shop may have {limits.PRODUCTS:,} products (the limit)")
    if sum(len(routing.steps) for product in products for routing in product.routings) > limits.PRODUCT_STEPS:
        raise InvalidError.at(place, f"a shop's products may have {limits.PRODUCT_STEPS:,} steps (the limit)")


def _own_ways(subject: str, request: WaysToMakeIt | ProductRequest, place: str) -> list[Way]:
    if request.routings is None:
        return [] if request.operations is None else [Way(None, request.operations, place)]
    if request.operations is not None:
        raise InvalidError.at(f"{place}/routings", f"{subject} has either `operations` or `routings`, not both")
    ways: dict[str, Way] = {}
    for number, routing in enumerate(request.routings):
        way = Way(routing.id, routing.operations, place + pointer("routings", number))
        if ways.setdefault(routing.id, way) is not way:
            raise InvalidError.at(f"{way.place}/id", f"{subject} has two routings {routing.id}")
        if len(request.routings) > 1:
            require_no_links(subject, way)
    return list(ways.values())


def require_no_links(subject: str, way: Way) -> None:
    """What waits for what between orders must not depend on the search's choice."""
    for number, step in enumerate(way.steps):
        if jobs_awaited_by(step):
            detail = f"{subject}, operation {step.id} cannot name another order; give the whole order an `after`"
            raise InvalidError.at(f"{way.place}/operations/{number}/after", detail)


def _require_nothing_of_one_order(subject: str, way: Way) -> None:
    require_no_links(subject, way)
    for number, step in enumerate(way.steps):
        for field in (field for field in OF_ONE_ORDER if getattr(step, field) is not None):
            detail = f"{subject}, operation {step.id}: only a step of an order has a `{field}`"
            raise InvalidError.at(f"{way.place}/operations/{number}/{field}", detail)
