"""People are whole: a fraction of a person is served by one person, and so is all of one.

Whole needs flow, and so do *bundles*: as many fractions of one size and skill as one person can serve. Each fraction
that is left goes to somebody who serves others already, or to somebody whom that flow can spare.
That is bin packing, so the search for a way gives up after a while, and the work then waits.
"""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Sharing, Teams
from solver.problem.teams.flow import can_flow, flow_afresh, serve

MOST_RETRIES = 60
FEW_FRACTIONS = 12  # With more, retries among their last few choices hardly ever help.


@inlined
def _count_of(teams: Teams, team: int, roster: int, sharing: Sharing, skill: int) -> int:
    """Returns how many fractions of that skill are to be served."""
    size = teams.skills[teams.rows[team].first_skill + skill].fraction
    demand = sharing.demands[skill]
    is_needed = size > 0 and teams.able[roster, skill] > 0
    return int((max(demand.in_use, 0) + demand.wanted) // size) if is_needed else 0


@inlined
def _list_fractions(teams: Teams, team: int, roster: int, sharing: Sharing, in_bundles: bool) -> int:
    """Serves the bundles, and returns how many fractions are left, or NONE. A team's largest fractions come first."""
    row = teams.rows[team]
    count = 0
    for skill in range(row.skill_count):
        loose = _count_of(teams, team, roster, sharing, skill)
        if loose and in_bundles:
            bundles, loose = divmod(loose, row.person // teams.skills[row.first_skill + skill].fraction)
            if serve(teams, team, sharing, skill, bundles * row.person) > 0:
                return NONE
        if count + loose > len(sharing.fractions):
            return NONE
        for fraction in sharing.fractions[count : count + loose]:
            fraction.skill = skill
        count += loose
    return count


@jitted
def _serve_what_is_owed(teams: Teams, team: int, sharing: Sharing) -> bool:
    for skill in range(teams.rows[team].skill_count):
        demand = sharing.demands[skill]
        if serve(teams, team, sharing, skill, demand.owed - demand.served) > 0:
            return False
    return True


@jitted
def _put_back(teams: Teams, team: int, sharing: Sharing, holder: int, amount: int) -> None:
    sharing.spare[holder] += amount
    _serve_what_is_owed(teams, team, sharing)


@inlined
def _set_aside(teams: Teams, team: int, sharing: Sharing, holder: int, size: int) -> int:
    """Takes one person for fractions, if the whole needs can do without. Returns their amount, or 0."""
    row = teams.rows[team]
    given = sharing.given[holder * row.skill_count : (holder + 1) * row.skill_count]
    there = sharing.spare[holder]
    for part in given:
        there += part
    amount = there % row.person if there % row.person >= size else row.person  # Somebody may be there only in part.
    if amount > there:
        return 0
    sharing.spare[holder] -= amount
    for skill in range(row.skill_count):
        lost = min(given[skill], max(-sharing.spare[holder], 0))
        given[skill] -= lost
        sharing.spare[holder] += lost
        sharing.demands[skill].served -= lost
    if _serve_what_is_owed(teams, team, sharing):
        return int(amount)
    _put_back(teams, team, sharing, holder, amount)
    return 0


@inlined
def _is_among(holders: Array, wanted: int) -> bool:
    for holder in holders:  # noqa: SIM110 (kernels have no generators)
        if holder == wanted:
            return True
    return False


@jitted
def _try_next_choice(teams: Teams, team: int, sharing: Sharing, number: int, shared: int) -> int:
    """Serves that fraction. First come the `shared` people, and then its holders. Returns the new `shared`, or NONE."""
    fraction = sharing.fractions[number]
    listed = teams.skills[teams.rows[team].first_skill + fraction.skill]
    holders = teams.holders[listed.first_holder : listed.end_of_holders]
    for choice in range(fraction.choice + 1, shared + len(holders)):
        fraction.choice = choice
        fraction.person = min(choice, shared)
        person = sharing.shared[fraction.person]
        if choice >= shared:
            person.holder = holders[choice - shared]
            person.amount = person.free = _set_aside(teams, team, sharing, person.holder, listed.fraction)
        if person.free >= listed.fraction and _is_among(holders, person.holder):
            person.free -= listed.fraction
            return max(shared, int(fraction.person) + 1)
    return NONE


@inlined
def _take_back(teams: Teams, team: int, sharing: Sharing, number: int, shared: int) -> int:
    """Undoes the last choice that was made, and returns the new `shared`."""
    fraction = sharing.fractions[number]
    person = sharing.shared[fraction.person]
    person.free += teams.skills[teams.rows[team].first_skill + fraction.skill].fraction
    if person.free < person.amount:
        return shared
    _put_back(teams, team, sharing, person.holder, person.amount)
    return shared - 1


@jitted
def _can_pack(teams: Teams, team: int, roster: int, sharing: Sharing, in_bundles: bool) -> bool:
    if not flow_afresh(teams, team, roster, sharing, False):
        return False
    count = _list_fractions(teams, team, roster, sharing, in_bundles)
    if count == NONE:
        return False
    for demand in sharing.demands:
        demand.owed = demand.served
    for fraction in sharing.fractions[:count]:
        fraction.choice = NONE
    retries_left = MOST_RETRIES if count <= FEW_FRACTIONS else 1
    number = shared = 0
    while 0 <= number < count and retries_left:
        now_shared = _try_next_choice(teams, team, sharing, number, shared)
        if now_shared != NONE:
            shared = now_shared
            number += 1
            continue
        sharing.fractions[number].choice = NONE
        number -= 1
        retries_left -= 1
        if number >= 0:
            shared = _take_back(teams, team, sharing, number, shared)
    return number == count


@inlined
def _is_nobody_there_in_part(teams: Teams, team: int, roster: int) -> bool:
    for amount in teams.present[roster]:  # noqa: SIM110 (kernels have no generators)
        if amount % teams.rows[team].person:
            return False
    return True


@jitted
def can_serve(teams: Teams, team: int, roster: int, sharing: Sharing) -> bool:
    """Returns whether all that is `wanted` can be served, beside what is `in_use`."""
    if not can_flow(teams, team, roster, sharing):
        return False
    row = teams.rows[team]
    count = largest = 0
    has_one_size = True
    for skill in range(row.skill_count if row.person else 0):
        own = _count_of(teams, team, roster, sharing, skill)
        if own:
            size = teams.skills[row.first_skill + skill].fraction
            largest = max(largest, size)
            has_one_size &= size == largest
            count += own
    if count == 0:
        return True
    if _is_nobody_there_in_part(teams, team, roster):
        if _can_pack(teams, team, roster, sharing, True):
            return True
        if has_one_size and count > FEW_FRACTIONS:  # Bundles waste no room then, so little is lost by stopping here.
            return False
    return _can_pack(teams, team, roster, sharing, False)
