"""Packs the longest waits. `tables.WAIT_LIMIT` has the layout."""

from collections.abc import Sequence

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Links
from solver.problem.precedence import Precedence
from solver.problem.tables import NEVER, WAIT_LIMIT


def pack_wait_limits(precedence: Precedence, links: Sequence[Links], working_order: Array) -> tuple[Array, Array]:
    """Returns the table, and the operations that have a limit. With none of those, the table has no rows."""
    limited = [
        number
        for number, one in enumerate(links)
        if one.latest_start is not None or (one.longest_wait is not None and precedence.followers(number))
    ]
    limits = np.zeros(len(links) if limited else 0, WAIT_LIMIT)
    limits["longest"] = limits["latest_start"] = NEVER
    for number in limited:
        one = links[number]
        if one.latest_start is not None:
            limits["latest_start"][number] = one.latest_start
        if one.longest_wait is not None:
            limits["longest"][number] = one.longest_wait
            limits["may_hold_back"][number] = not precedence.operations[number].fixed_start
            limits["is_required"][number] = True
    if limited:
        _measure_chains(limits, precedence, working_order)
    return limits, np.array(limited, np.int64)


def _measure_chains(limits: Array, precedence: Precedence, working_order: Array) -> None:
    position_of = np.argsort(working_order)
    reach = np.arange(len(working_order))  # By position: that of the last operation that a wait ties to it.
    for number in np.flatnonzero(limits["longest"] < NEVER).tolist():
        reach[position_of[number]] = position_of[[number, *precedence.followers(number)]].max()
    positions = np.arange(len(reach))
    chain_ends = np.flatnonzero(np.maximum.accumulate(reach) == positions)
    rest = chain_ends[np.searchsorted(chain_ends, positions)] - positions + 1
    limits["rest_of_chain"][working_order] = np.where(reach > positions, rest, 0)
