"""Packs the jobs that have several routings.

Their operations are all in the problem. Each has one more option, in which it is *left out*: it then takes no time, on
a machine of its own. That option lies after its `end_of_options`, where no operator comes on it by chance.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Job, Machine, Operation
from solver.problem.precedence import Precedence
from solver.problem.tables import NONE, ROUTING


def has_a_choice(job: Job) -> bool:
    return job.operations[-1].routing > 0


def option_to_leave_out(operation: Operation, machines: list[Machine]) -> tuple[int, ...]:
    """The `machines` gain one."""
    machines.append(Machine())
    is_a_move = operation.current is not None or operation.home is not None
    return len(machines) - 1, NONE, is_a_move, NONE, 0, 0, NONE, NONE


def pack_routings(jobs: Sequence[Job], precedence: Precedence, working_order: Array, job_table: Array) -> Array:
    """Also fills in the columns of the jobs' table that are about them."""
    rows: list[tuple[int, int]] = []
    for number, job in enumerate(jobs):
        if has_a_choice(job):
            job_table["first_routing"][number] = len(rows)
            first = precedence.firsts[number]
            for _, steps in groupby(job.operations, lambda step: step.routing):
                rows.append((first, first + len(list(steps))))
                first = rows[-1][1]
            job_table["end_of_routings"][number] = len(rows)
    if rows:
        backward = working_order[::-1]
        job_table["first_to_work"][np.array(precedence.job_of)[backward]] = backward
    return np.array(rows, ROUTING)
