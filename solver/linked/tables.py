"""The tables that a problem with links has beside the usual ones."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, view
from solver.problem.tables import Problem, record

MAKESPAN, TOTAL_FLOW_TIME, MAX_WORKLOAD, TOTAL_WORKLOAD, WEIGHTED_TARDINESS = range(5)
STEP = record(
    first_before=np.int32,  # arcs[first_before:first_after] are all that it waits for, in any job,
    first_after=np.int32,  # and arcs[first_after:end_of_arcs] all that wait for it
    end_of_arcs=np.int32,
    first_need=np.int32,
    end_of_needs=np.int32,
    wait=np.int64,
    pass_on=np.float64,
)
WAY = record(
    run_calendar=np.int32,  # when the machine is open and the resources are there
    setup_calendar=np.int32,
    least_end=np.int64,
)
NEED = record(resource=np.int32, during_setup=np.bool_, during_run=np.bool_, stays=np.bool_, amount=np.int64)
LEVEL = record(time=np.int64, free=np.int64)
RESOURCE = record(first_level=np.int64, levels=np.int64)  # it has room for more levels, up to the next one's first


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkedProblem(Problem):
    steps: Array  # one row an operation
    ways: Array  # one row an option
    arcs: Array
    needs: Array
    resources: Array
    levels: Array  # what is free of each resource before any open work is placed
    transport: Array  # [from, to], by the shop's machines; empty if there is none
    working_order: Array  # job by job as far as the links allow, each operation after all that it waits for


@view
def waits_for(problem: LinkedProblem, operation: int) -> Array:
    row = problem.steps[operation]
    return problem.arcs[row.first_before : row.first_after]


@view
def awaited_by(problem: LinkedProblem, operation: int) -> Array:
    row = problem.steps[operation]
    return problem.arcs[row.first_after : row.end_of_arcs]
