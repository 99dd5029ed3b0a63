"""Easier problems with the same operations and options, so that a solution of one is a solution of the other."""

from dataclasses import replace

from solver.kernel.jit import Array
from solver.problem.tables import Problem, Profile, is_plain


def relaxed(problem: Problem, tails: Array | int = 0) -> Problem:
    """Returns the problem with resources that never run short, and with no overlap. Each job gets its tail."""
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
        has_resources=False,
    )
    return replace(easier, plain=is_plain(easier))
