"""Places one operation in a graph, by all the rules."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, Problem, Profile, has_needs
from solver.schedule.graph import Graph, put_after
from solver.schedule.placement.machines import setup_time, span_after_setup, span_on_machine
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.resources import (
    GIVE_BACK,
    TAKE,
    Span,
    change_use,
    first_free_span,
    free_span_by,
    keeps_its_setter,
    with_setup,
)


@inlined
def earliest_span_by(
    problem: Problem, graph: Graph, operation: int, option: int, times: tuple[int, int], previous: int
) -> tuple[int, int]:
    """`times` are when it is ready, and its latest end. If it cannot keep that, the span only ends too late."""
    ready, latest_end = times
    start, end = span_on_machine(problem, operation, option, ready, previous, graph.ends[previous])
    if has_needs(problem, operation):
        setup = setup_time(problem, problem.options[option].machine, previous, operation)
        wished = with_setup(problem, option, start, end, setup)
        _, start, end = free_span_by(problem, graph.profile, operation, option, setup, wished, latest_end)
    return start, end


@inlined
def earliest_span(
    problem: Problem, graph: Graph, operation: int, option: int, ready: int, previous: int
) -> tuple[int, int]:
    """Returns its first start and end from `ready` on, after node `previous` and with the resources that are free."""
    return earliest_span_by(problem, graph, operation, option, (ready, NEVER), previous)


@jitted
def first_staffed(problem: Problem, profile: Profile, operation: int, option: int, ready: int) -> int:
    """Returns its first start from `ready` on as far as the resources go: on a free machine, with no changeover."""
    start, end = span_after_setup(problem, operation, option, ready, 0, 0)
    return first_free_span(problem, profile, operation, option, 0, Span(start, start, end)).start


@jitted
def span_after(problem: Problem, graph: Graph, operation: int, option: int, previous: int) -> tuple[int, int]:
    """As `earliest_span`, as soon as its predecessors allow."""
    return earliest_span(problem, graph, operation, option, job_ready(problem, graph, operation, option), previous)


@inlined
def setup_of(problem: Problem, graph: Graph, operation: int) -> int:
    place = graph.places[operation]
    return setup_time(problem, place.machine, place.machine_predecessor, operation)


@inlined
def held_span(graph: Graph, operation: int) -> Span:
    return Span(graph.holds[operation].setup_start, graph.starts[operation], graph.ends[operation])


@inlined
def hold(problem: Problem, graph: Graph, operation: int, span: Span, wished: Span) -> None:
    """Gives an operation that has needs this span, and its resources for it."""
    graph.starts[operation] = span.start
    graph.ends[operation] = span.end
    row = graph.holds[operation]
    row.setup_start = span.setup_start
    row.wished_start = wished.setup_start
    row.has_waited = span.start != wished.start
    change_use(problem, graph.profile, operation, graph.option[operation], span, TAKE)


@inlined
def release(problem: Problem, graph: Graph, operation: int) -> None:
    """Gives back whatever resources the operation holds."""
    if has_needs(problem, operation):
        change_use(problem, graph.profile, operation, graph.option[operation], held_span(graph, operation), GIVE_BACK)


@inlined
def set_times(problem: Problem, graph: Graph, operation: int, start: int, end: int) -> None:
    """The operation must be on its machine's list, and hold no resources. It takes those that it needs."""
    graph.starts[operation] = start
    graph.ends[operation] = end
    if has_needs(problem, operation):
        span = with_setup(problem, graph.option[operation], start, end, setup_of(problem, graph, operation))
        hold(problem, graph, operation, span, span)


@inlined
def place(problem: Problem, graph: Graph, operation: int, option: int, previous: int, span: tuple[int, int]) -> None:
    put_after(problem, graph, operation, option, previous)
    set_times(problem, graph, operation, span[0], span[1])


@inlined
def leaves_room(problem: Problem, graph: Graph, replaced: int, previous: int, end: int, following: int) -> bool:
    """Returns whether node `following` can stay if `previous`, ending at `end`, comes before it and not `replaced`."""
    if following >= problem.size:
        return True
    start = graph.starts[following]
    if problem.plain or end > start:
        return bool(end <= start)
    if not keeps_its_setter(problem, graph.places[following].machine, replaced, previous, following):
        return False
    return bool(span_on_machine(problem, following, graph.option[following], start, previous, end)[0] == start)
