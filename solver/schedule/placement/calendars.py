"""Working time. A calendar is a run of windows, or NONE for always."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem


@inlined
def window_reaching(problem: Problem, calendar: int, time: int) -> int:
    """Returns the first window that closes at `time` or later."""
    bucket = min(max(time, 0) >> problem.index_shift, problem.window_index.shape[1] - 1)
    window = int(problem.window_index[calendar, bucket])
    while problem.windows[window].closes < time:
        window += 1
    return window


@inlined
def _work_from(windows: Array, window: int, time: int, work: int) -> int:
    time = max(time, windows[window].opens)
    while time + work > windows[window].closes:
        work -= windows[window].closes - time
        window += 1
        time = windows[window].opens
    return time + work


@inlined
def time_after(problem: Problem, calendar: int, time: int, work: int) -> int:
    """Returns when that much work is done, from `time` on."""
    if calendar == NONE or work == 0:
        return time + work
    return _work_from(problem.windows, window_reaching(problem, calendar, time), time, work)


@inlined
def first_run(problem: Problem, calendar: int, time: int, work: int, pausable: bool) -> tuple[int, int]:
    """Returns the first start from `time` on, and its end. Work that cannot pause needs one window."""
    if calendar == NONE:
        return time, time + work
    windows = problem.windows
    window = window_reaching(problem, calendar, time + 1)
    start = max(time, windows[window].opens)
    while not pausable and start + work > windows[window].closes:
        window += 1
        start = windows[window].opens
    return start, _work_from(windows, window, start, work)


@inlined
def latest_start(problem: Problem, calendar: int, end: int, work: int, pausable: bool) -> int:
    """Returns the last moment from which `work` is done by `end`. It is negative if there is none."""
    if calendar == NONE or work == 0:
        return end - work
    return _latest_in_windows(problem, calendar, end, work, pausable)


@jitted
def _latest_in_windows(problem: Problem, calendar: int, end: int, work: int, pausable: bool) -> int:
    windows = problem.windows
    for window in range(window_reaching(problem, calendar, end), problem.window_index[calendar, 0] - 1, -1):
        closes: int = min(end, windows[window].closes)
        room = closes - windows[window].opens
        if room >= work:
            return closes - work
        if pausable and room > 0:
            work -= room
    return -NEVER


@inlined
def to_working_clock(problem: Problem, calendar: int, time: int) -> tuple[int, int]:
    """Returns the open time that lies before `time`, and the window reached."""
    if calendar == NONE:
        return time, 0
    window = window_reaching(problem, calendar, time)
    row = problem.windows[window]
    return row.worked - (row.closes - max(time, row.opens)), window


@inlined
def from_working_clock(problem: Problem, calendar: int, worked: int, window: int) -> tuple[int, int]:
    """Returns when that much open time has passed, and the window reached. The search begins at `window`."""
    if calendar == NONE:
        return worked, 0
    while problem.windows[window].worked < worked:
        window += 1
    return problem.windows[window].closes - (problem.windows[window].worked - worked), window


@inlined
def unbroken_start(problem: Problem, start: int, work: int, window: int) -> int:
    """Returns the first start on a working clock from which `work` is done within one window."""
    while problem.windows[window].worked < start + work:
        start = max(start, problem.windows[window].worked)
        window += 1
    return start
