"""Gives one operation the machine that ends it first."""

from typing import NamedTuple

from solver.kernel.arrays import sort_scattered
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.graph import Graph, load, solution_of
from solver.schedule.timing import from_working_clock, job_ready, to_working_clock
from solver.search.dispatching.gaps import Fit, Gaps, first_fit, occupy

FORBIDDING = 1e30
IDLE_PRICE = 0.01  # of machines that end it alike, the one with the least idle time before it


class Prices(NamedTuple):
    """What a choice of machine costs, beside its end."""

    duration: float
    move: float
    switch: float  # for any option but the one that the graph holds


@jitted
def dispatch(problem: Problem, gaps: Gaps, graph: Graph, operation: int, prices: Prices) -> None:
    """Sets only the operation's option and end; `complete` makes a schedule of those."""
    row, job_end = problem.operations[operation], job_ready(problem, graph.ends, operation)
    if row.fixed_start:
        _keep_fixed(problem, graph, operation, job_end)
        return
    least, chosen, chosen_fit, chosen_end, chosen_window = FORBIDDING / 2, 0, Fit(0, 0), 0, 0
    held, known, ready, window = graph.option[operation], (NONE - 1, 0), 0, 0
    for option in range(row.first_option, row.end_of_options):
        way = problem.options[option]
        calendar, time = int(problem.machines[way.machine].calendar), max(job_end, way.not_before)
        extra = prices.duration * way.duration
        if option != held:
            extra += prices.switch + prices.move * max(0, way.moved - problem.options[held].moved)
        if time + way.duration + extra >= least:
            continue
        if (calendar, time) != known:
            known, (ready, window) = (calendar, time), to_working_clock(problem, calendar, time)
        fit = first_fit(problem, gaps, operation, option, ready, window) if way.duration else Fit(NONE, time)
        gap = gaps.rows[max(fit.row, 0)]
        end, reached = from_working_clock(problem, calendar, fit.start + way.duration, max(window, gap.window))
        cost = end + extra + (IDLE_PRICE * (fit.start - gap.opens) if way.duration else 0)
        if cost < least:
            least, chosen, chosen_fit, chosen_end, chosen_window = cost, option, fit, end, reached
    graph.option[operation], graph.ends[operation] = chosen, chosen_end
    if chosen_fit.row != NONE:
        occupy(problem, gaps, operation, chosen, chosen_fit, chosen_window)


@inlined
def _keep_fixed(problem: Problem, graph: Graph, operation: int, job_end: int) -> None:
    """Its slot is held. If its job is not ready by then, the score will tell."""
    option = problem.operations[operation].first_option
    way = problem.options[option]
    calendar = problem.machines[way.machine].calendar
    start, window = to_working_clock(problem, calendar, max(way.not_before, job_end))
    graph.option[operation] = option
    graph.ends[operation] = from_working_clock(problem, calendar, start + way.duration, window)[0]


@inlined
def complete(problem: Problem, graph: Graph) -> None:
    """Links and times a graph whose operations have all been dispatched. Its order must follow the jobs'."""
    sort_scattered(graph.order, graph.ends, graph.spare, graph.run_lengths)
    load(problem, graph, solution_of(graph))
