"""Tests of the model behind every plan: failures come independently, at one constant rate."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.inference.distributions import binomial_tail, gamma_tails, normal_two_sided

# Below this expected count, Pearson's statistic is too far from χ².
_LEAST_EXPECTED = 5


class Score(NamedTuple):
    """A statistic that is standard normal under the model, and its two-sided p-value."""

    z: float
    p: float


def laplace_trend(times: Sequence[float], end: float) -> Score | None:
    """Laplace's U for ascending failure times; positive if failures come ever faster."""
    if times and math.isclose(times[-1], end):
        # The failure that ends the record fixes its length, and is no free observation.
        times = times[:-1]
    if not times or end <= 0:
        return None
    u = (math.fsum(times) / len(times) / end - 0.5) * math.sqrt(12 * len(times))
    return Score(u, normal_two_sided(u))


def gini_exponentiality(times: Sequence[float]) -> Score | None:
    """Gail and Gastwirth's test on the gaps; positive if failures bunch, negative if they are too regular.

    It takes no logarithm of a gap, so ties and rounded times do no harm.
    """
    gaps = sorted(later - earlier for earlier, later in pairwise((0.0, *times)))
    count = len(gaps)
    if count < 2 or times[-1] <= 0:
        return None
    spread = math.fsum((2 * rank + 1 - count) * gap for rank, gap in enumerate(gaps))
    z = (spread / ((count - 1) * times[-1]) - 0.5) * math.sqrt(12 * (count - 1))
    return Score(z, normal_two_sided(z))


def equal_rates_p(failures: Sequence[int], hours: Sequence[float]) -> float:
    """The p-value of one rate for two or more installations, each with some operating time.

    An exact binomial test of each against the rest finds one that stands out, even on few failures.
    Pearson's test finds a general spread, on many. Bonferroni's rule joins them.
    """
    total, all_hours = sum(failures), math.fsum(hours)
    shares = [each / all_hours for each in hours]
    pairs = list(zip(failures, shares, strict=True))
    comparisons = len(pairs) if len(pairs) > 2 else 1
    p = 2 * comparisons * min(binomial_tail(count, total, share) for count, share in pairs)
    if comparisons > 1 and total * min(shares) >= _LEAST_EXPECTED:
        pearson = math.fsum((count - total * share) ** 2 / (total * share) for count, share in pairs)
        p = 2 * min(p, gamma_tails((len(pairs) - 1) / 2, pearson / 2)[1])
    return min(1.0, p)
