"""Shares a team's people out among its skills, at one moment. That is a maximum flow, found by augmenting paths."""

from solver.kernel.arrays import copy, fill
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Sharing, Teams

UNREACHED = NONE - 1


@inlined
def _find_somebody_free(teams: Teams, team: int, sharing: Sharing, skill: int) -> tuple[int, int]:
    """Returns a skill and a holder of it who is free, or NONE twice.

    It may be another skill, whose need gives up a holder for this one. `reached_from` then leads back here.
    """
    row = teams.rows[team]
    for demand in sharing.demands:
        demand.reached_from = UNREACHED
    sharing.demands[skill].reached_from = NONE
    sharing.queue[0] = skill
    seen = 1
    for turn in range(row.skill_count):
        if turn == seen:
            break
        asking = sharing.queue[turn]
        listed = teams.skills[row.first_skill + asking]
        holders = teams.holders[listed.first_holder : listed.end_of_holders]
        for holder in holders:
            if sharing.spare[holder] > 0:
                return int(asking), int(holder)
        for holder in holders:
            for other in range(row.skill_count):
                demand = sharing.demands[other]
                if sharing.given[holder * row.skill_count + other] > 0 and demand.reached_from == UNREACHED:
                    demand.reached_from = asking
                    demand.holder = holder
                    sharing.queue[seen] = other
                    seen += 1
    return NONE, NONE


@jitted
def serve(teams: Teams, team: int, sharing: Sharing, skill: int, amount: int) -> int:
    """Gives a skill as much of `amount` as it can have without loss to what is served already. Returns the rest."""
    width = teams.rows[team].skill_count
    while amount > 0:
        last, free_holder = _find_somebody_free(teams, team, sharing, skill)
        if last == NONE:
            break
        moved = min(amount, sharing.spare[free_holder])
        step = last
        while step != skill:
            moved = min(moved, sharing.given[sharing.demands[step].holder * width + step])
            step = sharing.demands[step].reached_from
        sharing.spare[free_holder] -= moved
        sharing.given[free_holder * width + last] += moved
        step = last
        while step != skill:
            demand = sharing.demands[step]
            sharing.given[demand.holder * width + step] -= moved
            sharing.given[demand.holder * width + demand.reached_from] += moved
            step = demand.reached_from
        sharing.demands[skill].served += moved
        amount -= moved
    return amount


@inlined
def _release(teams: Teams, team: int, sharing: Sharing, skill: int, amount: int) -> None:
    row = teams.rows[team]
    listed = teams.skills[row.first_skill + skill]
    sharing.demands[skill].served -= amount
    for place in range(listed.first_holder, listed.end_of_holders):
        holder = teams.holders[place]
        freed = min(amount, sharing.given[holder * row.skill_count + skill])
        sharing.given[holder * row.skill_count + skill] -= freed
        sharing.spare[holder] += freed
        amount -= freed
        if amount == 0:
            break


@inlined
def _serve_all(teams: Teams, team: int, roster: int, sharing: Sharing) -> bool:
    """Changes the last sharing so that it serves every need, and returns whether that could be done."""
    skill_count = teams.rows[team].skill_count
    for skill in range(skill_count):
        demand = sharing.demands[skill]
        surplus = demand.served - max(demand.in_use, 0) - demand.wanted
        if surplus > 0:
            _release(teams, team, sharing, skill, surplus)
    for skill in range(skill_count):
        demand = sharing.demands[skill]
        missing = max(demand.in_use, 0) + demand.wanted - demand.served
        if missing > 0 and teams.able[roster, skill] > 0 and serve(teams, team, sharing, skill, missing) > 0:
            return False
    return True


@jitted
def can_flow(teams: Teams, team: int, roster: int, sharing: Sharing) -> bool:
    """Returns whether all that is `wanted` can be served, once what is `in_use` is served as far as it can be."""
    # Needs change little from one moment to the next, so the last sharing is usually all but right.
    if sharing.roster[0] == roster and _serve_all(teams, team, roster, sharing):
        return True
    return flow_afresh(teams, team, roster, sharing, True)


@jitted
def flow_afresh(teams: Teams, team: int, roster: int, sharing: Sharing, with_fractions: bool) -> bool:
    """As `can_flow`, but it can leave out the skills that are needed in fractions."""
    row = teams.rows[team]
    skills = teams.skills[row.first_skill : row.first_skill + row.skill_count]
    sharing.roster[0] = roster if with_fractions else NONE
    copy(teams.present[roster], sharing.spare)
    fill(sharing.given, 0)
    for demand in sharing.demands:
        demand.served = 0
    for skill in range(row.skill_count):
        if sharing.demands[skill].in_use > 0 and (with_fractions or not skills[skill].fraction):
            serve(teams, team, sharing, skill, sharing.demands[skill].in_use)
    for skill in range(row.skill_count):
        wanted = sharing.demands[skill].wanted if with_fractions or not skills[skill].fraction else 0
        # Nobody is short of a skill while all who have it are away, as nothing works with it then.
        if wanted > 0 and teams.able[roster, skill] > 0 and serve(teams, team, sharing, skill, wanted) > 0:
            return False
    return True
