"""Whether the failures fit the model behind the plan: one constant rate, the same for every installation."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.inference.fit import Score, equal_rates_p, gini_exponentiality, laplace_trend
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _
from fieldlog.notices import Code, Notice
from fieldlog.text.numbers import format_hours
from fieldlog.verdict.measurement import InstallationRun

# With fewer failures the normal approximations are too rough.
LEAST_FOR_TREND = 5
LEAST_FOR_EXPONENTIALITY = 10
# The share of tests that fit the model and are warned of all the same, at any one look.
TREND_LEVEL = 0.05
EXPONENTIALITY_LEVEL = 0.01
RATES_LEVEL = 0.01


@dataclass(frozen=True, slots=True)
class Fit:
    """Each is None until there is enough data."""

    trend: Score | None
    exponentiality: Score | None
    equal_rates_p: float | None


def model_fit(result: Assessment) -> Fit:
    """Returns the tests for a trend, for randomness and for equal rates among installations."""
    hours = [point.operating_hours for point in result.counted]
    runs = _compared(result)
    return Fit(
        laplace_trend(hours, result.operating_hours) if len(hours) >= LEAST_FOR_TREND else None,
        gini_exponentiality(hours) if len(hours) >= LEAST_FOR_EXPONENTIALITY else None,
        equal_rates_p([run.failures for run in runs], [run.operating_hours for run in runs])
        if len(runs) > 1 and hours
        else None,
    )


def fit_warnings(result: Assessment) -> Iterator[Notice]:
    """Yields a warning for each of those tests that the failures do not pass."""
    fit = model_fit(result)
    if fit.trend and fit.trend.p < TREND_LEVEL:
        if fit.trend.z > 0:
            message = _(
                "Failures show a trend: they come more and more often. Look for wear. The test assumes a steady rate, so its risks may not hold."
            )
        else:
            message = _(
                "Failures show a trend: they come less and less often. Early faults may be over, or the log may be behind. The test assumes a steady rate, so its risks may not hold."
            )
        yield Notice(Code.TREND, message)
    if fit.exponentiality and fit.exponentiality.p < EXPONENTIALITY_LEVEL:
        if fit.exponentiality.z > 0:
            message = _(
                "Failures come in bunches, not at random as the test assumes. Look for a common cause or repeated repairs, and exclude dependent failures."
            )
        else:
            message = _(
                "Failures come at too regular intervals to be random, as the test assumes. Look for a wearing part, or faults found only at maintenance."
            )
        yield Notice(Code.NOT_EXPONENTIAL, message)
    if fit.equal_rates_p is not None and fit.equal_rates_p < RATES_LEVEL:
        runs = _compared(result)
        pooled = result.failures / result.operating_hours

        def surplus(run: InstallationRun) -> float:
            expected = pooled * run.operating_hours
            return float((run.failures - expected) / expected**0.5)

        worst, best = max(runs, key=surplus), min(runs, key=surplus)
        message = _(
            "The installations fail at clearly different rates: “{worst}” had {most} in {worst_hours}, “{best}” had {fewest} in {best_hours}. One decision may not suit them all; consider separate tests."
        )
        yield Notice(
            Code.INSTALLATIONS_DIFFER,
            message.format(
                worst=worst.name,
                most=worst.failures,
                worst_hours=format_hours(worst.operating_hours, 0),
                best=best.name,
                fewest=best.failures,
                best_hours=format_hours(best.operating_hours, 0),
            ),
        )


def _compared(result: Assessment) -> list[InstallationRun]:
    return [run for run in result.installations if run.operating_hours > 0]
