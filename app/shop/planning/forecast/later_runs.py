"""A future is played with today's lists. In truth, the floor is heard from and the lists are made anew."""

import numpy as np

from app.shop.timing.risk.experience import Experience
from app.shop.timing.risk.open_time import OpenTime
from app.shop.timing.timetable import Column

# These were chosen on simulated months: see docs/benchmarks.md.
MOST_WON_BACK = 1.1  # Of an order's unplanned waiting. Each future draws its own share, from none up to this.
MOST_GIVEN_WAY = 0.1  # Of the time until an order ends, drawn likewise.
SILENCE_SCATTER = 0.7  # Times the variation of true times.


class LaterRuns:
    """Tables have a row for each future and a column for each order. Times are seconds after the clock.

    The last futures may be left unplayed.
    """

    def __init__(
        self, draw: np.random.Generator, experience: Experience, open_time: OpenTime, overruns: Column, dues: Column
    ) -> None:
        """`overruns` is how much longer than planned each order's own work takes. No run can help that.

        An order with no due date has 0 in `dues`.
        """
        self._open_time = open_time
        self._overruns = overruns
        self._dues = dues
        self._is_dated = dues != 0
        self._won_back = np.asarray(MOST_WON_BACK * draw.random(overruns.shape))
        variation = np.mean([pace.variation for pace in experience.paces.values()] or [0])
        unseen = SILENCE_SCATTER * variation * np.sqrt(experience.silence)
        self._unseen: Column = unseen * draw.standard_normal(overruns.shape)
        most_given_way = MOST_GIVEN_WAY if experience.arrivals else 0
        self._given_way = np.asarray(most_given_way * draw.random(overruns.shape))

    def after_the_rule(self, played: Column, planned: Column) -> Column:
        """Returns the ends of futures that a rule has run, as the floor would have them.

        The floor leaves its lists only to keep a date. So an order that the rule ends sooner than the plan does not
        end sooner, unless it would be late.
        """
        until = self._open_time.until
        ahead = until(played)
        head_start = np.maximum(until(planned) - np.median(ahead, axis=0), 0).round()
        by_the_lists = self._open_time.time_after(ahead + head_start).astype(np.int64)
        on_time = np.where(self._is_dated, np.minimum(by_the_lists, self._dues), by_the_lists)
        return np.where(head_start > 0, np.maximum(played, on_time), played)

    def after_surprises(self, ends: Column) -> Column:
        return self._after_giving_way(self._with_what_is_unseen(ends, self._open_time.until(ends)))

    def after_winning_back(self, ends: Column, delays: Column) -> Column:
        """An order that would be late for waiting longer than was planned is put ahead of those that can wait.

        `delays` is the open time by which it has fallen behind the plan, but for waiting for purchases.
        """
        until = self._open_time.until
        futures = slice(len(ends))
        unplanned_waiting = np.maximum(delays - self._overruns[futures], 0)
        gain = self._won_back[futures] * unplanned_waiting
        is_saved = (gain > 0) & (self._dues > 0) & (until(ends) - gain <= until(np.maximum(self._dues, 0)))
        return np.asarray(np.where(is_saved, np.minimum(ends, self._dues), ends))

    def _with_what_is_unseen(self, played: Column, ahead: Column) -> Column:
        """Between two lists, work overruns and machines break with nobody told."""
        shift = (self._unseen[: len(played)] * np.sqrt(ahead)).round()
        moved = self._open_time.time_after(np.maximum(ahead + shift, 0)).astype(np.int64)
        return np.asarray(np.where(shift == 0, played, moved))

    def _after_giving_way(self, ends: Column) -> Column:
        """Where orders keep coming, one that can wait is passed by others, though never so that it is late."""
        ahead = self._open_time.until(ends)
        loss = (self._given_way[: len(ends)] * ahead).round()
        later = self._open_time.time_after(ahead + loss).astype(np.int64)
        return np.asarray(np.where((loss > 0) & (ends < self._dues), np.minimum(later, self._dues), ends))
