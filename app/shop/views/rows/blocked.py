"""Why a step has no place in the schedule."""

from typing import NamedTuple

from app.errors import listed
from app.shop.model.durations import Durations
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.views.shapes import Blockage, BlockedOperation


class _Why(NamedTuple):
    code: Blockage
    text: str
    machines: tuple[str, ...] = ()


def blocked_row(
    shop: Shop, step: Operation, is_stuck: bool, awaits_unplaced: bool, lacking: list[str], *, can_run: bool
) -> BlockedOperation:
    """`is_stuck` if no run could place it either. `lacking` are the materials that it goes without.

    If it `can_run`, it has a machine and the hours for that.
    """
    why = _for_want_of(shop, lacking) if lacking else _why(shop, step, is_stuck, awaits_unplaced, can_run)
    row = BlockedOperation(job=step.job, operation=step.id, reason=why.text, code=why.code, machines=list(why.machines))
    if lacking:
        row["materials"] = lacking
    if step.parked and (step.stints or step.interrupted):
        row["machine"] = step.parked.machine
        row["started"] = shop.units.stamp((*step.stints, step.parked)[0].start)
    return row


def _why(shop: Shop, step: Operation, is_stuck: bool, awaits_unplaced: bool, can_run: bool) -> _Why:
    job = shop.jobs[step.job]
    if step.interrupted and step.parked:
        return _why_interrupted(shop, step.parked.machine, awaits_unplaced)
    if job.hold:
        return _Why("on_hold", "its order is on hold")
    if not step.durations and (fault := Durations(shop).lack_of_room(step, job.quantity)):
        return _Why("too_large", fault)
    if step.times and not step.durations:
        return _lacking(tuple(name for name, _ in step.times.groups))
    if not is_stuck:
        return _Why("awaits_commit", "waits for a commit to give it a new place")
    if all(shop.machines[name].is_removed for name in step.open_durations):
        return _lacking(tuple(step.open_durations))
    up = tuple(name for name in step.open_durations if not shop.machines[name].broken)
    if not up:
        return _Why("down", f"needs {' or '.join(step.open_durations)}, which is down", tuple(step.open_durations))
    if can_run and awaits_unplaced:
        return _Why("awaits_blocked", "waits for blocked work")
    if can_run and step.max_wait is not None:
        return _Why("max_wait", "is held back, as what must follow it within its `max_wait` is blocked")
    text = f"needs {' or '.join(up)}, which is not open for long enough"
    if resources := dict.fromkeys(need.resource for need in step.all_needs):
        text += f" while {' and '.join(resources)} can be had"
    return _Why("closed", text, up)


def _for_want_of(shop: Shop, materials: list[str]) -> _Why:
    makers = [job for job in shop.jobs.values() if job.makes in materials and shop.is_open(job)]
    blocked = [job.id for job in makers if not all(step.placement for step in job.operations)]
    cause = f"that waits for {listed('job', blocked)}" if blocked else "no stock, purchase or order covers it"
    return _Why("no_material", f"needs {listed('material', materials)}, and {cause}")


def _lacking(machines: tuple[str, ...]) -> _Why:
    return _Why("no_machine", f"needs {' or '.join(machines)}, which the shop does not have", machines)


def _why_interrupted(shop: Shop, machine: str, awaits_unplaced: bool) -> _Why:
    is_down = shop.machines[machine].broken
    if awaits_unplaced and not is_down:
        return _Why(
            "awaits_pieces", f"has begun on {machine}, and waits there for the pieces of blocked work", (machine,)
        )
    text = f"was interrupted on {machine}, and resumes when that is {'up' if is_down else 'open'}"
    return _Why("interrupted", text, (machine,))
