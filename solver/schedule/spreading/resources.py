"""Whom a change reaches through people and tools.

An operation gets what the work before it in the order leaves. But the profile also holds the work after it, at its old
times. Where that would make it wait, the later work is released first, and so becomes due itself.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import Problem, has_needs, needs_of
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import timed_option
from solver.schedule.placement.resources import TAKE, change_use, is_overbooked, next_span, with_setup
from solver.schedule.placement.spans import held_span, hold, release, setup_of
from solver.schedule.spreading.state import Spread, make_due, note_old_times


@jitted
def look_ahead(problem: Problem, graph: Graph, spread: Spread, first: int, last: int) -> None:
    """Brings `spread.ahead` up to date, after a change to the positions from `first` to `last`."""
    for position in range(last, -1, -1):
        operation = graph.order[position]
        first_use = spread.ahead[position + 1].first_use
        first_wish = spread.ahead[position + 1].first_wish
        if has_needs(problem, operation):
            first_use = min(first_use, graph.holds[operation].setup_start)
            first_wish = min(first_wish, graph.holds[operation].wished_start)
        row = spread.ahead[position]
        if position < first and row.first_use == first_use and row.first_wish == first_wish:
            return
        row.first_use = first_use
        row.first_wish = first_wish


@jitted
def release_noted(problem: Problem, graph: Graph, spread: Spread, operation: int) -> None:
    """Notes the old times of an operation that has needs, and frees its resources."""
    if not spread.is_released[operation]:
        note_old_times(problem, graph, spread, operation)
        release(problem, graph, operation)
        spread.is_released[operation] = True


@inlined
def note_change_of_use(problem: Problem, spread: Spread, operation: int, until: int) -> None:
    spread.extent[0].changed_until = max(spread.extent[0].changed_until, until)
    for need in needs_of(problem, operation):
        spread.changed_until[need.resource] = max(spread.changed_until[need.resource], until)


@inlined
def is_reached(problem: Problem, graph: Graph, spread: Spread, operation: int, position: int) -> bool:
    """Returns whether an operation that has needs may now get them at another time."""
    held = graph.holds[operation]
    if held.has_waited and position <= spread.extent[0].last:  # What it waited for may now come after it.
        return True
    is_touched = False
    for need in needs_of(problem, operation):
        is_touched |= spread.changed_until[need.resource] > held.wished_start
    if not is_touched or held.has_waited:
        return is_touched
    return is_overbooked(problem, graph.profile, operation, graph.option[operation], held_span(graph, operation))


@inlined
def _release_ahead(problem: Problem, graph: Graph, spread: Spread, position: int, time: int) -> int:
    """Releases the work after that position which holds a resource before that time. Returns when the rest begins."""
    extent = spread.extent[0]
    later = max(extent.released_until, position + 1)
    while later <= extent.last or spread.ahead[later].first_use < time:
        operation = graph.order[later]
        if has_needs(problem, operation):
            release_noted(problem, graph, spread, operation)
            make_due(problem, graph, spread, operation)
        later += 1
    extent.released_until = later
    return int(spread.ahead[later].first_use)


@jitted
def retime_with_resources(problem: Problem, graph: Graph, spread: Spread, position: int, start: int, end: int) -> None:
    """Times the operation at that position, which would have this start and end if its resources were free."""
    operation = graph.order[position]
    option = timed_option(problem, graph, operation)
    setup = setup_of(problem, graph, operation)
    old = held_span(graph, operation)
    wished = with_setup(problem, option, start, end, setup)
    may_fit_as_it_is = spread.extent[0].released_until <= position  # Then nothing later need be released.
    release_noted(problem, graph, spread, operation)
    span = wished
    if not may_fit_as_it_is or next_span(problem, graph.profile, operation, option, setup, span, end).start != start:
        while True:
            known_until = _release_ahead(problem, graph, spread, position, span.end)
            later = next_span(problem, graph.profile, operation, option, setup, span, known_until)
            if later.start == span.start:
                break
            span = later
    hold(problem, graph, operation, span, wished)
    spread.is_released[operation] = False
    if span.setup_start != old.setup_start or span.start != old.start or span.end != old.end:
        note_change_of_use(problem, spread, operation, max(old.end, span.end))


@jitted
def release_changed(problem: Problem, graph: Graph, spread: Spread) -> None:
    """Before a move is taken back, frees what the work that it changed now holds."""
    for row in spread.journal[: spread.extent[0].noted]:
        operation = row.operation
        if has_needs(problem, operation) and not spread.is_released[operation]:
            has_other_times = row.start != graph.starts[operation]
            has_other_times |= row.setup_start != graph.holds[operation].setup_start
            if has_other_times or row.option != graph.option[operation]:
                release(problem, graph, operation)
                spread.is_released[operation] = True


@jitted
def restore_holds(problem: Problem, graph: Graph, spread: Spread) -> None:
    """Once the old times are back, lets the released work take its resources again."""
    for row in spread.journal[: spread.extent[0].noted]:
        operation = row.operation
        if has_needs(problem, operation):
            held = graph.holds[operation]
            held.setup_start = row.setup_start
            held.wished_start = row.wished_start
            held.has_waited = row.has_waited
            if spread.is_released[operation]:
                change_use(problem, graph.profile, operation, row.option, held_span(graph, operation), TAKE)
                spread.is_released[operation] = False
