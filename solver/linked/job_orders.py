"""Orders of whole jobs to begin with. In an overloaded shop it pays to put short, weighty jobs first."""

import numpy as np

from solver.kernel.jit import Array
from solver.linked.tables import WEIGHTED_TARDINESS, LinkedProblem
from solver.problem.tables import NEVER

HASTES = (0.3, 0.15, 0.0, 0.5, 1.0, 10.0)  # of the range of due dates, for an ordinary job's work; the likeliest first


def job_orders(problem: LinkedProblem, objective: int) -> list[Array]:
    """Each holds a rank for every job."""
    jobs, operations = problem.jobs, problem.operations[: problem.size]
    work = np.bincount(operations["job"], problem.options["duration"][operations["first_option"]], len(jobs))
    wanted, has_due = jobs["release"].astype(float), jobs["due"] < NEVER
    if objective == WEIGHTED_TARDINESS and has_due.any():
        work, wanted = work / np.maximum(jobs["weight"], 1e-3), jobs["due"].astype(float)
        wanted[~has_due] = 2 * abs(wanted[has_due]).max() + work.sum()
    span = max(float(np.ptp(wanted[has_due] if has_due.any() else wanted)), 1.0)
    keys = (wanted + haste * span * work / max(float(np.median(work)), 1e-9) for haste in HASTES)
    return [np.argsort(np.argsort(key, kind="stable")).astype(float) for key in keys]
