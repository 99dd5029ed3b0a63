"""The room on a machine: after the work before a step on its list, and between the work that stands fixed."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER
from solver.schedule.placement.calendars import time_after
from solver.schedule.placement.machines import setup_time
from solver.timer.breakdowns import first_place, foreseen_end
from solver.timer.model import Place
from solver.timer.state import State, machine_of, obstacles_on, option_on


@jitted
def _ended_by(obstacles: Array, time: int) -> int:
    """Returns how many have."""
    low = 0
    high = len(obstacles)
    while low < high:
        middle = (low + high) >> 1
        if obstacles[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@jitted
def is_clear_of_facts(state: State, machine: int, begin: int, end: int) -> bool:
    """Returns whether no reported work had the machine in that time."""
    obstacles = obstacles_on(state, machine)
    for obstacle in obstacles[_ended_by(obstacles, begin) :]:
        if end <= obstacle.first_start:
            break
        if obstacle.is_fact and obstacle.start < end:
            return False
    return True


@jitted
def set_up_for(state: State, last: int, following: int, option: int, free: int) -> int:
    """Returns when the machine has changed over from node `last`, for a step that has this option."""
    problem = state.problem
    setup = setup_time(problem, machine_of(state, option), last, following)
    return NEVER if free >= NEVER else time_after(problem, problem.options[option].setup_calendar, free, setup)


@inlined
def _fits_before(state: State, step: int, option: int, place: Place, position: int) -> bool:
    """Work gives way to a pin, unless it would have fitted but for a breakdown. Then the pin gives way."""
    machine = machine_of(state, option)
    obstacle = obstacles_on(state, machine)[position]
    if obstacle.is_fact:
        return bool(place.end <= obstacle.first_start)
    pinned = option_on(state, obstacle.step, machine)
    set_up = set_up_for(state, step, obstacle.step, pinned, foreseen_end(state, option, place.start))
    return set_up <= obstacle.start and is_clear_of_facts(state, machine, place.setup_start, place.end)


@jitted
def first_room(state: State, step: int, option: int, ready: int, list_is_free: int) -> Place:
    """Returns the first place that it fits into. That may end at NEVER."""
    machine = machine_of(state, option)
    obstacles = obstacles_on(state, machine)
    passed = _ended_by(obstacles, max(ready, list_is_free))
    while True:
        free = list_is_free
        last = int(state.lists[machine].last)
        last_end = int(state.lists[machine].last_end)
        if passed and obstacles[passed - 1].end >= last_end:
            free = max(free, obstacles[passed - 1].end)
            last = obstacles[passed - 1].step
            last_end = obstacles[passed - 1].end
        place = first_place(state, step, option, ready, free, last)
        set_up_at = state.lists[machine].set_up_at
        if 0 < set_up_at <= place.setup_start and last_end <= set_up_at:
            place = first_place(state, step, option, ready, max(free, set_up_at), state.problem.size + machine)
        if passed == len(obstacles) or _fits_before(state, step, option, place, passed):
            return place
        passed += 1
