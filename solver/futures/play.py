"""Plays a future event by event. A free machine takes work that is ready, and placement times it, as in any plan."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial

import numpy as np

from solver.futures.choosing import choose_in, first_open, most_urgent_of, rank_on
from solver.futures.loading import fill_oven
from solver.futures.materials import expect_lots, expect_what_it_makes, first_lot_node, receive, serve_next
from solver.futures.rule import ALWAYS_OPEN, Rule, openings_of
from solver.futures.state import FIRST, Instructions, Stage, assign, new_stage
from solver.kernel.arrays import fill
from solver.kernel.heap import expect, take_first
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.problem.tables import (
    NEVER,
    NONE,
    Problem,
    has_needs,
    is_in_an_oven,
    predecessors,
    successors,
)
from solver.schedule.graph import clear, last_on, put_after
from solver.schedule.placement.longest_waits import start_to_keep_the_wait
from solver.schedule.placement.machines import span_on_machine
from solver.schedule.placement.ovens import next_in_load, share_times, timed_option
from solver.schedule.placement.own_setups import when_done
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import earliest_span, set_times
from solver.schedule.timing import MOST_HOLD_BACKS

NOT_NEEDED = -1.0
ALL = slice(None)
SECOND_THOUGHTS = 3  # For each operation, where a rule takes over. After those, people go to who has asked first.


class Futures:
    """Many futures of one problem. Every plan meets the same ones, so that plans differ by more than luck."""

    def __init__(
        self,
        problem: Problem,
        stretches: Array,
        comes: Array,
        threads: int = 1,
        delays: Sequence[Array] = (),
        hours: Sequence[tuple[int, int]] = ALWAYS_OPEN,
    ) -> None:
        """The arrays have a row for each future.

        `stretches` tells how many times its duration each given operation takes, or is NOT_NEEDED. `comes` has a column
        for each of the last jobs, which stand for orders yet to come, and tells whether it does. `delays` has such an
        array for each material, which tells how much later each of its lots arrives, in the order of their times.
        The rule counts time in the shop's usual `hours`.
        """
        self._problem = problem
        self._openings = openings_of(hours)
        self._stages = [new_stage(problem, self._openings) for _ in range(threads if problem.size else 0)]
        self._stretches = np.ones((len(stretches), problem.size), np.float32)
        self._stretches[:, : problem.given_size] = stretches
        counts = problem.stock.bins["count"].tolist()  # A material that cannot run short has no lots.
        kept = [own[:, :count] for own, count in zip(delays, counts, strict=False)]
        self._delays = (
            np.ascontiguousarray(np.hstack(kept), np.int64) if kept else np.zeros((len(comes), sum(counts)), np.int64)
        )
        self._known_jobs = len(problem.jobs) - comes.shape[1]
        self._comes = np.ones((len(comes), len(problem.jobs)), np.bool_)
        self._comes[:, self._known_jobs :] = comes

    @cached_property
    def _rule(self) -> Rule:
        return Rule(self._problem, self._openings)

    def ends(self, instructions: Instructions, futures: slice = ALL) -> Array:
        """Returns the ends of the jobs that are there today, with a row for each of those futures."""
        stretches, comes, delays = self._stretches[futures], self._comes[futures], self._delays[futures]
        ends = np.zeros((len(comes), self._known_jobs), np.int64)
        if len(self._stages) == 1:
            self._play(instructions, self._stages[0], stretches, comes, delays, ends)
        elif self._stages:
            shares = (np.array_split(rows, len(self._stages)) for rows in (stretches, comes, delays, ends))
            with ThreadPoolExecutor(len(self._stages)) as pool:
                list(pool.map(partial(self._play, instructions), self._stages, *shares))
        return ends

    def ranks(self, instructions: Instructions, operations: Sequence[int], machine: int) -> list[int]:
        """Returns how the rule ranks each of these operations at time 0, as the next on that machine."""
        problem = self._problem
        stage = self._stages[0]
        assign(problem, stage, instructions, self._rule)
        ranks = []
        for operation in operations:
            row = problem.operations[operation]
            machines = problem.options["shop_machine"][row["first_option"] : row["end_of_options"]].tolist()
            option = row["first_option"] + machines.index(machine)
            ranks.append(rank_on(problem, stage, operation, option, problem.size + machine, 0))
        return ranks

    def _play(self, instructions: Instructions, stage: Stage, *futures: Array) -> None:
        assign(self._problem, stage, instructions, self._rule)
        _play_all(self._problem, stage, *futures)


@jitted
def _count_off(problem: Problem, stage: Stage, operation: int) -> None:
    """One more of those that it waits for has started. After the last, it is known when it will be ready."""
    stage.awaited[operation] -= 1
    leader = stage.roles[operation].leader
    if stage.awaited[operation] == 0 and NONE != leader != operation:  # Its leader waits for it in turn.
        operation = leader
        stage.awaited[operation] -= 1
    if stage.awaited[operation] > 0:
        return
    ready = 0
    step = operation
    while step != NONE:
        role = stage.roles[step]
        parts_there = job_ready(problem, stage.graph, step, role.option)
        ready = max(ready, parts_there, role.not_before, problem.options[role.option].not_before)
        step = role.next_in_load
    expect(stage.events, stage.event_count, ready, operation)


@inlined
def _begin(problem: Problem, stage: Stage, comes: Array, delays: Array) -> None:
    clear(problem, stage.graph)
    stage.event_count[0] = 0
    stage.tally[0].opening = 0
    stage.tally[0].second_thoughts = SECOND_THOUGHTS * problem.size if stage.tally[0].takeover < NEVER else 0
    fill(stage.is_idle, False)
    for pool in stage.pools:
        pool.count = 0
        pool.idle_machines = 0
    for machine in range(len(problem.machines)):
        expect(
            stage.events,
            stage.event_count,
            first_open(problem, machine, problem.machines[machine].ready),
            problem.size + machine,
        )
    for operation in range(problem.size):
        stage.awaited[operation] = 1 + len(predecessors(problem, operation))
    for role in stage.roles:
        if role.next_on_list != NONE:
            stage.awaited[role.next_on_list] += 1
        if role.next_in_load != NONE:
            stage.awaited[role.leader] += 1
    expect_lots(problem, stage, delays)
    for operation in range(problem.size):
        if comes[problem.operations[operation].job]:
            _count_off(problem, stage, operation)


@inlined
def _hand_out(problem: Problem, stage: Stage, material: int, time: int) -> None:
    operation = serve_next(stage, material, time)
    while operation != NONE:
        _count_off(problem, stage, operation)
        operation = serve_next(stage, material, time)


@inlined
def _take_news(problem: Problem, stage: Stage, time: int, stretches: Array) -> int:
    """Takes all the events up to that time. Returns how many pools they touch."""
    count = 0
    while stage.event_count[0] and stage.events[0].time <= time:
        node = take_first(stage.events, stage.event_count)
        if node >= first_lot_node(problem):
            _hand_out(problem, stage, receive(problem, stage, node), time)
            continue
        is_machine = node >= problem.size
        if not is_machine and stretches[node] == NOT_NEEDED and stage.roles[node].next_in_load == NONE:
            stage.graph.option[node] = stage.roles[node].option
            stage.graph.starts[node] = stage.graph.ends[node] = time
            _tell_followers(problem, stage, node)
            continue
        machine = node - problem.size if is_machine else int(problem.options[stage.roles[node].option].machine)
        pool = stage.pools[stage.pool_of[machine]]
        if is_machine:
            stage.is_idle[machine] = True
            pool.idle_machines += 1
        else:
            stage.waiting[pool.first + pool.count] = node
            pool.count += 1
        if not pool.has_news:
            pool.has_news = True
            stage.with_news[count] = stage.pool_of[machine]
            count += 1
    return count


@jitted
def _held_back(problem: Problem, stage: Stage, operation: int, option: int, ready: int) -> int:
    """Returns when the floor starts it: once the machine of the next step will be open and free within its wait."""
    graph = stage.graph
    later = int(problem.operations[operation].job_successor)
    longest = problem.wait_limits[operation].longest
    if longest == NEVER or later >= problem.given_size:
        return ready
    next_option = int(stage.roles[later].option)
    last = last_on(problem, graph, problem.options[next_option].machine)
    for _ in range(MOST_HOLD_BACKS if last != operation else 0):
        _, end = earliest_span(problem, graph, operation, option, ready, graph.places[operation].machine_predecessor)
        next_start, _ = earliest_span(problem, graph, later, next_option, end, last)
        if next_start <= end + longest:
            break
        ready = start_to_keep_the_wait(problem, operation, option, next_start)
    return ready


@inlined
def _start(problem: Problem, stage: Stage, operation: int, option: int, time: int, stretch: float) -> None:
    """The floor picks its start by the planned duration, and learns the true one afterwards."""
    graph = stage.graph
    way = problem.options[option]
    previous = last_on(problem, graph, way.machine)
    ready = max(time, job_ready(problem, graph, operation, option))
    put_after(problem, graph, operation, option, previous)
    if is_in_an_oven(problem, option):
        fill_oven(problem, stage, operation)
        option = timed_option(problem, graph, operation)
    if problem.has_longest_waits:
        ready = _held_back(problem, stage, operation, option, ready)
    start, _ = earliest_span(problem, graph, operation, option, ready, previous)
    end = when_done(problem, option, start, int(stretch * problem.options[option].duration + 0.5))
    set_times(problem, graph, operation, start, end)
    share_times(problem, graph, operation)
    stage.is_idle[way.machine] = False
    expect(stage.events, stage.event_count, first_open(problem, way.machine, end), problem.size + way.machine)


@jitted
def _tell_followers(problem: Problem, stage: Stage, operation: int) -> None:
    job = problem.operations[operation].job
    stage.tally[0].unfinished -= job < stage.tally[0].known_jobs and problem.jobs[job].last == operation
    if problem.has_materials:
        expect_what_it_makes(problem, stage, operation)
    for successor in successors(problem, operation):
        _count_off(problem, stage, successor)
    if stage.roles[operation].next_on_list != NONE:
        _count_off(problem, stage, stage.roles[operation].next_on_list)


@inlined
def _waits_for_people(problem: Problem, stage: Stage, operation: int, option: int, time: int) -> bool:
    """Has the machine choose anew once people are free, lest it keep them from work that is more urgent by then."""
    tally = stage.tally[0]
    if not tally.second_thoughts or not has_needs(problem, operation) or stage.roles[operation].priority == FIRST:
        return False
    graph = stage.graph
    machine = problem.options[option].machine
    previous = last_on(problem, graph, machine)
    unhindered, _ = span_on_machine(problem, operation, option, time, previous, graph.ends[previous])
    start, _ = earliest_span(problem, graph, operation, option, time, previous)
    if not unhindered < start <= problem.horizon:
        return False
    tally.second_thoughts -= 1
    stage.is_idle[machine] = False
    expect(stage.events, stage.event_count, start, problem.size + machine)
    return True


@inlined
def _serve(problem: Problem, stage: Stage, number: int, time: int, stretches: Array) -> None:
    """Starts what one pool has chosen. A step that leads a load is needed for that, whatever it is itself."""
    pool = stage.pools[number]
    operation = int(stage.waiting[pool.chosen_row])
    pool.idle_machines -= 1
    if _waits_for_people(problem, stage, operation, pool.chosen_option, time):
        return
    pool.count -= 1
    stage.waiting[pool.chosen_row] = stage.waiting[pool.first + pool.count]
    stretch = 1.0 if stretches[operation] == NOT_NEEDED else stretches[operation]
    _start(problem, stage, operation, pool.chosen_option, time, stretch)
    while operation != NONE:
        _tell_followers(problem, stage, operation)
        operation = next_in_load(problem, stage.graph, operation)


@inlined
def _start_what_can(problem: Problem, stage: Stage, time: int, stretches: Array) -> None:
    pools = stage.with_news[: _take_news(problem, stage, time, stretches)]
    for number in pools:
        stage.pools[number].has_news = False
        choose_in(problem, stage, number, time)
    most_urgent = most_urgent_of(stage, pools)
    while most_urgent != NONE:
        _serve(problem, stage, most_urgent, time, stretches)
        choose_in(problem, stage, most_urgent, time)
        most_urgent = most_urgent_of(stage, pools)


@kernel
def _play_all(problem: Problem, stage: Stage, stretches: Array, comes: Array, delays: Array, ends: Array) -> None:
    known_jobs = ends.shape[1]
    for future in range(len(ends)):
        _begin(problem, stage, comes[future], delays[future])
        stage.tally[0].known_jobs = stage.tally[0].unfinished = known_jobs
        while stage.tally[0].unfinished and stage.event_count[0]:
            _start_what_can(problem, stage, stage.events[0].time, stretches[future])
        for job in range(known_jobs):
            ends[future, job] = max(stage.graph.ends[problem.jobs[job].last], problem.jobs[job].busy_until)
