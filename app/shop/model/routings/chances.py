"""How often each step of a product has been needed. Only what somebody has said counts, and never the plan alone."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from app.shop.model.routings.stored import Product, Routing, Tally, Template
from app.shop.model.routings.whole import whole_routing
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation

PRIOR_ORDERS = 5  # The chance that a product was given counts as so many orders.
MOST_REMEMBERED = 200  # Older orders fade, as what comes in for repair changes.
LEAST_CHANCE = 0.01  # Only a planner confirms or drops a step.
DECIMALS = 2

Tallies = Mapping[str, Tally]


def learned_routings(shop: Shop, name: str) -> list[Routing]:
    """Returns the product's routings, with the chances that an order would get now."""
    product = shop.products[name]
    tallies = _tallied(product, (job for job in shop.jobs.values() if job.product == name))
    return [one._replace(steps=tuple(_learned(step, tallies) for step in one.steps)) for one in product.routings]


def is_unsure(step: Operation | Template) -> bool:
    return step.chance is not None and 0 < step.chance < 1


def _learned(step: Template, tallies: Tallies) -> Template:
    if step.chance is None or not is_unsure(step) or step.id not in tallies:
        return step
    needed, known = tallies[step.id]
    chance = (needed + PRIOR_ORDERS * step.chance) / (known + PRIOR_ORDERS)
    return step._replace(chance=round(min(max(chance, LEAST_CHANCE), 1 - LEAST_CHANCE), DECIMALS))


def tally_before_they_leave(shop: Shop, jobs: Iterable[Job]) -> None:
    by_product = defaultdict(list)
    for job in jobs:
        if job.product and job.product in shop.products:
            by_product[job.product].append(job)
    products = dict(shop.products)
    for name, own in by_product.items():
        products[name] = products[name]._replace(tallies=_tallied(products[name], own))
        for job in own:
            job.is_tallied = True
    shop.products = products


def _tallied(product: Product, jobs: Iterable[Job]) -> Tallies:
    tallies = dict(product.tallies or {})
    unsure = {step.id for routing in product.routings for step in routing.steps if is_unsure(step)}
    for job in (job for job in jobs if unsure and not job.is_tallied and not job.split_from):
        for name, was_needed in _findings(job):
            if name in unsure:
                needed, known = tallies.get(name, Tally())
                fading = min(MOST_REMEMBERED / (known + 1), 1)
                tallies[name] = Tally(fading * (needed + was_needed), fading * (known + 1))
    return tallies


def _findings(job: Job) -> Iterator[tuple[str, bool]]:
    """A step that nobody confirmed was not needed once what follows it is known to have begun."""
    for step in job.operations:
        if step.chance == 1 or step.reports or any(one.name != "open" and not one.is_assumed for one in step.statuses):
            yield step.id, True
    passed = passed_over(job, {step.id for step in job.operations if step.reported and not step.is_only_assumed})
    for template in job.left_out:
        if template.chance == 0 or template.id in passed or job.is_known_finished:
            yield template.id, False


def passed_over(job: Job, begun: set[str]) -> set[str]:
    """Returns the steps of the whole routing that come before any of those that have `begun`."""
    found: set[str] = set()
    for template in reversed(whole_routing(job) if job.left_out and begun else []):
        if template.id in begun or template.id in found:
            found.update(template.after)
    return found


def possible_steps(shop: Shop, job: Job) -> list[Template]:
    """Returns those that are not in the plan, but may still turn out to be needed."""
    if not job.left_out or not shop.is_open(job):
        return []
    begun = {step.id for step in job.operations if _has_begun(shop, step)}
    passed = passed_over(job, begun)
    return [step for step in job.left_out if step.chance and step.id not in passed]


def _has_begun(shop: Shop, step: Operation) -> bool:
    """A gate has not until it is passed: the approval is mostly of just what inspection has found."""
    is_past = step.placement is not None and step.placement.start < shop.clock
    return step.reported_over if step.awaits else step.reported or bool(step.stints) or is_past
