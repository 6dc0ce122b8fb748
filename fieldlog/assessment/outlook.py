"""The figures that take longer than a decision: the forecast, the observed MTTF and what fails most."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from engine.errors import DomainError
from engine.inference.limits import chi_square_limits
from engine.sequential.decision import decide, passing_r
from engine.sequential.figures import predict
from engine.sequential.stopped import stopped_limits
from fieldlog.assessment.fit import Fit, model_fit
from fieldlog.assessment.result import Assessment
from fieldlog.text.names import name_key
from fieldlog.verdict.measure import time_at_r

CONFIDENCE = 0.9
# On fewer failures the observed MTTF is too rough to forecast from.
LEAST_TO_FORECAST = 3


@dataclass(frozen=True, slots=True)
class Moment:
    """A later point of the test. It has no time while every installation is paused."""

    operating_hours: float
    time: datetime | None


@dataclass(frozen=True, slots=True)
class Forecast:
    """How the test ends if the true MTTF is `mttf`. Eight decisions in ten come from `early` to `late`."""

    mttf: float
    chance: float  # of acceptance
    early: Moment
    median: Moment
    late: Moment


@dataclass(frozen=True, slots=True)
class ObservedMttf:
    """Without a failure there is only `lower`, and `confidence` is that of this one limit."""

    estimate: float | None
    lower: float | None
    upper: float | None
    confidence: float
    method: Literal["chi-square", "stopping-rule"]
    failures: int
    operating_hours: float


@dataclass(frozen=True, slots=True)
class Share:
    """One bar of a Pareto chart. The name is empty for failures where it was not logged."""

    name: str
    failures: int
    share: float
    cumulative: float


@dataclass(frozen=True, slots=True)
class Outlook:
    earliest_accept: Moment | None
    deadline: Moment | None
    forecast: Forecast | None  # at the design MTTF
    observed_forecast: Forecast | None
    mttf: ObservedMttf  # up to the decision, if there is one
    whole_log_mttf: ObservedMttf
    fit: Fit
    elements: tuple[Share, ...]
    causes: tuple[Share, ...]
    locations: tuple[Share, ...]


def outlook(result: Assessment) -> Outlook:
    """Returns the forecasts, the observed MTTF, the checks of fit and what fails most."""
    failures = [point.entry.record for point in result.counted]
    return Outlook(
        earliest_accept=earliest_accept(result),
        deadline=_moment(result, result.plan.max_r) if result.prospect and result.plan.max_r else None,
        forecast=forecast(result),
        observed_forecast=observed_forecast(result),
        mttf=observed_mttf(result),
        whole_log_mttf=_unstopped_mttf(result),
        fit=model_fit(result),
        elements=pareto(failure.element for failure in failures),
        causes=pareto(failure.cause for failure in failures),
        locations=pareto(failure.location for failure in failures),
    )


def earliest_accept(result: Assessment) -> Moment | None:
    """Returns when the test accepts or becomes assured if nothing fails; for an assured test, when it did."""
    r = passing_r(result.plan, result.failures)
    if result.assured:
        return Moment(r * result.log.settings.mttf, result.assured_since)
    return _moment(result, max(r, result.r)) if result.prospect and math.isfinite(r) else None


def forecast(result: Assessment, mttf: float | None = None) -> Forecast | None:
    """Returns the forecast at the design MTTF, or another; None if the test is over or too long to compute.

    A test ends when it is assured, since closing then accepts it. The next failure is not waited for.
    """
    if result.prospect is None:
        return None
    design = result.log.settings.mttf
    mttf = mttf or design
    if result.assured and (assured := earliest_accept(result)):
        return Forecast(mttf, 1.0, assured, assured, assured)
    try:
        ahead = predict(result.plan, result.failures, result.r, design / mttf)
    except DomainError:
        return None
    moments = (_moment(result, r) for r in (ahead.early_r, ahead.median_r, ahead.late_r))
    return Forecast(mttf, ahead.accept, *moments)


def observed_forecast(result: Assessment) -> Forecast | None:
    """Returns the forecast at the observed MTTF; None while there are too few failures."""
    if result.failures < LEAST_TO_FORECAST or not result.operating_hours:
        return None
    return forecast(result, result.operating_hours / result.failures)


def observed_mttf(result: Assessment) -> ObservedMttf:
    """Returns the MTTF with its confidence limits: up to the decision, or of the whole log if there is none."""
    stop = decide(result.plan, (point.r for point in result.counted), result.r, closed=result.closed)
    if stop is None or result.decided is None:
        return _unstopped_mttf(result)
    design, hours = result.log.settings.mttf, result.decided.operating_hours
    lower = upper = None
    if hours:
        try:
            limits = stopped_limits(result.plan, stop, CONFIDENCE)
            lower, upper = limits.lower * design, limits.upper and limits.upper * design
        except DomainError:
            pass
    return _observed(stop.failures, hours, lower, upper, "stopping-rule")


def pareto(names: Iterable[str]) -> tuple[Share, ...]:
    """Returns the bars, the most frequent first and the unnamed last. Spellings of one name count together."""
    counts: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for name, count in Counter(names).most_common():
        counts[name_key(name)] += count
        spellings.setdefault(name_key(name), name.strip())
    shares, so_far, total = [], 0, counts.total()
    for key in sorted(counts, key=lambda key: (not key, -counts[key], key)):
        so_far += counts[key]
        shares.append(Share(spellings[key], counts[key], counts[key] / total, so_far / total))
    return tuple(shares)


def _moment(result: Assessment, r: float) -> Moment:
    return Moment(r * result.log.settings.mttf, time_at_r(result, r))


def _unstopped_mttf(result: Assessment) -> ObservedMttf:
    hours = result.operating_hours
    lower, upper = chi_square_limits(result.failures, hours, CONFIDENCE) if hours else (None, None)
    return _observed(result.failures, hours, lower, upper, "chi-square")


def _observed(
    failures: int,
    hours: float,
    lower: float | None,
    upper: float | None,
    method: Literal["chi-square", "stopping-rule"],
) -> ObservedMttf:
    confidence = CONFIDENCE if failures else (1 + CONFIDENCE) / 2
    return ObservedMttf(
        hours / failures if failures else None, lower, upper, confidence, method, failures, hours
    )
