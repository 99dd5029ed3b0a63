"""All that people decide about a shop, field by field, so that two states of it can be compared."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from app.shop.model.routings.whole import whole_routing
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import HoursChange

MACHINE_FIELDS = {
    "groups": "groups",
    "calendar": "calendar",
    "setups": "setups",
    "setups by attribute": "attribute_setups",
    "set_up_for": "set_up_for",
    "needs": "needs",
    "outside": "is_outside",
    "lead_time": "lead_time",
    "lead_days": "lead_days",
    "efficiency": "efficiency",
    "batch_capacity": "batch_capacity",
    "removal": "is_removed",
}
RESOURCE_FIELDS = {
    "capacity": "crews",
    "calendar": "calendar",
    "stays": "stays",
    "skills": "skills",
    "removal": "is_removed",
}
PURCHASE_FIELDS = ("material", "quantity", "expected")


class Subject(NamedTuple):
    """One field of one thing, under the names that a request has for them."""

    kind: str
    name: str
    field: str
    part: str = ""  # Two planners may each change another part of one field, such as a step.

    def __str__(self) -> str:
        return f"the `{self.field}` of {self.kind} {self.name}"


Decisions = dict[Subject, object]


def decisions_of(shop: Shop, jobs: Collection[str] | None = None) -> Decisions:
    """With `jobs`, all other orders are left out."""
    found: Decisions = {Subject("the", "shop's defaults", name): value for name, value in shop.defaults.items()}
    found[Subject("shop", shop.id, "progress")] = shop.progress_is_reported
    for name, calendar in shop.calendars.items():
        found[Subject("calendar", name, "weekly")] = calendar.weekly, calendar.former
        found[Subject("calendar", name, "closed")] = calendar.closed
    for name, machine in shop.real_machines.items():
        found |= {Subject("machine", name, field): getattr(machine, own) for field, own in MACHINE_FIELDS.items()}
    for name, resource in shop.resources.items():
        found |= {Subject("resource", name, field): getattr(resource, own) for field, own in RESOURCE_FIELDS.items()}
    for name, material in shop.materials.items():
        if material.time_to_buy is not None:
            found[Subject("material", name, "time_to_buy")] = material.time_to_buy
    for name, purchase in shop.purchases.items():
        found |= {Subject("purchase", name, field): getattr(purchase, field) for field in PURCHASE_FIELDS}
    found |= {Subject("product", name, "operations"): product.routings for name, product in shop.products.items()}
    found |= {_subject_of(shop, change): True for change in shop.hours_changes if change.end > shop.clock}
    for job in shop.jobs.values():
        if not job.cancelled and (jobs is None or job.id in jobs):
            found |= {Subject("job", job.id, field): value for field, value in job.terms().items()}
            steps = whole_routing(job)
            found[Subject("job", job.id, "operations")] = [step.id for step in steps], job.routings
            found |= {Subject("job", job.id, "operations", step.id): step for step in steps}
            found |= {Subject("job", job.id, f"pin of {step.id}"): step.pin for step in job.operations}
    return found


def changed(old: Decisions, new: Decisions) -> set[Subject]:
    """An order that comes or goes overwrites no field."""
    subjects = (one for one in old.keys() | new.keys() if one.kind != "job" or (one in old and one in new))
    return {subject for subject in subjects if old.get(subject) != new.get(subject)}


def overwritten(old: Shop, new: Shop) -> set[Subject]:
    """Returns what an event has decided anew, given the shop before it and after."""
    return changed(decisions_of(old), decisions_of(new)) | set(_overruled_hours(old, new))


def _subject_of(shop: Shop, change: HoursChange) -> Subject:
    concerned = ", ".join([*(change.machines or ()), *change.resources]) or "all machines"
    span = f"{shop.units.stamp(change.start)} to {shop.units.stamp(change.end)}"
    return Subject("the hours of", f"{concerned} from {span}", "overtime" if change.is_open else "closure")


def _overruled_hours(old: Shop, new: Shop) -> Iterator[Subject]:
    """Of a closure and overtime, the later wins."""
    for later in set(new.hours_changes) - set(old.hours_changes):
        for earlier in old.hours_changes:
            is_opposed = earlier.is_open != later.is_open and earlier.start < later.end and later.start < earlier.end
            if is_opposed and _concern_the_same(old, earlier, later):
                yield _subject_of(old, earlier)


def _concern_the_same(shop: Shop, one: HoursChange, other: HoursChange) -> bool:
    ours, theirs = (set(shop.machines if change.machines is None else change.machines) for change in (one, other))
    return bool(ours & theirs or set(one.resources) & set(other.resources))
