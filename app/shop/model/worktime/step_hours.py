"""When a step can work on a machine. Its setup and its pieces may need people who keep different hours."""

from functools import partial
from typing import NamedTuple

from app.shop.model.limits import HORIZON
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER, Span, merged


class StepHours(NamedTuple):
    setup: Hours  # For a changeover, and for its own setup.
    run: Hours
    own_setup: int  # The working time from its start to its first piece.

    @property
    def _has_two_parts(self) -> bool:
        return self.own_setup > 0 and self.setup is not self.run

    def pieces_begin(self, start: int) -> int:
        return self.setup.after(start, self.own_setup)

    def from_start(self, start: int) -> Hours:
        """Returns the hours in which it works if it starts then. They say nothing of the time before."""
        if not self._has_two_parts:
            return self.run
        set_up = self.pieces_begin(start)
        if set_up >= FOREVER:
            return self.setup
        if self.setup.windows(start, set_up) == self.run.windows(start, set_up):
            return self.run
        return Hours(partial(_spliced, self.setup, set_up, self.run), FOREVER)

    def end(self, start: int, work: int) -> int:
        """Returns when the first `work` of it is done, from that start."""
        if not self._has_two_parts:
            return self.run.after(start, work)
        setup = min(self.own_setup, work)
        set_up = self.setup.after(start, setup)
        return FOREVER if set_up >= FOREVER else self.run.after(set_up, work - setup)

    def last_start(self, end: int, work: int) -> int:
        """Returns the last start from which the first `work` of it is done by `end`."""
        if not self._has_two_parts:
            return self.run.before(end, work)
        setup = min(self.own_setup, work)
        return self.setup.before(self.run.before(end, work - setup), setup)

    def first_start(self, ready: int, work: int, *, pausable: bool) -> int:
        """Returns the first moment from `ready` on at which it can start, or FOREVER."""
        if not self._has_two_parts:
            return self.run.first_stretch(ready, 1 if pausable else work)
        if pausable or work <= self.own_setup:
            return self.setup.first_stretch(ready, 1 if pausable else work)
        start = ready
        while (start := self.setup.first_stretch(start, self.own_setup)) <= ready + HORIZON:
            first_piece = self.run.first_stretch(start + self.own_setup, work - self.own_setup)
            if first_piece == start + self.own_setup:
                return start
            start = FOREVER if first_piece >= FOREVER else first_piece - self.own_setup
        return FOREVER

    def fits(self, begin: int, work: int, *, pausable: bool) -> bool:
        """Returns whether the work can be done at all."""
        if not self._has_two_parts:
            return self.run.fits(begin, work, pausable=pausable)
        return self.end(self.first_start(begin, work, pausable=pausable), work) < FOREVER


def _spliced(earlier: Hours, switch: int, later: Hours, begin: int, end: int) -> list[Span]:
    before = earlier.windows(begin, min(switch, end)) if begin < switch else []
    after = later.windows(max(switch, begin), end) if switch < end else []
    return merged(before + after)
