"""The timer, for a caller in Python. Steps are numbered as the description has them, job by job."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from solver.kernel.jit import Array
from solver.problem.description import Description
from solver.problem.materials import pack_stock
from solver.problem.tables import NEVER, NONE
from solver.schedule.placement.resources import GIVE_BACK, TAKE
from solver.timer.asking.causes import what_held, what_is_lacking
from solver.timer.asking.latest import last_end, last_place
from solver.timer.asking.questions import (
    arrival,
    change_hold,
    change_uses,
    changed_over,
    changeover_start,
    earliest,
    end_with_pauses,
    free_all,
    lacks_anything,
    put,
    readiness,
)
from solver.timer.longest_waits import review_waits
from solver.timer.model import (
    NO_PLACE,
    Booking,
    Breakdowns,
    Fixed,
    Halt,
    Held,
    Obstacle,
    Place,
    Shift,
    Span,
    Supplies,
    Use,
)
from solver.timer.state import BOOKING, FIXED, NO_SHIFT, OBSTACLE, PLACE, USE, new_state, option_on, with_room
from solver.timer.turns import take_turns

CHANGES_A_USE = 2  # It begins and ends.
_COMPARED = ("fate", "setup_start", "start", "end", "setup", "turn")


class Outcome(NamedTuple):
    step: int
    fate: int
    setup_start: int
    start: int
    end: int
    setup: int
    turn: int  # The time of its last turn.


class Timer:
    """Nothing is known of the hours past the description's horizon. What would end then is told apart."""

    def __init__(self, shop: Description, breakdowns: Mapping[int, Breakdowns]) -> None:
        self._state = state = new_state(shop, breakdowns)
        self.horizon = int(state.problem.horizon)
        self._told = state.outcomes.copy()
        self._is_untold = np.ones(state.problem.size, np.bool_)
        steps = state.problem.operations
        most_needs = int((steps["end_of_needs"] - steps["first_need"]).max(initial=0))
        windows = len(state.problem.windows) * len(state.team_of)
        self._changes_without_uses = len(state.problem.profile.changes) + 2 * (most_needs * len(state.pauses) + windows)
        self._changes = self._changes_without_uses
        self._make_room()

    def set_clock(self, clock: int, latest_end: int) -> None:
        """Work that would end after `latest_end` gets no place."""
        self._state.this_pass[["clock", "last_end"]] = clock, latest_end

    def set_up_at(self, machine: int, time: int) -> None:
        """The machine's last family and attributes hold at that time, and not only before all its work."""
        self._state.lists["set_up_at"][machine] = time

    def set_work(self, step: int, machine: int, duration: int, own_setup: int) -> None:
        """Changes its time there. One that was 0 must stay so, and no other may become 0."""
        state = self._state
        option = option_on(state, step, machine)
        for one in {option, state.as_it_runs[option]}:
            state.problem.options["duration"][one] = duration
            state.problem.own_setups[one] = min(own_setup, duration)

    def set_work_done(self, step: int, work: int) -> None:
        """That is the working time before its last pause. It counts towards the pieces that it passes on."""
        self._state.work_done[step] = work

    def tell(self, steps: list[int], bookings: list[Booking], fixed: list[Fixed], begun: list[Place]) -> None:
        """`begun` has the place in which a decision found each begun, or NO_PLACE."""
        state = self._state
        state.bookings[steps] = np.array(bookings, BOOKING)
        state.fixed[steps] = np.array(fixed, FIXED)
        state.begun[steps] = np.array(begun, PLACE)
        self._is_untold[steps] = True

    def set_supplies(self, supplies: Supplies) -> None:
        state = self._state
        state.problem.uses["quantity"] = supplies.taken
        state.problem.stock.makers["quantity"] = supplies.made
        state.in_doubt_from[:] = supplies.in_doubt_from
        stock = pack_stock(supplies.lots, state.problem.stock.makers)
        self._state = replace(state, opening_stock=stock, graph=replace(state.graph, stock=deepcopy(stock)))

    def set_obstacles(self, by_machine: Sequence[Sequence[Obstacle]]) -> None:
        """Those of each machine are in the order of their ends."""
        rows = [
            (*obstacle, first_start)
            for own in by_machine
            if own
            for obstacle, first_start in zip(own, _first_starts(own), strict=True)
        ]
        state = self._state
        if len(rows) > len(state.obstacles):
            self._state = state = replace(state, obstacles=np.zeros(2 * len(rows), OBSTACLE))
        state.obstacles[: len(rows)] = rows
        ends = np.cumsum([len(own) for own in by_machine], dtype=np.int64)
        state.lists["end_of_obstacles"] = ends
        state.lists["first_obstacle"][1:] = ends[:-1]

    def free_all(self) -> None:
        """Frees all people and tools, and ends all claims."""
        self._state.claims[:] = NO_PLACE
        self._changes = self._changes_without_uses
        free_all(self._state)

    def take(self, uses: Sequence[Use]) -> None:
        """Takes them, enough or not. Each resource must be among the needs of some step."""
        if uses:
            self._changes += CHANGES_A_USE * len(uses)
            self._make_room()
            change_uses(self._state, np.array(uses, USE), TAKE)

    def give_back(self, uses: Sequence[Use]) -> None:
        change_uses(self._state, np.array(uses, USE), GIVE_BACK)

    def _make_room(self) -> None:
        graph = self._state.graph
        if len(self._state.team_of) and self._changes > len(graph.profile.changes):
            profile = with_room(graph.profile, 2 * self._changes)
            self._state = replace(self._state, graph=replace(graph, profile=profile))

    def hold(self, step: int, machine: int, place: Place) -> None:
        """Gives the step what it needs in that place, enough or not."""
        change_hold(self._state, step, machine, place, TAKE)

    def release(self, step: int, machine: int, place: Place) -> None:
        change_hold(self._state, step, machine, place, GIVE_BACK)

    def claim(self, step: int, machine: int, place: Place) -> None:
        """As `hold`, but only until the step's own turn."""
        self._state.claims[step] = place
        self.hold(step, machine, place)

    def kept_for_good(self, resource: int) -> int:
        """Returns how much of it is with work that has no end."""
        return int(self._state.kept_for_good[self._state.problem.profile_rows[resource]])

    def take_turns(self, heads: Array) -> tuple[Halt, int]:
        """`heads` has the first step of each turn, in order. Returns why it halted, and at which step."""
        take_turns(self._state, heads)
        this_pass = self._state.this_pass[0]
        return Halt(this_pass.halt), int(this_pass.halted_by)

    def forget_shifts(self) -> None:
        self._state.shifts[:] = NO_SHIFT
        self._state.this_pass["circles"] = 0

    def review_waits(self, heads: Array) -> bool:
        """Call it after each pass. Returns whether it has shifted work, so that the turns must be taken again."""
        return self._state.problem.has_longest_waits and bool(review_waits(self._state, heads))

    def shifts(self) -> dict[int, Shift]:
        """Returns that of each step that has one."""
        rows = self._state.shifts
        steps = np.flatnonzero((rows["held_until"] > 0) | (rows["aside_until"] != NONE) | rows["is_hurried"])
        return dict(zip(steps.tolist(), map(Shift._make, rows[list(Shift._fields)][steps].tolist()), strict=True))

    def claim_of(self, step: int) -> Place:
        """For the step that holds on: returns where it does."""
        place = Place(*self._state.claims[step].tolist())
        return place if place.end <= self.horizon else place._replace(end=NEVER)

    def outcomes(self, steps: Array) -> list[Outcome]:
        rows = self._state.outcomes[steps]
        return list(map(Outcome, steps.tolist(), *(rows[name].tolist() for name in _COMPARED)))

    def past_the_horizon(self) -> list[Outcome]:
        """Returns those that the last pass has given no end for that reason alone."""
        return self.outcomes(np.flatnonzero(self._state.outcomes["is_past_horizon"]))

    def news(self) -> list[Outcome]:
        """Returns the outcomes that may differ from those of the last call, and those of steps that were told anew."""
        outcomes = self._state.outcomes
        is_new = self._is_untold
        for table in (outcomes, self._told):
            is_new |= table["first_pause"] < table["end_of_pauses"]
        for name in _COMPARED:
            is_new |= outcomes[name] != self._told[name]
        steps = np.flatnonzero(is_new[: self._state.problem.given_size])
        self._told[:] = outcomes
        self._is_untold[:] = False
        return self.outcomes(steps)

    def pauses(self) -> dict[int, list[Span]]:
        """Returns those of each step that has any, after the last pass."""
        outcomes = self._state.outcomes
        steps = np.flatnonzero(outcomes["first_pause"] < outcomes["end_of_pauses"])
        ranges = outcomes[["first_pause", "end_of_pauses"]][steps].tolist()
        return {
            step: self._state.pauses[slice(*own)].tolist() for step, own in zip(steps.tolist(), ranges, strict=True)
        }

    def pause_for_others(self, step: int, machine: int, run: Span, since: int) -> tuple[int, list[Span]]:
        """Lets running work pause, from `since` on, while others have what it needs. Returns its end and its pauses."""
        state = self._state
        end = end_with_pauses(state, step, machine, *run, since)
        return int(end), state.pauses[: state.this_pass["pause_count"][0]].tolist()

    def lacks_anything(self, step: int, machine: int, place: Place) -> bool:
        return bool(lacks_anything(self._state, step, machine, place))

    def put(self, step: int, machine: int, run: Span, passed_on: int = NONE) -> None:
        """Lets the other steps go by that place. `passed_on` is as in `Fixed`."""
        put(self._state, step, machine, *run, passed_on)

    def passed_on(self, step: int) -> int:
        return int(self._state.graph.passed_on[step])

    def parts_there(self, step: int, machine: int) -> int:
        """With overlap, that is late enough for it not to run out of them."""
        return int(readiness(self._state, step, machine)[0])

    def not_before(self, step: int, machine: int) -> int:
        """Returns the last time at which it is known not to have begun."""
        return int(readiness(self._state, step, machine)[1])

    def arrival(self, earlier: int, step: int, machine: int) -> Span:
        """Returns the earliest start and the earliest end that one step before it allows."""
        start, end = arrival(self._state, earlier, step, machine)
        return int(start), int(end)

    def earliest(self, step: int, machine: int, ready: int, free: int, last: int) -> Place:
        """Returns the first place from `ready` on by the machine alone, which is `free` after the step `last`."""
        return Place(*map(int, earliest(self._state, step, machine, ready, free, last)))

    def changed_over(self, last: int, step: int, machine: int, free: int) -> int:
        """Returns when the machine is set up for the step, if it is `free` after the step `last`."""
        return int(changed_over(self._state, last, step, machine, free))

    def changeover_start(self, step: int, machine: int, start: int, setup: int) -> int:
        return int(changeover_start(self._state, step, machine, start, setup))

    def last_end(self, step: int, machine: int) -> int:
        """Returns the latest end that holds up none of the work that waits for it."""
        return int(last_end(self._state, step, machine))

    def last_place(self, step: int, machine: int, old: Place, latest_start: int, latest_end: int) -> Place | None:
        """Returns the last within these limits that starts after `old`, with a changeover no sooner than there.

        The step must hold no resources, and must be `put` anew afterwards.
        """
        place = last_place(self._state, step, machine, old, latest_start, latest_end)
        return None if place.start == NONE else Place(*map(int, place))

    def what_held(self, step: int, release: int, previous: int, setup: int) -> tuple[Held, int, int]:
        """Returns what did, which step that was or NONE, and until when. `previous` is before it on its machine."""
        held, holder, until = what_held(self._state, step, release, previous, setup)
        return Held(held), int(holder), int(until)

    def what_is_lacking(self, step: int, span: Span, *, is_for_run: bool) -> int:
        """Returns a resource of which others leave too little in that span, for its run or its setup. Or NONE."""
        row = what_is_lacking(self._state, step, *span, is_for_run)
        return NONE if row == NONE else int(np.flatnonzero(self._state.problem.profile_rows == row)[0])


def _first_starts(obstacles: Sequence[Obstacle]) -> list[int]:
    return list(accumulate((obstacle.start for obstacle in reversed(obstacles)), min))[::-1]
