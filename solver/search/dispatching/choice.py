"""Gives one operation the machine that ends it first."""

import math
from typing import NamedTuple

from solver.kernel.arrays import sort_scattered
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, has_a_bill, has_needs, is_in_an_oven, is_left_out, opening
from solver.schedule.graph import Graph, solution_of
from solver.schedule.placement.calendars import from_working_clock, to_working_clock
from solver.schedule.placement.longest_waits import let_go, next_to_place, rest_of_chain
from solver.schedule.placement.machines import setup_time, span_after_setup
from solver.schedule.placement.materials import allot, book
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.resources import TAKE, Span, change_use, first_free_span, with_setup
from solver.schedule.placement.spans import first_staffed
from solver.schedule.regrouping import time_by_starts
from solver.schedule.timing import load
from solver.search.dispatching.gaps import Fit, Gaps, first_fit, occupy
from solver.search.dispatching.open_loads import first_open_load, open_load

FORBIDDING = 1e30
IDLE_PRICE = 0.01  # Of machines that end it alike, it takes the one with the least idle time before it.


class Prices(NamedTuple):
    """What a choice of machine costs, beside its end."""

    duration: float
    move: float
    switch: float  # For any option but the one that the graph holds.


class Choice(NamedTuple):
    cost: float
    option: int
    ready: int
    fit: Fit
    span: Span  # Its start is NONE while only the machine has been asked.
    window: int  # One of the machine's calendar that the operation reaches.


@inlined
def _choice(cost: float, option: int, ready: int, fit: Fit, span: Span, window: int) -> Choice:
    """Passing through a helper gives every field one type, which a kernel needs to treat two choices alike."""
    return Choice(cost, option, ready, fit, span, window)


@inlined
def _depends_on_resources(problem: Problem, operation: int, option: int) -> bool:
    """Returns whether a resource can be short for it, or be away while its machine is open."""
    way = problem.options[option]
    calendar = problem.machines[way.machine].calendar
    return has_needs(problem, operation) or way.run_calendar != calendar or way.setup_calendar != calendar


@jitted
def _with_resources(problem: Problem, gaps: Gaps, operation: int, choice: Choice) -> Choice:
    """Returns the first room on the chosen machine in which its resources are free too, with its cost.

    The changeover after that room may change, and with it what is held for that. `complete` puts it right.
    """
    option = choice.option
    machine = problem.options[option].machine
    calendar = problem.machines[machine].calendar
    row = choice.fit.row
    while True:
        gap = gaps.rows[row]
        free = from_working_clock(problem, calendar, gap.opens, gap.window)[0]
        setup = setup_time(problem, machine, gap.previous, operation)
        start, end = span_after_setup(problem, operation, option, choice.ready, free, setup)
        span = with_setup(problem, option, start, end, setup)
        if has_needs(problem, operation):
            span = first_free_span(problem, gaps.profile, operation, option, setup, span)
        worked_to_end, window = to_working_clock(problem, calendar, span.end)
        if worked_to_end + setup_time(problem, machine, operation, gap.following) <= gap.closes:
            fit = Fit(row, to_working_clock(problem, calendar, span.start)[0], worked_to_end)
            return _choice(choice.cost + span.end - choice.span.end, option, choice.ready, fit, span, window)
        worked_to_ready, window = to_working_clock(problem, calendar, choice.ready)
        row = first_fit(problem, gaps, operation, option, worked_to_ready, window, row + 1).row


@inlined
def _extra_cost(problem: Problem, option: int, held: int, prices: Prices) -> float:
    way = problem.options[option]
    extra = prices.duration * way.duration
    if option != held:
        extra += prices.switch + prices.move * max(0, way.moved - problem.options[held].moved)
    return float(extra)


