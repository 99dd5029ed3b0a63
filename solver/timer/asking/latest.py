"""How late a step can run without holding up other work. Every other step must have been noted in the graph."""

from solver.kernel.jit import inlined, jitted, prompt_kernel
from solver.problem.tables import NEVER, NONE, has_needs, successors
from solver.schedule.placement.machines import setup_start, span_after_setup
from solver.schedule.placement.own_setups import last_start, pieces_begin
from solver.schedule.placement.precedence import lag
from solver.schedule.placement.resources import ALL_IT_NEEDS
from solver.timer.holding import first_shortage, phases_in
from solver.timer.model import Place, instant, new_place
from solver.timer.readiness import handed_over, note_run
from solver.timer.state import State, option_on


@inlined
def _has_a_place(state: State, step: int) -> bool:
    return step < state.problem.given_size and bool(state.graph.ends[step] < NEVER)


@prompt_kernel
def last_end(state: State, step: int, machine: int) -> int:
    """Returns the latest end that holds up none of the work that waits for it."""
    problem = state.problem
    graph = state.graph
    end = NEVER
    for later in successors(problem, step):
        if _has_a_place(state, later):
            needed_at = graph.ends[later] if problem.hand_overs[step].pass_on < 1 else graph.starts[later]
            end = min(end, needed_at - lag(problem, step, option_on(state, step, machine), later, graph.option[later]))
    return end


@prompt_kernel
def last_place(state: State, step: int, machine: int, old: Place, latest_start: int, latest_end: int) -> Place:
    """Returns the last within these limits in which its resources are free, or one at NONE.

    It must start after `old` does, and have its changeover from `old.setup_start` on.
    """
    option = state.as_it_runs[option_on(state, step, machine)]
    set_up_by = NEVER
    while True:
        place = _last_by_hours(state, step, option, old, (latest_start, set_up_by, latest_end))
        if place.start == NONE or place.setup_start < old.setup_start:
            return instant(NONE)
        if not has_needs(state.problem, step):
            return place
        phases = phases_in(state, option, place)
        short_at = first_shortage(state, step, option, phases, ALL_IT_NEEDS)
        if short_at == NONE:
            return place
        if short_at < phases[1]:
            set_up_by = short_at
        else:
            latest_end = short_at


@inlined
def _last_by_hours(state: State, step: int, option: int, old: Place, limits: tuple[int, int, int]) -> Place:
    """The `limits` are for its start, for its setup to be over, and for its end."""
    start = min(limits[0], limits[1], last_start(state.problem, option, limits[2], True))
    # Mostly that start will do. Work that cannot pause, or whose first pieces are awaited, has to search.
    if start > old.start and not _is_in_time(state, step, option, start, limits):
        too_late = start
        start = old.start
        while too_late - start > 1:
            middle = (start + too_late) >> 1
            if _is_in_time(state, step, option, middle, limits):
                start = middle
            else:
                too_late = middle
    if start <= old.start:
        return instant(NONE)
    start, end = span_after_setup(state.problem, step, option, start, 0, 0)
    return new_place(setup_start(state.problem, option, start, old.setup), start, end, old.setup)


@jitted
def _is_in_time(state: State, step: int, option: int, ready: int, limits: tuple[int, int, int]) -> bool:
    """It leaves the place that it has tried in the graph."""
    problem = state.problem
    start, end = span_after_setup(problem, step, option, ready, 0, 0)
    if start > limits[0] or pieces_begin(problem, option, start) > limits[1] or end > limits[2]:
        return False
    note_run(state, step, option, start, end, NONE)
    for later in successors(problem, step):
        if _has_a_place(state, later):
            first_piece, _ = handed_over(state, step, later, state.graph.option[later])
            if first_piece > state.graph.starts[later]:
                return False
    return True
