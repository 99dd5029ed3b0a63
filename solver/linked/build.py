"""Adds the links, the resources and the transport to a problem."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from solver.kernel.jit import Array
from solver.linked.tables import LEVEL, NEED, RESOURCE, STEP, WAY, LinkedProblem
from solver.problem.build import INDEX_BUCKETS, build_problem, calendar_tables, successors_of
from solver.problem.model import Job, Links, Machine, Need, Resource
from solver.problem.tables import NEVER, NODE, NONE, Problem, predecessors

Windows = tuple[tuple[int, int], ...]
NO_LINKS = Links()


def build_linked_problem(
    jobs: Sequence[Job],
    machines: Sequence[Machine],
    horizon: int,
    tolerance: int | None = None,
    *,
    by_sequence: bool = False,
    resources: Sequence[Resource] = (),
    transport: Mapping[tuple[int, int], int] | None = None,
) -> LinkedProblem:
    """As `build_problem`, for operations with `links`. `transport` maps (from, to) machines to a duration."""
    base = build_problem(jobs, machines, horizon, tolerance, by_sequence=by_sequence)
    links = [step.links or NO_LINKS for job in jobs for step in job.operations]
    links += [NO_LINKS] * (base.size - len(links))
    firsts = list(accumulate((len(job.operations) for job in jobs), initial=0))
    before = [
        sorted({*predecessors(base, number).tolist(), *(firsts[job] + position for job, position in one.after)})
        for number, one in enumerate(links)
    ]
    later = successors_of(before)
    steps, arcs = _steps(links, before, later)
    calendars, ways = _Calendars(machines, resources, horizon), np.zeros(len(base.options), WAY)
    options = base.options.copy()
    for number, one in enumerate(links):
        for option in range(base.operations[number]["first_option"], base.operations[number]["end_of_options"]):
            machine = int(options[option]["shop_machine"])
            start, end = one.earliest.get(machine, (0, 0))
            options[option]["not_before"] = max(start, options[option]["not_before"])
            ways[option] = (*(calendars.of(machine, one.needs) if options[option]["duration"] else (NONE, NONE)), end)
    shift = (horizon // INDEX_BUCKETS).bit_length()
    _, windows, index = calendar_tables([*map(_hours, machines), *calendars.windows], horizon, shift)
    needs = [
        (one.resource, one.during_setup, one.during_run, resources[one.resource].stays, one.amount)
        for each in links
        for one in each.needs
    ]
    room = Counter(need[0] for need in needs)
    resource_table, levels = _levels(
        resources, [4 * room[number] + 2 * len(windows) for number in range(len(resources))], horizon
    )
    own: dict[str, Any] = {"options": options, "windows": windows, "window_index": index, "horizon": horizon}
    return LinkedProblem(
        **{field.name: getattr(base, field.name) for field in fields(Problem)} | own,
        steps=steps,
        ways=ways,
        arcs=arcs,
        needs=np.array(needs, NEED),
        resources=resource_table,
        levels=levels,
        transport=_transport_table(transport or {}, len(machines)),
        working_order=_working_order(before, later, base.operations["job"].tolist()),
    )


def relaxed(problem: LinkedProblem) -> Problem:
    """Without the links, the resources and the transport. Its solutions are ones of the problem, in another order."""
    return Problem(**{field.name: getattr(problem, field.name) for field in fields(Problem)})


def _hours(machine: Machine) -> Windows | None:
    return None if machine.windows is None else tuple(machine.windows)


def _steps(links: Sequence[Links], before: list[list[int]], later: list[list[int]]) -> tuple[Array, Array]:
    rows, arcs, need = [], list[int](), 0
    for one, earlier, following in zip(links, before, later, strict=True):
        bounds = len(arcs), len(arcs) + len(earlier), len(arcs) + len(earlier) + len(following)
        rows.append((*bounds, need, need + len(one.needs), one.wait, one.pass_on))
        arcs += earlier + following
        need += len(one.needs)
    return np.array(rows, STEP), np.array(arcs, NODE)


def _working_order(before: list[list[int]], later: list[list[int]], job_of: list[int]) -> Array:
    waiting = [len(earlier) for earlier in before]
    ready, order = sorted((job_of[number], number) for number, count in enumerate(waiting) if not count), []
    while ready:
        order.append(heapq.heappop(ready)[1])
        for following in later[order[-1]]:
            waiting[following] -= 1
            if not waiting[following]:
                heapq.heappush(ready, (job_of[following], following))
    if len(order) < len(before):
        raise ValueError("after: the links form a cycle")
    return np.array(order, NODE)


class _Calendars:
    """Numbers the hours in which a machine is open and some needs can be met. The machines' own come first."""

    def __init__(self, machines: Sequence[Machine], resources: Sequence[Resource], horizon: int) -> None:
        self.machines, self.resources, self.horizon = machines, resources, horizon
        self.numbers = {
            hours: number for number, hours in enumerate(dict.fromkeys(filter(_is_limited, map(_hours, machines))))
        }
        self._number = cache(self._find_number)

    @property
    def windows(self) -> list[Windows | None]:
        return list(self.numbers)

    def of(self, machine: int, needs: Sequence[Need]) -> tuple[int, int]:
        """For the run, and for the setup."""
        run = tuple((need.resource, need.amount) for need in needs if need.during_run)
        setup = tuple((need.resource, need.amount) for need in needs if need.during_setup)
        return self._number(machine, run), self._number(machine, setup)

    def _find_number(self, machine: int, needs: tuple[tuple[int, int], ...]) -> int:
        hours = _hours(self.machines[machine])
        for resource, amount in needs:
            steps = [*self.resources[resource].capacity, (self.horizon, 0)]
            if any(capacity < amount for _, capacity in steps[:-1]):
                hours = _both(((0, self.horizon),) if hours is None else hours, _times_with(steps, amount))
        return NONE if hours is None else self.numbers.setdefault(hours, len(self.numbers))


