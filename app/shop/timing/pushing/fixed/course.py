"""From the reports on one operation to the times in which it had a machine, and to what is left of it."""

from enum import IntEnum
from typing import NamedTuple

from app.shop.model.durations import work_left
from app.shop.model.reports import Report, Reports, in_force
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement, Rest
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.fixed.blocks import Block, Course, HoursOn, booked_start, machine_of
from app.shop.timing.pushing.fixed.silence import end_of_next_working_day

MINUTE = 60
OVERRUN_SHARE = 0.1  # Of its whole time, for work that is seen unfinished after its time is up, with no estimate.


class Kind(IntEnum):
    """Reports with the same time count in this order."""

    LISTED = 0  # The ERP calls it running, as it does all through a pause.
    PROGRESS = 1
    PAUSE = 2
    RESUME = 3


class Sign(NamedTuple):
    """A report that shows the work begun, and not finished."""

    kind: Kind
    report: Report


def is_told_of(operation: Operation) -> bool:
    """Returns whether a report or a list says that it has run."""
    return operation.reports is not None or bool(operation.statuses and in_force(operation.statuses, "running"))


def reported_course(shop: Shop, operation: Operation, over_by: int, displaced_at: int, hours: HoursOn) -> Course:
    """Other facts show the work to be over by one time, and to have given way to another step at the other.

    Each may be FOREVER. Its own finish outranks both.
    """
    reports = operation.reports or Reports()
    started, signs = _start_and_signs(operation)
    if not started and not signs and reports.finished:
        return Course(_finish_alone(operation, reports.finished.at, hours))
    work = _Work(shop, operation, hours, started, signs)
    for sign in signs:
        work.take(sign)
    if reports.finished:
        return work.finished(reports.finished.at)
    if displaced_at < FOREVER and displaced_at <= over_by:
        return work.displaced_at(displaced_at)
    if over_by < FOREVER:
        return work.over_by(over_by)
    return work.unfinished()


def paused_since(operation: Operation) -> int | None:
    """Returns the time of the pause that no resumption has followed, if there is one."""
    if not operation.reports or not operation.reports.pauses:
        return None
    since = None
    for kind, report in _start_and_signs(operation)[1]:
        if kind == Kind.RESUME:
            since = None
        elif kind == Kind.PAUSE and since is None:
            since = report.at
    return since


def is_paused(operation: Operation) -> bool:
    return paused_since(operation) is not None


def reported_starts(operation: Operation) -> list[tuple[str, int]]:
    """Returns the machine and the time of its start and of each resumption, as far as those were reported."""
    started, signs = _start_and_signs(operation)
    if not started and not signs:
        return []
    machines = iter(_machines_of_stints(operation, started, signs))
    first_machine = next(machines)
    starts = [(first_machine, started.at)] if started else []
    is_running = True
    for kind, report in signs:
        if kind == Kind.RESUME and not is_running:
            starts.append((next(machines), report.at))
        is_running = kind == Kind.RESUME or (is_running and kind != Kind.PAUSE)
    return starts


def last_seen_running(operation: Operation) -> tuple[str, int] | None:
    """Returns where and when, if reports have it running, and none has paused or finished it."""
    if not operation.reports or operation.reports.finished or is_paused(operation):
        return None
    started, signs = _start_and_signs(operation)
    last = signs[-1].report if signs else started
    return (_machines_of_stints(operation, started, signs)[-1], last.at) if last else None


def _is_for_want_of_a_machine(operation: Operation, pause: Report) -> bool:
    """Nobody said so: a list had more steps running than there are machines."""
    lists = [one for one in operation.statuses if one.name == "running" and one.at == pause.at]
    return any(pause.planned == (one.machine, one.at) for one in lists)


def _start_and_signs(operation: Operation) -> tuple[Report | None, list[Sign]]:
    """Leaves out what is dated before the start or after the finish. A start after a pause is a resumption."""
    reports = operation.reports or Reports()
    started = reports.started
    listed = in_force(operation.statuses, "running")
    # A list that counts no pieces may simply not have been told of any.
    signs = [Sign(Kind.LISTED, Report(one.at, quantity_done=one.quantity_done or None)) for one in listed]
    signs += [Sign(Kind.PROGRESS, report) for report in reports.progress]
    signs += [Sign(Kind.PAUSE, report) for report in reports.pauses]
    signs += [Sign(Kind.RESUME, report) for report in reports.resumes]
    if started and reports.pauses and reports.pauses[0].at < started.at:
        signs.append(Sign(Kind.RESUME, started))
        started = None
    first = started.at if started else 0
    last = reports.finished.at if reports.finished else FOREVER
    signs = [sign for sign in signs if first <= sign.report.at < last]
    return started, sorted(signs, key=lambda sign: (sign.report.at, sign.kind))


