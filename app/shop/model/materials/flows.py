"""What one step takes, what one order makes, and whether a purchase has come. Quantities are in whole parts."""

import math
from collections.abc import Collection, Iterator

from app.shop.model.materials.stored import Bill, Move, Purchase, Use
from app.shop.model.people.amounts import WHOLE
from app.shop.model.reports import last_open, not_overruled
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement

ROUNDING_ERROR = 1e-3  # In parts.
LONGEST_EXPORT = 10 * 60  # The seconds that an ERP may take to export all its lists.
NO_BILL = Bill()


def in_parts(quantity: float) -> int:
    return round(quantity * WHOLE)


def in_units(parts: int) -> float:
    return parts / WHOLE


def rounded_down(quantity: float) -> int:
    """Returns it in parts. So the shares of a split order never add up to more than the whole."""
    return math.floor(quantity * WHOLE + ROUNDING_ERROR)


def takes_of(job: Job, step: Operation) -> dict[str, int]:
    """Returns how much of each material it takes when it starts."""
    bill = step.bill or NO_BILL
    pieces = step.pieces_of(job.quantity) or 0
    takes: dict[str, int] = {}
    for use in bill.uses if bill.taken is None else bill.taken:
        takes[use.material] = takes.get(use.material, 0) + rounded_down(use.quantity + (use.per_unit or 0) * pieces)
    return takes


def keep_what_it_took(job: Job, step: Operation) -> None:
    """For a step that has started, before a change to its order or to its `uses`."""
    taken = tuple(Use(material, in_units(parts)) for material, parts in takes_of(job, step).items())
    step.bill = (step.bill or NO_BILL)._replace(taken=taken)


def good_pieces(job: Job) -> int:
    """An order with no quantity is for one piece."""
    return in_parts(1 if job.quantity is None else job.quantity - job.lost)


def start_of(step: Operation, place: Placement | None) -> int | None:
    """Returns when it takes its materials if it has that place, or None if it does not start."""
    first_run = step.stints[0] if step.stints else step.parked if step.interrupted else place
    return first_run.start if first_run else None


def is_known_started(step: Operation) -> bool:
    return step.reported or bool(step.stints)


def has_started(shop: Shop, step: Operation) -> bool:
    start = start_of(step, step.placement)
    return is_known_started(step) or (start is not None and start < shop.clock)


def counted_at(shop: Shop, material: str) -> int:
    own = shop.materials[material].counted_at
    return shop.stock_listed_at if own is None else own


def has_likely_happened_by(time: int, since: int, until: int) -> bool:
    """For something of which it is only known that it happened between `since` and `until`."""
    return 2 * time >= since + until


def _is_listed_before(step: Operation, names: Collection[str], guess: int | None, count: int) -> bool:
    """Returns whether a list shows that the step had one of these statuses by the time of the count.

    An ERP exports its stock and its orders one after the other, so a list from just after the count will do. It will
    not if the step was committed for the time between the two. Then `guess`, its start or end by the plan, stands.
    """
    since = last_open(step.statuses)
    times = [one.at for one in not_overruled(step.statuses) if one.name in names]
    if guess is not None and step.booking and step.booking.start >= count:
        times = [at for at in times if at <= max(count, guess)]
    return any(has_likely_happened_by(count, max(since, at - LONGEST_EXPORT), at) for at in times)


def started_before(step: Operation, start: int | None, count: int) -> bool:
    """Returns whether a count at that time already lacks what the step takes. A report outranks a list."""
    if start is not None and (start < count or (start > count and step.reports)):
        return start < count
    return bool(step.statuses) and _is_listed_before(step, ("running", "done"), start, count)


def ended_before(shop: Shop, job: Job, count: int) -> bool:
    """Returns whether a count at that time already holds what the order makes."""
    return all(
        (place := step.placement) is not None
        and (place.end <= count or (not step.reports and _is_listed_before(step, ("done",), place.end, count)))
        and shop.has_ended(step, place)
        and started_before(step, start_of(step, place), count)
        for step in job.operations
    )


def is_assumed_received(shop: Shop, purchase: Purchase) -> bool:
    """Under assumed progress a purchase comes on its date, unless it was said to be on order after that."""
    may_be_assumed = purchase.is_assumed or not shop.progress_is_reported
    return may_be_assumed and purchase.quantity > 0 and not purchase.is_overdue and purchase.expected <= shop.clock


def is_overdue(shop: Shop, purchase: Purchase) -> bool:
    is_due = purchase.is_overdue or purchase.expected <= shop.clock
    return purchase.quantity > 0 and is_due and not is_assumed_received(shop, purchase)


def moves_of(shop: Shop, job: Job) -> Iterator[tuple[str, Move]]:
    """Yields what a finished order has taken and made since the last counts, with the material."""
    for step in job.operations:
        if not step.bill or (start := start_of(step, step.placement)) is None:
            continue
        for material, parts in takes_of(job, step).items():
            if not started_before(step, start, counted_at(shop, material)):
                yield material, Move(start, -in_units(parts), job.id)
    ends = [step.placement.end for step in job.operations if step.placement] if job.makes else []
    if job.makes and len(ends) == len(job.operations) and not ended_before(shop, job, counted_at(shop, job.makes)):
        yield job.makes, Move(max(ends), in_units(good_pieces(job)), job.id)
