"""A new quantity or a change to a machine spares work that is assumed begun. If it had not, it catches up."""

from collections.abc import Iterable, Iterator

from app.shop.events.base import Change
from app.shop.events.jobs.revision import Revision
from app.shop.model.durations import Durations
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, times_of


def catch_up(change: Change) -> None:
    """Gives the steps that this event has reopened the times and the machines that they would have as open ones.

    That can reopen further steps, as where one now takes a turn on a machine that used to be a subcontractor.
    """
    if move_rests_with_their_machines(change.shop, change.floor.moved):
        change.floor.retime()
    caught_up: set[Operation] = set()
    while reopened := [(job, step) for job, step in _reopened(change) if step not in caught_up]:
        durations = Durations(change.shop)
        outdated = [(job, step) for job, step in reopened if _is_outdated(change.shop, durations, job, step)]
        if not outdated:
            return
        change.look_back_again()
        revision = Revision(change)
        for job, step in outdated:
            durations.give(step, times_of(step), job.quantity)
            if step.bill and _has_an_outdated_take(change.shop, job, step):
                step.bill = step.bill._replace(taken=None)
            revision.revised[job] = None
            caught_up.add(step)
        revision.finish()
        change.floor.replan(change.past)


def move_rests_with_their_machines(shop: Shop, steps: Iterable[Operation]) -> bool:
    """The rest of paused work is planned like open work, so it is outside, or in an oven, just if its machine now is.

    Returns whether that changed any.
    """
    has_changed = False
    for step in steps:
        if step.rest:
            machine = shop.machines[step.rest.machine]
            old = step.conditions_on(machine.id)
            new = old._replace(is_outside=machine.is_outside, batch_capacity=machine.batch_capacity)
            if new != old:
                step.conditions = {**(step.conditions or {}), machine.id: new}
                has_changed = True
    return has_changed


def _has_an_outdated_take(shop: Shop, job: Job, step: Operation) -> bool:
    """Among the lots of a split order, one takes for the others, whenever it starts."""
    return step.bill is not None and step.bill.taken is not None and not job.split_from and not shop.parts_of(job)


def _is_outdated(shop: Shop, durations: Durations, job: Job, step: Operation) -> bool:
    if _has_an_outdated_take(shop, job, step):
        return True
    times = times_of(step)
    current = durations.for_step(step, times, job.quantity)
    return bool(current) and (current != step.durations or durations.conditions_of(times) != step.conditions)


def _reopened(change: Change) -> Iterator[tuple[Job, Operation]]:
    """Blocked work has no place that could move, though it may turn out not to have been interrupted after all."""
    clock = change.shop.clock
    blocked = {step: None for step in change.shop.operations() if step.parked}
    for step, old in (blocked | change.floor.moved).items():
        if old and old.setup_start >= clock:
            continue
        is_under_way = step.interrupted or (step.placement and step.placement.setup_start < clock)
        job = change.shop.jobs.get(step.job)
        if job and step in job.operations and not (is_under_way or step.reported or step.stints or step.dropped):
            yield job, step
