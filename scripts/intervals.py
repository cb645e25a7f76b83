"""Confidence intervals for paired results."""

from collections.abc import Callable, Sequence
from random import Random
from statistics import fmean, geometric_mean, quantiles

RESAMPLES = 2000


def ratio_interval(
    above: Sequence[float], below: Sequence[float], average: Callable[[list[float]], float] = geometric_mean
) -> tuple[float, float, float]:
    """The ratio of two averages, and its 95% interval from resampling the pairs."""
    pairs, random = list(zip(above, below, strict=True)), Random(1)

    def ratio(sample: list[tuple[float, float]]) -> float:
        return average([a for a, _ in sample]) / average([b for _, b in sample])

    cuts = quantiles((ratio(random.choices(pairs, k=len(pairs))) for _ in range(RESAMPLES)), n=40)
    return ratio(pairs), cuts[0], cuts[-1]


def gain(cost: Sequence[float], other: Sequence[float]) -> str:
    """By how much the mean of `cost` is below that of `other`."""
    middle, low, high = ratio_interval(cost, other, fmean)
    return f"{1 - middle:+.2%} ({1 - high:+.2%} to {1 - low:+.2%})"
