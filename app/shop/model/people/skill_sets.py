"""A quick answer for needs of whole people by skill, from Hall's theorem.

All needs can be met if, for each set of skills, those who have any of them are as many as the set needs. The most by
which any set falls short is what goes unserved.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from app.shop.model.conditions import Pool, Skill
from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.teams import Present, Team

MOST_SKILLS = 8  # A team with more has too many sets to go through them all.
KNOWN_ROSTERS = 256

BySet = NDArray[np.int64]  # Its last axis has an amount for each set of skills. The first set is the empty one.


class SkillSets:
    def __init__(self, team: Team) -> None:
        skills = [pool for pool in team.candidates if isinstance(pool, Skill)]
        if len(skills) > MOST_SKILLS:
            skills = []
        self.count = 1 << len(skills)
        self._bit_of: dict[Pool, int] = {skill: 1 << number for number, skill in enumerate(skills)}
        sets = np.arange(self.count)
        self._sets_with: dict[Pool, BySet] = {skill: np.minimum(sets & bit, 1) for skill, bit in self._bit_of.items()}
        bits = [sum(self._bit_of.get(Skill(name), 0) for name in set(holder.skills)) for holder in team.holders]
        self._sets_of_holders = np.minimum(np.bitwise_and.outer(bits, sets), 1)
        self.able = lru_cache(KNOWN_ROSTERS)(self._able)

    def covers(self, pool: Pool, amount: int) -> bool:
        return pool in self._bit_of and amount % WHOLE == 0

    def load_of(self, pool: Pool, amount: int) -> BySet:
        return amount * self._sets_with[pool]

    def _able(self, present: Present) -> BySet:
        return np.asarray(np.array(present) @ self._sets_of_holders)

    def is_overbooked(self, present: Present, loads: BySet) -> bool:
        return bool((loads > self.able(present)).any())

    def are_short(self, present: Present, loads: BySet, wanted: Iterable[tuple[Pool, int]]) -> NDArray[np.bool_]:
        """Tells for each of the `loads` whether what is wanted on top would leave more unserved."""
        able = self.able(present)
        more = sum(self.load_of(pool, amount) for pool, amount in wanted if able[self._bit_of[pool]])
        excess = loads - able
        return np.asarray((excess + more).max(axis=1) > excess.max(axis=1))
