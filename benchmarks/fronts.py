"""Measures of a front of (moved operations, value) points."""

from collections.abc import Iterable
from statistics import mean

import moocore
import numpy as np

from solver import non_dominated
from solver.djaya.archive import Archive, members

Front = list[tuple[int, int]]


def front_of(archive: Archive) -> Front:
    return [(int(archive.scores[slot].moved), int(archive.scores[slot].value)) for slot in members(archive)]


def joint(fronts: Iterable[Front]) -> Front:
    return non_dominated((point for front in fronts for point in front), tuple)


def gap(front: Front, reference: Front) -> float:
    """The mean percentage above the reference, over every budget of moves up to the reference's largest."""

    def best(points: Front, budget: int) -> int:
        return max(1, min(value for moved, value in points if moved <= budget))

    return 100 * mean(best(front, budget) / best(reference, budget) - 1 for budget in range(reference[-1][0] + 1))


def share(front: Front, reference: Front) -> float:
    return 100 * len(set(front) & set(reference)) / len(reference)


class Scale:
    """Normalises both objectives over all the fronts that are compared."""

    def __init__(self, fronts: Iterable[Front]) -> None:
        points = np.array([point for front in fronts for point in front], float)
        self.low, self.span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1)

    def igd(self, front: Front, reference: Front) -> float:
        return float(moocore.igd((front - self.low) / self.span, ref=(reference - self.low) / self.span))

    def hypervolume(self, front: Front) -> float:
        return float(moocore.hypervolume((front - self.low) / self.span, ref=[1.1, 1.1]) / 1.1**2)