def _is_limited(hours: Windows | None) -> bool:
    return hours is not None


def _times_with(steps: Sequence[tuple[int, int]], amount: int) -> Windows:
    windows: list[tuple[int, int]] = []
    for (since, capacity), (until, _) in pairwise(steps):
        if capacity >= amount and windows and windows[-1][1] == since:
            windows[-1] = windows[-1][0], until
        elif capacity >= amount and since < until:
            windows.append((since, until))
    return tuple(windows)


def _both(ours: Windows, theirs: Windows) -> Windows:
    shared, one, other = [], 0, 0
    while one < len(ours) and other < len(theirs):
        opens, closes = max(ours[one][0], theirs[other][0]), min(ours[one][1], theirs[other][1])
        if opens < closes:
            shared.append((opens, closes))
        one, other = (one + 1, other) if ours[one][1] < theirs[other][1] else (one, other + 1)
    return tuple(shared)


def _levels(resources: Sequence[Resource], room: list[int], horizon: int) -> tuple[Array, Array]:
    """There is no limit on a resource while it is away, as nothing works with it then, nor past the horizon."""
    rows, levels = [], list[tuple[int, int]]()
    for resource, spare in zip(resources, room, strict=True):
        capacities, takings = dict(resource.capacity), dict(resource.taken)
        capacity, taken, own = 0, 0, [(-NEVER, NEVER)]
        for time in sorted(time for time in {*capacities, *takings} if time <= horizon):
            capacity, taken = capacities.get(time, capacity), takings.get(time, taken)
            own.append((time, capacity - taken if capacity else NEVER))
        own += [(horizon + 1, NEVER), (4 * NEVER, NEVER)]
        rows.append((len(levels), len(own)))
        levels += own + [(0, 0)] * spare
    return np.array(rows, RESOURCE), np.array(levels, LEVEL)


def _transport_table(transport: Mapping[tuple[int, int], int], machines: int) -> Array:
    table = np.zeros((machines, machines) if transport else (0, 0), np.int32)
    for (source, target), duration in transport.items():
        table[source, target] = duration * (source != target)
    return table