@inlined
def _two_best_machines(
    problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices, asks_resources: bool
) -> tuple[Choice, Choice]:
    """Returns the cheapest options by the machines' gaps. The second is looked for only if it `asks_resources`."""
    row = problem.operations[operation]
    held = graph.option[operation]
    best = second = _choice(FORBIDDING / 2, 0, 0, Fit(NONE, 0, 0), Span(NONE, NONE, 0), 0)
    job_end = job_ready(problem, graph, operation, row.first_option)
    clock_is_for = NONE - 1, 0  # The calendar and the time that `worked` and `window` were last worked out for.
    worked = window = staffed_duration = staffed_from = 0
    for option in range(row.first_option, row.end_of_options):
        way = problem.options[option]
        if problem.has_lags and option > row.first_option:
            job_end = job_ready(problem, graph, operation, option)
        ready = max(job_end, way.not_before)
        extra = _extra_cost(problem, option, held, prices)
        if ready + way.duration + extra >= (second.cost if asks_resources else best.cost):
            continue
        found = _choice(ready + extra, option, ready, Fit(NONE, 0, 0), Span(ready, ready, ready), 0)
        if way.duration:
            if has_needs(problem, operation):  # One answer serves all the machines of a group, if they need the same.
                if way.duration != staffed_duration or problem.needs[row.first_need].shop_machine != NONE:
                    staffed_duration = way.duration
                    start = first_staffed(problem, gaps.profile, operation, option, ready)
                    staffed_from = start if start > ready else 0
                ready = max(ready, staffed_from)
            calendar = int(problem.machines[way.machine].calendar)
            if (calendar, ready) != clock_is_for:
                clock_is_for = calendar, ready
                worked, window = to_working_clock(problem, calendar, ready)
            fit = first_fit(problem, gaps, operation, option, worked, window, gaps.gap_lists[way.machine].first)
            gap = gaps.rows[fit.row]
            end, reached = from_working_clock(problem, calendar, fit.end, max(window, gap.window))
            cost = end + extra + IDLE_PRICE * (fit.start - gap.opens)
            found = _choice(cost, option, ready, fit, Span(NONE, NONE, end), reached)
        if found.cost < best.cost:
            second = best
            best = found
        elif asks_resources and found.cost < second.cost:
            second = found
    return best, second


@inlined
def _checked(problem: Problem, gaps: Gaps, operation: int, choice: Choice) -> Choice:
    if choice.fit.row != NONE and _depends_on_resources(problem, operation, choice.option):
        return _with_resources(problem, gaps, operation, choice)
    return choice


@jitted
def _take_a_turn(
    problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices, to_beat: float, is_a_trial: bool
) -> bool:
    """Gives it a turn of its own on the best machine, unless that costs `to_beat` or more. Returns whether it did.

    Asking the resources costs far more than asking a machine, so only the two best machines get that far.
    """
    row = problem.operations[operation]
    if row.fixed_start:  # Its slot is reserved. If its job is not ready by then, the score will tell.
        ready = job_ready(problem, graph, operation, row.first_option)
        graph.option[operation] = row.first_option
        span = span_after_setup(problem, operation, row.first_option, ready, 0, 0)
        graph.starts[operation], graph.ends[operation] = span
        return True
    asks_resources = not problem.plain and _depends_on_resources(problem, operation, row.first_option)
    best, second = _two_best_machines(problem, gaps, graph, operation, prices, asks_resources)
    if not problem.plain:
        best = _checked(problem, gaps, operation, best)
        if asks_resources and second.cost < best.cost:
            second = _checked(problem, gaps, operation, second)
            best = second if second.cost < best.cost else best
        if best.cost >= to_beat:
            return False
    _note_times(problem, gaps, graph, operation, best)
    if not is_a_trial:
        _book(problem, gaps, operation, best)
    return True


