"""Where a step goes in its turn: as booked, or as soon after as its order, machine, people and materials allow.

A *leader* is the longest step of a load that has not been withdrawn, or a step that shares none.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, has_needs, own_setup
from solver.schedule.placement.calendars import first_run, time_after
from solver.schedule.placement.resources import ALL_IT_NEEDS, ONLY_TOOLS, start_after_shortage
from solver.timer.breakdowns import actual_end, after_more_work, breaks_down_within, foreseen_end
from solver.timer.holding import is_short, lacks, phases_in
from solver.timer.materials import load_stocked
from solver.timer.model import Halt, Place, instant, new_place
from solver.timer.pauses import add_pause, forget_pauses, pause_for_others
from solver.timer.readiness import all_handed_over, not_before, parts_there, stands_still
from solver.timer.room import first_room, is_clear_of_facts
from solver.timer.state import State, machine_of, option_on


@jitted
def first_staying(state: State, step: int) -> int:
    """Returns this step or the next of its load that has not been withdrawn, or NONE."""
    while step != NONE and state.outcomes[step].is_withdrawn:
        step = state.bookings[step].next_in_load
    return step


@inlined
def next_staying(state: State, step: int) -> int:
    return first_staying(state, state.bookings[step].next_in_load)


@inlined
def ending_at(place: Place, end: int) -> Place:
    return new_place(place.setup_start, place.start, end, place.setup)


@inlined
def begun_place(state: State, step: int) -> Place:
    begun = state.begun[step]
    return new_place(begun.setup_start, begun.start, begun.end, begun.setup)


@jitted
def place_in_turn(state: State, leader: int) -> Place:
    """Returns its place, which ends at NEVER if the work can never be done. A load waits for all its parts."""
    booking = state.bookings[leader]
    option = option_on(state, leader, booking.machine)
    forget_pauses(state)
    stocked, is_in_doubt = load_stocked(state, leader)
    was_stocked = stocked <= state.begun[leader].start and not is_in_doubt
    if booking.may_go_on and was_stocked and not stands_still(state, leader):
        place = _going_on(state, leader, option)
        if place.start != NONE:
            return place
        forget_pauses(state)
    is_hurried = state.problem.has_longest_waits and state.shifts[leader].is_hurried
    ready = max(int(state.this_pass[0].clock if is_hurried else booking.start), stocked)
    free = int(state.lists[booking.machine].free)
    if is_in_doubt or is_hurried:  # Nobody is assumed to have set up for it.
        free = max(free, state.this_pass[0].clock)
    step = leader
    while step != NONE:
        known_not_begun = not_before(state, step)
        has_parts = parts_there(state, step, option_on(state, step, booking.machine))
        ready = max(ready, has_parts, known_not_begun, state.bookings[step].release)
        if state.problem.has_longest_waits:
            ready = max(ready, state.shifts[step].held_until)
        free = max(free, known_not_begun)
        step = next_staying(state, step)
    if ready >= NEVER or state.problem.options[option].duration == 0:
        return instant(ready)
    return _first_with_resources(state, leader, option, ready, free)


@inlined
def _first_with_resources(state: State, step: int, option: int, ready: int, free: int) -> Place:
    """Returns the first room on the machine in which its people and tools are free until its end."""
    while True:
        place = first_room(state, step, option, ready, free)
        if not has_needs(state.problem, step) or place.start > state.problem.horizon:
            return place
        # Nobody foresaw a breakdown, so the work began if its resources were free for the usual time.
        as_foreseen = ending_at(place, foreseen_end(state, option, place.start))
        for_setup, for_run = lacks(state, step, option, phases_in(state, option, as_foreseen), ALL_IT_NEEDS)
        if for_setup != NONE:
            free = max(free, for_setup)
        elif for_run != NONE:
            ready = start_after_shortage(state.problem, option, place.start, for_run)
        elif not breaks_down_within(state, machine_of(state, option), place.setup_start, place.end):
            return place
        else:
            resumed = _pausing_for_others(state, step, option, place)
            if resumed.start != NONE:
                return resumed
            forget_pauses(state)
            free = max(free, place.end)


@inlined
def _going_on(state: State, leader: int, option: int) -> Place:
    """Work that began on the first pieces of the step before waits on its machine for the last."""
    machine = machine_of(state, option)
    first_piece = last_piece = 0
    step = leader
    while step != NONE:
        first, last = all_handed_over(state, step, option_on(state, step, machine))
        first_piece = max(first_piece, first)
        last_piece = max(last_piece, last)
        step = next_staying(state, step)
    place = _as_it_began(state, leader, option) if first_piece <= state.begun[leader].start else instant(NONE)
    if place.start == NONE or last_piece <= place.end:
        return place
    if place.start == place.end:
        return instant(NONE)
    longer = ending_at(place, after_more_work(state, option, last_piece - 1, 1))
    if _lacks_tools(state, leader, option, longer):
        return instant(NONE)
    if not _has_room(state, leader, longer):
        return instant(NONE)
    return longer if add_pause(state, place.end, longer.end) else ending_at(place, state.problem.horizon + 1)


@inlined
def _as_it_began(state: State, step: int, option: int) -> Place:
    """Work that a decision found begun stays as it began, unless a fact says that it cannot have."""
    begun = begun_place(state, step)
    machine = machine_of(state, option)
    if state.problem.options[option].duration == 0:
        return instant(begun.start)
    if state.bookings[step].queues and state.lists[machine].free > begun.setup_start:
        return instant(NONE)
    if state.bookings[step].is_long_over and _has_room(state, step, begun):
        return begun
    place = ending_at(begun, actual_end(state, option, begun.start))
    as_it_runs = state.as_it_runs[option]
    if not _was_open(state, as_it_runs, place) or not _has_room(state, step, place):
        return instant(NONE)
    if not has_needs(state.problem, step):
        return place
    # Only the pieces can pause for other work, so what comes before them must have had its people throughout.
    begin, set_up, _ = phases_in(state, as_it_runs, place)
    if is_short(state, step, as_it_runs, (begin, set_up, max(set_up, place.start + 1)), ALL_IT_NEEDS):
        return instant(NONE)
    return _pausing_for_others(state, step, option, place)


@jitted
def _has_room(state: State, step: int, place: Place) -> bool:
    """Work that began outside takes no room, even if its machine has since become one of the shop's."""
    booking = state.bookings[step]
    return not booking.queues or is_clear_of_facts(state, booking.machine, place.setup_start, place.end)


