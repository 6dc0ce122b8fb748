"""The few tail probabilities that the tests and limits need."""

import math
from functools import lru_cache

from engine.inference.roots import positive_root

_NEGLIGIBLE = 1e-17


def poisson_chance(count: float, mean: float) -> float:
    if mean <= 0:
        return float(count == 0)
    return math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))


def gamma_tails(shape: float, x: float) -> tuple[float, float]:
    """The chances below and above `x`, for a whole or half-whole shape. The smaller is summed directly."""
    if x < shape:
        total = term = poisson_chance(shape, x)
        while term > total * _NEGLIGIBLE:
            shape += 1
            term *= x / shape
            total += term
        return total, 1 - total
    total = math.erfc(math.sqrt(x)) if shape % 1 else 0.0
    term = poisson_chance(shape - 1, x)
    while shape >= 1 and term > total * _NEGLIGIBLE:
        total += term
        shape -= 1
        term *= shape / x
    return 1 - total, total


@lru_cache(maxsize=1024)
def gamma_below(shape: int, chance: float) -> float:
    """The time by which the `shape`-th failure has come with this chance: χ²(chance; 2·shape) / 2."""
    return positive_root(lambda x: gamma_tails(shape, x)[0] - chance, shape)


@lru_cache(maxsize=1024)
def gamma_above(shape: int, chance: float) -> float:
    """The time after which the `shape`-th failure comes with this chance."""
    return positive_root(lambda x: chance - gamma_tails(shape, x)[1], shape)


def normal_two_sided(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def binomial_tail(count: int, trials: int, share: float) -> float:
    """The chance of `count` or one further from the mean on the same side."""
    if count > trials * share:
        count, share = trials - count, 1 - share
    if not 0 < share < 1:
        return float(count == trials * share)
    ways = math.lgamma(trials + 1) - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
    total = term = math.exp(ways + count * math.log(share) + (trials - count) * math.log1p(-share))
    while term > total * _NEGLIGIBLE:
        term *= count / (trials - count + 1) * (1 - share) / share
        count -= 1
        total += term
    return total
