"""Calls each of the timer's kernels, so that it is compiled or loaded."""

import numpy as np

from solver.problem.description import Description
from solver.problem.model import Job, Links, Machine, Operation
from solver.problem.tables import NEVER, NONE
from solver.timer.model import NO_PLACE, Booking, Fixed, Place
from solver.timer.timer import Timer

_PLACE = Place(0, 0, 1, 0)


def _timer() -> Timer:
    steps = [Operation({0: 1}, links=Links(longest_wait=0)), Operation({0: 1})]
    timer = Timer(Description([Job(steps)], [Machine()], horizon=10), {})
    timer.set_clock(0, NEVER)
    return timer


def ask_what_events_do() -> None:
    """The slowest to compile comes first."""
    timer = _timer()
    timer.tell([0], [Booking(machine=0)], [Fixed()], [NO_PLACE])
    timer.take_turns(np.zeros(1, np.int64))
    timer.review_waits(np.zeros(1, np.int64))
    timer.pause_for_others(0, 0, (0, 1), 0)
    timer.lacks_anything(0, 0, _PLACE)
    timer.hold(0, 0, _PLACE)
    timer.give_back([])
    timer.free_all()
    timer.put(0, 0, (0, 1))
    timer.parts_there(0, 0)
    timer.arrival(0, 0, 0)
    timer.earliest(0, 0, 0, 0, NONE)
    timer.changed_over(0, 0, 0, 0)


def ask_what_runs_do() -> None:
    timer = _timer()
    timer.last_place(0, 0, _PLACE, 1, 2)
    timer.what_is_lacking(0, (0, 1), is_for_run=True)
    timer.what_held(0, 0, NONE, 0)
    timer.last_end(0, 0)
    timer.changeover_start(0, 0, 0, 0)
