"""An order that the ERP's list no longer names is over. The list does not say how, so its last step tells."""

from collections.abc import Collection, Iterator
from functools import cached_property

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.jobs.job_cancellation import mark_cancelled
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.under_way.statuses import Listed
from app.shop.timing.risk.experience import habits_of
from app.shop.timing.risk.open_time import usual_hours

MOST_ENDED_UNASKED = 10


def require_not_ahead(change: Change) -> None:
    """For any list. Its sender's clock is wrong, and a list of orders would release its new ones only then."""
    shop = change.shop
    if change.at > shop.clock + limits.DAY and not change.is_replayed:
        raise InvalidError.at("/at", f"this list is dated over a day ahead: it is now {shop.units.stamp(shop.clock)}")


def require_few_ended(ending: int, of_all: int, what: str, place: str) -> None:
    """An export that was cut off looks just like a list from which most entries have left."""
    if ending > MOST_ENDED_UNASKED and 2 * ending > of_all:
        detail = (
            f"this list would end {ending:,} of the {of_all:,} {what}, so it may have been cut off; "
            "if it is whole, send it with `confirm`"
        )
        error = InvalidError.at(place, detail).of_kind("list-too-short")
        raise error.about(ending=ending, unfinished=of_all, what=what)


class Leavers:
    """Make it before the list has changed anything, as its statuses may reopen other work."""

    def __init__(self, change: Change, named: Collection[str], drawn_up: int) -> None:
        self._shop = change.shop
        self._at = drawn_up
        self.finished: list[Job] = []
        self.cancelled: list[Job] = []
        self.newer: list[Job] = []  # The list cannot know of them.
        self._cancelled_before: list[Job] = []
        for job in self._shop.jobs.values():
            has_left = job.unlisted_at is not None and not self._has_new_work(job, job.unlisted_at)
            if job.id not in named and not has_left and not job.is_gone:
                self._judge(job)

    def _has_new_work(self, job: Job, since: int) -> bool:
        return self._shop.is_open(job) and max(job.decided_at.values(), default=0) >= since

    def _judge(self, job: Job) -> None:
        if job.is_known_finished and self._shop.has_finished(job):
            return
        if max([job.arrived or 0, *job.decided_at.values()]) > self._at:
            if self._shop.is_open(job):
                self.newer.append(job)
        elif job.cancelled:
            if not all(step.dropped or step.reported_over for step in job.operations):
                self._cancelled_before.append(job)
        elif self._has_reached_its_end(job) or self._may_have_run_ahead(job):
            self.finished.append(job)
        else:
            self.cancelled.append(job)

    def _has_reached_its_end(self, job: Job) -> bool:
        def was_to_begin(step: Operation) -> bool:
            return not job.hold and step.booking is not None and step.booking.start < self._at

        can_be_done = all(step.durations for step in job.operations)
        return can_be_done and all(self._has_begun(step) or was_to_begin(step) for step in job.last_steps)

    def _may_have_run_ahead(self, job: Job) -> bool:
        """On a floor that is known to start work before its turn, the plan is no limit to how far an order has come."""
        if job.hold or not any(map(self._has_begun, job.operations)) or not self._floor_runs_ahead:
            return False
        to_come = [step for step in job.operations if not step.reported and step not in job.last_steps]
        work = sum(min(step.durations.values(), default=FOREVER) for step in to_come)
        last_heard_of = max(self._shop.listed_at, job.arrived or 0)
        return work < usual_hours(self._shop).worked(last_heard_of, self._at)

    @cached_property
    def _floor_runs_ahead(self) -> bool:
        return habits_of(self._shop.operations()).takes_what_is_ready

    def _has_begun(self, step: Operation) -> bool:
        place = step.parked if step.interrupted else step.placement
        is_assumed_begun = not self._shop.progress_is_reported and place is not None and place.start < self._at
        return step.reported or bool(step.stints) or is_assumed_begun

    def require_few(self) -> None:
        shop = self._shop
        unfinished = {job.order for job in shop.jobs.values() if shop.is_open(job)}
        ending = {job.order for job in (*self.finished, *self.cancelled) if shop.is_open(job)}
        require_few_ended(len(ending), len(unfinished), "unfinished orders", "/jobs")

    def end(self) -> list[Listed]:
        """Returns the statuses by which none of their work has a machine any longer."""
        over = [step for job in self.finished for step in job.operations]
        for job in self.cancelled:
            mark_cancelled(job, self._at)
        for job in (*self.cancelled, *self._cancelled_before):
            over += self._cut_short(job)
        for job in (*self.finished, *self.cancelled, *self._cancelled_before):
            job.unlisted_at = self._at
            job.pending = False
            for step in job.operations:
                step.pin = step.lapsed_pin = None
        return [Listed(step, "done") for step in over if not step.reported_over]

    def _cut_short(self, job: Job) -> Iterator[Operation]:
        """Drops what had not begun, and yields what had. Paused work of a cancelled order has no rest anyway."""
        for step in job.operations:
            if step.dropped:
                continue
            place = step.last_place
            step.cancelled_at = self._at
            if not self._has_begun(step):
                step.cancelled_at = min(self._at, place.setup_start) if place else self._at
                step.held = None
            elif not step.rest:
                yield step


def take_back_leaving(shop: Shop, named: Collection[str], drawn_up: int) -> set[str]:
    """An order that a later list names has not ended after all. Returns those."""
    returned = set()
    for job in filter(None, map(shop.jobs.get, named)):
        if job.unlisted_at is not None and job.unlisted_at <= drawn_up and not job.is_gone:
            for step in job.operations:
                step.statuses = tuple(one for one in step.statuses if (one.at, one.name) != (job.unlisted_at, "done"))
            job.unlisted_at = None
            returned.add(job.id)
    return returned
