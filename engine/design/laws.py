"""One element's life under each of the five distributions."""

import math
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from engine.design.model import Law

Array = NDArray[np.float64]

# At this cumulative hazard P is negligible, even with the most copies in parallel that a model allows.
_SPENT = 70.0


def _special() -> ModuleType:
    import scipy.special

    special: ModuleType = scipy.special
    return special


def survival(law: Law, times: Array, in_series: int = 1) -> Array:
    """Returns P(t) of copies in series. It works in logarithms, so that a million copies lose no digits."""
    if law.is_exponential:
        return np.exp(times * (-in_series / law.med))
    if weibull := _as_weibull(law):
        return np.exp(-in_series * (times / weibull[0]) ** weibull[1])
    if law.distr == "normal":
        return np.asarray(np.exp(in_series * _special().log_ndtr((law.med - times) / law.dev)))
    return np.asarray(_special().gammaincc(law.dev, times / law.med) ** in_series)


def density(law: Law, times: Array) -> Array:
    if law.is_exponential:
        return np.exp(-times / law.med) / law.med
    if law.distr == "normal":
        return np.asarray(np.exp(-0.5 * ((times - law.med) / law.dev) ** 2) / (law.dev * math.sqrt(math.tau)))
    if weibull := _as_weibull(law):
        scale, shape = weibull
        exponent = _special().xlogy(shape - 1, times / scale) - (times / scale) ** shape
        return np.asarray(shape / scale * np.exp(exponent))
    return erlang_density(law.dev, 1 / law.med, times)


def erlang_survival(failures: float | Array, rate: float, times: Array) -> Array:
    """Returns the chance of fewer than this many failures of a Poisson process."""
    return np.asarray(_special().gammaincc(failures, rate * times))


def erlang_density(failures: float, rate: float, times: Array) -> Array:
    exponent = _special().xlogy(failures - 1, rate * times) - rate * times - math.lgamma(failures)
    return np.asarray(rate * np.exp(exponent))


def chance_of_at_least(failures: int, expected: float) -> float:
    return float(_special().gammainc(failures, expected)) if failures else 1.0


def mean_life(law: Law) -> float:
    """Returns ∫P(t)dt from 0, which for the untruncated normal law is a little more than its mean."""
    if weibull := _as_weibull(law):
        return weibull[0] * math.gamma(1 + 1 / weibull[1])
    if law.distr == "gamma":
        return law.med * law.dev
    z = law.med / law.dev
    return law.med * math.erfc(-z / math.sqrt(2)) / 2 + law.dev * math.exp(-z * z / 2) / math.sqrt(math.tau)


def earliest(law: Law, copies: int) -> float:
    """Returns roughly when the first of these copies fails, erring early."""
    slow_start = law.distr in ("weibull", "gamma") and law.dev < 1
    return law.med * math.pow(copies, -1 / law.dev if slow_start else -1)


def latest(law: Law) -> float:
    """Returns a time after which the element adds nothing to any integral."""
    if weibull := _as_weibull(law):
        return weibull[0] * math.pow(_SPENT + 3 / weibull[1], 1 / weibull[1])
    if law.distr == "gamma":
        return latest_erlang(law.dev, 1 / law.med)
    return law.med + law.dev * math.sqrt(2 * _SPENT)


def latest_erlang(failures: float, rate: float) -> float:
    return (failures + math.sqrt(2 * _SPENT * failures) + _SPENT) / rate


def _as_weibull(law: Law) -> tuple[float, float] | None:
    """Returns the Weibull scale and shape of an exponential, Rayleigh or Weibull law; None for others."""
    if law.distr == "rayleigh":
        return law.med * math.sqrt(2), 2.0
    if law.is_exponential:
        return law.med, 1.0
    return (law.med, law.dev) if law.distr == "weibull" else None
