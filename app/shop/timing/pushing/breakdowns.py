"""From the reports about a machine to the times when it was down."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

from app.shop.model.machines import Machine, MachineReport
from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER, Span, merged
from app.shop.timing.pushing.fixed.blocks import machine_of

Downtime = tuple[int, int | None]  # Its end is None while no repair is in sight.
SeenWorking = Callable[[], dict[str, list[int]]]  # Seldom needed, and so worked out on demand.


def add_report(machine: Machine, report: MachineReport) -> None:
    """Of two reports with the same time, the later to arrive counts as the later."""
    machine.reports = tuple(sorted([*machine.reports, report], key=lambda one: one.at))


def settle_downtimes(shop: Shop) -> bool:
    """Works out every machine's downtimes and stalls. Returns whether any has changed."""
    seen_working = cache(lambda: _seen_working(shop))
    has_changed = False
    for machine in shop.machines.values():
        if machine.reports or machine.downtimes:
            old = machine.downtimes, machine.stalls
            machine.downtimes = _downtimes(machine, seen_working)
            machine.stalls = _stalls(machine)
            has_changed |= old != (machine.downtimes, machine.stalls)
    return has_changed


def _downtimes(machine: Machine, seen_working: SeenWorking) -> tuple[Downtime, ...]:
    downtimes: list[Downtime] = []
    was_down = False  # By the report before, though its estimate may have run out.
    for report in machine.reports:
        if was_down:
            start, estimate = downtimes[-1]
            ran_out_at = estimate if estimate is not None and estimate < report.at else None
            if report.is_up:
                # A late repair lengthens the breakdown, unless the machine was seen working after the estimate.
                if ran_out_at is None or not any(ran_out_at <= time < report.at for time in seen_working()[machine.id]):
                    downtimes[-1] = start, report.at
            elif ran_out_at is None:
                downtimes[-1] = start, report.until
            else:
                downtimes.append((report.at, report.until))
        elif not report.is_up:
            downtimes.append((report.at, report.until))
        was_down = not report.is_up
    return tuple((start, until) for start, until in downtimes if start != until)


def _stalls(machine: Machine) -> tuple[Span, ...]:
    """Returns the times in which it was down with no repair in sight. Each lasts until the next report."""
    next_times = [report.at for report in machine.reports[1:]] + [FOREVER]
    stalls = [
        (report.at, next_time)
        for report, next_time in zip(machine.reports, next_times, strict=False)
        if not report.is_up and report.until is None
    ]
    return tuple(merged(stalls))


def _seen_working(shop: Shop) -> dict[str, list[int]]:
    """Returns, for each machine, the seconds in which a report shows it working."""
    seconds: dict[str, list[int]] = defaultdict(list)
    for operation in shop.operations():
        reports = operation.reports
        if reports and operation.durations[machine := machine_of(operation)]:
            for report in reports.in_order():
                # A finish or a pause shows the machine working in the second before it.
                is_an_end = report is reports.finished or report in reports.pauses
                seconds[machine].append(report.at - 1 if is_an_end else report.at)
    return seconds
