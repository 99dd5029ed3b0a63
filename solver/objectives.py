"""What a search may aim for. Each objective is one record: its value, and then its ties.

No other file of the solver knows an objective by its name. Operators ask the record, through `schedule/scoring.py`.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, Self

from solver.kernel.jit import Array
from solver.problem.tables import NEVER

MEASURES = 3  # The value and two ties.


class Total(IntEnum):
    """How a schedule's costs add up."""

    JOB_COSTS = 0  # The sum of the jobs' costs.
    LAST_END = 1
    ALL_LOADS = 2  # The sum of the machines' working times.
    LARGEST_LOAD = 3


class JobCost(NamedTuple):
    """A job that completes after `free_until` costs `once`, and `per_tick` for each tick by which it does.

    Each is a whole number, or an array with one for each job. No cost is negative. A job that `follows_curve`
    costs what its own curve says instead, and the other fields then only guide the operators.
    """

    free_until: Array | int = NEVER
    once: Array | int = 0
    per_tick: Array | int = 0
    follows_curve: Array | bool = False


class Measure(NamedTuple):
    """One figure of a schedule. `job_cost` gets the table of jobs, whose columns are those of `tables.JOB`."""

    total: Total
    job_cost: Callable[[Array], JobCost] = lambda jobs: JobCost()


NOTHING = Measure(Total.JOB_COSTS)
LAST_END = Measure(Total.LAST_END)
FLOW_TIME = Measure(Total.JOB_COSTS, lambda jobs: JobCost(free_until=jobs["release"], per_tick=1))
TARDINESS = Measure(Total.JOB_COSTS, lambda jobs: JobCost(free_until=jobs["due"], per_tick=jobs["weight"]))
LATE_JOBS = Measure(Total.JOB_COSTS, lambda jobs: JobCost(free_until=jobs["due"], once=jobs["weight"]))
EXPECTED_COSTS = Measure(
    Total.JOB_COSTS,
    lambda jobs: JobCost(jobs["due"], per_tick=jobs["weight"], follows_curve=jobs["first_knot"] < jobs["end_of_knots"]),
)
ENDS_OF_NEW_JOBS = Measure(Total.JOB_COSTS, lambda jobs: JobCost(free_until=0, per_tick=jobs["is_new"]))


class Objective(IntEnum):
    """The first four are the paper's f1 to f4 (section II-C). Each is traded against f5, the operations moved."""

    measures: tuple[Measure, Measure, Measure]

    def __new__(cls, number: int, value: Measure = NOTHING, tie: Measure = NOTHING, last: Measure = NOTHING) -> Self:
        objective = int.__new__(cls, number)
        objective._value_ = number
        objective.measures = value, tie, last
        return objective

    MAKESPAN = 0, LAST_END, TARDINESS
    TOTAL_FLOW_TIME = 1, FLOW_TIME, TARDINESS
    MAX_WORKLOAD = 2, Measure(Total.LARGEST_LOAD), TARDINESS, LAST_END
    TOTAL_WORKLOAD = 3, Measure(Total.ALL_LOADS), TARDINESS, LAST_END
    WEIGHTED_TARDINESS = 4, TARDINESS, ENDS_OF_NEW_JOBS
    LATE_ORDERS = 5, LATE_JOBS, TARDINESS, ENDS_OF_NEW_JOBS
    DELIVERY = 6, EXPECTED_COSTS, TARDINESS, ENDS_OF_NEW_JOBS
