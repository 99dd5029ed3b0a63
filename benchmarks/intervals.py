"""How sure a mean over seeds is."""

from collections.abc import Sequence
from statistics import mean, stdev

from scipy.stats import t as student

CONFIDENCE = 0.95


def interval(samples: Sequence[float]) -> str:
    """Returns their mean, and half the width of its confidence interval."""
    margin = student.ppf((1 + CONFIDENCE) / 2, len(samples) - 1) * stdev(samples) / len(samples) ** 0.5
    return f"{mean(samples):.2f} ± {margin:.2f}"
