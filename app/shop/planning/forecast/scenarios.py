"""The futures of a shop: how long each step takes in each, when its purchases come, and which new orders do."""

from collections.abc import Callable

import numpy as np

import solver
from app.shop.model import limits
from app.shop.model.work import Operation
from app.shop.planning.forecast import luck
from app.shop.planning.forecast.arrivals import NO_ARRIVALS, Arrivals
from app.shop.planning.forecast.remainder import Remainder
from app.shop.planning.forecast.slips import delays_of
from app.shop.timing.risk.experience import Experience
from app.shop.timing.risk.open_time import OpenTime
from app.shop.timing.timetable import Column

EFFORT_WITH_PEOPLE = 3


class Scenarios:
    """Columns have a row for each step that is left, and then for those of the orders yet to come."""

    def __init__(self, remainder: Remainder, experience: Experience, arrivals: Arrivals = NO_ARRIVALS) -> None:
        self.remainder = remainder
        self.experience = experience
        self.arrivals = arrivals
        remainder.jobs += arrivals.jobs
        steps = [step for job in remainder.jobs for step in job.operations]
        self.known = slice(len(remainder.rows))
        self.operations = remainder.operations_numbered(list(range(len(remainder.rows))))
        self.is_running = np.array([operation in remainder.running.places for operation in self.operations], bool)
        self.fastest_machines = np.array([min(one.durations, key=one.durations.__getitem__) for one in steps], np.int64)
        self.durations = np.array([min(step.durations.values()) for step in steps], float)
        row_of = {name: row for row, name in enumerate(remainder.shop.jobs)}
        self.job_rows = [row_of[job.id] for job in remainder.open_jobs]
        needs_people = any(step.all_needs for step in self.operations)
        self.effort = max(len(steps), 1) * (EFFORT_WITH_PEOPLE if needs_people else 1)  # Of one play, in plain steps.


class Draw:
    """So many of the scenarios, ready to be played. They are the same each time."""

    def __init__(
        self,
        scenarios: Scenarios,
        count: int,
        open_time: OpenTime,
        chance_of: Callable[[Operation], float] = lambda _: 1,
        threads: int = 1,
    ) -> None:
        """`chance_of` tells how likely a step is to be needed."""
        remainder = scenarios.remainder
        self.generator = generator = np.random.default_rng(0)
        problem = remainder.problem(min(remainder.first_horizon(), limits.HORIZON))
        comes = generator.random((count, len(scenarios.arrivals.jobs))) < scenarios.arrivals.chance
        self.stretches = _stretches(scenarios, generator, count)
        for number, chance in enumerate(map(chance_of, scenarios.operations)):
            if chance < 1:
                self.stretches[~luck.needed(generator, count, chance), number] = solver.NOT_NEEDED
        self.delays = delays_of(remainder.shop, remainder.materials.lots, generator, count)
        self.futures = solver.Futures(problem, self.stretches, comes, threads, self.delays, open_time.windows)


def _stretches(scenarios: Scenarios, generator: np.random.Generator, count: int) -> Column:
    experience = scenarios.experience
    durations = scenarios.durations
    names = np.array(list(scenarios.remainder.number))[scenarios.fastest_machines].tolist()
    paces = [experience.paces[name] for name in names]
    stretches = luck.stretches(generator, count, paces)
    for number in np.flatnonzero(scenarios.is_running).tolist():
        progress = scenarios.remainder.running.progress(scenarios.operations[number])
        rests = generator.choice(luck.possible_rests(paces[number], progress), count)
        stretches[:, number] = rests / durations[number]
    repairs = luck.repairs(generator, count, [experience.breakdowns[name] for name in names], durations)
    return np.asarray(stretches + repairs / np.maximum(durations, 1))
