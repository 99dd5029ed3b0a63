"""When work can run on a machine, given its working windows and changeovers."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, predecessors


@inlined
def job_ready(problem: Problem, ends: Array, operation: int) -> int:
    """When the operation's predecessors in its job have all ended."""
    ready: int = ends[problem.operations[operation].job_predecessor]
    if not problem.plain:
        for predecessor in predecessors(problem, operation):
            ready = max(ready, ends[predecessor])
    return ready


@inlined
def setup_time(problem: Problem, machine: int, previous: int, operation: int) -> int:
    if problem.plain or problem.machines[machine].setup_table == NONE or operation >= problem.size:
        return 0
    table = problem.machines[machine].setup_table
    return int(problem.setups[table, problem.operations[previous].family, problem.operations[operation].family])


@inlined
def window_reaching(problem: Problem, calendar: int, time: int) -> int:
    """The first window that closes at `time` or later."""
    bucket = min(max(time, 0) >> problem.index_shift, problem.window_index.shape[1] - 1)
    window = int(problem.window_index[calendar, bucket])
    while problem.windows[window].closes < time:
        window += 1
    return window


@inlined
def work_from(windows: Array, window: int, time: int, work: int) -> int:
    time = max(time, windows[window].opens)
    while time + work > windows[window].closes:
        work -= windows[window].closes - time
        window += 1
        time = windows[window].opens
    return time + work


@inlined
def earliest_span(
    problem: Problem, operation: int, option: int, ready: int, previous: int, free: int
) -> tuple[int, int]:
    """Start and end of an operation whose job is `ready`, on a machine that is `free` after node `previous`."""
    way = problem.options[option]
    ready = max(ready, way.not_before)
    setup = setup_time(problem, way.machine, previous, operation)
    if problem.plain or problem.machines[way.machine].calendar == NONE:
        start = max(ready, free + setup)
        return start, start + way.duration
    return _span_in_hours(problem, operation, option, ready, free, setup)


@jitted
def _span_in_hours(problem: Problem, operation: int, option: int, ready: int, free: int, setup: int) -> tuple[int, int]:
    way = problem.options[option]
    calendar, windows = problem.machines[way.machine].calendar, problem.windows
    if setup:
        free = work_from(windows, window_reaching(problem, calendar, free), free, setup)
    start = max(ready, free)
    window = window_reaching(problem, calendar, start + 1)
    start = max(start, windows[window].opens)
    while not problem.operations[operation].pausable and start + way.duration > windows[window].closes:
        window += 1
        start = windows[window].opens
    return start, work_from(windows, window, start, way.duration)


@inlined
def latest_start(problem: Problem, machine: int, end: int, work: int, pausable: bool) -> int:
    """The last moment from which `work` is done by `end`; negative if there is none."""
    if problem.plain or problem.machines[machine].calendar == NONE or work == 0:
        return end - work
    return latest_in_hours(problem, problem.machines[machine].calendar, end, work, pausable)


@jitted
def latest_in_hours(problem: Problem, calendar: int, end: int, work: int, pausable: bool) -> int:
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
    """The open time that lies before `time`, and the window reached."""
    if calendar == NONE:
        return time, 0
    window = window_reaching(problem, calendar, time)
    row = problem.windows[window]
    return row.worked - (row.closes - max(time, row.opens)), window


@inlined
def from_working_clock(problem: Problem, calendar: int, worked: int, window: int) -> tuple[int, int]:
    """When that much open time has passed, and the window reached. The search begins at `window`."""
    if calendar == NONE:
        return worked, 0
    while problem.windows[window].worked < worked:
        window += 1
    return problem.windows[window].closes - (problem.windows[window].worked - worked), window


@inlined
def unbroken_start(problem: Problem, start: int, work: int, window: int) -> int:
    """On a working clock, the first start from which `work` is done within one window."""
    while problem.windows[window].worked < start + work:
        start = max(start, problem.windows[window].worked)
        window += 1
    return start
