"""Checks what steps use and what orders make."""

from graphlib import CycleError, TopologicalSorter

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.links import precedence
from app.shop.model.materials.flows import NO_BILL, in_parts, takes_of
from app.shop.model.materials.stored import Bill, Use
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.requests.bodies import OperationRequest

MOST_NAMED = 20  # Of a circle's links.


def read_bill(
    shop: Shop,
    operation: Operation,
    step: OperationRequest,
    place: str,
    old: Operation | None,
    losses: list[str] | None,
) -> Bill | None:
    """With `old`, a step that leaves out `uses` keeps them."""
    if old and not step.names("uses"):
        return Bill(old.uses) if old.uses else None
    uses = []
    for number, use in enumerate(step.uses or ()):
        if use.material in shop.materials:
            uses.append(Use(use.material, use.quantity or 0, use.per_unit))
        else:
            fault = f"{operation.name}: there is no material {use.material}"
            refuse_or_lose(place + pointer("uses", number, "material"), fault, losses)
    return Bill(tuple(uses)) if uses else None


def set_uses(step: Operation, uses: tuple[Use, ...]) -> None:
    bill = (step.bill or NO_BILL)._replace(uses=uses)
    step.bill = None if bill == NO_BILL else bill


def require_sound_uses(job: Job, place: str) -> None:
    """They depend on the order's quantity, so call it whenever that or the routing has changed."""
    for step in job.operations:
        if job.quantity is None and any(use.per_unit is not None for use in step.uses):
            raise InvalidError.at(
                f"{place}/quantity", f"{step.name} uses a material `per_unit`, so its job needs a `quantity`"
            )
        for material, parts in takes_of(job, step).items() if step.bill else ():
            if parts > in_parts(limits.QUANTITY):
                detail = f"{step.name} uses more than {limits.QUANTITY:,} of material {material} (the limit)"
                raise InvalidError.at(f"{place}/operations", detail)


def require_no_circle(shop: Shop) -> None:
    """No order may wait for what it makes itself, through any others. The links between steps must have no cycle."""
    makers = [job for job in shop.jobs.values() if job.makes and not job.cancelled]
    makers = [job for job in makers if not all(step.is_known_over for step in job.operations)]
    if not makers:
        return
    awaited: dict[Operation | str, list[Operation | str]] = {}
    for step, earlier in precedence(shop).items():
        awaited[step] = [*earlier, *(use.material for use in step.uses)]
    for job in makers:
        awaited.setdefault(job.makes or "", []).extend(job.last_steps)
    try:
        TopologicalSorter(awaited).prepare()
    except CycleError as error:
        circle = error.args[1]
        names = [f"material {node}" if isinstance(node, str) else f"job {node.job}" for node in circle]
        told = [name for name, last in zip(names, ["", *names], strict=False) if name != last]
        detail = f"these orders make each other's materials in a circle: {' → '.join(told[:MOST_NAMED])}"
        raise InvalidError.at("/jobs", detail) from None