def _finish_alone(operation: Operation, end: int, hours: HoursOn) -> Block:
    """If it was booked to start before that, all that is sure is its last second."""
    machine = machine_of(operation)
    guess = hours(operation, machine).last_start(end, operation.durations[machine])
    start = end - 1 if operation.awaits or booked_start(operation, machine) < end else guess
    return Block(operation, machine, start, end, guess, latest_start=max(start, end - 1))


class _Work:
    """Follows an operation from sign to sign. A *stint* is the time from a start or a resumption to a pause."""

    def __init__(
        self, shop: Shop, operation: Operation, hours: HoursOn, started: Report | None, signs: list[Sign]
    ) -> None:
        self.shop = shop
        self.operation = operation
        self.hours = hours
        self.stints: list[Block] = []
        self.pause: Report | None = None  # While it lasts.
        self.later_machines = _machines_of_stints(operation, started, signs)
        self.machine = self.later_machines.pop(0)
        self.guess: int | None = None
        self.start = started.at if started else self._unreported_start(signs)
        self.counted_until = self.start if self.guess is None else self.guess
        self.left = operation.durations[self.machine]  # The working time that was left at `counted_until`.
        self.estimated_at = self.start
        self.is_estimated = False  # Somebody has said what is `left`.

    def _unreported_start(self, signs: list[Sign]) -> int:
        """A pause or a list takes the start from the plan. Otherwise it is only known to run by its first sign."""
        first = signs[0].report
        planned = [report.planned[1] for kind, report in signs if kind == Kind.PAUSE and report.planned]
        planned += [one.start or one.at for one in in_force(self.operation.statuses, "running")]
        if planned:
            return min(first.at, *planned)
        self.guess = self._likeliest_start_before(first)
        return first.at

    def _likeliest_start_before(self, sign: Report) -> int:
        """With no estimate it began as booked, unless it would have been over by now."""
        duration = self.operation.durations[self.machine]
        hours = self.hours(self.operation, self.machine)
        left = work_left(self.shop, self.operation, self.machine, sign)
        if left is not None:
            return hours.last_start(sign.at, max(duration - left, 0))
        booked = sign.planned[1] if sign.planned else booked_start(self.operation, self.machine)
        return max(min(booked, sign.at), hours.last_start(sign.at, duration))

    def _working_hours(self) -> Hours:
        start = self.start if self.guess is None else min(self.guess, self.start)
        return self.hours(self.operation, self.machine).from_start(start)

    def take(self, sign: Sign) -> None:
        report = sign.report
        if not self.pause:
            self.left -= self._working_hours().worked(self.counted_until, report.at)
        self.counted_until = report.at
        if sign.kind == Kind.PAUSE and not self.pause:
            self.stints.append(Block(self.operation, self.machine, self.start, report.at))
            self.pause = report
        elif sign.kind == Kind.PAUSE and self.pause:
            self.pause = self.pause._replace(until=report.until)  # A second pause revises the first.
        elif sign.kind == Kind.RESUME and self.pause:
            self._resume(report.at)
        self._estimate(sign)

    def _estimate(self, sign: Sign) -> None:
        estimate = work_left(self.shop, self.operation, self.machine, sign.report)
        duration = self.operation.durations[self.machine]
        if estimate is not None:
            self.left = estimate
            self.estimated_at = sign.report.at
            self.is_estimated = True
        says_it_is_about_to_end = estimate is not None and sign.kind == Kind.PROGRESS and not self.pause
        if self.left > 0 or says_it_is_about_to_end:
            return
        self.is_estimated = False
        if not duration:
            self.left = 0
        elif estimate is None and not self.operation.reports:  # Only the plan said that any of it was done.
            self.left = duration
        else:
            self.left = max(round(OVERRUN_SHARE * duration / MINUTE), 1) * MINUTE

    def _resume(self, time: int) -> None:
        """On another machine, the same share of the work is left."""
        durations = self.operation.durations
        machine = self.later_machines.pop(0)
        if machine != self.machine:
            self.left = round(durations[machine] * self.left / max(durations[self.machine], 1))
        self.machine = machine
        self.pause = None
        self.start = self.counted_until = self.estimated_at = time

    def _resume_to_end_at(self, end: int, pause: Report) -> None:
        """Nobody reported that it went on. It did so just in time if the pause was to end, and else not at all."""
        if self._is_open_ended(pause):
            self._resume(end)
            return
        self._resume(min(max(self.counted_until, pause.until or 0), end))
        self.start = max(self.start, self._working_hours().before(end, self.left))

    def _is_open_ended(self, pause: Report) -> bool:
        return pause.until is None and not _is_for_want_of_a_machine(self.operation, pause)

    def _awaits_finish_at(self, time: int) -> bool:
        """Under assumed progress, a list's word and an estimate run out. A report does only after a long silence."""
        if self.shop.progress_is_reported or self.operation.is_open_gate:
            return True
        if self.is_estimated or not self.operation.reports:
            return False
        silent_since = max(self._expected_end(), self.counted_until)
        hours = self.hours(self.operation, self.machine).run
        return time <= silent_since or time < end_of_next_working_day(hours, self.shop.units.timezone, silent_since)

    def _expected_end(self) -> int:
        return self._working_hours().after(self.counted_until, self.left)

    def _until(self, end: int) -> Course:
        start = min(self.start, end)
        return Course(Block(self.operation, self.machine, start, end, self.guess), tuple(self.stints))

    def finished(self, end: int) -> Course:
        if self.pause:
            self._resume_to_end_at(end, self.pause)
        return self._until(end)

    def displaced_at(self, time: int) -> Course:
        if self.pause or self._long_over() or not self._awaits_finish_at(time):
            return self.over_by(time)
        return self._until(time)._replace(is_implied=True)

    def over_by(self, deadline: int) -> Course:
        if self.pause:
            return self._rest_done_by(deadline)._replace(is_implied=True)
        held = self._long_over()
        return self._until(min(held.end if held else self._expected_end(), deadline))._replace(is_implied=True)

    def _rest_done_by(self, deadline: int) -> Course:
        """If a list calls it done, the rest ran as was planned. Otherwise it ran just in time."""
        planned = [one.start for one in in_force(self.operation.statuses, "done") if one.at == deadline and one.start]
        if not planned:
            return self.finished(deadline)
        self._resume(max(planned[0], self.counted_until))
        return self._until(min(self._expected_end(), deadline))

    def unfinished(self) -> Course:
        if self.pause and self.operation.cancelled_at is not None:  # Nobody will take it up again.
            return Course(self.stints[-1], tuple(self.stints[:-1]), is_implied=True)
        if self.pause:
            ready = max(self.counted_until, self.pause.until or 0)
            left = self.left if self.operation.durations[self.machine] else 0  # It never has the machine.
            rest = Rest(self.machine, left, self.pause.at, self.counted_until, ready, self._is_open_ended(self.pause))
            return Course(None, tuple(self.stints), rest)
        if held := self._long_over():
            return self._until(held.end)
        course = self._until(self._expected_end())
        return course._replace(may_pause_from=self.estimated_at, awaits_finish=self._awaits_finish_at(self.shop.clock))

    def _long_over(self) -> Placement | None:
        """What gave it its end is no longer known, so that end stands unless a report contradicts it."""
        held = self.operation.held
        if not held or held.machine != self.machine or not self.shop.is_long_over(self.operation, held):
            return None
        is_same_start = self.guess is not None or held.start == self.start
        return held if is_same_start and self.counted_until < held.end else None


def _machines_of_stints(operation: Operation, started: Report | None, signs: list[Sign]) -> list[str]:
    """Returns the machine of each stint, and last that of the work after all of them.

    Each is the last that a report has named by its end. If none was named, it is where the work was planned.
    """
    machines = []
    named = started.machine if started else None
    is_running = True
    for kind, report in signs:
        if kind >= Kind.PAUSE or is_running:
            named = report.machine or named
        if kind == Kind.PAUSE and is_running:
            named = named or (report.planned[0] if report.planned else machine_of(operation))
            machines.append(named)
        is_running = kind == Kind.RESUME or (is_running and kind != Kind.PAUSE)
    if not machines:
        return [machine_of(operation)]
    finished = operation.reports.finished if operation.reports else None
    return [*machines, (finished.machine if finished else None) or named or machines[-1]]
