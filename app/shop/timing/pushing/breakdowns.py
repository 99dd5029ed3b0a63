"""From the reports about a machine to the times when it was down."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

from app.shop.model.machines import Machine, MachineReport
from app.shop.model.shop import Shop
from app.shop.model.spans import FOREVER, merged
from app.shop.timing.pushing.blocks import machine_of


def add_report(machine: Machine, report: MachineReport) -> None:
    """Of two with the same time, the later to arrive counts as the later."""
    machine.reports = tuple(sorted([*machine.reports, report], key=lambda one: one.at))


def settle_downtimes(shop: Shop) -> bool:
    """Returns whether any changed."""
    work, changed = cache(lambda: _reported_work(shop)), False
    for machine in shop.machines.values():
        if machine.reports or machine.downtimes:
            before = machine.downtimes, machine.stalls
            _settle(machine, work)
            changed |= before != (machine.downtimes, machine.stalls)
    return changed


def _settle(machine: Machine, work: Callable[[], dict[str, list[int]]]) -> None:
    downtimes: list[tuple[int, int | None]] = []
    is_down = False  # by the last report, though its estimate may have run out
    for report in machine.reports:
        start, until = downtimes[-1] if is_down else (report.at, None)
        has_run_out = until is not None and until < report.at
        if not report.is_up:
            goes_on = is_down and not has_run_out
            downtimes[len(downtimes) - goes_on :] = [(start if goes_on else report.at, report.until)]
        elif is_down and not (until and has_run_out and any(until <= time < report.at for time in work()[machine.id])):
            downtimes[-1] = start, report.at
        is_down = not report.is_up
    machine.downtimes = tuple((start, until) for start, until in downtimes if start != until)
    followed_at = [report.at for report in machine.reports[1:]] + [FOREVER]
    machine.stalls = tuple(
        merged(
            (report.at, end)
            for report, end in zip(machine.reports, followed_at, strict=False)
            if not report.is_up and report.until is None
        )
    )


def _reported_work(shop: Shop) -> dict[str, list[int]]:
    """For each machine, the seconds in which a report shows it working."""
    seconds: dict[str, list[int]] = defaultdict(list)
    for operation in shop.operations():
        if reports := operation.reports:
            machine = machine_of(operation)
            if operation.durations[machine]:
                seconds[machine] += [report.at - (report is reports.finished) for report in reports.in_order()]
    return seconds
