"""The JSON of `status` and `plan`. Keys and enumerated values are fixed, and never translated."""

from typing_extensions import TypedDict

from fieldlog.assessment.result import Assessment, Decision, Verdict
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.times import iso_time


class PlanJson(TypedDict):
    a: float
    l0: float
    r0: float
    rmin: float
    rule: str
    ratio: float
    alpha: float
    beta: float
    hold_until_rmin: bool
    max_r: float | None
    max_failures: int | None


class DecidedJson(TypedDict):
    failures: int
    operating_hours: float
    time: str | None


class IndicatorJson(TypedDict):
    mean: float | None
    worst: float | None
    count: int
    limit: float | None
    ok: bool | None


class SpareJson(TypedDict):
    element: str
    stock: int
    threshold: int | None
    reorder: bool
    size: int | None
    on_order: int


class WarningJson(TypedDict):
    code: str
    message: str


class StatusJson(TypedDict):
    test: str
    id: str
    at: str | None
    start: str | None
    closed: str | None
    zone: str
    clock: str
    design_mttf: float
    decision: Decision
    verdict: Verdict
    assured: bool
    failures: int
    excluded: int
    open_repairs: int
    operating_hours: float
    r: float
    plan: PlanJson
    decided: DecidedJson | None
    indicators: dict[str, IndicatorJson]
    maintenance_due: str | None
    spares: list[SpareJson]
    warnings: list[WarningJson]
    digest: str


def plan_json(plan: AgreedPlan) -> PlanJson:
    return PlanJson(
        a=plan.a,
        l0=plan.l0,
        r0=plan.r0,
        rmin=plan.rmin,
        rule=plan.rule,
        ratio=plan.ratio,
        alpha=plan.alpha,
        beta=plan.beta,
        hold_until_rmin=plan.hold_until_rmin,
        max_r=plan.max_r,
        max_failures=plan.max_failures,
    )


def status_json(result: Assessment) -> StatusJson:
    log, decided = result.log, result.decided
    settings, zone = log.settings, log.zone
    return StatusJson(
        test=log.name,
        id=log.id,
        at=iso_time(result.at, zone),
        start=iso_time(settings.start, zone),
        closed=iso_time(settings.closed if result.closed else None, zone),
        zone=settings.zone,
        clock=settings.clock,
        design_mttf=settings.mttf,
        decision=result.decision,
        verdict=result.verdict,
        assured=result.assured,
        failures=result.failures,
        excluded=result.excluded,
        open_repairs=len(result.open_repairs),
        operating_hours=result.operating_hours,
        r=result.r,
        plan=plan_json(settings.plan),
        decided=DecidedJson(
            failures=decided.failures,
            operating_hours=decided.operating_hours,
            time=iso_time(decided.time, zone),
        )
        if decided
        else None,
        indicators={
            key: IndicatorJson(
                mean=each.mean, worst=each.worst, count=each.count, limit=each.limit, ok=each.ok
            )
            for key, each in result.indicators.items()
        },
        maintenance_due=iso_time(result.maintenance_due, zone),
        spares=[
            SpareJson(
                element=each.element,
                stock=each.stock,
                threshold=each.threshold,
                reorder=each.reorder,
                size=each.size,
                on_order=each.on_order,
            )
            for each in result.spares
        ],
        warnings=[WarningJson(code=notice.code, message=notice.message) for notice in result.warnings],
        digest=log.digest,
    )
