"""How many times its planned duration each step takes, in each future. True times are lognormal."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from app.shop.timing.risk.experience import Breakdowns, Pace
from app.shop.timing.timetable import Column

SCORES = np.array([NormalDist().inv_cdf((number + 0.5) / 1000) for number in range(1000)])
LEAST_LEFT = 0.2  # Work that is long overdue still needs this many of its standard deviations.


class Progress(NamedTuple):
    """Of running work, in working time."""

    whole: int  # Its planned time.
    done: int


def stretches(draw: np.random.Generator, future_count: int, paces: list[Pace]) -> Column:
    biases, variations = np.array(paces, float).reshape(-1, 2).T
    return _lognormal(draw.standard_normal((future_count, len(paces)), np.float32), biases, variations)


def needed(draw: np.random.Generator, future_count: int, chance: float) -> Column:
    """Returns the futures in which a step is. They are just that share of all."""
    return np.asarray(draw.permutation(future_count) + draw.random() < chance * future_count)


def possible_rests(pace: Pace, progress: Progress) -> Column:
    """Returns equally likely times that running work may still need: those of its possible times that are not over."""
    wholes = progress.whole * _lognormal(SCORES, np.array(pace.bias), np.array(pace.variation))
    rests = wholes[wholes > progress.done] - progress.done
    return np.asarray(rests if len(rests) else [LEAST_LEFT * pace.variation * progress.whole])


def repairs(draw: np.random.Generator, future_count: int, breakdowns: list[Breakdowns], durations: Column) -> Column:
    """Returns the open time that breakdowns add to each step."""
    rates, means = np.array(breakdowns, float).reshape(-1, 2).T
    if not rates.any():
        return np.zeros((future_count, len(durations)))
    counts = draw.poisson(rates * durations, (future_count, len(durations)))
    return np.asarray(draw.standard_gamma(counts) * means)


def _lognormal(scores: Column, means: Column, variations: Column) -> Column:
    variances = np.log1p(variations**2)
    return np.asarray(means * np.exp(np.sqrt(variances) * scores - variances / 2))
