"""The tables that the timer's kernels read and write."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from solver.kernel.heap import EVENT
from solver.kernel.jit import Array, inlined, view
from solver.kernel.structs import Struct
from solver.problem.description import Description
from solver.problem.hours import Calendars, Windows, both_open
from solver.problem.tables import NEVER, NONE, Problem, Profile, Stock, record
from solver.schedule.graph import Graph, new_graph
from solver.timer.model import NO_PLACE, Booking, Breakdowns, Fixed, Obstacle, Place, Shift, Span, Use

SECONDS_A_PAUSE = 86_400  # There is room for one pause in so much of the horizon, and for one more a step.


def _record_of(kind: Any, **more: type) -> np.dtype[np.void]:
    fields = {name: np.bool_ if type_ is bool else np.int64 for name, type_ in kind.__annotations__.items()}
    return record(**fields, **more)


BOOKING = _record_of(Booking)
FIXED = _record_of(Fixed)
PLACE = _record_of(Place)
USE = _record_of(Use)
SHIFT = _record_of(Shift, tries=np.int64, is_given_up=np.bool_)
OBSTACLE = _record_of(Obstacle, first_start=np.int64)  # Of it and all that end later, as reports may overlap.
NO_SHIFT = *Shift(), 0, False
SPAN = record(start=np.int64, end=np.int64)
OUTCOME = _record_of(
    Place,
    fate=np.int64,
    turn=np.int64,  # The time of its last turn.
    first_pause=np.int64,
    end_of_pauses=np.int64,
    stall_start=np.int64,  # The last breakdown with no repair in sight that it was caught in.
    stall_end=np.int64,
    waits_for_makers=np.int64,  # How often it has stepped aside for one.
    is_withdrawn=np.bool_,  # Its load goes in without it.
    is_past_horizon=np.bool_,  # It has no place only because the hours are not known for long enough.
)
LIST = record(
    free=np.int64,  # The next changeover may begin then.
    last=np.int64,  # It is from this node's family.
    last_end=np.int64,
    set_up_at=np.int64,  # It was then set up as its own node says, whatever it had run before.
    first_obstacle=np.int64,
    end_of_obstacles=np.int64,
    first_downtime=np.int64,  # breakdowns[first_downtime:first_stall] are its downtimes, and then come its stalls.
    first_stall=np.int64,
    end_of_stalls=np.int64,
)
PASS = record(
    clock=np.int64,
    last_end=np.int64,  # Work that would end later has no place.
    kept_pauses=np.int64,  # Those after them are of the place that is being tried.
    pause_count=np.int64,
    halt=np.int64,
    halted_by=np.int64,
    circles=np.int64,  # How often holding work back has gone round in one.
)


@dataclass(frozen=True, eq=False)
class State(Struct):
    """The graph has the place of each step that others go by, and what is free of the resources."""

    problem: Problem
    graph: Graph
    this_pass: Array  # One row.

    # By step.
    bookings: Array
    fixed: Array
    begun: Array  # The place in which a decision found it begun, or NO_PLACE.
    claims: Array  # The place in which it holds on to its tools ahead of its turn, or NO_PLACE.
    work_done: Array  # The working time before its last pause.
    shifts: Array  # If there are longest waits.
    outcomes: Array
    pauses: Array
    stepped_aside: Array  # A queue of those that wait for a repair.
    stepped_aside_count: Array

    # By machine.
    lists: Array
    obstacles: Array
    breakdowns: Array
    as_it_runs: Array  # By option: the same one, but with its machine's breakdowns taken out of the hours.

    # By resource of the profile.
    team_of: Array  # NONE if it is no skill of a team.
    kept_for_good: Array  # By work that has no end.

    teams_without_uses: Array

    # Materials.
    opening_stock: Stock
    in_doubt_from: Array  # By material: the time of its first lot that cannot be assumed to have come.


@inlined
def option_on(state: State, step: int, machine: int) -> int:
    """The step must have one there."""
    option = int(state.problem.operations[step].first_option)
    while state.problem.options[option].shop_machine != machine:
        option += 1
    return option


@inlined
def machine_of(state: State, option: int) -> int:
    return int(state.problem.options[option].shop_machine)


@view
def obstacles_on(state: State, machine: int) -> Array:
    """They are in the order of their ends."""
    return state.obstacles[state.lists[machine].first_obstacle : state.lists[machine].end_of_obstacles]


def new_state(shop: Description, breakdowns: Mapping[int, Breakdowns]) -> State:
    problem, as_it_runs = _with_breakdowns(shop.problem(takes_facts=True), breakdowns, shop.horizon)
    size = problem.size
    pauses = np.zeros(size + shop.horizon // SECONDS_A_PAUSE, SPAN)
    lists = np.zeros(len(shop.machines), LIST)
    spans: list[Span] = []
    for machine, (downtimes, stalls) in breakdowns.items():
        lists[["first_downtime", "first_stall", "end_of_stalls"]][machine] = (
            len(spans),
            len(spans) + len(downtimes),
            len(spans) + len(downtimes) + len(stalls),
        )
        spans += [*downtimes, *stalls]
    team_of = np.full(len(problem.profile.buckets), NONE)
    for number, team in enumerate(problem.teams.rows):
        team_of[team.first_skill : team.first_skill + team.skill_count] = number
    graph = new_graph(problem)
    graph.ends[:size] = NEVER
    return State(
        problem=problem,
        graph=replace(graph, passed_on=np.full(size, NEVER)),
        this_pass=np.zeros(1, PASS),
        bookings=_filled(size, Booking(), BOOKING),
        fixed=_filled(size, Fixed(), FIXED),
        begun=_filled(size, NO_PLACE, PLACE),
        claims=_filled(size, NO_PLACE, PLACE),
        work_done=np.zeros(size, np.int64),
        shifts=_filled(size if problem.has_longest_waits else 0, NO_SHIFT, SHIFT),
        outcomes=np.zeros(size, OUTCOME),
        pauses=pauses,
        stepped_aside=np.zeros(size, EVENT),
        stepped_aside_count=np.zeros(1, np.int64),
        lists=lists,
        obstacles=np.zeros(0, OBSTACLE),
        breakdowns=np.array(spans, SPAN),
        as_it_runs=as_it_runs,
        team_of=team_of,
        kept_for_good=np.zeros(len(team_of), np.int64),
        teams_without_uses=problem.teams.rows.copy(),
        opening_stock=problem.stock,
        in_doubt_from=np.full(len(problem.stock.bins), NEVER),
    )


def with_room(profile: Profile, changes: int) -> Profile:
    """Returns the same, but with room for so many changes."""
    return replace(profile, changes=np.resize(profile.changes, changes))


def _filled(size: int, row: tuple[int, ...], kind: np.dtype[np.void]) -> Array:
    return np.array([row], kind).repeat(size)


def _with_breakdowns(problem: Problem, breakdowns: Mapping[int, Breakdowns], horizon: int) -> tuple[Problem, Array]:
    """Adds a twin of each option whose machine breaks down, and returns which option is the twin of which."""
    options = problem.options
    is_down = np.zeros(len(problem.machines), np.bool_)
    is_down[list(breakdowns)] = True
    affected = np.flatnonzero(is_down[options["shop_machine"]] & (options["duration"] > 0))
    as_it_runs = np.arange(len(options) + len(affected))
    as_it_runs[affected] = len(options) + np.arange(len(affected))
    originals = np.concatenate([np.arange(len(options)), affected])
    changes: dict[str, Any] = {
        "plain": False,
        "options": options[originals],
        "own_setups": problem.own_setups[originals] if len(problem.own_setups) else np.zeros_like(originals),
        "parts": problem.parts[originals] if problem.has_ovens else problem.parts,
    }
    if len(affected):
        calendars = Calendars((), horizon)
        _take_out_breakdowns(problem, changes["options"][len(options) :], breakdowns, calendars, horizon)
        changes["windows"], changes["window_index"] = calendars.tables()
        changes["horizon"] = horizon
    return replace(problem, **changes), as_it_runs


def _take_out_breakdowns(
    problem: Problem, twins: Array, breakdowns: Mapping[int, Breakdowns], calendars: Calendars, horizon: int
) -> None:
    """The `calendars` get the problem's own, under the same numbers, and then those of the twins."""
    edges = [*problem.window_index[:, 0].tolist(), len(problem.windows)]
    windows = problem.windows[["opens", "closes"]].tolist()
    hours = {number: tuple(windows[first : end - 1]) for number, (first, end) in enumerate(pairwise(edges))}
    for own in hours.values():
        calendars.add(own)
    hours[NONE] = ((0, horizon),)
    for column in ("run_calendar", "setup_calendar"):
        cases = list(zip(twins["shop_machine"].tolist(), twins[column].tolist(), strict=True))
        numbers = {
            (machine, calendar): calendars.number(both_open(hours[calendar], _while_up(breakdowns[machine].downtimes)))
            for machine, calendar in set(cases)
        }
        twins[column] = [numbers[case] for case in cases]


def _while_up(downtimes: Sequence[Span]) -> Windows:
    edges = [(-NEVER, -NEVER), *downtimes, (NEVER, NEVER)]
    return tuple((repaired, breaks) for (_, repaired), (breaks, _) in pairwise(edges) if repaired < breaks)
