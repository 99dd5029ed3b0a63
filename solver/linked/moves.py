"""Small changes to an order and its choice of machines, aimed at the work that the objective waits for."""

from solver.kernel.arrays import sort_by
from solver.kernel.chance import below, uniform
from solver.kernel.jit import Array, inlined, jitted
from solver.linked.schedule import Schedule
from solver.linked.tables import TOTAL_FLOW_TIME, WEIGHTED_TARDINESS, LinkedProblem, awaited_by, waits_for
from solver.problem.tables import NONE, option_count

JOB_SHARE, AIMED_SHARE = 0.06, 0.7
LATE_TRIES = 20


@inlined
def _telling_job(problem: LinkedProblem, schedule: Schedule, objective: int, generator: Array) -> int:
    """For lateness a late one, for flow time any, and otherwise one of the last."""
    chosen = below(generator, len(problem.jobs))
    if objective == WEIGHTED_TARDINESS:
        for _ in range(LATE_TRIES):
            if schedule.times[problem.jobs[chosen].last].end <= problem.jobs[chosen].due:
                chosen = below(generator, len(problem.jobs))
    elif objective != TOTAL_FLOW_TIME:
        for job in range(len(problem.jobs)):
            if schedule.times[problem.jobs[job].last].end > schedule.times[problem.jobs[chosen].last].end:
                chosen = job
    return chosen


@inlined
def _ended_at(problem: LinkedProblem, schedule: Schedule, place: int, time: int) -> int:
    """An earlier operation whose end may have freed a resource then; NONE if there is none near."""
    for earlier in range(place - 1, max(place - 40, -1), -1):
        other = int(schedule.order[earlier])
        if schedule.times[other].end == time and problem.steps[other].end_of_needs > problem.steps[other].first_need:
            return other
    return NONE


@jitted
def _held_up(problem: LinkedProblem, schedule: Schedule, places: Array, last: int, generator: Array) -> tuple[int, int]:
    """A random operation of the chain that ends in `last`, and the one that it waits for."""
    operation, chosen, cause, seen = last, last, NONE, 0
    while operation != NONE:
        times = schedule.times[operation]
        blocker = int(times.blocker)
        if blocker == NONE or schedule.times[blocker].end < times.setup_start:
            holder = _ended_at(problem, schedule, places[operation], times.setup_start)
            blocker = blocker if holder == NONE else holder
        is_forced = blocker != NONE and problem.operations[blocker].job == problem.operations[operation].job
        if not is_forced or option_count(problem, operation) > 1:
            seen += 1
            if below(generator, seen) == 0:
                chosen, cause = operation, NONE if is_forced else blocker
        operation = blocker
    return chosen, cause


@jitted
def _bring_forward(problem: LinkedProblem, order: Array, source: int, target: int, marks: Array, spare: Array) -> None:
    """Moves the operation at `source` to `target`, with what it waits for between."""
    taken, end = 0, source
    marks[order[source]] = 1
    for place in range(source, target - 1, -1):
        operation = order[place]
        if marks[operation]:
            spare[taken], taken = operation, taken + 1
            for other in waits_for(problem, operation):
                marks[other] = 1
        else:
            order[end], end = operation, end - 1
    for number in range(taken):
        order[target + number] = spare[taken - 1 - number]
        marks[spare[number]] = 0
        for other in waits_for(problem, spare[number]):
            marks[other] = 0


@jitted
def _put_back(problem: LinkedProblem, order: Array, source: int, target: int, marks: Array, spare: Array) -> None:
    """Moves the operation at `source` to `target`, with what waits for it between."""
    taken, end = 0, source
    marks[order[source]] = 1
    for place in range(source, target + 1):
        operation = order[place]
        if marks[operation]:
            spare[taken], taken = operation, taken + 1
            for other in awaited_by(problem, operation):
                marks[other] = 1
        else:
            order[end], end = operation, end + 1
    for number in range(taken):
        order[end + number] = spare[number]
        marks[spare[number]] = 0
        for other in awaited_by(problem, spare[number]):
            marks[other] = 0


@jitted
def order_by_keys(problem: LinkedProblem, order: Array, keys: Array, spare: Array) -> None:
    """Of an order in which each operation follows those that it waits for, as it still will."""
    for operation in order:
        for other in waits_for(problem, operation):
            keys[operation] = max(keys[operation], keys[other])
    sort_by(order, keys, spare)


@inlined
def _shift_job(
    problem: LinkedProblem, schedule: Schedule, job: int, generator: Array, keys: Array, spare: Array
) -> None:
    """Its operations keep their pace, or lose their waits."""
    row = problem.jobs[job]
    first, last = schedule.times[row.first].start, schedule.times[row.last].end
    shift, pace = int((uniform(generator) - 0.6) * uniform(generator) * 2 * last), uniform(generator) < 0.5
    for operation in range(problem.size):
        start = schedule.times[operation].start
        if problem.operations[operation].job == job:
            start = shift + (start if pace else first + (start - first) // 3)
        keys[operation] = start
    order_by_keys(problem, schedule.order, keys, spare)


@jitted
def change(
    problem: LinkedProblem, schedule: Schedule, objective: int, generator: Array, room: Array, keys: Array
) -> None:
    """`room` has three rows: each operation's place in the order, marks that are all 0, and spare."""
    places, marks, spare = room[0], room[1], room[2]
    draw, order = uniform(generator), schedule.order
    if draw < JOB_SHARE:
        job = (
            _telling_job(problem, schedule, objective, generator)
            if draw < JOB_SHARE / 2
            else below(generator, len(problem.jobs))
        )
        _shift_job(problem, schedule, job, generator, keys, spare)
        return
    operation, cause = below(generator, problem.size), NONE
    if draw < AIMED_SHARE:
        last = problem.jobs[_telling_job(problem, schedule, objective, generator)].last
        operation, cause = _held_up(problem, schedule, places, last, generator)
    place, options = int(places[operation]), option_count(problem, operation)
    reach = 1 + int(uniform(generator) ** 2 * min(problem.size, 3 * len(problem.machines)))
    if options > 1 and (cause == NONE or uniform(generator) < 0.4) and uniform(generator) < 0.7:
        first = problem.operations[operation].first_option
        other = (schedule.option[operation] - first + 1 + below(generator, options - 1)) % options
        schedule.option[operation] = (
            first if schedule.option[operation] != first and uniform(generator) < 0.2 else first + other
        )
        if uniform(generator) < 0.6:
            return
    if cause != NONE and uniform(generator) < 0.5:
        _bring_forward(problem, order, place, max(places[cause] - reach * below(generator, 2), 0), marks, spare)
    elif cause != NONE:
        _put_back(
            problem, order, places[cause], min(place + reach * below(generator, 2), problem.size - 1), marks, spare
        )
    elif uniform(generator) < 0.5:
        _bring_forward(problem, order, place, max(place - reach, 0), marks, spare)
    else:
        _put_back(problem, order, place, min(place + reach, problem.size - 1), marks, spare)
