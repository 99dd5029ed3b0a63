"""Which purchases to chase, and the latest dates that would do."""

import math
from collections.abc import Iterable
from contextlib import suppress

import solver
from app.shop.model.links import precedence
from app.shop.model.materials.flows import is_overdue
from app.shop.model.shop import Shop
from app.shop.remedies.proof import Body
from app.shop.remedies.sandbox import Dates, Goal, Sandbox, Trial

MINUTE = 60


def purchases_awaited(shop: Shop, jobs: Iterable[str], after: int) -> list[str]:
    """Returns those to come for these orders, and for the orders that they wait for. The last to come is first."""
    waits_for = precedence(shop)
    names = list(jobs)
    materials: set[str] = set()
    for name in names:  # It grows meanwhile.
        steps = shop.jobs[name].operations
        used = {use.material for step in steps for use in step.uses} - materials
        materials |= used
        others = [other.job for step in steps for other in waits_for[step]]
        others += [job.id for job in shop.jobs.values() if job.makes in used] if used else []
        names += [other for other in dict.fromkeys(others) if other not in names]
    awaited = {
        name: one.expected
        for name, one in shop.purchases.items()
        if one.material in materials and one.quantity and one.expected > after and not is_overdue(shop, one)
    }
    return sorted(awaited, key=awaited.__getitem__, reverse=True)


class LatestDates:
    """Starts from a plan that meets the goal with the `dates`, and puts each purchase off as far as its lists allow."""

    def __init__(self, sandbox: Sandbox, goal: Goal, plan: Trial, dates: Dates) -> None:
        self._sandbox = sandbox
        self._goal = goal
        self._lists = plan
        self.plan = plan
        self.dates = dict(dates)

    def put_off(self) -> None:
        """A supplier who need not be asked at all is worth more than a later date for another, so that comes first."""
        purchases = self._sandbox.shop.purchases
        for name in list(self.dates):
            if self._will_do(name, purchases[name].expected):
                del self.dates[name]
        for name in self.dates:
            self._find_latest(name)

    def _find_latest(self, name: str) -> None:
        """It halves the whole minutes between a date that will do and one that will not."""
        will_do = self.dates[name] // MINUTE
        too_late = math.ceil(self._sandbox.shop.purchases[name].expected / MINUTE)
        while too_late - will_do > 1 and self._sandbox.effort.has_time():
            middle = (will_do + too_late) // 2
            if self._will_do(name, middle * MINUTE):
                will_do = middle
            else:
                too_late = middle

    def _will_do(self, name: str, date: int) -> bool:
        with suppress(solver.HorizonTooShortError):  # It is also raised for a pinned start that is missed.
            trial = self._sandbox.retime_with(self._goal, self._lists, {**self.dates, name: date})
            if self._goal.is_met_by(trial):
                self.dates[name] = date
                self.plan = trial
                return True
        return False


def purchase_event(shop: Shop, name: str, date: int) -> Body:
    """It names no quantity, as some may come before it is sent."""
    return {"type": "purchase_change", "purchase": {"id": name, "expected": shop.units.stamp(date)}}
