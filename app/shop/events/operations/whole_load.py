"""One tap starts or finishes an oven: a report on one step holds for the others in its load."""

from collections.abc import Iterator, Sequence

from app.errors import InvalidError, pointer, refuse_or_lose
from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.model.ovens import has_room, mates_among, size_of
from app.shop.model.reports import Report, Reports, by_time
from app.shop.model.work import Operation
from app.shop.requests.bodies import LoadedStep
from app.shop.requests.lookup import named_job, named_operation
from app.shop.timing.pushing.past import take_back_starts


def going_with(change: Change, operation: Operation, machine: str) -> list[Operation]:
    """Returns the other steps that are in the oven with it. It warns of those whose parts have not come."""
    if not operation.is_in_oven(machine):
        return []
    others = _planned_with(change, operation)
    inside = [step for step in others if _can_be_in(change, step, machine)]
    is_another_oven = operation.last_place is not None and operation.last_place.machine != machine
    if is_another_oven and not has_room(change.shop, [operation, *inside], machine):
        inside = []
    if left_behind := [step.job for step in others if step not in inside]:
        change.warnings.add(Warn.LEFT_OUT_OF_LOAD(machine=machine, jobs=left_behind))
    return inside


def named_load(change: Change, operation: Operation, machine: str, names: Sequence[LoadedStep]) -> list[Operation]:
    """Returns the other steps that a report says are in the oven. What else was planned with any of them is not."""
    if not operation.is_in_oven(machine):
        refuse_or_lose("/load", f"machine {machine} is no oven, so it takes no `load`", change.losses)
        return []
    named = [_loaded_step(change, name, machine, pointer("load", number)) for number, name in enumerate(names)]
    others = [step for step in dict.fromkeys(named) if step and step is not operation]
    load = [operation, *others]
    if not has_room(change.shop, load, machine):
        size = sum(size_of(change.shop, step) for step in load)
        capacity = operation.conditions_on(machine).batch_capacity
        change.warnings.add(Warn.OVERFULL_LOAD(machine=machine, size=size, capacity=capacity))
    left_out = [step for step in _planned_with(change, operation) if step not in load and not step.reported]
    if left_out and operation.last_place and operation.last_place.machine == machine and not operation.reported:
        take_back_starts(change.shop, left_out, change.at)
        change.floor.retime()
    return others


def _loaded_step(change: Change, name: LoadedStep, oven: str, place: str) -> Operation | None:
    try:
        step = named_operation(named_job(change.shop, name.job, f"{place}/job"), name.operation, f"{place}/operation")
    except InvalidError as error:
        refuse_or_lose(error.causes[0].pointer, error.detail, change.losses)
        return None
    if oven not in step.durations:
        refuse_or_lose(place, f"{step.name} cannot run on machine {oven}", change.losses)
        return None
    return step


def _planned_with(change: Change, operation: Operation) -> list[Operation]:
    change.floor.follow([])  # Reports that a retraction applies again may not have been timed yet.
    places = ((step, step.last_place) for step in change.shop.operations() if step.conditions)
    load = mates_among((step, place) for step, place in places if place).get(operation, [])
    return [step for step in load if step is not operation]


def _can_be_in(change: Change, step: Operation, oven: str) -> bool:
    if oven not in step.durations or not step.is_in_oven(oven):
        return False
    if step.reported or step.stints:
        return True
    shop, flow = change.shop, change.floor.flow
    is_ready = max(flow.network.parts_there(step, oven), shop.jobs[step.job].release_of(step)) <= change.at
    return is_ready and (not shop.progress_is_reported or all(one.reported_over for one in flow.waits_for[step]))


def tell_too(step: Operation, before: Reports, after: Reports) -> None:
    """Gives a step what one report has added for another. What was said of the step itself stands."""
    own = step.reports or Reports()
    if after.started and after.started != before.started and (not own.started or own.started.via_load):
        own = own._replace(started=_for_the_load(after.started))
    if after.finished and after.finished != before.finished and (not own.finished or own.finished.via_load):
        own = own._replace(finished=_for_the_load(after.finished))
    for report in _added(before.progress, after.progress):
        if report.remaining is not None or report.who:
            own = own.with_progress(report)
    own = own._replace(
        pauses=by_time(*own.pauses, *_added(before.pauses, after.pauses)),
        resumes=by_time(*own.resumes, *_added(before.resumes, after.resumes)),
    )
    step.reports = None if own == Reports() else own


def _added(before: tuple[Report, ...], after: tuple[Report, ...]) -> Iterator[Report]:
    return (_for_the_load(report) for report in after if report not in before)


def _for_the_load(report: Report) -> Report:
    """Pieces are each order's own."""
    return report._replace(quantity_done=None, scrap=None, via_load=True)
