"""Easier problems with the same operations and options, so that a solution of one is a solution of the other."""

from dataclasses import replace

import numpy as np

from solver.kernel.jit import Array
from solver.problem.tables import NONE, Problem, Profile, is_plain, owners_of_options


def relaxed(problem: Problem, tails: Array | int = 0) -> Problem:
    """Returns the problem with resources and materials that never run short, no overlap and no longest waits.

    Each job gets its tail.
    """
    jobs = problem.jobs.copy()
    jobs["tail"] = tails
    hand_overs = problem.hand_overs.copy()
    hand_overs["pass_on"] = 1
    has_lags = bool(hand_overs["wait"].any() or len(problem.transport) or problem.earliest_ends.any())
    easier = replace(
        problem,
        jobs=jobs,
        hand_overs=hand_overs,
        profile=Profile(),
        has_lags=has_lags,
        has_overlap=False,
        has_longest_waits=False,
        has_resources=False,
        has_materials=False,
    )
    return replace(easier, plain=is_plain(easier))


def with_new_work(problem: Problem, is_new: Array) -> Problem:
    """Returns the problem in which these of the given operations have no current slot, so that any move is free."""
    new = np.flatnonzero(is_new)
    operations = problem.operations.copy()
    operations["home"][new] = NONE
    options = problem.options.copy()
    their_options = np.isin(owners_of_options(problem), new)
    options["moved"][their_options] = 0
    options["rank"][their_options] = NONE
    scheduled = int(np.count_nonzero(operations["home"] != NONE))
    by_sequence = problem.by_sequence and scheduled > 0
    return replace(problem, operations=operations, options=options, scheduled=scheduled, by_sequence=by_sequence)
