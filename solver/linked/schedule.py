"""A solution with its times."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined
from solver.kernel.structs import Struct
from solver.linked.tables import LinkedProblem
from solver.problem.tables import NODE, record

TIMES = record(
    setup_start=np.int64,
    start=np.int64,
    end=np.int64,
    hand_over=np.int64,  # when enough of it is done for what follows
    previous=np.int32,  # the node before it on its machine
    blocker=np.int32,  # the operation that it starts right after, in its job or on its machine; or NONE
)


@dataclass(frozen=True, eq=False)
class Schedule(Struct):
    order: Array  # in which the operations take their machines and resources
    option: Array
    times: Array


def new_schedule(problem: LinkedProblem) -> Schedule:
    options = problem.operations["first_option"][: problem.size].astype(NODE)
    return Schedule(problem.working_order.copy(), options, np.zeros(problem.size, TIMES))


@inlined
def copy_schedule(source: Schedule, target: Schedule) -> None:
    copy(source.order, target.order)
    copy(source.option, target.option)
    copy(source.times, target.times)
