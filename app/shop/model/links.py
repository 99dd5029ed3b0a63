"""What an operation waits for, in its own job and in others, and for how long after."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

from app.shop.model.machines import ANY_FAMILY as ANY
from app.shop.model.machines import GATES
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.step_hours import StepHours

Precedence = dict[Operation, list[Operation]]


def precedence(shop: Shop) -> Precedence:
    """Returns what each operation waits for, in an order that puts that first. It may raise CycleError."""
    found = {operation: awaited for job in shop.jobs.values() for operation, awaited in awaited_in(shop, job)}
    if any(job.linked_jobs() for job in shop.jobs.values()):
        return {operation: found[operation] for operation in TopologicalSorter(found).static_order()}
    return found


def awaited_in(shop: Shop, job: Job) -> Iterator[tuple[Operation, list[Operation]]]:
    """Yields each step of the job with what it waits for. A job that has left the shop holds nothing up."""
    for operation, awaited in job.with_predecessors():
        if (job.after and not operation.after) or (operation.links and operation.links.after):
            awaited.extend(_in_other_jobs(shop, job, operation))
        yield operation, awaited


def _in_other_jobs(shop: Shop, job: Job, operation: Operation) -> Iterator[Operation]:
    """A job waits with its first steps for the whole of those in its `after`."""
    whole_jobs = [(name, None) for name in (() if operation.after else job.after)]
    found: dict[Operation, None] = {}
    for name, wanted in (*whole_jobs, *(operation.links or NO_LINKS).after):
        if other := shop.jobs.get(name):
            steps = other.last_steps if wanted is None else [step for step in other.operations if step.id == wanted]
            found |= dict.fromkeys(steps)
    return iter(found)


class HandOver(NamedTuple):
    """What an operation allows the one that follows it on some machine."""

    passed_on: int  # when enough of it is done
    wait: int
    transport: int
    end: int

    @property
    def earliest_start(self) -> int:
        return self.passed_on + self.wait + self.transport

    @property
    def earliest_end(self) -> int:
        return self.end + self.wait + self.transport


class Transport:
    def __init__(self, shop: Shop) -> None:
        self.machines = shop.machines
        self.routes = {(route.source, route.target): route.duration for route in shop.transport}
        self._known: dict[tuple[str, str], int] = {}

    def between(self, source: str, target: str) -> int:
        """A machine goes before a group before `*`, and `from` before `to`. Of equal routes, the slowest counts."""
        if source == target or not self.routes or GATES in (source, target):
            return 0
        if (source, target) not in self._known:
            names = [
                [(2, one), *((1, group) for group in self.machines[one].groups), (0, ANY)] for one in (source, target)
            ]
            found = [
                (a + b, a, self.routes[start, end])
                for a, start in names[0]
                for b, end in names[1]
                if (start, end) in self.routes
            ]
            self._known[source, target] = max(found, default=(0, 0, 0))[2]
        return self._known[source, target]

    def hand_over(self, operation: Operation, place: Placement, hours: StepHours, target: str) -> HandOver:
        """`hours` are its own, in that place."""
        if not operation.links:
            return HandOver(place.end, 0, self.between(place.machine, target), place.end)
        first_pieces = place.end
        if operation.passes_on and self.machines[target].batch_capacity is None:  # An oven waits for all the pieces.
            first_pieces = passed_on(operation, place, hours)
        return HandOver(first_pieces, operation.links.wait, self.between(place.machine, target), place.end)


def passed_on(operation: Operation, place: Placement, step_hours: StepHours) -> int:
    """While the work is paused, what follows waits for it to go on, even if enough was done before."""
    hours = step_hours.from_start(place.start)
    work_to_go = work_before_passing_on(operation, place.machine, hours.worked(place.start, place.end), hours)
    if work_to_go > 0 or operation.rest or not operation.stints:
        return hours.after(place.start, max(work_to_go, 0))
    for stint in reversed(operation.stints):
        work_to_go += hours.worked(stint.start, stint.end)
        if work_to_go > 0:
            return hours.after(stint.start, work_to_go)
    return operation.stints[0].start


def work_before_passing_on(operation: Operation, machine: str, last_stretch: int, hours: Hours) -> int:
    """Returns how much of the work after its last pause must be done first. It is negative if more than enough was."""
    done = sum(hours.worked(stint.start, stint.end) for stint in operation.stints)
    return operation.passed_on_after(done + last_stretch, machine) - done


def followers_in(waits_for: Precedence) -> Precedence:
    """Returns what waits for each operation."""
    followers: Precedence = {operation: [] for operation in waits_for}
    for operation, awaited in waits_for.items():
        for other in awaited:
            followers[other].append(operation)
    return followers
