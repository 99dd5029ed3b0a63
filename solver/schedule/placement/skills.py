"""Work that needs a skill can run whenever the people who are there can be shared out so that every need is met.

Who does what is left open, so one may take over from another. Each skill is also a resource, and so is each team as a
whole. Those are quick to ask, and the sharing is tried only where they all have room.
"""

from typing import NamedTuple

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, Profile, Teams, holds_for, needs_of
from solver.problem.teams.whole_people import can_serve
from solver.schedule.placement.calendars import window_reaching
from solver.schedule.placement.skill_peaks import covers_the_peaks
from solver.schedule.profile import level_at


class Asking(NamedTuple):
    operation: int
    option: int
    is_for_run: bool  # Otherwise it is for the setup.
    is_served: bool  # What it needs is in the profile already.


@inlined
def asking_for(operation: int, option: int, is_for_run: bool, is_served: bool) -> Asking:
    """Passing through a helper gives every field one type, so that what takes it is compiled only once."""
    return Asking(operation, option, is_for_run, is_served)


@inlined
def _note_wanted(problem: Problem, profile: Profile, team: int, asking: Asking) -> None:
    row = problem.teams.rows[team]
    demands = profile.sharing.demands
    for demand in demands:
        demand.wanted = 0
    for need in needs_of(problem, asking.operation):
        skill = need.resource - row.first_skill
        is_in_phase = need.during_run if asking.is_for_run else need.during_setup
        if 0 <= skill < row.skill_count and is_in_phase and holds_for(problem, need.shop_machine, asking.option):
            demands[skill].wanted += need.amount


@inlined
def _roster_at(teams: Teams, team: int, time: int) -> int:
    low = int(teams.rows[team].first_roster)
    high = int(teams.rows[team].end_of_rosters)
    while high - low > 1:
        middle = (low + high) >> 1
        if teams.roster_starts[middle] <= time:
            low = middle
        else:
            high = middle
    return low


@inlined
def _note_use(
    teams: Teams, profile: Profile, team: int, roster: int, time: int, is_served: bool
) -> tuple[bool, bool, int]:
    """Notes what others have of each skill. Returns whether any has risen, whether any has sunk, and until when."""
    row = teams.rows[team]
    until = NEVER
    has_risen = has_sunk = False
    for skill in range(row.skill_count):
        demand = profile.sharing.demands[skill]
        if demand.known_until <= time:
            in_use, demand.known_until = 0, NEVER
            if teams.able[roster, skill] > 0:
                free, demand.known_until = level_at(profile, row.first_skill + skill, time)
                in_use = teams.able[roster, skill] - free - is_served * demand.wanted
            has_risen |= in_use > demand.in_use
            has_sunk |= in_use < demand.in_use
            demand.in_use = in_use
        until = min(until, demand.known_until)
    return has_risen, has_sunk, until


@jitted
def _first_shortage_ends(
    teams: Teams, profile: Profile, team: int, is_served: bool, times: tuple[int, int, int]
) -> int:
    """`times` are the beginning and the end of the use, and the latest time to return."""
    time, end, at_latest = times
    is_short = False
    roster, roster_ends = NONE, time
    while time < (at_latest if is_short else end):
        is_new_roster = time >= roster_ends
        if is_new_roster:
            roster = _roster_at(teams, team, time)
            roster_ends = teams.roster_starts[roster + 1] if roster + 1 < teams.rows[team].end_of_rosters else NEVER
            if not is_short and covers_the_peaks(
                teams, profile, team, roster, is_served, (time, min(end, roster_ends))
            ):
                time = roster_ends
                continue
            for demand in profile.sharing.demands:
                demand.known_until = time
        has_risen, has_sunk, until = _note_use(teams, profile, team, roster, time, is_served)
        # Less use cannot begin a shortage, and more use cannot end one.
        if is_new_roster or (has_sunk if is_short else has_risen):
            is_enough = can_serve(teams, team, roster, profile.sharing)
            if is_short and is_enough:
                return time
            is_short = not is_enough
        time = min(until, roster_ends)
    return at_latest if is_short else NONE


@inlined
def _shortage_in_hours(
    problem: Problem, profile: Profile, team: int, asking: Asking, times: tuple[int, int, int]
) -> int:
    begin, end, at_latest = times
    way = problem.options[asking.option]
    calendar = way.run_calendar if asking.is_for_run else way.setup_calendar
    window = NONE if calendar == NONE else window_reaching(problem, calendar, begin + 1)
    until = NONE
    while begin < end and until == NONE:
        closes = end
        if window != NONE:
            begin = max(begin, problem.windows[window].opens)
            closes = min(end, problem.windows[window].closes)
            window += 1
        until = _first_shortage_ends(problem.teams, profile, team, asking.is_served, (begin, closes, at_latest))
        begin = closes
    return until


@jitted
def team_shortage(problem: Problem, profile: Profile, asking: Asking, times: tuple[int, int, int]) -> int:
    """Returns until when some team cannot serve it, or NONE. `times` are as for `_first_shortage_ends`."""
    for need in needs_of(problem, asking.operation):
        is_in_phase = need.during_run if asking.is_for_run else need.during_setup
        if need.team != NONE and is_in_phase and holds_for(problem, need.shop_machine, asking.option):
            _note_wanted(problem, profile, need.team, asking)
            until = _shortage_in_hours(problem, profile, need.team, asking, times)
            if until != NONE:
                return until
    return NONE
