"""Begun work pauses in mid-step while others have what its pieces need."""

from solver.kernel.jit import Array, inlined, jitted, view
from solver.problem.tables import NEVER, NONE
from solver.schedule.placement.calendars import first_run, window_reaching
from solver.schedule.placement.own_setups import pieces_begin
from solver.schedule.placement.resources import ALL_IT_NEEDS
from solver.timer.breakdowns import after_more_work
from solver.timer.holding import first_shortage, lacks
from solver.timer.state import State


@view
def tried_pauses(state: State) -> Array:
    """Returns those of the place that is being tried."""
    return state.pauses[state.this_pass[0].kept_pauses : state.this_pass[0].pause_count]


@inlined
def forget_pauses(state: State) -> None:
    state.this_pass[0].pause_count = state.this_pass[0].kept_pauses


@jitted
def add_pause(state: State, start: int, end: int) -> bool:
    """Returns False if there is no room for it."""
    this_pass = state.this_pass[0]
    if this_pass.pause_count == len(state.pauses):
        return False
    state.pauses[this_pass.pause_count].start = start
    state.pauses[this_pass.pause_count].end = end
    this_pass.pause_count += 1
    return True


@inlined
def _add_or_lengthen(state: State, start: int, end: int) -> bool:
    tried = tried_pauses(state)
    if len(tried) and tried[-1].end == start:
        tried[-1].end = end
        return True
    return add_pause(state, start, end)


@inlined
def _next_window(state: State, calendar: int, time: int) -> tuple[int, int]:
    """Returns the first open moment from `time` on, and when the hours close again."""
    if calendar == NONE:
        return time, NEVER
    opens, _ = first_run(state.problem, calendar, time, 1, True)
    return opens, int(state.problem.windows[window_reaching(state.problem, calendar, opens + 1)].closes)


@jitted
def pause_for_others(state: State, step: int, option: int, start: int, end: int, since: int) -> int:
    """Lets it pause from `since` on, and returns its new end. With no room for its pauses, that is past the horizon."""
    as_it_runs = state.as_it_runs[option]
    calendar = state.problem.options[as_it_runs].run_calendar
    horizon = state.problem.horizon
    if end > horizon:
        return end
    time = max(since, pieces_begin(state.problem, as_it_runs, start))
    while time < end <= horizon:
        opens, closes = _next_window(state, calendar, time)
        time = min(closes, end)
        short_at = first_shortage(state, step, as_it_runs, (opens, opens, time), ALL_IT_NEEDS)
        if short_at != NONE:
            _, short_until = lacks(state, step, as_it_runs, (short_at, short_at, short_at + 1), ALL_IT_NEEDS)
            time = min(short_until, closes)
            has_room = _add_or_lengthen(state, short_at, time)
            end = after_more_work(state, option, end, time - short_at) if has_room else horizon + 1
    if horizon < end < NEVER:  # How many it would have depends on the horizon, so only the first is told.
        this_pass = state.this_pass[0]
        this_pass.pause_count = min(this_pass.pause_count, this_pass.kept_pauses + 1)
    return end
