"""Shares people out among the needs of one moment. That is a maximum flow, found by augmenting paths."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

Asker = TypeVar("Asker", bound=Hashable)


class Sharing(Generic[Asker]):
    """Holders are numbers. Serving one asker may hand others from holder to holder, but takes nothing from them."""

    def __init__(self, present: Sequence[int]) -> None:
        self.spare = list(present)
        self.given: dict[Asker, dict[int, int]] = {}  # What each asker has of each holder.
        self.changed: dict[Asker, None] = {}  # Those whose holders have changed, until the caller clears it.
        self._askers_of: list[dict[Asker, None]] = [{} for _ in present]
        self._candidates: dict[Asker, Sequence[int]] = {}

    def serve(self, asker: Asker, candidates: Sequence[int], amount: int) -> int:
        """Takes the first of the `candidates` that are free. Returns the amount that it cannot have."""
        self._candidates[asker] = candidates
        self.given.setdefault(asker, {})
        while amount and (path := self._path_to_somebody_free(asker)):
            free_holder = path[-1][1]
            handed_on = [(giver, holder) for (_, holder), (giver, _) in pairwise(path)]
            moved = min(amount, self.spare[free_holder], *(self.given[giver][holder] for giver, holder in handed_on))
            for taker, holder in path:
                self._give(taker, holder, moved)
            for giver, holder in handed_on:
                self._give(giver, holder, -moved)
            amount -= moved
        return amount

    def share_anew(self, shares: Mapping[Asker, Mapping[int, int]]) -> None:
        """Gives these askers, who have been served before, just these holders."""
        for asker in shares:
            self.release(asker)
        for asker, own in shares.items():
            for holder, amount in own.items():
                self._give(asker, holder, amount)

    def release(self, asker: Asker) -> None:
        for holder, amount in list(self.given.get(asker, {}).items()):
            self._give(asker, holder, -amount)

    def change_presence(self, holder: int, more: int) -> list[tuple[Asker, int]]:
        """Returns what askers lose if there is now less of that holder. Those who came last lose first."""
        self.spare[holder] += more
        losses = []
        while self.spare[holder] < 0:
            asker = next(reversed(self._askers_of[holder]))
            lost = min(self.given[asker][holder], -self.spare[holder])
            self._give(asker, holder, -lost)
            losses.append((asker, lost))
        return losses

    def _give(self, asker: Asker, holder: int, amount: int) -> None:
        own = self.given[asker]
        own[holder] = own.get(holder, 0) + amount
        self.spare[holder] -= amount
        self.changed[asker] = None
        self._askers_of[holder][asker] = None
        if not own[holder]:
            del own[holder], self._askers_of[holder][asker]

    def _path_to_somebody_free(self, first: Asker) -> list[tuple[Asker, int]]:
        """Returns the shortest chain in which each asker takes a holder from the next, and the last a free one."""
        paths: dict[Asker, list[tuple[Asker, int]]] = {first: []}
        queue = [first]
        reached: set[int] = set()
        for asker in queue:  # It grows meanwhile.
            candidates = self._candidates[asker]
            if reached.issuperset(candidates):
                continue
            for holder in candidates:
                if self.spare[holder] > 0:
                    return [*paths[asker], (asker, holder)]
            for holder in candidates:
                for other in () if holder in reached else self._askers_of[holder]:
                    if other not in paths:
                        paths[other] = [*paths[asker], (asker, holder)]
                        queue.append(other)
            reached.update(candidates)
        return []
