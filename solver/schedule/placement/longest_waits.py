"""What follows an operation with a *longest wait* starts within that time of its end.

Work is timed as early as it can be, so such a wait is kept by *holding back* the earlier step, and timing again from
there. That may delay the later step in turn. If the lists make it go on so, the wait cannot be kept in that order.
"""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, is_left_out, predecessors, successors
from solver.schedule.graph import Graph
from solver.schedule.placement.calendars import window_reaching
from solver.schedule.placement.own_setups import last_start

TRIES_PAST_ALL_WORK = 64  # For hours that seldom meet. Before that, each gap between other work may need a try.


@inlined
def _binds(problem: Problem, graph: Graph, earlier: int, later: int) -> bool:
    """A longest wait does not bind a step that only joins a job's ends, nor one that is left out."""
    has_none = is_left_out(problem, earlier, graph.option[earlier]) or is_left_out(problem, later, graph.option[later])
    return later < problem.given_size and not has_none


@inlined
def overstay(problem: Problem, graph: Graph, earlier: int, later: int) -> int:
    """Returns by how much the later operation starts too late, or else a number below 1."""
    if not _binds(problem, graph, earlier, later) or graph.ends[later] >= NEVER:
        return 0
    return int(graph.starts[later] - graph.ends[earlier] - problem.wait_limits[earlier].longest)


@inlined
def last_follower(problem: Problem, graph: Graph, earlier: int) -> int:
    """Returns the one that overstays the operation's longest wait by most, or NONE if none does."""
    last = NONE
    most = 0
    for later in successors(problem, earlier):
        if overstay(problem, graph, earlier, later) > most:
            last = int(later)
            most = overstay(problem, graph, earlier, later)
    return last


@inlined
def too_early_for(problem: Problem, graph: Graph, later: int) -> int:
    """Returns a predecessor that has to be held back for it and may be, or NONE."""
    found = NONE
    for earlier in predecessors(problem, later):
        if problem.wait_limits[earlier].may_hold_back and overstay(problem, graph, earlier, later) > 0:
            found = int(earlier)
    return found


@jitted
def start_to_keep_the_wait(problem: Problem, earlier: int, option: int, next_start: int) -> int:
    """Returns the first start with that option from which it ends late enough for what follows at `next_start`.

    It does not begin on Friday night so as to end on Monday: what it had done by then would have waited too long.
    """
    way = problem.options[option]
    longest = problem.wait_limits[earlier].longest
    least_end = next_start - longest
    pausable = problem.operations[earlier].pausable
    start = last_start(problem, option, least_end - 1, pausable) + 1
    if way.run_calendar == NONE or way.duration == 0 or not pausable:
        return start
    window = window_reaching(problem, way.run_calendar, least_end)
    opens = problem.windows[window].opens
    has_a_window_before = window > problem.window_index[way.run_calendar, 0]
    pauses_too_long = has_a_window_before and start < opens and opens - problem.windows[window - 1].closes > longest
    return int(opens) if pauses_too_long and way.duration <= problem.windows[window].closes - opens else start


@inlined
def hold_back(problem: Problem, graph: Graph, earlier: int, option: int, later: int) -> None:
    """`option` is the one whose duration counts for the earlier operation."""
    start = start_to_keep_the_wait(problem, earlier, option, graph.starts[later])
    graph.hold_backs[earlier].until = max(start, graph.starts[earlier] + 1)
    graph.hold_backs[earlier].tries += 1


@inlined
def let_go(graph: Graph, operations: Array) -> None:
    for operation in operations:
        graph.hold_backs[operation].until = 0
        graph.hold_backs[operation].tries = 0


@inlined
def let_all_go(problem: Problem, graph: Graph) -> None:
    if problem.has_longest_waits:
        let_go(graph, problem.limited)


@jitted
def next_to_place(problem: Problem, graph: Graph, chain: Array, position: int) -> int:
    """For work that is being fitted into gaps: returns the position in the chain to go on at, after this one.

    That is an earlier one if its operation has had to be held back, and NONE if the chain fits nowhere.
    """
    later = chain[position]
    for earlier_position in range(position):
        earlier = chain[earlier_position]
        may_go_back = graph.hold_backs[earlier].tries < problem.size + TRIES_PAST_ALL_WORK
        if problem.wait_limits[earlier].may_hold_back and _waits_too_long(problem, graph, earlier, later):
            if not may_go_back or graph.starts[later] > problem.horizon:
                let_go(graph, chain)
                return NONE
            hold_back(problem, graph, earlier, graph.option[earlier], later)
            return earlier_position
    return position + 1


@inlined
def _waits_too_long(problem: Problem, graph: Graph, earlier: int, later: int) -> bool:
    follows = False
    for predecessor in predecessors(problem, later):
        follows |= predecessor == earlier
    return follows and overstay(problem, graph, earlier, later) > 0


@inlined
def rest_of_chain(problem: Problem, operation: int) -> int:
    """Returns how many operations are to be fitted in together, from this one on. It is 0 if it has no longest wait."""
    return int(problem.wait_limits[operation].rest_of_chain) if problem.has_longest_waits else 0


@jitted
def keep_chains_together(problem: Problem, order: Array, keys: Array) -> None:
    """Afterwards, a stable sort of the order by the keys leaves each chain in one piece, where its first step was."""
    for bundle in range(len(problem.bundles) - 1):
        key = -NEVER
        end_of_chain = 0
        for position in range(problem.bundles[bundle], problem.bundles[bundle + 1]):
            operation = order[position] = problem.working_order[position]
            if position >= end_of_chain:
                key = max(key, keys[operation])
                end_of_chain = position + rest_of_chain(problem, operation)
            keys[operation] = key


@inlined
def latest_start_for(problem: Problem, graph: Graph, later: int) -> int:
    """Returns the last start at which it breaks no wait, as the steps before it are timed."""
    latest = int(problem.wait_limits[later].latest_start)
    for earlier in predecessors(problem, later):
        if _binds(problem, graph, earlier, later):
            latest = min(latest, graph.ends[earlier] + problem.wait_limits[earlier].longest)
    return latest


@jitted
def broken_waits(problem: Problem, graph: Graph) -> tuple[int, int, int]:
    """Returns the overstay of the required ones in all. Then come the number of the others, and their overstay."""
    breach = count = overstays = 0
    for operation in problem.limited:
        limit = problem.wait_limits[operation]
        late_by = max(graph.starts[operation] - limit.latest_start, 0)
        count += late_by > 0
        overstays += late_by
        later = last_follower(problem, graph, operation)
        if later != NONE and limit.is_required:
            breach += overstay(problem, graph, operation, later)
        elif later != NONE:
            count += 1
            overstays += overstay(problem, graph, operation, later)
    return breach, count, overstays
