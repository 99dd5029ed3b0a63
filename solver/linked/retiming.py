"""Times a changed schedule from near its first change, and only for as long as it may be worth having."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.linked.decode import Decoder, begin, place_next
from solver.linked.levels import restore, save
from solver.linked.schedule import Schedule, new_schedule
from solver.linked.tables import MAKESPAN, TOTAL_FLOW_TIME, WEIGHTED_TARDINESS, LinkedProblem

CHECKPOINTS = 32
LEAST_STRIDE = 24  # operations
LOOK_AHEAD = 30  # operations past the first change, before a schedule may be given up
MOST_DELAY = 8  # usual costs
PATIENCE = 400  # operations past the first change, by which its gains must have made up for its delays
ON_TIME_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Baseline(Struct):
    """The schedule that changes start from, and the decoder's state at every `stride` operations of its order."""

    schedule: Schedule
    stride: int
    known: Array  # one number: the last checkpoint that still holds. The schedule's times hold as far as that
    stations: Array
    ends: Array
    times: Array
    free: Array
    prices: Array  # for each job, what a delay of one of its operations counts
    most_delay: int  # the priced delays of a schedule that is not worth timing to its end


def usual_cost(problem: LinkedProblem, objective: int) -> float:
    """Of delaying an ordinary job by an ordinary operation."""
    if not problem.size:
        return 0.0
    weight = problem.jobs["weight"].mean() if objective == WEIGHTED_TARDINESS else 1
    return float(problem.options["duration"].mean() * weight)


def new_baseline(problem: LinkedProblem, decoder: Decoder) -> Baseline:
    stride, levels = max(problem.size // CHECKPOINTS + 1, LEAST_STRIDE), decoder.levels
    stations, ends, times, free = (
        np.zeros((problem.size // stride + 1, len(one)), one.dtype)
        for one in (decoder.stations, levels.ends, levels.times, levels.free)
    )
    prices, most_delay = np.zeros(len(problem.jobs)), int(MOST_DELAY * usual_cost(problem, decoder.objective))
    return Baseline(
        new_schedule(problem), stride, np.zeros(1, np.int64), stations, ends, times, free, prices, most_delay
    )


@inlined
def price_delays(problem: LinkedProblem, baseline: Baseline, schedule: Schedule, objective: int, makespan: int) -> None:
    """A delay counts most in a late job, or for the makespan in one of the last; for a workload, not at all."""
    for number in range(len(problem.jobs)):
        job = problem.jobs[number]
        end, price = schedule.times[job.last].end, 1.0 if objective == TOTAL_FLOW_TIME else 0.0
        if objective == WEIGHTED_TARDINESS:
            price = job.weight * (1.0 if end > job.due else ON_TIME_SHARE)
        elif objective == MAKESPAN:
            price = (end / max(makespan, 1)) ** 8
        baseline.prices[number] = price


@inlined
def _differs(one: Schedule, other: Schedule, place: int) -> bool:
    operation = one.order[place]
    return bool(operation != other.order[place] or one.option[operation] != other.option[operation])


@inlined
def _first_change(one: Schedule, other: Schedule) -> int:
    place = 0
    while place < len(one.order) and not _differs(one, other, place):
        place += 1
    return place


@jitted
def rebase(baseline: Baseline, schedule: Schedule) -> None:
    baseline.known[0] = min(baseline.known[0], _first_change(schedule, baseline.schedule) // baseline.stride)
    copy(schedule.order, baseline.schedule.order)
    copy(schedule.option, baseline.schedule.option)


@jitted
def _go_to(problem: LinkedProblem, decoder: Decoder, baseline: Baseline, checkpoint: int) -> None:
    known = min(baseline.known[0], checkpoint)
    if known:
        copy(baseline.stations[known], decoder.stations)
        restore(decoder.levels, baseline.ends[known], baseline.times[known], baseline.free[known])
    else:
        begin(problem, decoder)
    for reached in range(known + 1, checkpoint + 1):
        for operation in baseline.schedule.order[(reached - 1) * baseline.stride : reached * baseline.stride]:
            place_next(problem, decoder, baseline.schedule, operation)
        copy(decoder.stations, baseline.stations[reached])
        save(decoder.levels, baseline.ends[reached], baseline.times[reached], baseline.free[reached])
        baseline.known[0] = reached


@jitted
def retime(
    problem: LinkedProblem, decoder: Decoder, baseline: Baseline, trial: Schedule, before: Schedule, may_give_up: bool
) -> bool:
    """False if it gave up, as the change moves nothing, or delays too much of what `before` had."""
    first, last = _first_change(trial, baseline.schedule), problem.size - 1
    while last > first and not _differs(trial, baseline.schedule, last):
        last -= 1
    checkpoint, delay, has_moved = first // baseline.stride, 0.0, False
    _go_to(problem, decoder, baseline, checkpoint)
    copy(baseline.schedule.times, trial.times)
    for place in range(checkpoint * baseline.stride, problem.size):
        operation = trial.order[place]
        place_next(problem, decoder, trial, operation)
        shift = trial.times[operation].end - before.times[operation].end
        delay += baseline.prices[problem.operations[operation].job] * shift
        has_moved |= shift != 0 or trial.option[operation] != before.option[operation]
        patience = max(1 - (place - first) / PATIENCE, 0.0)
        is_harmful, is_idle = delay > patience * baseline.most_delay, place > last and not has_moved
        if may_give_up and place >= first + LOOK_AHEAD and (is_harmful or is_idle):
            return False
    return True
