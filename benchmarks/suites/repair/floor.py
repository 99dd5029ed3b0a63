"""Plays a repair shop's story. A free machine takes the waiting step that the office ranks first."""

import heapq
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import count

from benchmarks.suites.repair.story import APPROVAL, ASSEMBLY, MACHINES, Repair


class Office:
    def quote(self, repair: Repair, now: int) -> None:
        """A pump has come in, and its kit is ordered."""
        raise NotImplementedError

    def rank(self, repair: Repair, step: str) -> float:
        raise NotImplementedError

    def hear_of_a_start(self, repair: Repair, step: str, machine: str, now: int) -> None:
        """Gates have none."""

    def hear_of_an_end(self, repair: Repair, step: str, now: int) -> None:
        """That of the inspection tells which steps are needed."""

    def hear_of_a_kit(self, repair: Repair, now: int) -> None:
        """It is the one that was ordered for that pump. Any pump of its kind may take it."""


class Floor:
    def __init__(self, repairs: list[Repair], office: Office) -> None:
        self._office = office
        self._free = {group: [f"{group} {number}" for number in range(size)] for group, size in MACHINES.items()}
        self._queues: dict[str, list[Repair]] = {group: [] for group in MACHINES}
        self._kits = Counter[str]()
        self._ends: dict[str, int] = {}
        self._agenda: list[tuple[int, int, Callable[[int], None]]] = []
        self._turns = count()
        for repair in repairs:
            self._at(repair.arrival, partial(self._take_in, repair))
            self._at(repair.kit_comes, partial(self._receive_kit, repair))

    def play(self) -> dict[str, int]:
        """Returns each order's end."""
        while self._agenda:
            now, _, happen = heapq.heappop(self._agenda)
            happen(now)
            self._hand_out_work(now)
        return self._ends

    def _at(self, time: int, happen: Callable[[int], None]) -> None:
        heapq.heappush(self._agenda, (time, next(self._turns), happen))

    def _take_in(self, repair: Repair, now: int) -> None:
        self._office.quote(repair, now)
        self._queues[next(iter(repair.minutes))].append(repair)

    def _receive_kit(self, repair: Repair, now: int) -> None:
        self._kits[repair.product] += 1
        self._office.hear_of_a_kit(repair, now)

    def _finish(self, repair: Repair, step: str, machine: str | None, now: int) -> None:
        self._office.hear_of_an_end(repair, step, now)
        if machine:
            self._free[step].append(machine)
        steps = list(repair.minutes)
        following = steps[steps.index(step) + 1] if step != steps[-1] else None
        if following is None:
            self._ends[repair.id] = now
        elif following == APPROVAL:
            self._at(now + repair.minutes[APPROVAL], partial(self._finish, repair, APPROVAL, None))
        else:
            self._queues[following].append(repair)

    def _hand_out_work(self, now: int) -> None:
        for step, queue in self._queues.items():
            while self._free[step] and (ready := [one for one in queue if step != ASSEMBLY or self._kits[one.product]]):
                repair = min(ready, key=partial(self._office.rank, step=step))
                machine = self._free[step].pop(0)
                queue.remove(repair)
                self._kits[repair.product] -= step == ASSEMBLY
                self._office.hear_of_a_start(repair, step, machine, now)
                self._at(now + repair.minutes[step], partial(self._finish, repair, step, machine))