@jitted
def _take_a_load(problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices, is_a_trial: bool) -> None:
    """It joins the best load that has room, which uses up no time there, unless a turn of its own is better."""
    row = problem.operations[operation]
    held = graph.option[operation] = opening(problem, graph.option[operation])
    chosen = chosen_row = NONE
    least = math.inf
    for option in range(row.first_option, row.end_of_options):
        load_row = first_open_load(problem, gaps.loads, option, job_ready(problem, graph, operation, option))
        if load_row != NONE:
            extra = _extra_cost(problem, option, held, Prices(0.0, prices.move, prices.switch))
            if gaps.loads.rows[load_row].end + extra < least:
                chosen = option
                chosen_row = load_row
                least = gaps.loads.rows[load_row].end + extra
    if not _take_a_turn(problem, gaps, graph, operation, prices, least, is_a_trial):
        joined = gaps.loads.rows[chosen_row]
        joined.room -= 0 if is_a_trial else problem.parts[chosen].bulk
        graph.option[operation] = chosen
        graph.starts[operation] = joined.start
        graph.ends[operation] = joined.end
    elif is_in_an_oven(problem, graph.option[operation]) and not (row.fixed_start or is_a_trial):
        open_load(problem, gaps.loads, graph.option[operation], graph.starts[operation], graph.ends[operation])


@inlined
def _fit_in(problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices, is_a_trial: bool) -> None:
    """A trial gives it its option and its times, but takes nothing from other work."""
    if has_a_bill(problem, operation):
        allot(problem, graph, gaps.materials, operation)
    if is_left_out(problem, operation, graph.option[operation]):
        graph.starts[operation] = graph.ends[operation] = job_ready(problem, graph, operation, graph.option[operation])
    elif problem.operations[operation].may_use_an_oven:
        _take_a_load(problem, gaps, graph, operation, prices, is_a_trial)
    else:
        _take_a_turn(problem, gaps, graph, operation, prices, math.inf, is_a_trial)
    if has_a_bill(problem, operation) and not is_a_trial:
        book(problem, graph, gaps.materials, operation, operation)


@inlined
def dispatch(problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices) -> None:
    """Sets only the operation's option, start and end. `complete` makes a schedule of those."""
    _fit_in(problem, gaps, graph, operation, prices, False)


@jitted
def try_out(problem: Problem, gaps: Gaps, graph: Graph, operations: Array, prices: Prices) -> None:
    """Gives them the times that they would get, and holds them back until there are gaps that keep their waits."""
    if problem.has_longest_waits:
        let_go(graph, operations)
    position = 0
    while NONE < position < len(operations):
        _fit_in(problem, gaps, graph, operations[position], prices, True)
        position = next_to_place(problem, graph, operations, position) if problem.has_longest_waits else position + 1


@inlined
def look_ahead(
    problem: Problem, gaps: Gaps, graph: Graph, order: Array, positions: tuple[int, int], prices: Prices
) -> int:
    """Call it before each operation is dispatched. `positions` are its own, and what the last call returned, or 0."""
    position, end_of_chain = positions
    length = rest_of_chain(problem, order[position])
    if position < end_of_chain or not length:
        return end_of_chain
    try_out(problem, gaps, graph, order[position : position + length], prices)
    return position + length


@inlined
def _note_times(problem: Problem, gaps: Gaps, graph: Graph, operation: int, choice: Choice) -> None:
    """A start that is still NONE comes from the fit. That is left until now, as most options lose."""
    start = choice.span.start
    if start == NONE:
        calendar = problem.machines[problem.options[choice.option].machine].calendar
        start = from_working_clock(problem, calendar, choice.fit.start + 1, gaps.rows[choice.fit.row].window)[0] - 1
    graph.option[operation] = choice.option
    graph.starts[operation] = start
    graph.ends[operation] = choice.span.end


@inlined
def _book(problem: Problem, gaps: Gaps, operation: int, choice: Choice) -> None:
    if choice.fit.row != NONE:
        occupy(problem, gaps, operation, choice.option, choice.fit, choice.window)
    if has_needs(problem, operation):
        change_use(problem, gaps.profile, operation, choice.option, choice.span, TAKE)


@inlined
def complete(problem: Problem, graph: Graph) -> None:
    """Times a graph whose operations have all been dispatched. Its order must follow the jobs'."""
    if problem.has_ovens:
        time_by_starts(problem, graph)
        return
    sort_scattered(graph.order, graph.starts, graph.spare, graph.counts)
    load(problem, graph, solution_of(graph))