@inlined
def _was_open(state: State, option: int, place: Place) -> bool:
    """Returns whether the hours allowed its changeover and its start."""
    problem = state.problem
    way = problem.options[option]
    if time_after(problem, way.setup_calendar, place.setup_start, place.setup) > place.start:
        return False
    calendar = way.setup_calendar if own_setup(problem, option) else way.run_calendar
    return first_run(problem, calendar, place.start, 1, True)[0] == place.start


@jitted
def _lacks_tools(state: State, step: int, option: int, place: Place) -> bool:
    as_it_runs = state.as_it_runs[option]
    if not has_needs(state.problem, step):
        return False
    return is_short(state, step, as_it_runs, phases_in(state, as_it_runs, place), ONLY_TOOLS)


@jitted
def _pausing_for_others(state: State, step: int, option: int, place: Place) -> Place:
    """There is no answer if it would then run into reported work."""
    place = ending_at(place, pause_for_others(state, step, option, place.start, place.end, place.start))
    if not _has_room(state, step, place):
        return instant(NONE)
    if state.claims[step].end < place.end and _lacks_tools(state, step, option, place):
        state.this_pass[0].halt = Halt.HOLDS_ON
        state.this_pass[0].halted_by = step
        claim = state.claims[step]
        claim.setup_start, claim.start, claim.end, claim.setup = place
    return place
