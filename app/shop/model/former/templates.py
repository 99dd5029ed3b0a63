"""What removing a machine or a resource means for products, and for the steps of orders that are in no plan."""

from collections.abc import Collection, Iterable, Iterator

from app.shop.model.durations import Durations
from app.shop.model.former.removed import User
from app.shop.model.routings.stored import Routing, Template
from app.shop.model.routings.whole import all_templates, without_machines
from app.shop.model.shop import Shop


def templates_in_use(shop: Shop) -> Iterator[tuple[User, Template]]:
    for name, product in shop.products.items():
        yield from ((User("product", name), step) for routing in product.routings for step in routing.steps)
    for job in filter(shop.is_open, shop.jobs.values()):
        yield from ((User("job", job.id), step) for step in all_templates(job))


def products_stranded_by(shop: Shop, machines: Collection[str]) -> Iterator[tuple[str, str]]:
    """Yields each product that has a step with none but these machines, and one of them."""
    durations = Durations(shop)
    for user, step in templates_in_use(shop):
        own = durations.paces(step.times).keys()
        if user.kind == "product" and own and own <= set(machines):
            yield user.name, next(iter(own))


def remove_machines_from_templates(shop: Shop, machines: Collection[str]) -> None:
    """A step that would have none left goes on naming them. It can run again once one is back."""

    def steps_without(steps: Iterable[Template]) -> tuple[Template, ...]:
        return tuple(_without(step, machines) for step in steps)

    def routings_without(routings: Iterable[Routing]) -> tuple[Routing, ...]:
        return tuple(one._replace(steps=steps_without(one.steps)) for one in routings)

    shop.products = {name: one._replace(routings=routings_without(one.routings)) for name, one in shop.products.items()}
    for job in shop.jobs.values():
        job.left_out = steps_without(job.left_out)
        job.routings = routings_without(job.routings)


def _without(step: Template, machines: Collection[str]) -> Template:
    times = without_machines(step.times, machines)
    return step._replace(times=times) if times.machines or times.groups else step
