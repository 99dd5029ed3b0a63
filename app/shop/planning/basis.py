"""What a run needs to judge schedules, for one choice of the orders' routings."""

from collections.abc import Collection
from functools import cached_property

from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.forecast.running import Running
from app.shop.planning.frozen import left_alone
from app.shop.planning.just_in_time.deadlines import JustInTime
from app.shop.planning.terms import counting_of, frozen_until, only_asks_for_a_date
from app.shop.planning.translate import Translation
from app.shop.requests.bodies import RunTerms
from app.shop.timing.check.longest_waits import LongestWaitCheck
from app.shop.timing.check.schedule import Check
from app.shop.timing.metrics import NONE_ABANDONED, Abandoned, Meter, Metrics
from app.shop.timing.retire import is_on_time
from app.shop.timing.risk.experience import Experience
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable


class Basis:
    def __init__(
        self,
        shop: Shop,
        request: RunTerms,
        experience: Experience,
        unfit: Collection[Operation],
        first: "Basis | None" = None,
    ) -> None:
        """Those of one run have the costs and the blocked work of the `first`, so that they can be compared."""
        self.shop = shop
        self._request = request
        self._experience = experience
        self._until = frozen_until(shop, request)
        self.situation: Situation = Situation(shop, unfit, first.situation.blocked if first else None)
        self.meter: Meter = Meter(
            self.situation, experience, counting_of(shop, request), first.meter.costs if first else None
        )
        self.check = Check(shop, self._until, may_lack=self.situation.blocked)  # It reads the shop for itself.
        self.wait_check = LongestWaitCheck(shop)

    @cached_property
    def frozen(self) -> set[Operation]:
        return left_alone(self.situation, self._request)

    @cached_property
    def translation(self) -> Translation:
        return self.translated(self.situation, {})

    def translated(self, situation: Situation, routing_numbers: dict[Operation, int]) -> Translation:
        """The `situation` is its own, or has the steps of other routings too."""
        notice = self.meter.notice
        translation = Translation(situation, self._until, self.frozen, notice, self._expected_ends(), routing_numbers)
        if self._request.objective == "delivery":
            translation.give_curves(*self.meter.costs.curves())
        if protects_dates(self.shop):
            translation.protect({name for name, job in self.shop.jobs.items() if is_on_time(job)})
        return translation

    def _expected_ends(self) -> dict[Operation, int]:
        """A plan that counts on overdue work to end at once would leave an urgent order waiting for it.

        Where starts are pinned or count as moves, or dates are protected, the current ones must stay possible, though.
        """
        has_pins = any(step.has_pinned_start for step in self.situation.operations)
        holds_starts = self.meter.counting.tolerance is not None or has_pins
        if holds_starts or protects_dates(self.shop) or self._request.objective != "delivery":
            return {}
        return Running(self.situation).expected_ends(self._experience)

    @cached_property
    def just_in_time(self) -> JustInTime:
        return JustInTime(self.meter, self._request.objective, self.translation)

    def measure(self, table: Timetable, abandoned: Abandoned = NONE_ABANDONED) -> Metrics:
        """It checks the schedule first."""
        return self.meter.measure(table, self.check.require(table), abandoned)


def protects_dates(shop: Shop) -> bool:
    return shop.protects_dates or only_asks_for_a_date(shop)
