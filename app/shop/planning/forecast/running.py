"""Work that is running. The schedule has it end on time, or at once if it is overdue, but it mostly does neither."""

from collections.abc import Collection

from app.shop.model.ovens import load_time, mates_among
from app.shop.model.reports import in_force
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.forecast.luck import Progress, possible_rests
from app.shop.timing.freeze import under_way
from app.shop.timing.risk.experience import Experience
from app.shop.timing.situation import Situation


class Running:
    def __init__(self, situation: Situation, not_begun: Collection[Operation] = ()) -> None:
        """Those that have `not_begun` are not running, whatever the plan assumes."""
        shop = situation.shop
        self._situation = situation
        self.places: dict[Operation, Placement] = {
            operation: operation.placement
            for operation in under_way(shop, situation.operations, situation.at)
            if operation.placement and not shop.has_ended(operation, operation.placement) and operation not in not_begun
        }
        self._mates = mates_among(self.places.items())
        self.work_left = dict(zip(situation.operations, situation.work_left.tolist(), strict=True))

    def progress(self, operation: Operation) -> Progress:
        """An estimate of what remains is taken like a fresh step of that length."""
        place = self.places[operation]
        left = self.work_left[operation]
        reports = operation.reports.in_order() if operation.reports else []
        if operation.stints or in_force(operation.statuses, "running") or any(report.is_estimate for report in reports):
            return Progress(left, 0)
        whole = load_time(self._mates.get(operation, [operation]), place.machine)
        done = whole - left if left else self._hours(operation).worked(place.start, self._situation.at)
        return Progress(whole, done)

    def expected_ends(self, experience: Experience) -> dict[Operation, int]:
        """Returns them for the work that was reported to run, and is expected to end later than the schedule has it."""
        ends = {}
        for operation, place in self.places.items():
            rest = possible_rests(experience.paces[place.machine], self.progress(operation)).mean()
            overrun = int(rest) - self.work_left[operation]
            if (operation.reported or operation.awaits) and overrun > 0:
                ends[operation] = self._hours(operation).after(place.end, overrun)
        return {operation: end for operation, end in ends.items() if end < FOREVER}

    def _hours(self, operation: Operation) -> Hours:
        place = self.places[operation]
        return self._situation.availability.staffing.hours_in(operation, place, self._situation.hours[place.machine])
