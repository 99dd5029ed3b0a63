"""When a machine can run an operation: after the work before it and the changeover, and in working hours."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Attributes, Problem
from solver.schedule.placement.calendars import first_run, latest_start, time_after
from solver.schedule.placement.own_setups import first_span_in_two_calendars, has_two_calendars


@inlined
def setup_time(problem: Problem, machine: int, previous: int, operation: int) -> int:
    if problem.plain or not problem.machines[machine].changes_over or operation >= problem.size:
        return 0
    row = problem.machines[machine]
    time = 0
    if row.setup_table != NONE:
        families = problem.operations[previous].family, problem.operations[operation].family
        time += problem.setups[row.setup_table, families[0], families[1]]
    for rule_set in range(row.first_rule_set, row.end_of_rule_sets):
        time += _time_by_attribute(problem.attributes, rule_set, previous, operation)
    return time


@jitted
def _time_by_attribute(attributes: Attributes, rule_set: int, previous: int, operation: int) -> int:
    rules = attributes.rule_sets[rule_set]
    source = attributes.of_nodes[previous, rules.attribute]
    target = attributes.of_nodes[operation, rules.attribute]
    if source == NONE:
        return 0
    time = NONE
    if source < rules.value_count:
        value = attributes.values[rules.first_value + source]
        time = _time_to(attributes.pairs[value.first_pair : value.end_of_pairs], target)
        if time == NONE and source != target:
            time = value.leaving
    if time == NONE and source != target:
        time = attributes.values[rules.first_value + target].arriving if target < rules.value_count else NONE
        time = rules.otherwise if time == NONE else time
    return max(time, 0)


@inlined
def _time_to(pairs: Array, target: int) -> int:
    low = 0
    high = len(pairs)
    while low < high:
        middle = (low + high) >> 1
        if pairs[middle].target < target:
            low = middle + 1
        else:
            high = middle
    return int(pairs[low].time) if low < len(pairs) and pairs[low].target == target else NONE


@inlined
def setup_start(problem: Problem, option: int, start: int, setup: int) -> int:
    """Returns when the changeover begins. It always comes right before the start."""
    return latest_start(problem, problem.options[option].setup_calendar, start, setup, True)


@inlined
def span_on_machine(
    problem: Problem, operation: int, option: int, ready: int, previous: int, free: int
) -> tuple[int, int]:
    """Returns its start and end if its job is `ready` then, and the machine is `free` after node `previous`."""
    setup = setup_time(problem, problem.options[option].machine, previous, operation)
    return span_after_setup(problem, operation, option, ready, free, setup)


@inlined
def span_after_setup(
    problem: Problem, operation: int, option: int, ready: int, free: int, setup: int
) -> tuple[int, int]:
    way = problem.options[option]
    ready = max(ready, way.not_before)
    if problem.plain or (way.run_calendar == NONE and way.setup_calendar == NONE):
        start = max(ready, free + setup)
        return start, start + way.duration
    return _span_in_hours(problem, operation, option, ready, free, setup)


@jitted
def _span_in_hours(problem: Problem, operation: int, option: int, ready: int, free: int, setup: int) -> tuple[int, int]:
    way = problem.options[option]
    set_up = time_after(problem, way.setup_calendar, free, setup)
    pausable = problem.operations[operation].pausable
    if has_two_calendars(problem, option):
        return first_span_in_two_calendars(problem, option, max(ready, set_up), pausable)
    return first_run(problem, way.run_calendar, max(ready, set_up), way.duration, pausable)
