"""What the facts about later steps show of the earlier ones.

Where progress is reported, a step is over once what follows it has begun. If it passes its pieces on, the follower's
start shows only that it has begun too, and it is over once the follower is. All of that is only assumed: a report on
the step itself that is dated as late outranks it. So it does a list's word that the step is done.

Under assumed progress this holds only for a step that has reports of its own. Any other runs as planned.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.shop.model.links import Precedence
from app.shop.model.reports import in_force, last_open
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.fixed.blocks import Block, Course, HoursOn, booked_start, machine_of
from app.shop.timing.pushing.fixed.course import is_paused, is_told_of, reported_course
from app.shop.timing.pushing.fixed.takeovers import Takeovers


class Deadlines(NamedTuple):
    """The times by which a step had surely begun, and was surely over."""

    begun_by: int = FOREVER
    over_by: int = FOREVER


UNKNOWN = Deadlines()


class Inference:
    def __init__(
        self, shop: Shop, waits_for: Precedence, followers: Precedence, takeovers: Takeovers, hours: HoursOn
    ) -> None:
        self._shop = shop
        self._takeovers = takeovers
        self._waits_for = waits_for
        self._followers = followers
        self._hours = hours

    def courses(self, operations: Sequence[Operation]) -> dict[Operation, Course]:
        """Returns the course of each operation that the facts tell of, directly or through what follows it.

        The operations are in working order, and hold all that they wait for and all that waits for them.
        """
        courses: dict[Operation, Course] = {}
        deadlines: dict[Operation, Deadlines] = {}
        unreported: dict[Operation, Deadlines] = {}
        for operation in reversed(operations):
            later = [deadlines[one] for one in self._followers[operation] if one in deadlines] if deadlines else []
            if not later and not operation.statuses and not operation.reports:
                continue
            by_all_facts = _implied(operation, later)
            own = by_all_facts if self._shop.progress_is_reported else _implied(operation, [])
            if is_told_of(operation):
                courses[operation] = self._told_course(operation, own, by_all_facts)
                by_all_facts = _with_own_reports(by_all_facts, operation, courses[operation])
            elif own != UNKNOWN:
                unreported[operation] = _with_listed_start(own, operation)
                by_all_facts = _with_listed_start(by_all_facts, operation)
            if by_all_facts != UNKNOWN:
                deadlines[operation] = by_all_facts
        for operation in reversed(unreported):
            if operation.durations:
                courses[operation] = self._unreported_course(operation, unreported[operation], courses)
        return courses

    def _told_course(self, operation: Operation, own: Deadlines, by_all_facts: Deadlines) -> Course:
        """Under assumed progress, a reported start has held other work up until the very moment of its end."""
        displaced_at = self._takeovers.time_of(operation)
        if operation.reports and by_all_facts.over_by < own.over_by:
            displaced_at = min(displaced_at, by_all_facts.over_by)
        course = reported_course(self._shop, operation, own.over_by, displaced_at, self._hours)
        return _with_a_firm_start(course) if operation.passes_on else course

    def _unreported_course(
        self, operation: Operation, deadlines: Deadlines, courses: Mapping[Operation, Course]
    ) -> Course:
        """It ran as booked where that can be, and otherwise just in time for what follows."""
        machine = machine_of(operation)
        hours = self._hours(operation, machine)
        duration = operation.durations[machine]
        start = _listed_start(operation, deadlines.over_by)
        if start is None:
            start = booked_start(operation, machine)
            if start >= deadlines.begun_by:
                is_over_by_then = deadlines.over_by == deadlines.begun_by
                work = duration if is_over_by_then else operation.passed_on_after(duration, machine)
                start = hours.last_start(deadlines.begun_by, work)
            start = max(start, last_open(operation.statuses), self._parts_came(operation, courses))
        start = min(start, deadlines.begun_by)
        end = min(hours.end(start, duration), deadlines.over_by)
        block = Block(operation, machine, start, end)
        if deadlines.over_by < FOREVER:
            return Course(block, is_implied=True)
        return Course(block, may_pause_from=start, awaits_finish=True)

    def _parts_came(self, operation: Operation, courses: Mapping[Operation, Course]) -> int:
        blocks = [courses[other].block for other in self._waits_for[operation] if other in courses]
        times = [one.likeliest_start if one.operation.passes_on else one.end for one in blocks if one]
        return max(times, default=0)


def _implied(operation: Operation, later: Sequence[Deadlines]) -> Deadlines:
    """Returns what its own statuses show, and the deadlines of the steps that follow it."""
    starts = [follower.begun_by for follower in later]
    ends = [follower.over_by for follower in later]
    # Work that is paused is known to have more to do, so its follower can only have begun on the first pieces.
    signs_of_its_end = ends if operation.passes_on or is_paused(operation) else starts + ends
    signs_of_its_end += [status.at for status in in_force(operation.statuses, "done")]
    if not starts and not signs_of_its_end:
        return UNKNOWN
    last_seen_unfinished = _last_seen_unfinished(operation)
    over_by = min((time for time in signs_of_its_end if time > last_seen_unfinished), default=FOREVER)
    last_seen_open = last_open(operation.statuses)
    return Deadlines(min([over_by, *(time for time in starts if time > last_seen_open)]), over_by)


def _with_listed_start(deadlines: Deadlines, operation: Operation) -> Deadlines:
    start = _listed_start(operation, deadlines.over_by)
    return deadlines if start is None else deadlines._replace(begun_by=min(deadlines.begun_by, start))


def _with_a_firm_start(course: Course) -> Course:
    """What takes its first pieces is timed by its start. So a start that is only guessed must not give way later."""
    block = course.block
    if block is None or block.guess is None:
        return course
    held = block.operation.held
    start = block.likeliest_start
    if held and held.machine == block.machine and held.start <= block.start:
        start = held.start
    return course._replace(block=Block(block.operation, block.machine, start, block.end))


def _listed_start(operation: Operation, over_by: int) -> int | None:
    """Returns the start that the plan had when a list called it done, unless other facts had ended it before."""
    starts = [one.start or one.at for one in in_force(operation.statuses, "done") if one.at == over_by]
    return starts[0] if starts else None


def _last_seen_unfinished(operation: Operation) -> int:
    """A step that takes no time can be over in the very second in which it is reported to run."""
    listed = [status.at for status in operation.statuses if status.name != "done"]
    reported = [report.at for report in operation.reports.in_order()] if operation.reports else []
    if not any(operation.durations.values()):
        reported = [time - 1 for time in reported]
    return max(listed + reported, default=0)


def _with_own_reports(implied: Deadlines, operation: Operation, course: Course) -> Deadlines:
    finished = operation.reports.finished if operation.reports else None
    return Deadlines(min(implied.begun_by, course.first_start), finished.at if finished else implied.over_by)
