"""An operation starts only when its people and tools are free until its end.

While it pauses for closed hours it gives its people back, but a resource that `stays` remains with it.
"""

from typing import NamedTuple

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, Profile, has_needs, holds_for, joins_a_load, needs_of, own_setup
from solver.schedule.placement.calendars import latest_start, window_reaching
from solver.schedule.placement.machines import setup_start, setup_time, span_after_setup
from solver.schedule.placement.own_setups import pieces_begin
from solver.schedule.placement.skills import asking_for, team_shortage
from solver.schedule.profile import shortage_ends, take

TAKE, GIVE_BACK = 1, -1
ALL_IT_NEEDS, ONLY_TOOLS, NOTHING_MORE = range(3)  # What an operation wishes for, beside what is taken.

Phases = tuple[int, int, int]


class Span(NamedTuple):
    setup_start: int
    start: int
    end: int


@inlined
def with_setup(problem: Problem, option: int, start: int, end: int, setup: int) -> Span:
    return Span(setup_start(problem, option, start, setup), start, end)


@inlined
def _holds_nothing(problem: Problem, option: int) -> bool:
    return problem.options[option].duration == 0 or joins_a_load(problem, option)


@jitted
def _shortage_in_hours(
    problem: Problem, profile: Profile, resource: int, amount: int, calendar: int, times: tuple[int, int, int]
) -> int:
    """`times` are the beginning and the end of the use, and the latest time to return."""
    begin, end, at_latest = times
    if calendar == NONE:
        return shortage_ends(profile, resource, amount, begin, end, at_latest)
    for window in range(window_reaching(problem, calendar, end), window_reaching(problem, calendar, begin + 1) - 1, -1):
        opens = max(begin, problem.windows[window].opens)
        closes = min(end, problem.windows[window].closes)
        until = shortage_ends(profile, resource, amount, opens, closes, at_latest) if opens < closes else NONE
        if until != NONE:
            return until
    return NONE


@inlined
def _end_of_lost_work(problem: Problem, option: int, calendar: int, shortage_end: int) -> int:
    """An own setup may end while nobody could run the pieces anyway, so closed hours are no part of a shortage."""
    if shortage_end == NONE or not own_setup(problem, option):
        return shortage_end
    return latest_start(problem, calendar, shortage_end, 1, True) + 1


@inlined
def phases_of(problem: Problem, option: int, span: Span) -> tuple[int, int, int]:
    """Returns when its setup begins, when its pieces do, and when those end."""
    return span.setup_start, min(pieces_begin(problem, option, span.start), span.end), span.end


@jitted
def shortages(
    problem: Problem, profile: Profile, operation: int, option: int, phases: Phases, wish: int, at_latest: int
) -> tuple[int, int]:
    """Returns until when something is lacking, for its setup and for its run, or else NONE."""
    way = problem.options[option]
    for_setup = for_run = NONE
    if _holds_nothing(problem, option):
        return for_setup, for_run
    begin, set_up, end = phases
    for need in needs_of(problem, operation):
        if not holds_for(problem, need.shop_machine, option) or (wish == ONLY_TOOLS and not need.stays):
            continue
        amount = 0 if wish == NOTHING_MORE else need.amount
        if need.during_setup and begin < set_up:
            calendar = NONE if need.stays else way.setup_calendar
            times = begin, set_up, at_latest
            for_setup = max(for_setup, _shortage_in_hours(problem, profile, need.resource, amount, calendar, times))
        if need.during_run and set_up < end:
            calendar = NONE if need.stays else way.run_calendar
            times = set_up, end, at_latest
            until = _shortage_in_hours(problem, profile, need.resource, amount, calendar, times)
            for_run = max(for_run, _end_of_lost_work(problem, option, calendar, until))
    if len(problem.teams.rows) == 0 or for_setup != NONE or for_run != NONE or wish == ONLY_TOOLS:
        return for_setup, for_run
    is_served = wish == NOTHING_MORE
    times = begin, set_up, at_latest
    for_setup = team_shortage(problem, profile, asking_for(operation, option, False, is_served), times)
    times = set_up, end, at_latest
    until = team_shortage(problem, profile, asking_for(operation, option, True, is_served), times)
    return for_setup, _end_of_lost_work(problem, option, way.run_calendar, until)


