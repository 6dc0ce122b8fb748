"""The JSON of `status`. Keys and enumerated values are fixed, and never translated."""

from typing_extensions import TypedDict

from fieldlog.assessment.outlook import outlook
from fieldlog.assessment.result import Assessment, TaskStep
from fieldlog.changes.listing import changes_under
from fieldlog.text.times import iso_time
from fieldlog.verdict.measurement import IndicatorState
from fieldlog.verdict.outcome import Decision, Verdict
from fieldlog.views.edits_json import ChangeJson, TimeJson, changes_json, time_json
from fieldlog.views.outlook_json import (
    FitJson,
    ForecastJson,
    MttfJson,
    ParetoJson,
    PlanJson,
    fit_json,
    forecast_json,
    mttf_json,
    pareto_json,
    plan_json,
)
from fieldlog.views.reservations import ReservationJson, reservation_json


class DecidedJson(TypedDict):
    failures: int
    operating_hours: float
    time: str | None
    by_closing: bool


class ActJson(TypedDict):
    id: str
    number: str
    at: str | None
    verdict: Verdict
    reserved: bool
    author: str


class TaskJson(TypedDict):
    step: TaskStep
    record: str | None
    element: str | None
    location: str | None
    quantity: int | None
    age_hours: float | None
    limit_hours: float | None
    due: str | None
    overdue: bool


class IndicatorJson(TypedDict):
    mean: float | None
    worst: float | None
    count: int
    limit: float | None
    ok: bool | None
    state: IndicatorState


class SpareJson(TypedDict):
    element: str
    stock: int
    threshold: int | None
    reorder: bool
    size: int | None
    on_order: int


class InstallationJson(TypedDict):
    name: str
    operating_hours: float
    failures: int
    paused: bool
    in_test: bool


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
    reservations: list[ReservationJson]
    last_heard: str | None
    closing_verdict: Verdict | None
    not_counted: list[str]
    assured: bool
    assured_since: str | None
    failures: int
    excluded: int
    open_repairs: int
    false_alarms: int
    false_alarm_rate: float | None
    unreviewed_events: int
    operating_hours: float
    time: TimeJson
    r: float
    plan: PlanJson
    decided: DecidedJson | None
    indicators: dict[str, IndicatorJson]
    maintenance_due: str | None
    spares: list[SpareJson]
    mttf: MttfJson
    whole_log_mttf: MttfJson
    forecast: ForecastJson | None
    fit: FitJson
    pareto: ParetoJson
    installations: list[InstallationJson]
    todo: list[TaskJson]
    last_act: ActJson | None
    changed_after_act: list[ChangeJson]
    warnings: list[WarningJson]
    digest: str


def status_json(result: Assessment) -> StatusJson:
    """Returns the document that `status --json` prints for one test."""
    log, decided, ahead = result.log, result.decided, outlook(result)
    settings, zone, act = log.settings, log.zone, result.last_act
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
        reservations=[reservation_json(each, log) for each in result.reservations],
        last_heard=iso_time(result.last_heard, zone),
        closing_verdict=result.closing_verdict,
        not_counted=settings.uncounted_elements,
        assured=result.assured,
        assured_since=iso_time(decided.assured_time if decided else result.assured_since, zone),
        failures=result.failures,
        excluded=result.excluded,
        open_repairs=len(result.open_repairs),
        false_alarms=len(result.false_alarms),
        false_alarm_rate=result.false_alarm_rate,
        unreviewed_events=result.unreviewed_events,
        operating_hours=result.operating_hours,
        time=time_json(result),
        r=result.r,
        plan=plan_json(settings.plan),
        decided=DecidedJson(
            failures=decided.failures,
            operating_hours=decided.operating_hours,
            time=iso_time(decided.time, zone),
            by_closing=decided.by_closing,
        )
        if decided
        else None,
        indicators={
            key: IndicatorJson(
                mean=each.mean,
                worst=each.worst,
                count=each.count,
                limit=each.limit,
                ok=each.ok,
                state=each.state,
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
        mttf=mttf_json(ahead.mttf),
        whole_log_mttf=mttf_json(ahead.whole_log_mttf),
        forecast=forecast_json(result, ahead),
        fit=fit_json(ahead.fit),
        pareto=pareto_json(ahead),
        installations=[
            InstallationJson(
                name=run.name,
                operating_hours=run.operating_hours,
                failures=run.failures,
                paused=run.paused,
                in_test=run.in_test,
            )
            for run in result.installations
        ],
        todo=[
            TaskJson(
                step=task.step,
                record=task.entry.id if task.entry else None,
                element=task.element or None,
                location=task.location or None,
                quantity=task.quantity,
                age_hours=task.age_hours,
                limit_hours=task.limit_hours,
                due=iso_time(task.due, zone),
                overdue=task.overdue,
            )
            for task in result.todo
        ],
        last_act=ActJson(
            id=act.id,
            number=act.record.number,
            at=iso_time(act.record.at, zone),
            verdict=act.record.verdict,
            reserved=act.record.reserved,
            author=act.revisions[0].author,
        )
        if act
        else None,
        changed_after_act=changes_json(changes_under(result.review)),
        warnings=[WarningJson(code=notice.code, message=notice.message) for notice in result.warnings],
        digest=log.digest,
    )
