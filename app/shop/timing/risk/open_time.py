"""The hours of the shop as a whole, for sums over many orders at once."""

from collections import Counter

import numpy as np

from app.shop.model.limits import DAY
from app.shop.model.opening import hours_by, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import Calendar
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.timetable import Column

REACH = 180 * DAY  # After this, the shop is taken never to close.


def usual_hours(shop: Shop) -> Hours:
    """Returns those that most machines keep."""
    hours = planned_hours(shop)
    users = Counter(hours[name] for name in shop.real_machines)
    return max(users, key=users.__getitem__, default=hours_by(Calendar(), shop.units.timezone))


class OpenTime:
    """Goes by the usual hours. *Times* are seconds after the shop's clock."""

    def __init__(self, shop: Shop) -> None:
        self.hours = usual_hours(shop)
        windows = [*self.hours.windows(shop.clock, shop.clock + REACH), (shop.clock + REACH, FOREVER)]
        self.windows = [(opens - shop.clock, closes - shop.clock) for opens, closes in windows]
        self._opens, self._closes = np.array(self.windows, np.int64).T
        lengths = self._closes - self._opens
        self._worked_before = np.concatenate([[0], lengths[:-1].cumsum()])

    def edges(self, count: int) -> Column:
        """Returns the times at which its first windows close, and the next ones open."""
        return np.concatenate([self._closes[:-1][:count], self._opens[1:][:count]])

    def until(self, times: Column) -> Column:
        """Returns the open time from the clock until each."""
        window = np.searchsorted(self._closes[:-1], times)
        return np.asarray(self._worked_before[window] + np.maximum(times - self._opens[window], 0))

    def time_after(self, worked: Column) -> Column:
        """Returns when that much open time has passed."""
        window = np.searchsorted(self._worked_before[1:], worked)
        return np.asarray(self._opens[window] + np.maximum(worked - self._worked_before[window], 0))