@inlined
def is_overbooked(problem: Problem, profile: Profile, operation: int, option: int, span: Span) -> bool:
    """Returns whether more is taken than there is, of any resource that the operation holds in this span."""
    phases = phases_of(problem, option, span)
    for_setup, for_run = shortages(problem, profile, operation, option, phases, NOTHING_MORE, span.end)
    return for_setup != NONE or for_run != NONE


@inlined
def start_after_shortage(problem: Problem, option: int, start: int, for_run: int) -> int:
    """Returns the next start that is worth trying, if the run from that `start` lacks something until then."""
    if for_run == NONE or not own_setup(problem, option):
        return max(start, for_run)
    calendar = problem.options[option].setup_calendar  # Its own setup need not wait for what the pieces need.
    last_start_too_soon = latest_start(problem, calendar, for_run - 1, own_setup(problem, option), True)
    return max(start, last_start_too_soon) + 1


@jitted
def next_span(
    problem: Problem, profile: Profile, operation: int, option: int, setup: int, span: Span, known_until: int
) -> Span:
    """Returns this span if its resources are free, and otherwise the next that is worth trying.

    The profile need only be right up to `known_until`, which must not be before the span's end.
    """
    phases = phases_of(problem, option, span)
    for_setup, for_run = shortages(problem, profile, operation, option, phases, ALL_IT_NEEDS, known_until)
    if for_setup == NONE and for_run == NONE:
        return span
    ready = start_after_shortage(problem, option, span.start, for_run)
    free = max(span.setup_start, for_setup)
    start, end = span_after_setup(problem, operation, option, ready, free, setup)
    return with_setup(problem, option, start, end, setup)


@jitted
def free_span_by(
    problem: Problem, profile: Profile, operation: int, option: int, setup: int, span: Span, latest_end: int
) -> Span:
    """Returns the first span from this one on in which its resources are free, or any that ends too late."""
    while span.end <= latest_end:
        later = next_span(problem, profile, operation, option, setup, span, latest_end)
        if later.start == span.start:
            break
        span = later
    return span


@inlined
def first_free_span(problem: Problem, profile: Profile, operation: int, option: int, setup: int, span: Span) -> Span:
    return free_span_by(problem, profile, operation, option, setup, span, NEVER)


@jitted
def _take_in_hours(
    problem: Problem, profile: Profile, resource: int, amount: int, calendar: int, times: tuple[int, int]
) -> None:
    begin, end = times
    window = NONE if calendar == NONE else window_reaching(problem, calendar, begin + 1)
    while begin < end:
        closes = end
        if window != NONE:
            begin = max(begin, problem.windows[window].opens)
            closes = min(end, problem.windows[window].closes)
            window += 1
        if begin < closes:
            take(profile, resource, amount, begin, closes)
        begin = closes


@jitted
def _change_use_in(
    problem: Problem, profile: Profile, operation: int, option: int, phases: Phases, sign: int, keeps_tools: bool
) -> None:
    way = problem.options[option]
    if _holds_nothing(problem, option):
        return
    begin, set_up, end = phases
    for need in needs_of(problem, operation):
        if not holds_for(problem, need.shop_machine, option) or (keeps_tools and need.stays):
            continue
        amount = sign * need.amount
        if need.during_setup:
            calendar = NONE if need.stays else way.setup_calendar
            _take_in_hours(problem, profile, need.resource, amount, calendar, (begin, set_up))
        if need.during_run:
            calendar = NONE if need.stays else way.run_calendar
            _take_in_hours(problem, profile, need.resource, amount, calendar, (set_up, end))


@inlined
def change_use(problem: Problem, profile: Profile, operation: int, option: int, span: Span, sign: int) -> None:
    """The `sign` is TAKE or GIVE_BACK."""
    _change_use_in(problem, profile, operation, option, phases_of(problem, option, span), sign, False)


@inlined
def change_people(problem: Problem, profile: Profile, operation: int, option: int, phases: Phases, sign: int) -> None:
    """As `change_use`, but for the resources that do not stay."""
    _change_use_in(problem, profile, operation, option, phases, sign, True)


@inlined
def keeps_its_setter(problem: Problem, machine: int, old_previous: int, new_previous: int, operation: int) -> bool:
    """Returns whether what the operation holds for its changeover stays right when another node comes before it."""
    if not has_needs(problem, operation):
        return True
    if setup_time(problem, machine, old_previous, operation) == setup_time(problem, machine, new_previous, operation):
        return True
    for need in needs_of(problem, operation):  # noqa: SIM110 (kernels have no generators)
        if need.during_setup:
            return False
    return True
