"""Who does what. It follows from a schedule, and is advice: people stay with a step for as long as they can."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.shop.model.conditions import Pool
from app.shop.model.limits import HORIZON
from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.capacity import Holder
from app.shop.model.people.packing import Ask, pack
from app.shop.model.people.sharing import Sharing
from app.shop.model.people.teams import Present, Team
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import Span


class Call(NamedTuple):
    """What one step needs of a team, for one stretch of its work."""

    operation: Operation
    span: Span
    pool: Pool
    amount: int


class Duty(NamedTuple):
    call: Call
    holder: Holder
    span: Span
    amount: int


class RollCall:
    """`duties` are in the order of their ends. In the `gaps`, some call is not met in full, or not by whole people."""

    def __init__(self, team: Team, calls: Sequence[Call]) -> None:
        self.duties: list[Duty] = []
        self.gaps: list[Span] = []
        self._team = team
        self._calls = calls
        self._present: Present = (0,) * len(team.holders)
        self._sharing = Sharing[int](self._present)
        self._lacking: dict[int, int] = {}  # By call, like the next.
        self._on_duty: dict[int, dict[tuple[int, int], int]] = defaultdict(dict)  # Since when each holder and amount.
        self._last_holders: dict[Operation, list[int]] = {}
        self._under_way: dict[int, None] = {}
        self._has_fractions = any(call.amount % WHOLE for call in calls)
        if calls:
            self._sweep()

    def _sweep(self) -> None:
        starting, ending = defaultdict(list), defaultdict(list)
        for number, call in enumerate(self._calls):
            starting[call.span[0]].append(number)
            ending[call.span[1]].append(number)
        rosters = dict(self._team.rosters(min(starting), min(max(ending), min(starting) + HORIZON)))
        times = sorted({*starting, *ending, *rosters})
        for time, until in zip(times, [*times[1:], times[-1]], strict=True):
            for number in ending.get(time, ()):
                self._sharing.release(number)
                self._lacking.pop(number, None)
                self._under_way.pop(number, None)
            if time in rosters:
                self._change_shift(rosters[time])
            self._under_way |= dict.fromkeys(starting.get(time, ()))
            self._lacking |= {number: self._calls[number].amount for number in starting.get(time, ())}
            self._serve()
            are_people_whole = self._keep_people_whole()
            self._note_duties(time)
            if self._lacking or not are_people_whole:
                self.gaps.append((time, until))

    def _change_shift(self, present: Present) -> None:
        for holder, (old, new) in enumerate(zip(self._present, present, strict=True)):
            for number, lost in self._sharing.change_presence(holder, new - old):
                self._lacking[number] = self._lacking.get(number, 0) + lost
        self._present = present

    def _serve(self) -> None:
        """Steps that were under way choose first, and then those with the least choice."""

        def urgency(number: int) -> tuple[bool, int]:
            call = self._calls[number]
            return call.operation not in self._last_holders, len(self._team.candidates[call.pool])

        for number in sorted(self._lacking, key=urgency):
            amount = self._lacking.pop(number)
            candidates = self._by_familiarity(number)
            if self._has_fractions:  # Whoever has room for all of it comes first.
                spare = self._sharing.spare
                candidates = sorted(candidates, key=lambda holder: spare[holder] < min(amount, WHOLE))
            if rest := self._sharing.serve(number, candidates, amount):
                self._lacking[number] = rest

    def _by_familiarity(self, number: int) -> Sequence[int]:
        call = self._calls[number]
        candidates = self._team.candidates[call.pool]
        familiar = [holder for holder in self._last_holders.get(call.operation, ()) if holder in candidates]
        return [*familiar, *candidates] if familiar else candidates

    def _keep_people_whole(self) -> bool:
        """Shares people out anew if a call has parts of several. Returns whether no call then has.

        Work changes hands only when it must, so it first tries with those parts and the people who have time to spare.
        """
        given = self._sharing.given
        divided = [number for number in self._under_way if _is_divided(given[number])] if self._has_fractions else []
        if not divided:
            return True
        if self._lacking:
            return False
        holders = {holder for number in divided for holder in given[number]}
        holders.update(holder for holder, spare in enumerate(self._sharing.spare) if spare)
        nearby = [number for number in self._under_way if not holders.isdisjoint(given[number])]
        is_local = len(nearby) < len(self._under_way)
        return (is_local and self._share_anew(nearby)) or self._share_anew(list(self._under_way))

    def _share_anew(self, numbers: Sequence[int]) -> bool:
        """These calls have what they had and what is spare. Returns whether a way was found."""
        there = list(self._sharing.spare)
        for number in numbers:
            for holder, amount in self._sharing.given[number].items():
                there[holder] += amount
        asks = [
            Ask([holder for holder in self._by_familiarity(number) if there[holder]], self._calls[number].amount)
            for number in numbers
        ]
        shares = pack(there, asks).given
        if shares is not None:
            self._sharing.share_anew(dict(zip(numbers, shares, strict=True)))
        return shares is not None

    def _note_duties(self, time: int) -> None:
        for number in self._sharing.changed:
            call = self._calls[number]
            given = self._sharing.given[number]
            on_duty = self._on_duty[number]
            for holder, amount in [entry for entry in on_duty if entry not in given.items()]:
                since = on_duty.pop((holder, amount))
                self.duties.append(Duty(call, self._team.holders[holder], (since, time), amount))
            for entry in given.items():
                on_duty.setdefault(entry, time)
            if given:
                self._last_holders[call.operation] = list(given)
        self._sharing.changed.clear()


def _is_divided(given: Mapping[int, int]) -> bool:
    return sum(amount % WHOLE > 0 for amount in given.values()) > 1
