"""Taking people and tools, and giving them back. Work that has no end keeps its tools for good."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, holds_for, needs_of
from solver.schedule.placement.resources import Phases, Span, change_people, change_use, phases_of, shortages
from solver.schedule.profile import take
from solver.timer.model import Place
from solver.timer.state import State


@inlined
def phases_in(state: State, option: int, place: Place) -> Phases:
    """They end with the horizon, past which there is plenty of everything."""
    return phases_of(state.problem, option, _known_span(state, place))


@inlined
def _known_span(state: State, place: Place) -> Span:
    known_until = state.problem.horizon + 1
    return Span(min(place.setup_start, known_until), min(place.start, known_until), min(place.end, known_until))


@jitted
def lacks(state: State, step: int, option: int, phases: Phases, wish: int) -> tuple[int, int]:
    """Returns until when something is lacking, for its setup and for its run, or else NONE."""
    return shortages(state.problem, state.graph.profile, step, option, phases, wish, NEVER)


@inlined
def is_short(state: State, step: int, option: int, phases: Phases, wish: int) -> bool:
    for_setup, for_run = lacks(state, step, option, phases, wish)
    return for_setup != NONE or for_run != NONE


@jitted
def first_shortage(state: State, step: int, option: int, phases: Phases, wish: int) -> int:
    """Returns the first moment at which something is lacking, or NONE."""
    if not is_short(state, step, option, phases, wish):
        return NONE
    begin, set_up, end = phases
    enough_until = begin
    while end - enough_until > 1:
        middle = (enough_until + end) >> 1
        if is_short(state, step, option, (begin, min(set_up, middle), middle), wish):
            end = middle
        else:
            enough_until = middle
    return enough_until


@jitted
def hold(state: State, step: int, option: int, place: Place, pauses: Array, sign: int) -> None:
    """The `sign` is TAKE or GIVE_BACK. In its `pauses` it has only its tools."""
    problem = state.problem
    as_it_runs = state.as_it_runs[option]
    change_use(problem, state.graph.profile, step, as_it_runs, _known_span(state, place), sign)
    begin, set_up, end = phases_in(state, as_it_runs, place)
    if place.end >= NEVER:  # It has been interrupted by now.
        stops = min(max(state.this_pass[0].clock, begin), end)
        change_people(problem, state.graph.profile, step, as_it_runs, (stops, max(set_up, stops), end), -sign)
        _keep_for_good(state, step, option, sign)
        end = stops
    for pause in pauses:
        phases = int(pause.start), int(pause.start), min(pause.end, end)
        change_people(problem, state.graph.profile, step, as_it_runs, phases, -sign)


@inlined
def _keep_for_good(state: State, step: int, option: int, sign: int) -> None:
    for need in needs_of(state.problem, step):
        if need.stays and need.during_run and holds_for(state.problem, need.shop_machine, option):
            state.kept_for_good[need.resource] += sign * need.amount


@jitted
def take_uses(state: State, uses: Array, sign: int) -> None:
    """These are of work whose people are known from its reports, and not only from its needs."""
    for use in uses:
        resource = state.problem.profile_rows[use.resource]
        begin = max(use.begin, 0)
        end = min(use.end, state.problem.horizon + 1)
        if use.end >= NEVER:
            state.kept_for_good[resource] += sign * use.amount
        if begin < end:
            take(state.graph.profile, resource, sign * use.amount, begin, end)
        if state.team_of[resource] != NONE:  # Reports may overbook a skill, so they take nothing of the whole team.
            team = state.problem.teams.rows[state.team_of[resource]]
            team.peaks_tell_from = max(team.peaks_tell_from, end)
