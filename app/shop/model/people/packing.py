"""People are whole: a fraction of a person is served by one person, and so is all of one.

Whole needs flow. Each fraction goes to somebody who serves others already, or to somebody whom that flow can spare.
That is bin packing, so the search for a way may give up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.sharing import Sharing

MOST_RETRIES = 300


class Ask(NamedTuple):
    candidates: Sequence[int]  # The holders who could serve it, the most welcome first.
    amount: int


@dataclass(slots=True, eq=False)
class _SharedPerson:
    holder: int
    free: int


class Packing:
    """Whole needs are served in their order, as far as they can be. `given` is None if the fractions found no way."""

    def __init__(self, present: Sequence[int], asks: Sequence[Ask]) -> None:
        self._asks = asks
        self._left = list(present)  # Not set aside for fractions.
        self._flow = Sharing[int](present)
        self._lacking: Counter[int] = Counter()  # What whole needs have lost to the fractions.
        self._shared: list[_SharedPerson] = []
        self._holder_of: dict[int, int] = {}  # By the number of an ask with a fraction.
        self.has_given_up = False
        for number, (candidates, amount) in enumerate(asks):
            self._flow.serve(number, candidates, amount - amount % WHOLE)
        self.given = self._shares() if self._place_fractions() else None

    def _shares(self) -> list[Counter[int]]:
        shares = [Counter(self._flow.given[number]) for number in range(len(self._asks))]
        for number, holder in self._holder_of.items():
            shares[number][holder] += self._asks[number].amount % WHOLE
        return shares

    def _place_fractions(self) -> bool:
        """The largest go first."""
        numbers = [number for number, ask in enumerate(self._asks) if ask.amount % WHOLE]
        numbers.sort(key=lambda number: -(self._asks[number].amount % WHOLE))
        choices: list[Iterator[bool]] = []
        retries = 0
        while len(choices) < len(numbers):
            choices.append(self._ways_to_serve(numbers[len(choices)]))
            while not next(choices[-1], False):
                choices.pop()
                retries += 1
                self.has_given_up = retries > MOST_RETRIES
                if not choices or self.has_given_up:
                    return False
        return True

    def _ways_to_serve(self, number: int) -> Iterator[bool]:
        """Each way holds until the next is asked for."""
        candidates, amount = self._asks[number]
        size = amount % WHOLE
        for person in self._people_for(candidates, size):
            person.free -= size
            self._holder_of[number] = person.holder
            yield True
            person.free += size

    def _people_for(self, candidates: Sequence[int], size: int) -> Iterator[_SharedPerson]:
        holders = dict.fromkeys(candidates)
        for holder in holders:
            yield from [person for person in self._shared if person.holder == holder and person.free >= size]
        for holder in holders:
            odd = self._left[holder] % WHOLE  # Somebody may be there only in part.
            amount = odd if odd >= size else WHOLE
            if amount > self._left[holder]:
                continue
            if self._set_aside(holder, amount):
                self._shared.append(_SharedPerson(holder, amount))
                yield self._shared[-1]
                self._shared.pop()
            self._set_aside(holder, -amount)

    def _set_aside(self, holder: int, amount: int) -> bool:
        """Returns whether the whole needs can do without."""
        self._left[holder] -= amount
        for number, lost in self._flow.change_presence(holder, -amount):
            self._lacking[number] += lost
        for number, lost in self._lacking.items():
            self._lacking[number] = self._flow.serve(number, self._asks[number].candidates, lost)
        return not any(self._lacking.values())
