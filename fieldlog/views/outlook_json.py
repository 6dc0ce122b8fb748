"""The JSON of a plan and of a test's outlook. Keys and enumerated values are fixed, and never translated."""

from collections.abc import Iterable
from datetime import tzinfo

from typing_extensions import TypedDict

from fieldlog.assessment.fit import Fit
from fieldlog.assessment.outlook import Forecast, Moment, ObservedMttf, Outlook, Share
from fieldlog.assessment.result import Assessment
from fieldlog.plans.agreed import engine_plan, exact_figures
from fieldlog.plans.comparison import curve
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.times import iso_time


class StepJson(TypedDict):
    failures: int
    reject_r: float | None
    accept_r: float | None


class PlanJson(TypedDict):
    a: float
    l0: float
    r0: float
    rmin: float
    rule: str
    ratio: float
    alpha: float
    beta: float
    true_alpha: float | None
    true_beta: float | None
    mean_r_accept_level: float | None
    mean_r_reject_level: float | None
    mean_r_closed_when_assured: float | None
    median_r_accept_level: float | None
    median_r_reject_level: float | None
    p95_r_accept_level: float | None
    p95_r_reject_level: float | None
    hold_until_rmin: bool
    max_r: float | None
    max_failures: int | None
    steps: list[StepJson]


class CurvePointJson(TypedDict):
    relative_mttf: float
    accept_chance: float


class PlanReportJson(PlanJson):
    design_mttf: float | None
    curve: list[CurvePointJson]


class MttfJson(TypedDict):
    estimate: float | None
    lower: float | None
    upper: float | None
    confidence: float
    method: str
    failures: int
    operating_hours: float


class MomentJson(TypedDict):
    operating_hours: float
    time: str | None


class PredictionJson(TypedDict):
    assumed_mttf: float
    accept_chance: float
    p10: MomentJson
    median: MomentJson
    p90: MomentJson


class ForecastJson(TypedDict):
    earliest_accept: MomentJson | None
    deadline: MomentJson | None
    failures_to_reject: int
    as_designed: PredictionJson | None
    as_observed: PredictionJson | None


class FitJson(TypedDict):
    laplace_u: float | None
    trend_p: float | None
    exponentiality_p: float | None
    equal_rates_p: float | None


class ShareJson(TypedDict):
    name: str | None
    failures: int
    share: float


class ParetoJson(TypedDict):
    elements: list[ShareJson]
    causes: list[ShareJson]
    locations: list[ShareJson]


def plan_json(plan: AgreedPlan) -> PlanJson:
    """Returns the plan's figures. The true risks and lengths are None for a plan too long to compute."""
    figures = exact_figures(engine_plan(plan))
    sound, poor = (figures.at_accept_level, figures.at_reject_level) if figures else (None, None)
    return PlanJson(
        a=plan.a,
        l0=plan.l0,
        r0=plan.r0,
        rmin=plan.rmin,
        rule=plan.rule,
        ratio=plan.ratio,
        alpha=plan.alpha,
        beta=plan.beta,
        true_alpha=figures.risks.alpha if figures else None,
        true_beta=figures.risks.beta if figures else None,
        mean_r_accept_level=sound.mean if sound else None,
        mean_r_reject_level=poor.mean if poor else None,
        mean_r_closed_when_assured=figures.mean_if_closed if figures else None,
        median_r_accept_level=sound.median if sound else None,
        median_r_reject_level=poor.median if poor else None,
        p95_r_accept_level=sound.p95 if sound else None,
        p95_r_reject_level=poor.p95 if poor else None,
        hold_until_rmin=plan.hold_until_rmin,
        max_r=plan.max_r,
        max_failures=plan.max_failures,
        steps=[
            StepJson(failures=count, reject_r=step.reject_r, accept_r=step.accept_r)
            for count, step in enumerate(plan.steps)
        ],
    )


def plan_report_json(plan: AgreedPlan, mttf: float | None) -> PlanReportJson:
    """Returns the document that `plan --json` prints."""
    points = [
        CurvePointJson(relative_mttf=level, accept_chance=chance)
        for level, chance in curve(engine_plan(plan))
    ]
    return PlanReportJson(**plan_json(plan), design_mttf=mttf, curve=points)


def mttf_json(observed: ObservedMttf) -> MttfJson:
    return MttfJson(
        estimate=observed.estimate,
        lower=observed.lower,
        upper=observed.upper,
        confidence=observed.confidence,
        method=observed.method,
        failures=observed.failures,
        operating_hours=observed.operating_hours,
    )


def forecast_json(result: Assessment, ahead: Outlook) -> ForecastJson | None:
    """Returns the forecast; None for a decided or closed test."""
    if result.prospect is None:
        return None
    zone = result.log.zone
    return ForecastJson(
        earliest_accept=_moment(ahead.earliest_accept, zone) if ahead.earliest_accept else None,
        deadline=_moment(ahead.deadline, zone) if ahead.deadline else None,
        failures_to_reject=result.prospect.failures_to_reject,
        as_designed=_prediction(ahead.forecast, zone),
        as_observed=_prediction(ahead.observed_forecast, zone),
    )


def fit_json(fit: Fit) -> FitJson:
    return FitJson(
        laplace_u=fit.trend.z if fit.trend else None,
        trend_p=fit.trend.p if fit.trend else None,
        exponentiality_p=fit.exponentiality.p if fit.exponentiality else None,
        equal_rates_p=fit.equal_rates_p,
    )


def pareto_json(ahead: Outlook) -> ParetoJson:
    return ParetoJson(
        elements=_shares(ahead.elements), causes=_shares(ahead.causes), locations=_shares(ahead.locations)
    )


def _shares(shares: Iterable[Share]) -> list[ShareJson]:
    return [ShareJson(name=bar.name or None, failures=bar.failures, share=bar.share) for bar in shares]


def _moment(moment: Moment, zone: tzinfo) -> MomentJson:
    time = moment.time.replace(microsecond=0) if moment.time else None
    return MomentJson(operating_hours=moment.operating_hours, time=iso_time(time, zone))


def _prediction(forecast: Forecast | None, zone: tzinfo) -> PredictionJson | None:
    if forecast is None:
        return None
    return PredictionJson(
        assumed_mttf=forecast.mttf,
        accept_chance=forecast.chance,
        p10=_moment(forecast.early, zone),
        median=_moment(forecast.median, zone),
        p90=_moment(forecast.late, zone),
    )
