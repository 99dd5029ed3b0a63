"""From an order's steps in the plan to its whole routing, and back."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from app.shop.model.durations import Durations
from app.shop.model.materials.stored import Bill
from app.shop.model.routings.stored import Template, Times
from app.shop.model.work import Job, Operation, times_of

PLANNED_FROM = 0.5  # A step with a lower chance is left out of the plan.


def template_of(step: Operation) -> Template:
    return Template(
        id=step.id,
        times=times_of(step),
        after=step.after,
        family=step.family,
        pausable=step.pausable,
        links=step.links,
        details=step.details,
        size=step.size,
        uses=step.uses,
        awaits=step.awaits,
        attributes=step.attributes,
        chance=step.chance,
    )


def untimed(template: Template, job: str) -> Operation:
    """Returns the step with its times as they were given, and on no machine yet."""
    fields = template._asdict()
    uses = fields.pop("uses")
    return Operation(job, durations={}, bill=Bill(uses) if uses else None, **fields)


def step_from(template: Template, job: Job, durations: Durations) -> Operation:
    step = untimed(template, job.id)
    durations.give(step, template.times, job.quantity)
    return step


def without_machines(times: Times, names: Collection[str]) -> Times:
    machines = tuple(one for one in times.machines if one[0] not in names)
    rates = (
        tuple(one for one in given if one[0] not in names) if isinstance(given, tuple) else given
        for given in (times.per_unit, times.setup, times.lead_days)
    )
    return Times(machines, times.groups, *rates)


def whole_routing(job: Job) -> list[Template]:
    """In working order."""
    templates = {one.id: one for one in job.left_out}
    for step in job.operations:
        templates[step.id] = template_of(step)._replace(after=_after_in_full(job, step))
    in_order = (templates[name] for name in _whole_order(job))
    return [one._replace(after=tuple(name for name in one.after if name in templates)) for one in in_order]


def whole_steps(job: Job, durations: Durations) -> list[Operation]:
    """As `whole_routing`. If any is left out, those in the plan are copies."""
    if not job.left_out:
        return job.operations
    planned = {step.id: step for step in job.operations}
    return [
        replace(planned[one.id], after=one.after) if one.id in planned else step_from(one, job, durations)
        for one in whole_routing(job)
    ]


def _after_in_full(job: Job, step: Operation) -> tuple[str, ...]:
    return step.after_in_full if any(one.id in step.after_in_full for one in job.left_out) else step.after


def _whole_order(job: Job) -> list[str]:
    """A step that is left out comes just before the first that follows it, or else last."""
    if not job.left_out:
        return [step.id for step in job.operations]
    waiting = {one.id: one.after for one in job.left_out}
    names: list[str] = []

    def add(name: str, after: Iterable[str]) -> None:
        for earlier in after:
            if earlier in waiting:
                add(earlier, waiting.pop(earlier))
        names.append(name)

    for step in job.operations:
        add(step.id, _after_in_full(job, step))
    return [*names, *waiting]


def is_likely(step: Operation | Template) -> bool:
    return step.chance is None or step.chance >= PLANNED_FROM


def in_and_out_of_the_plan(steps: Sequence[Operation]) -> tuple[list[Operation], tuple[Template, ...]]:
    """`steps` are a whole routing in working order. They are changed."""
    unlikely = [step for step in steps if not is_likely(step)]
    templates = tuple(map(template_of, unlikely))
    return bridged(steps, {step.id for step in unlikely}), templates


def bridged(steps: Iterable[Operation], left_out: Collection[str]) -> list[Operation]:
    """Returns the other steps. One that followed a step which is `left_out` is changed to wait for what that did."""
    stand_ins: dict[str, tuple[str, ...]] = {}
    others = []
    for step in steps:
        after = tuple(dict.fromkeys(name for earlier in step.after for name in stand_ins.get(earlier, [earlier])))
        if step.id in left_out:
            stand_ins[step.id] = after
            continue
        if not stand_ins.keys().isdisjoint(step.after):
            step.after_in_full = step.after
            step.after = after
        others.append(step)
    return others


def all_templates(job: Job) -> list[Template]:
    """Returns those of its steps that are in no plan."""
    return [*job.left_out, *(step for routing in job.routings for step in routing.steps)]
