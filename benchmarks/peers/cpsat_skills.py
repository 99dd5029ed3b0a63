"""CP-SAT with skills, where one person may take over from another at any time, as in Reshop.

By Hall's theorem people can be shared out just if no set of skills is needed more than its holders are there. So each
such set is a cumulative constraint, and the model need not decide who does what.
"""

from itertools import combinations

import numpy as np

import solver
from benchmarks.peers.cpsat_links import LinkedModel, levels_of
from solver.kernel.jit import Array
from solver.problem.tables import NEVER, Problem


class SkilledModel(LinkedModel):
    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        """The single skills, and each team as a whole, are resources of the problem already."""
        super().__init__(problem, objective, horizon)
        for team, row in enumerate(problem.teams.rows):
            holders = {
                skill: self._holders_of(skill) for skill in range(row.first_skill, row.first_skill + row.skill_count)
            }
            for skills in (skills for count in range(2, len(holders) + 1) for skills in combinations(holders, count)):
                people = set().union(*(holders[skill] for skill in skills))
                # A set is implied by a larger one that has no more people.
                if not any(own <= people for skill, own in holders.items() if skill not in skills):
                    self._share(skills, self._free(team, skills, people))

    def _holders_of(self, skill: int) -> set[int]:
        row = self.problem.teams.skills[skill]
        return set(self.problem.teams.holders[row.first_holder : row.end_of_holders].tolist())

    def _free(self, team: int, skills: tuple[int, ...], people: set[int]) -> list[tuple[int, int]]:
        """Returns how many of these people are there, less what begun work has of these skills."""
        teams = self.problem.teams
        row = teams.rows[team]
        starts = teams.roster_starts[row.first_roster : row.end_of_rosters]
        levels = [np.array(list(levels_of(self.problem.profile, skill))).T for skill in skills]
        times = np.unique(np.concatenate([starts, *(since for since, _ in levels)]))
        rosters = row.first_roster + _last_by(starts, times)
        there = teams.present[rosters][:, sorted(people)].sum(axis=1)
        free = there.copy()
        for skill, (since, own_free) in zip(skills, levels, strict=True):
            able = teams.able[rosters, skill - row.first_skill]
            free -= np.where(able > 0, able - own_free[np.maximum(_last_by(since, times), 0)], 0)
        return list(zip(times.tolist(), np.where(there > 0, free, NEVER).tolist(), strict=True))


def _last_by(times: Array, moments: Array) -> Array:
    return np.asarray(np.searchsorted(times, moments, side="right") - 1)
