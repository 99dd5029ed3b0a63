"""Takes the statuses in an event's orders as facts, ahead of whatever the event decides."""

from collections.abc import Collection

from app.shop.events.base import Change
from app.shop.model.reports import Status
from app.shop.model.work import Operation
from app.shop.requests.under_way.statuses import Listed, StatusRecorder
from app.shop.timing.pushing.past import take_back_starts


def take_statuses(change: Change, entries: Collection[Listed], closed_jobs: Collection[str] = ()) -> set[str]:
    """Records them, and works out the schedule again. Returns the jobs of which they told something new."""
    if not entries:
        return set()
    at = change.known_at
    before = {entry.step: _standing(entry.step) for entry in entries}
    StatusRecorder(change.shop, at, change.warnings).record(entries, closed_jobs)
    still_open = [step for step in before if not step.reports and step.statuses[-1:] == (Status(at, "open"),)]
    still_open = [step for step in still_open if not step.awaits]  # A gate is open for as long as it is awaited.
    take_back_starts(change.shop, [step for step in still_open if _was_taken_as_begun(step, at)], at)
    for step in still_open:
        booking = step.booking
        if booking and max(booking.start, booking.not_before) < at:  # It is only pushed, and must not return.
            step.booking = booking._replace(start=at)
    change.floor.retime()
    change.look_back_again()
    return {entry.step.job for entry in entries if _standing(entry.step) != before[entry.step]}


def _was_taken_as_begun(step: Operation, at: int) -> bool:
    place = step.last_place
    return step.reported or (place is not None and place.start < at)


def _standing(step: Operation) -> object:
    return step.placement, step.stints, step.reported, step.reported_over
