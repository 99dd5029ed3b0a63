"""What a free machine takes of the work that is ready: first by today's lists, and later by the rule."""

from solver.futures.rule import rank_by_rule
from solver.futures.state import FIRST, Stage
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.graph import last_on
from solver.schedule.placement.calendars import first_run
from solver.schedule.placement.machines import setup_time

MUCH_SLOWER = 1.5  # A machine does not help with work that would take it longer than this, against the planned one.
LAST = -FIRST  # It is added to the rank of work that cannot pause, and is too long for the rest of the shift.


@jitted
def first_open(problem: Problem, machine: int, time: int) -> int:
    return first_run(problem, problem.machines[machine].calendar, time, 1, True)[0]


@inlined
def _can_help(problem: Problem, stage: Stage, operation: int, option: int, time: int) -> bool:
    way = problem.options[option]
    longest = MUCH_SLOWER * problem.options[stage.roles[operation].option].duration
    return bool(
        stage.is_idle[way.machine] and way.duration <= longest and first_open(problem, way.machine, time) == time
    )


@inlined
def _by_the_lists(problem: Problem, stage: Stage, operation: int, time: int, least: int) -> tuple[int, int]:
    """Returns its priority and its option. That is NONE if no machine would take it, or none before `least`."""
    role = stage.roles[operation]
    if stage.is_idle[problem.options[role.option].machine]:
        return int(role.priority), int(role.option)
    priority = int(role.priority + role.help_delay)
    row = problem.operations[operation]
    if role.help_delay != NONE and priority < least:
        for option in range(row.first_option, row.end_of_options):
            if _can_help(problem, stage, operation, option, time):
                return priority, int(option)
    return NEVER, NONE


@inlined
def _open_time_until(stage: Stage, time: int) -> int:
    tally = stage.tally[0]
    while stage.openings[tally.opening].closes < time:
        tally.opening += 1
    opening = stage.openings[tally.opening]
    return int(opening.worked_before + max(time - opening.opens, 0))


@inlined
def rank_on(problem: Problem, stage: Stage, operation: int, option: int, previous: int, open_time: int) -> int:
    """Returns its rank by the rule, after node `previous`."""
    role = stage.roles[operation]
    way = problem.options[option]
    waste = setup_time(problem, way.machine, previous, operation) + way.duration - role.shortest
    return rank_by_rule(role.base_rank, role.calm_until - open_time, waste)


@inlined
def _by_the_rule(problem: Problem, stage: Stage, operation: int, time: int, least: int) -> tuple[int, int]:
    """Returns its least rank and the option that has it. That is NONE unless the rank is below `least`."""
    role = stage.roles[operation]
    row = problem.operations[operation]
    open_time = _open_time_until(stage, time)
    chosen = NONE
    at_best = rank_by_rule(role.base_rank, role.calm_until - open_time, 0)
    for option in range(row.first_option, row.end_of_options):
        if at_best >= least:
            break
        way = problem.options[option]
        if not stage.is_idle[way.machine]:
            continue
        if option != role.option and (
            role.help_delay == NONE or not _can_help(problem, stage, operation, option, time)
        ):
            continue
        rank = rank_on(problem, stage, operation, option, last_on(problem, stage.graph, way.machine), open_time)
        if not row.pausable and first_run(problem, way.run_calendar, time, way.duration, False)[0] > time:
            rank += LAST
        if rank < least:
            least = rank
            chosen = option
    return least, chosen


@jitted
def choose_in(problem: Problem, stage: Stage, number: int, time: int) -> None:
    """Notes in that pool what is to start next in it."""
    pool = stage.pools[number]
    pool.chosen_row = NONE
    pool.chosen_rank = NEVER
    for row in range(pool.first, pool.first + pool.count if pool.idle_machines else pool.first):
        operation = int(stage.waiting[row])
        if time < stage.tally[0].takeover or stage.roles[operation].priority == FIRST:
            rank, option = _by_the_lists(problem, stage, operation, time, pool.chosen_rank)
        else:
            rank, option = _by_the_rule(problem, stage, operation, time, pool.chosen_rank)
        if option != NONE and rank < pool.chosen_rank:
            pool.chosen_row = row
            pool.chosen_option = option
            pool.chosen_rank = rank


@inlined
def most_urgent_of(stage: Stage, pools: Array) -> int:
    """Returns the pool whose choice has first call on people and tools, or NONE if none has made one."""
    most_urgent = NONE
    least = NEVER
    for number in pools:
        if stage.pools[number].chosen_rank < least:
            most_urgent = number
            least = stage.pools[number].chosen_rank
    return most_urgent
