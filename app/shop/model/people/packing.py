"""People are whole: a fraction of a person is served by one person, and so is all of one.

Whole needs flow. Each fraction goes to somebody who serves others already, or to somebody whom that flow can spare.
That is bin packing, so the search for a way may give up. Many fractions are first tried in *bundles*, which flow too: a
bundle is as many fractions of one size and skill as one person can serve.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.sharing import Sharing

MOST_RETRIES = 300
FEW_FRACTIONS = 12  # So few are tried one by one first, as bundles may make work change hands.


class Ask(NamedTuple):
    candidates: Sequence[int]  # The holders who could serve it, the most welcome first.
    amount: int


class Packed(NamedTuple):
    given: list[Counter[int]] | None  # For each ask, its amount of each holder. None if the fractions found no way.
    has_given_up: bool = False


def pack(present: Sequence[int], asks: Sequence[Ask]) -> Packed:
    """Whole needs are served in their order, as far as they can be."""
    are_few = sum(ask.amount % WHOLE > 0 for ask in asks) <= FEW_FRACTIONS
    if not are_few and (given := _in_bundles(present, asks)):
        return Packed(given)
    packed = _Packing(present, asks).packed
    if are_few and packed.has_given_up and (given := _in_bundles(present, asks)):
        return Packed(given)
    return packed


def _in_bundles(present: Sequence[int], asks: Sequence[Ask]) -> list[Counter[int]] | None:
    if any(amount % WHOLE for amount in present):  # A bundle could then flow to parts of two people.
        return None
    bundles = list(_bundles(asks))
    bundled = {number for bundle in bundles for number in bundle}
    rests = [
        ask._replace(amount=ask.amount - ask.amount % WHOLE) if number in bundled else ask
        for number, ask in enumerate(asks)
    ]
    given = _Packing(present, [*rests, *(Ask(asks[bundle[0]].candidates, WHOLE) for bundle in bundles)]).packed.given
    if given is None or not all(given[len(asks) :]):
        return None
    for bundle, [holder] in zip(bundles, given[len(asks) :], strict=True):
        for number in bundle:
            given[number][holder] += asks[number].amount % WHOLE
    return given[: len(asks)]


def _bundles(asks: Sequence[Ask]) -> Iterator[list[int]]:
    """Yields the numbers of the asks in each. Those that would most welcome the same holder stay together."""
    alike: dict[tuple[frozenset[int], int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, (candidates, amount) in enumerate(asks):
        if amount % WHOLE and candidates:
            alike[frozenset(candidates), amount % WHOLE][candidates[0]].append(number)
    for (_, size), by_holder in alike.items():
        count = WHOLE // size
        together = [number for own in by_holder.values() for number in own[len(own) % count :]]
        others = [number for own in by_holder.values() for number in own[: len(own) % count]]
        numbers = together + others
        yield from (numbers[first : first + count] for first in range(0, len(numbers) - count + 1, count))


@dataclass(slots=True, eq=False)
class _SharedPerson:
    holder: int
    free: int


class _Packing:
    def __init__(self, present: Sequence[int], asks: Sequence[Ask]) -> None:
        self._asks = asks
        self._left = list(present)  # Not set aside for fractions.
        self._flow = Sharing[int](present)
        self._lacking: Counter[int] = Counter()  # What whole needs have lost to the fractions.
        self._shared: list[_SharedPerson] = []
        self._holder_of: dict[int, int] = {}  # By the number of an ask with a fraction.
        self._retries = 0
        for number, (candidates, amount) in enumerate(asks):
            self._flow.serve(number, candidates, amount - amount % WHOLE)
        given = self._shares() if self._place_fractions() else None
        self.packed = Packed(given, has_given_up=self._retries > MOST_RETRIES)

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
        while len(choices) < len(numbers):
            choices.append(self._ways_to_serve(numbers[len(choices)]))
            while not next(choices[-1], False):
                choices.pop()
                self._retries += 1
                if not choices or self._retries > MOST_RETRIES:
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
