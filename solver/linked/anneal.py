"""Simulated annealing in which every step is timed with the links and the resources."""

import math
from dataclasses import dataclass

import numpy as np

from solver.djaya.archive import Archive, admits, new_archive, store
from solver.kernel.arrays import copy
from solver.kernel.chance import below, new_generator, uniform
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.linked.decode import Decoder, count_edits, decode, new_decoder, score
from solver.linked.gaps import fill_gaps, order_by_start
from solver.linked.moves import change, order_by_keys
from solver.linked.retiming import Baseline, new_baseline, price_delays, rebase, retime
from solver.linked.schedule import Schedule, copy_schedule, new_schedule
from solver.linked.tables import MAKESPAN, MAX_WORKLOAD, TOTAL_FLOW_TIME, WEIGHTED_TARDINESS, LinkedProblem
from solver.problem.tables import NEVER, NODE
from solver.schedule.graph import Solution
from solver.schedule.scoring import Score


@dataclass(frozen=True, eq=False)
class Walker(Struct):
    """What one thread works with."""

    decoder: Decoder
    archive: Archive
    trial: Schedule
    generator: Array
    room: Array
    keys: Array
    baseline: Baseline


def new_walker(problem: LinkedProblem, objective: int, seed: int, number: int) -> Walker:
    decoder, rooms = (
        new_decoder(problem, objective),
        (np.zeros((3, problem.size + 1), NODE), np.zeros(problem.size, np.int64)),
    )
    return Walker(
        decoder,
        new_archive(problem),
        new_schedule(problem),
        new_generator(seed, number),
        *rooms,
        new_baseline(problem, decoder),
    )


@jitted
def _judge(problem: LinkedProblem, walker: Walker, schedule: Schedule) -> tuple[Score, float]:
    """Offers what was just timed to the archive. Its energy is its value, and a little for what would better that."""
    result, objective = score(problem, walker.decoder, schedule), walker.decoder.objective
    if admits(walker.archive, result, 0):
        edits = count_edits(problem, walker.decoder, schedule)
        if admits(walker.archive, result, edits):
            store(walker.archive, Solution(schedule.order, schedule.option), result, edits)
    if result.value >= NEVER:
        return result, 1e18 + 1e3 * (result.value - NEVER)
    ends = weights = 0.0
    for job in problem.jobs:
        share = schedule.times[job.last].end / max(result.makespan, 1)
        ends += job.weight * schedule.times[job.last].end if objective == WEIGHTED_TARDINESS else share**4
        weights += job.weight
    if objective == WEIGHTED_TARDINESS:
        return result, result.value + 0.02 * ends + 0.001 * result.second_tie
    lateness = 1e-3 * result.first_tie / max(weights, 1)
    if objective == TOTAL_FLOW_TIME:
        return result, result.value + lateness
    if objective == MAKESPAN:
        return result, result.value * (1 + 0.1 * ends / len(problem.jobs)) + lateness
    squares = 0.0
    for station in walker.decoder.stations[: len(problem.machines) if objective == MAX_WORKLOAD else 0]:
        squares += station.load**2 / max(result.value, 1)
    return result, result.value + 0.1 * squares + 0.01 * result.makespan + 10 * lateness


@inlined
def _note_order(problem: LinkedProblem, walker: Walker, current: Schedule, makespan: int) -> None:
    """Moves start from the order of the starts, in which what is near in the order is near in time."""
    copy_schedule(current, walker.trial)
    order_by_start(problem, walker.trial, walker.keys, walker.room[2])
    rebase(walker.baseline, walker.trial)
    for place in range(problem.size):
        walker.room[0, walker.trial.order[place]] = place
    price_delays(problem, walker.baseline, current, walker.decoder.objective, makespan)


@kernel
def anneal(problem: LinkedProblem, walker: Walker, current: Schedule, budget: int, heat: float, steps: int) -> float:
    """Walks on from `current`, moving at most `budget` operations once it has got within that. Returns its energy."""
    trial, generator = walker.trial, walker.generator
    decode(problem, walker.decoder, current)
    held, energy = _judge(problem, walker, current)
    _note_order(problem, walker, current, held.makespan)
    for _ in range(steps):
        copy_schedule(current, trial)
        copy(walker.baseline.schedule.order, trial.order)
        change(problem, trial, walker.decoder.objective, generator, walker.room, walker.keys)
        is_allowed = held.moved <= budget and held.value < NEVER  # or else any step towards that is wanted
        if not retime(problem, walker.decoder, walker.baseline, trial, current, is_allowed):
            continue
        result, its_energy = _judge(problem, walker, trial)
        excess, old_excess = max(result.moved - budget, 0), max(held.moved - budget, 0)
        is_wanted = its_energy <= energy - heat * math.log(uniform(generator))
        if (excess < old_excess and result.value < NEVER) or (excess <= old_excess and is_wanted):
            held, energy = result, its_energy
            copy_schedule(trial, current)
            _note_order(problem, walker, current, held.makespan)
    return energy


@kernel
def reorder_jobs(problem: LinkedProblem, walker: Walker, ranks: Array, heat: float, steps: int) -> float:
    """Anneals the order of whole jobs, whose operations each go where they end first. Returns its energy."""
    trial, generator, energy = walker.trial, walker.generator, math.inf
    for step in range(steps + 1):
        job = below(generator, len(ranks))
        old = ranks[job]
        if step:
            ranks[job] += (uniform(generator) - 0.5) * uniform(generator) * min(len(ranks), 40) * 2
        copy(problem.working_order, trial.order)
        for operation in range(problem.size):
            walker.keys[operation] = int(1024 * ranks[problem.operations[operation].job])
        order_by_keys(problem, trial.order, walker.keys, walker.room[2])
        fill_gaps(problem, walker.decoder, trial, walker.keys, walker.room[2])
        decode(problem, walker.decoder, trial)
        its_energy = _judge(problem, walker, trial)[1]
        if its_energy <= energy - heat * math.log(uniform(generator)):
            energy = its_energy
        else:
            ranks[job] = old
    return energy
