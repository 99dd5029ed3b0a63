"""Warns of what an event did that its sender may not have meant."""

from collections.abc import Collection, Iterator

from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.model.limits import DAY, MONTH
from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Ledger
from app.shop.model.routings.longest_waits import broken_waits, longest_waits
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.freeze import Availability
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import last_end


class Outlook:
    """Taken before the event."""

    def __init__(self, floor: Floor) -> None:
        floor.mark()
        self.floor, self.clock = floor, floor.shop.clock
        self.sliding = {step for step in floor.shop.operations() if step.slides}
        self.dues = {job.id: job.due for job in floor.shop.jobs.values()}

    def warnings(self, change: Change) -> Iterator[Message]:
        shop, moved, at = self.floor.shop, self.floor.moved, change.at
        if shop.clock == at > self.clock + MONTH and not shop.wall_clock:
            yield Warn.CLOCK_LEAPS(days=(at - self.clock) // DAY, to=shop.units.stamp(at))
        touched = {operation.job for operation in moved}
        jobs = [job for job in shop.jobs.values() if job.id in touched or job.due != self.dues.get(job.id, job.due)]
        if reopened := [job.id for job in jobs if self._is_reopened(job, change.new_steps)]:
            yield Warn.REOPENED(jobs=reopened)
        if late := [job.id for job in jobs if self._has_become_late(job, change.new_steps)]:
            yield Warn.MADE_LATE(jobs=late)
        if any(step.max_wait is not None for job in jobs for step in job.operations):
            yield from self._newly_broken_waits()
        if shop.materials:
            yield from self._overdrawn(
                {*touched, *(step.job for step in change.reported)} if change.reported or change.has_facts else set()
            )
            yield from self._left_without()

    def _newly_broken_waits(self) -> Iterator[Message]:
        moved = self.floor.moved
        waits = longest_waits(self.floor.shop)
        were_kept = [wait for wait in waits if not wait.is_broken(lambda step: moved.get(step, step.placement))]
        if broken := broken_waits(were_kept, lambda step: step.placement):
            yield Warn.WAITS_BROKEN(jobs=list(dict.fromkeys(step.job for step in broken)))

    def _overdrawn(self, jobs: Collection[str]) -> Iterator[Message]:
        shop = self.floor.shop
        steps = [step for name in jobs if name in shop.jobs for step in shop.jobs[name].operations]
        taken = {use.material for step in steps if is_known_started(step) for use in step.uses}
        accounts = Ledger(shop).accounts if taken else {}
        if overdrawn := [name for name, account in accounts.items() if name in taken and account.is_overdrawn]:
            yield Warn.STOCK_OVERDRAWN(materials=overdrawn)

    def _left_without(self) -> Iterator[Message]:
        unplaced = [step for step, old in self.floor.moved.items() if step.bill and old and step.parked]
        if unplaced:
            yield from Availability(self.floor.shop, self.floor.hours).rationing().warnings_of(unplaced)

    def warnings_for_another(self, change: Change) -> Iterator[Message]:
        """Where the event has put another shop in the place of this one."""
        before = {(step.job, step.id): step.placement for step in self.floor.shop.operations()}
        were_sliding = {(step.job, step.id) for step in self.sliding}
        self.sliding = {step for step in change.shop.operations() if (step.job, step.id) in were_sliding}
        self.floor = change.floor
        self.floor.mark()
        for step in change.shop.operations():
            if (old := before.get((step.job, step.id), step.placement)) != step.placement:
                self.floor.moved[step] = old
        if change.shop.clock < self.clock - MONTH:
            yield Warn.CLOCK_GOES_BACK(to=change.shop.units.stamp(change.shop.clock))
        yield from self.warnings(change)

    def _is_reopened(self, job: Job, new_steps: Collection[Operation]) -> bool:
        shop, old_steps = self.floor.shop, [step for step in job.operations if step not in new_steps]
        ended = [step for step in old_steps if self._had_ended(step)]
        has_grown = len(ended) == len(old_steps) < len(job.operations) and bool(ended)
        return has_grown or any(not step.dropped and not shop.has_ended(step, step.placement) for step in ended)

    def _had_ended(self, operation: Operation) -> bool:
        if self.floor.shop.progress_is_reported:
            return operation.reported_over and self.floor.shop.has_ended(operation, operation.placement)
        old = self.floor.moved.get(operation, operation.placement)
        if operation in self.sliding:
            return False
        return old is not None and old.end <= self.clock and old.start < self.clock

    def _has_become_late(self, job: Job, new_steps: Collection[Operation]) -> bool:
        """A job that is blocked has no end, and so misses any due date."""
        if job.due is None or job.pending or job.hold or last_end(job) <= job.due:
            return False
        old_due = self.dues.get(job.id, job.due)
        old = [self.floor.moved.get(step, step.placement) for step in job.operations if step not in new_steps]
        old_end = max((place.end if place else FOREVER for place in old), default=0)
        return old_due is None or old_end <= old_due
