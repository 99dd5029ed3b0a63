"""How a step would be done on one machine. This shares no code with the product."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple


class Way(NamedTuple):
    time: int
    rate: int
    pieces: int
    setup: int
    efficiency: Fraction
    lead_time: int
    needs: tuple  # Each as its pool, amount and phase. A pool is ("resource", id) or ("skill", name).
    is_outside: bool
    oven_holds: int | None

    @classmethod
    def of(cls, step, machine, time, pieces):
        needs = [*step.get("needs", []), *machine.get("needs", [])]
        return cls(
            time,
            step.get("per_unit", 0),
            pieces,
            step.get("setup") or 0,
            Fraction(machine.get("efficiency", 1)),
            machine.get("lead_time", 0),
            tuple((_pool_of(need), need["amount"], need["during"]) for need in needs),
            machine.get("outside", False),
            machine.get("batch_capacity"),
        )

    def duration(self, pieces):
        return (self.setup + self.time + self.rate * max(pieces, 0)) / self.efficiency + self.lead_time

    @property
    def own_setup(self):
        return self.setup / self.efficiency

    def needs_in(self, phase):
        """Returns the amount of each pool."""
        amounts = Counter()
        for pool, amount, during in self.needs:
            if during in {"all", phase}:
                amounts[pool] += amount
        return tuple(sorted(amounts.items()))

    @property
    def at_once(self):
        return {*self.needs_in("setup"), *self.needs_in("run")}

    @property
    def may_wait_for_something(self):
        return bool(self.needs_in("run") or (self.setup and self.needs))


def _pool_of(need):
    return ("skill", need["skill"]) if "skill" in need else ("resource", need["resource"])
