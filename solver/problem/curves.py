"""Packs the jobs' cost curves."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.kernel.jit import Array
from solver.problem.model import Job
from solver.problem.tables import KNOT, NEVER


def pack_curves(jobs: Sequence[Job], table: Array) -> Array:
    """Returns all their knots, and writes into the table of jobs where each one's are."""
    curves = [np.zeros(0, KNOT) if job.cost_curve is None else _knots(job.cost_curve) for job in jobs]
    counts = np.array([len(curve) for curve in curves], np.int64)
    table["end_of_knots"] = counts.cumsum()
    table["first_knot"] = counts.cumsum() - counts
    return np.concatenate([np.zeros(0, KNOT), *curves], dtype=KNOT)


def _knots(curve: ArrayLike) -> Array:
    """A knot is added at the beginning of time and one at its end, so that every time lies between two."""
    points = np.asarray(curve, np.int64)
    if points.ndim != 2 or len(points) < 2 or (np.diff(points, axis=0) < 0).any() or points[0, 1] < 0:
        raise ValueError("cost_curve: needs two rows or more of (end, cost), which never fall, and no negative cost")
    times, costs = points.T
    slopes = np.diff(costs) / np.maximum(np.diff(times), 1)
    knots = np.zeros(len(points) + 2, KNOT)
    knots[0] = -NEVER, costs[0], 0
    knots["time"][1:-1] = times
    knots["cost"][1:-1] = costs
    knots["slope"][1:-2] = slopes
    knots["slope"][-2] = slopes[-1]
    knots["time"][-1] = np.iinfo(np.int64).max
    return knots
