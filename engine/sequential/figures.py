"""A plan's exact risks, lengths and operating characteristic, and the forecast for a running test."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from engine.sequential.plan import Plan
from engine.sequential.walk import Walk, chance_at_rate, walk

# A forecast's likely range holds the middle 80% of decisions.
LIKELY = (0.1, 0.5, 0.9)
# A forecast is read in whole per cent, and a board makes a thousand of them.
_FORECAST_LEAVING = 1e-3
_FORECAST_WORK = 500_000


class Risks(NamedTuple):
    alpha: float
    beta: float


@dataclass(frozen=True, slots=True)
class Length:
    """Of a test, in R."""

    mean: float
    median: float
    p95: float


@dataclass(frozen=True, slots=True)
class PlanFigures:
    risks: Risks
    at_accept_level: Length
    at_reject_level: Length
    # The mean at the accept level, if a test is closed as soon as it is assured.
    mean_if_closed: float


@dataclass(frozen=True, slots=True)
class Prediction:
    accept: float
    early_r: float
    median_r: float
    late_r: float


def true_risks(plan: Plan) -> Risks:
    """Returns the exact α and β of these boundaries."""
    return risks_of(walk(plan, 1.0), plan.ratio)


def risks_of(sound: Walk, ratio: float) -> Risks:
    """Returns both risks, from one walk at the accept level."""
    return Risks(sound.reject, chance_at_rate(sound.passed, 1.0, ratio))


def figures(plan: Plan) -> PlanFigures:
    """Returns the exact risks, and the test's length at the accept and the reject level."""
    sound, poor = (walk(plan, rate, shares=(0.5, 0.95)) for rate in (1.0, plan.ratio))
    return PlanFigures(
        Risks(sound.reject, poor.accept),
        Length(sound.mean_r, *sound.quantiles),
        Length(poor.mean_r, *poor.quantiles),
        (sound if plan.accepts_between_failures else walk(plan, 1.0, closing=True)).mean_r,
    )


def acceptance_curve(plan: Plan, mttfs: Iterable[float]) -> list[float]:
    """Returns the chance of acceptance at each true MTTF, given in design MTTFs."""
    # Paths linger longest at the slope of the lines, so that walk leaves out least at any other rate.
    slowest = walk(plan, plan.a)
    return [min(1.0, chance_at_rate(slowest.passed, plan.a, 1 / mttf)) for mttf in mttfs]


def predict(plan: Plan, failures: int, r: float, rate: float) -> Prediction:
    """Returns how and when a test is decided or assured, if failures go on at `rate`. The chance is within 0.001."""
    ahead = walk(
        plan,
        rate,
        failures=failures,
        r=r,
        shares=LIKELY,
        leaving=_FORECAST_LEAVING,
        most_work=_FORECAST_WORK,
        closing=True,
    )
    accept = ahead.accept
    return Prediction(accept / (accept + ahead.reject), *ahead.quantiles)
