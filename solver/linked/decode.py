"""From an order and a choice of machines to a timed and scored schedule."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.linked.levels import Levels, new_levels, reset
from solver.linked.placing import earliest, occupy, ready_for
from solver.linked.schedule import Schedule
from solver.linked.tables import MAKESPAN, MAX_WORKLOAD, TOTAL_FLOW_TIME, WEIGHTED_TARDINESS, LinkedProblem
from solver.problem.tables import NEVER, NONE, record
from solver.schedule.scoring import Score
from solver.schedule.timing import setup_time

STATION = record(last=np.int64, free=np.int64, load=np.int64, first_rank=np.int64, run=np.int64)


@dataclass(frozen=True, eq=False)
class Decoder(Struct):
    levels: Levels
    stations: Array  # one row a machine
    least_ranks: Array  # for each machine and length of a run that keeps its order, the least rank that ends one
    floors: Array  # for each operation, a start to wait for; 0 for none
    objective: int


def new_decoder(problem: LinkedProblem, objective: int) -> Decoder:
    stations, listed = np.zeros(len(problem.machines), STATION), problem.options[problem.options["rank"] != NONE]
    lengths = np.bincount(listed["machine"], minlength=len(stations))
    stations["first_rank"] = np.cumsum(lengths) - lengths
    return Decoder(
        new_levels(problem), stations, np.zeros(len(listed), np.int64), np.zeros(problem.size, np.int64), int(objective)
    )


@inlined
def begin(problem: LinkedProblem, decoder: Decoder) -> None:
    reset(decoder.levels)
    for machine in range(len(problem.machines)):
        station, given = decoder.stations[machine], problem.machines[machine]
        station.last, station.free, station.load, station.run = problem.size + machine, given.ready, given.workload, 0


@jitted
def place_next(problem: LinkedProblem, decoder: Decoder, schedule: Schedule, operation: int) -> None:
    """At the end of its machine's list, as early as its links and the resources allow."""
    option, times = schedule.option[operation], schedule.times[operation]
    way = problem.options[option]
    station = decoder.stations[way.machine]
    ready, blocker = ready_for(problem, schedule, operation, option)
    times.previous = station.last
    times.blocker = station.last if station.free > ready and station.last < problem.size else blocker
    ready, setup = max(ready, decoder.floors[operation]), setup_time(problem, way.machine, station.last, operation)
    span = earliest(problem, decoder.levels, operation, option, ready, station.free, setup)
    occupy(problem, decoder.levels, schedule, operation, span)
    station.last, station.free, station.load = operation, span[2], station.load + way.duration


@jitted
def decode(problem: LinkedProblem, decoder: Decoder, schedule: Schedule) -> Score:
    begin(problem, decoder)
    for operation in schedule.order:
        place_next(problem, decoder, schedule, operation)
    return score(problem, decoder, schedule)


@jitted
def count_edits(problem: LinkedProblem, decoder: Decoder, schedule: Schedule) -> int:
    edits, least = 0, decoder.least_ranks
    for machine in range(len(decoder.stations)):
        decoder.stations[machine].run = 0
    for operation in schedule.order:
        way = problem.options[schedule.option[operation]]
        edits += way.moved
        if way.rank != NONE:
            station = decoder.stations[way.machine]
            length = station.run
            while length and least[station.first_rank + length - 1] >= way.rank:
                length -= 1
            least[station.first_rank + length] = way.rank
            edits += length < station.run
            station.run = max(station.run, length + 1)
    return edits


@inlined
def _moves_and_breach(problem: LinkedProblem, decoder: Decoder, schedule: Schedule) -> tuple[int, int]:
    moved = breach = 0
    for operation in range(problem.size):
        row = problem.operations[operation]
        shift = abs(schedule.times[operation].start - row.old_start)
        breach += shift if row.fixed_start else 0
        moved += problem.options[schedule.option[operation]].moved or (row.home != NONE and shift > problem.tolerance)
    return count_edits(problem, decoder, schedule) if problem.by_sequence else moved, breach


@jitted
def score(problem: LinkedProblem, decoder: Decoder, schedule: Schedule) -> Score:
    """As for any other problem. The stations must hold the schedule's loads."""
    makespan = flow_time = lateness = new_ends = largest = total = 0
    for job in problem.jobs:
        end = schedule.times[job.last].end
        completion, makespan = max(end, job.busy_until), max(makespan, end)
        flow_time += completion - job.release
        lateness += job.weight * max(0, completion - job.due)
        new_ends += job.is_new * completion
    moved, breach = _moves_and_breach(problem, decoder, schedule)
    breach, objective = breach + max(0, makespan - problem.horizon), decoder.objective
    value, finish = (lateness, new_ends) if objective == WEIGHTED_TARDINESS else (flow_time, 0)
    if objective != WEIGHTED_TARDINESS and objective != TOTAL_FLOW_TIME:  # noqa: PLR1714 (kernels cannot build a set)
        for machine in range(len(problem.machines)):
            makespan = max(makespan, problem.machines[machine].ready)
            largest, total = max(largest, decoder.stations[machine].load), total + decoder.stations[machine].load
        value = makespan if objective == MAKESPAN else largest if objective == MAX_WORKLOAD else total
        finish = 0 if objective == MAKESPAN else makespan
    return Score(NEVER + breach if breach else value, moved, makespan, lateness, finish)


@kernel
def decode_from(problem: LinkedProblem, decoder: Decoder, schedule: Schedule, floors: Array) -> tuple[Score, int]:
    """With no operation starting before its floor. Also returns the edits."""
    copy(floors, decoder.floors)
    result = decode(problem, decoder, schedule)
    fill(decoder.floors, 0)
    return result, count_edits(problem, decoder, schedule)
