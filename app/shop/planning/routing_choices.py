"""The routings that orders may change to in a run. The search gets the steps of all of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import solver
from app.shop.model.durations import Durations
from app.shop.model.routings.switching import Switches, other_routings, switched, with_switches
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.planning.basis import Basis
from app.shop.planning.frozen import left_alone
from app.shop.requests.bodies import RunTerms
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Timetable

APART = "\x1f"  # Between a routing and the id of its step. No id holds it.


class RoutingChoices:
    def __init__(self, basis: Basis) -> None:
        situation = basis.situation
        shop = basis.shop
        durations = Durations(shop)
        offers = {
            job: own
            for job in _free_to_change(shop, basis.frozen)
            if situation.blocked.isdisjoint(job.operations)
            and (own := dict(_routings_that_can_run(situation, job, durations)))
        }
        self.are_there_any = bool(offers)
        # By order and routing, with None for its own: the rows of the search's table.
        self._rows: dict[str, dict[str | None, list[int]]] = {}
        if not offers:
            self.translation = basis.translation
            return
        numbers = {
            step: number for own in offers.values() for number, steps in enumerate(own.values(), 1) for step in steps
        }
        jobs = {
            job.id: replace(job, operations=[*job.operations, *(step for steps in own.values() for step in steps)])
            for job, own in offers.items()
        }
        wide = Situation(replace(shop, jobs=shop.jobs | jobs), blocked=situation.blocked)
        self.translation = basis.translated(wide, numbers)
        row_of = {step: row for row, step in enumerate(wide.operations)}
        for job in shop.jobs.values():
            routings = [(None, job.operations), *offers.get(job, {}).items()]
            self._rows[job.id] = {name: [row_of[step] for step in steps] for name, steps in routings}

    def read(self, plan: solver.Plan) -> tuple[Switches, Timetable]:
        """Returns the plan's routings, and its schedule for the shop that has those."""
        table = self.translation.timetable(plan)
        if not self.are_there_any:
            return {}, table
        switches = {}
        rows: list[int] = []
        for job, by_routing in self._rows.items():
            chosen = next(
                (name for name, own in by_routing.items() if name and table.machine[own[0]] != UNPLACED), None
            )
            if chosen:
                switches[job] = chosen
            rows += by_routing[chosen]
        return switches, Timetable(*np.array(table)[:, rows])


def _free_to_change(shop: Shop, frozen: set[Operation]) -> list[Job]:
    """An order is not once any of it has begun or is pinned, or if another waits for one of its steps."""
    jobs = [job for job in shop.jobs.values() if len(job.routings) > 1 and not job.cancelled and not job.hold]
    links = (link for step in (shop.operations() if jobs else ()) if step.links for link in step.links.after)
    awaited = {job for job, step in links if step is not None}
    return [
        job
        for job in jobs
        if job.id not in awaited and not any(step in frozen or step.stints or step.pin for step in job.operations)
    ]


def _routings_that_can_run(
    situation: Situation, job: Job, durations: Durations
) -> Iterator[tuple[str, list[Operation]]]:
    """Their steps have ids that no other routing has."""
    for name in other_routings(job):
        steps = switched(job, name, durations).operations
        if all(map(situation.availability.can_run, steps)) and not _may_close_a_circle(situation.shop, job, steps):
            for step in steps:
                step.id = name + APART + step.id
                step.after = tuple(name + APART + earlier for earlier in step.after)
            yield name, steps


def _may_close_a_circle(shop: Shop, job: Job, steps: list[Operation]) -> bool:
    """It may if it would wait for another order's pieces, while any order waits for it."""
    materials = {use.material for step in steps for use in step.uses}
    materials -= {use.material for step in job.operations for use in step.uses}
    if not materials or not any(other.makes in materials for other in shop.jobs.values()):
        return False
    return job.makes is not None or any(other.waits_for_any({job.id}) for other in shop.jobs.values())


def ways_around_blockages(shop: Shop, request: RunTerms) -> Switches:
    """Returns a routing for each order that is blocked on its own, but not on that. The search sees no blocked work."""
    if not any(
        len(job.routings) > 1 and not all(step.placement for step in job.operations) for job in shop.jobs.values()
    ):
        return {}
    situation = Situation(shop)
    free = _free_to_change(shop, left_alone(situation, request)) if situation.blocked else []
    durations = Durations(shop)
    untried = {
        job.id: [name for name, _ in _routings_that_can_run(situation, job, durations)]
        for job in free
        if not situation.blocked.isdisjoint(job.operations)
    }
    switches: dict[str, str] = {}
    while trial := {job: names.pop(0) for job, names in untried.items() if names and job not in switches}:
        still_blocked = {step.job for step in Situation(with_switches(shop, switches | trial)).blocked}
        switches |= {job: name for job, name in trial.items() if job not in still_blocked}
    return switches
