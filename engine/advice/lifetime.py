"""Laws of the time to failure, and the fit of the DN law to censored intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engine.advice.domain import require_positive
from engine.errors import DomainError

CV_RANGE = (0.02, 20.0)
# A fit that leaves the data's own scale by this factor has found no maximum.
_MEAN_REACH = 100.0


@dataclass(frozen=True, slots=True)
class Exponential:
    mean: float

    def __post_init__(self) -> None:
        require_positive(mean=self.mean)

    def survival(self, time: float) -> float:
        return math.exp(-time / self.mean)

    def failing_first(self, time: float, rival_rate: float) -> tuple[float, float]:
        """P(A) and E[X; A], where A is that failure X comes before `time` and before a Poisson rival."""
        from scipy.special import gammainc

        rate = 1 / self.mean + rival_rate
        share = 1 / (self.mean * rate)
        return -share * math.expm1(-rate * time), share * float(gammainc(2, rate * time)) / rate


@dataclass(frozen=True, slots=True)
class DN:
    """The diffusion non-monotonic law: an inverse Gaussian, by its mean and coefficient of variation."""

    mean: float
    cv: float

    def __post_init__(self) -> None:
        require_positive(mean=self.mean, cv=self.cv)

    def survival(self, time: float) -> float:
        return math.exp(_log_survival(time / self.mean, self.cv))

    def failing_first(self, time: float, rival_rate: float) -> tuple[float, float]:
        """As `Exponential.failing_first`. Weighting the density by exp(−rate·t) gives another DN law."""
        from scipy.special import ndtr

        stretch = math.sqrt(1 + 2 * rival_rate * self.mean * self.cv**2)
        weight = math.exp(-2 * rival_rate * self.mean / (1 + stretch))
        mean = self.mean / stretch
        score, log_mirror = _terms(time / mean, self.cv / math.sqrt(stretch))
        main, mirror = float(ndtr(score)), math.exp(log_mirror)
        return weight * (main + mirror), weight * mean * max(0.0, main - mirror)


Law = Exponential | DN


@dataclass(frozen=True, slots=True)
class LifetimeFit:
    law: DN
    # Akaike's criterion of the exponential law less that of this one: positive if DN earns its second parameter.
    advantage: float


def fit_dn(intervals: Sequence[float], running: Sequence[float] = ()) -> LifetimeFit:
    """Returns the DN law of greatest likelihood. `running` are intervals that no failure has ended yet."""
    import numpy as np
    from scipy.optimize import minimize

    if len(intervals) < 2:
        raise DomainError("intervals", "too_few")
    require_positive(intervals=min(intervals))
    scale = (math.fsum(intervals) + math.fsum(running)) / len(intervals)
    ended = np.array(intervals) / scale
    censored = np.array([hours for hours in running if hours > 0]) / scale
    count, total, inverses = len(ended), ended.sum(), (1 / ended).sum()
    constant = 0.5 * count * math.log(2 * math.pi) + 1.5 * np.log(ended).sum()

    def misfit(logs: Sequence[float]) -> float:
        mean, cv = math.exp(logs[0]), math.exp(logs[1])
        spread = (total / mean - 2 * count + mean * inverses) / (2 * cv**2)
        of_ended = constant + spread + count * math.log(cv / math.sqrt(mean))
        return float(of_ended - _log_survival(censored / mean, cv).sum()) / count

    bounds = np.log([(1 / _MEAN_REACH, _MEAN_REACH), CV_RANGE])
    # With nothing censored this start is the answer.
    start_cv = math.sqrt(max(0.0, (total - 2 * count + inverses) / count))
    start = np.array([0.0, math.log(min(max(start_cv, 2 * CV_RANGE[0]), CV_RANGE[1] / 2))])
    options = {"xatol": 1e-8, "fatol": 1e-12, "initial_simplex": start + 0.2 * np.eye(3, 2), "maxiter": 2000}
    found = minimize(misfit, start, method="Nelder-Mead", bounds=bounds, options=options)
    if not found.success or np.abs(bounds - found.x[:, None]).min() < 1e-3:
        raise DomainError("intervals", "no_fit")
    # On this scale the exponential law's misfit is exactly 1.
    return LifetimeFit(
        DN(scale * math.exp(found.x[0]), math.exp(found.x[1])), float(2 * count * (1 - found.fun) - 2)
    )


def _terms(age: Any, cv: float) -> tuple[Any, Any]:
    """Returns the two terms of the DN law's F = Φ(first) + exp(second), at a time of `age` × the mean.

    The second is a logarithm, so that exp(2/cv²) cannot overflow.
    """
    from scipy.special import log_ndtr

    spread = cv * age**0.5
    return (age - 1) / spread, 2 / cv**2 + log_ndtr(-(age + 1) / spread)


def _log_survival(age: Any, cv: float) -> Any:
    import numpy as np
    from scipy.special import log_ndtr

    score, log_mirror = _terms(age, cv)
    log_main = log_ndtr(-score)
    return log_main + np.log(-np.expm1(np.minimum(log_mirror - log_main, -1e-16)))
