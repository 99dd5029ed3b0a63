"""The step that a machine should take next, and why."""

from typing import NamedTuple

import numpy as np

import solver
from app.messages.message import Message
from app.messages.reasons import Why
from app.shop.model.shop import Shop
from app.shop.planning.take_next.candidates import Candidate, Candidates
from app.shop.planning.take_next.look_ahead import LookAhead, Verdict
from app.shop.planning.terms import may_leave_the_lists

LEAST_GAIN = 0.1  # In typical steps of lateness. For less, an operator is not told to leave the list.
TELLING_CHANCE = 0.1  # A smaller gain in the chance to be on time is no reason to give.


class Advice(NamedTuple):
    job: str
    operation: str
    reason: Message


def advise(candidates: Candidates) -> Advice | None:
    """Returns None if nothing can start. A machine that is at work is only told what its list has next."""
    if not candidates.all:
        return None
    listed = candidates.all[0]
    if len(candidates.all) > 1 and is_worth_a_look(candidates):
        look_ahead = LookAhead(candidates)
        verdict = look_ahead.verdict(listed)
        best = verdict.best.candidate
        if best and verdict.gain > LEAST_GAIN * look_ahead.costs.typical_step:
            return Advice(best.step.job, best.step.id, _why_it_is_better(look_ahead.shop, verdict, best, listed))
    return Advice(listed.step.job, listed.step.id, _why_the_lists_say_so(candidates, listed))


def is_worth_a_look(candidates: Candidates) -> bool:
    """Work that takes no turn on the machine keeps nothing else waiting. No operator waits for the compiler."""
    if solver.is_still_compiling(solver.Kernels.USUAL):
        return False
    all_take_turns = all(one.step.queues_at(candidates.machine) for one in candidates.all)
    return candidates.station.is_free and all_take_turns and may_leave_the_lists(candidates.shop, candidates.request)


def _why_the_lists_say_so(candidates: Candidates, listed: Candidate) -> Message:
    job = listed.step.job
    if commitment := candidates.commitment_behind(listed):
        return commitment.reason
    if not listed.is_own:
        return Why.WAITS_AT_ANOTHER_MACHINE(job=job, machine=listed.planned.machine)
    first = candidates.station.list[0]
    if first in listed.load:
        return Why.NEXT_ON_THE_LIST(job=job)
    return Why.FIRST_THAT_CAN_START(job=job, passed=first.job)


def _why_it_is_better(shop: Shop, verdict: Verdict, best: Candidate, listed: Candidate) -> Message:
    """It tells of the order that gains most in the futures."""
    job = best.step.job
    passed = listed.step.job
    both_played = slice(min(verdict.best.ends.shape[1], verdict.usual.ends.shape[1]))
    row = int(np.argmax((verdict.usual.costs[:, both_played] - verdict.best.costs[:, both_played]).sum(axis=1)))
    helped = list(shop.jobs.values())[row]
    if helped.id == job and helped.due is not None:
        due = shop.units.stamp(helped.due)
        is_on_time = verdict.best.ends[row, both_played] <= helped.due
        is_on_time_otherwise = verdict.usual.ends[row, both_played] <= helped.due
        if is_on_time.mean() - is_on_time_otherwise.mean() > TELLING_CHANCE:
            return Why.LIKELIER_ON_TIME(job=job, due=due, passed=passed)
        return Why.MORE_PRESSING(job=job, due=due, passed=passed)
    if best.place.setup < listed.place.setup:
        return Why.SAVES_A_CHANGEOVER(job=job, passed=passed, helped=helped.id)
    return Why.GAINS_TIME(job=job, passed=passed, helped=helped.id)
