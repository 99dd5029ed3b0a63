"""How two states of a shop differ, in a planner's terms: which orders change, and whose list."""

from app.messages.message import Message, texts
from app.shop.model.former.renaming import machine_now
from app.shop.model.routings.whole import whole_routing
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.retire import last_end, with_all_work
from app.shop.views.edits import edits_since
from app.shop.views.gantt import placements_by_key
from app.shop.views.shapes import Effect, OrderEffect, OrderState


def effect_of(old: Shop, new: Shop, warnings: list[Message]) -> Effect:
    shown = with_all_work(new)
    names = {name: machine_now(name, old.renamings, new.renamings) for name in old.machines}
    before = {step: place._replace(machine=names[place.machine]) for step, place in placements_by_key(old).items()}
    places = [step.placement for step in shown.operations()]
    retimed = {
        place.machine
        for step, place in zip(shown.operations(), places, strict=True)
        if place and before.get((step.job, step.id), place) != place
    }
    return Effect(
        orders=[one for name in {**old.jobs, **new.jobs} if (one := _order(old, new, name))],
        edits=edits_since(shown, places, before),
        retimed_machines=[name for name in new.real_machines if name in retimed],
        warnings=texts(warnings),
        messages=warnings,
    )


def _order(old: Shop, new: Shop, name: str) -> OrderEffect | None:
    was, now = (job if (job := shop.jobs.get(name)) and not job.cancelled else None for shop in (old, new))
    if name not in old.jobs and now and new.has_finished(now) and last_end(now) <= old.archived_until:
        return None  # it was only brought back from the archive
    before, after = _state(old, was) if was else None, _state(new, now) if now else None
    fields = _differences(was, now) if was and now else []
    if old.renamings != new.renamings and "operations" in fields:
        fields.remove("operations")  # It only has other names in it.
    effect = OrderEffect(job=name, before=before, after=after, fields=fields)
    if was and not now:
        effect["outcome"] = "cancelled"
    elif was and now and now.unlisted_at is not None and was.unlisted_at is None:
        effect["outcome"] = "finished"
    return effect if fields or before != after or "outcome" in effect else None


def _state(shop: Shop, job: Job) -> OrderState:
    end, stamp = last_end(job), shop.units.stamp
    return OrderState(
        end=stamp(end) if end < FOREVER else None,
        due=None if job.due is None else stamp(job.due),
        quantity=job.quantity,
        late=job.due is not None and job.due < end < FOREVER,
        blocked=end >= FOREVER and (job.hold or not job.pending),
    )


def _differences(old: Job, new: Job) -> list[str]:
    fields = [name for name, term in old.terms().items() if term != getattr(new, name)]
    is_rerouted = (whole_routing(old), old.routings) != (whole_routing(new), new.routings)
    return [*fields, "operations"] if is_rerouted else fields
