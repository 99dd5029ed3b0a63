"""The orders yet to come are like those that came lately, at the same rate and with the same time allowed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

import solver
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.work import Job
from app.shop.planning.translate import Translation, whole_weight
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import Experience

MOST_STEPS = 3000  # More would take too long to play. Those that come first are kept.
COPIES = 2  # Each order is offered so many times, and each comes by chance. So each future has its own load.
REACH = 1.5  # They come for this many times as long as today's work is planned to take.


class Arrivals(NamedTuple):
    jobs: list[solver.Job]
    chance: float  # That each of them comes.


NO_ARRIVALS = Arrivals([], 0.0)


def arrivals_of(translation: Translation, experience: Experience, costs: Costs) -> Arrivals:
    open_time = costs.open_time
    hours = open_time.hours
    now = translation.at
    last_end = np.array(max(int(translation.current.end.max(initial=0)) - now, 0))
    reach = max(REACH * float(open_time.until(last_end)), costs.load.period)
    routings = [(job, steps) for job in experience.arrivals if (steps := _routing(translation, job))]
    routings.sort(key=lambda one: one[0].arrived or 0)
    step_count = sum(len(steps) for _, steps in routings)
    copies = COPIES if COPIES * step_count <= MOST_STEPS else 1
    jobs: list[solver.Job] = []
    room = MOST_STEPS
    periods = 1
    while routings:
        for job, steps in routings:
            arrived = job.arrived or now
            comes = periods * costs.load.period - hours.worked(arrived, now)
            room -= copies * len(steps)
            if comes > reach or room < 0:
                # No shop takes in more than it can do for long. Such a flood was an import, not a rate.
                return Arrivals(jobs, 1 / (copies * max(costs.load.share, 1)))
            allowed = [hours.worked(arrived, time) for time in (job.release, job.due or arrived)]
            release, due = open_time.time_after(comes + np.array(allowed)).astype(int).tolist()
            jobs += [solver.Job(steps, release, None if job.due is None else due, whole_weight(job))] * copies
        periods += 1
    return NO_ARRIVALS


def _routing(translation: Translation, job: Job) -> list[solver.Operation]:
    """Returns none if a step has no machine that is in use."""
    out_of_use = translation.situation.availability.out_of_use
    position = {step.id: number for number, step in enumerate(job.operations)}
    steps = []
    for step in job.operations:
        durations = {translation.number[name]: time for name, time in step.durations.items() if name not in out_of_use}
        if not durations:
            return []
        after = [position[name] for name in step.after]
        numbers = translation.changeovers
        plain = solver.Operation(
            durations, after, family=numbers.family_of(step), attributes=numbers.attributes_of(step)
        )
        if translation.capacities:
            plain = replace(plain, size=translation.size_of(step, job, step.durations))
        if translation.links:
            needs = translation.links.needs_of(step, step.durations)
            links = solver.Links(needs, wait=(step.links or NO_LINKS).wait, longest_wait=step.max_wait)
            plain = replace(plain, links=links)
        steps.append(plain)
    return steps
