"""The JSON of `advise`. Keys and enumerated values are fixed, and never translated."""

from typing import Any

from typing_extensions import TypedDict

from engine.advice.risk import RiskClass
from fieldlog.advice.inputs import Scalar, Source
from fieldlog.advice.result import Advice
from fieldlog.text.times import iso_time
from fieldlog.views.status_json import WarningJson


class InputJson(TypedDict):
    value: Scalar | None
    source: Source
    records: int | None


class AdviceJson(TypedDict):
    answer: str
    test: str | None
    at: str | None
    inputs: dict[str, InputJson]
    warnings: list[WarningJson]
    assumptions: list[str]


class AvailabilityFigures(TypedDict):
    availability: float
    steady_state: float
    observed_availability: float | None


class PeriodJson(TypedDict):
    period: float
    utilisation: float
    cost: float
    at_edge: bool
    # Against the present period.
    utilisation_change: float | None
    cost_change: float | None


class IntervalFigures(TypedDict):
    recommended_period: float
    # Whether that differs from the present period; null if there is none.
    change_advised: bool | None
    # The middle 90% of the optima of the bootstrap; null unless the MTTF comes from the log.
    optimum_range: list[float] | None
    # The log's availability, and the model's figure for the same thing.
    observed_availability: float | None
    modelled_availability: float | None
    highest_utilisation: PeriodJson
    lowest_cost: PeriodJson
    lowest_cost_at_floor: PeriodJson | None
    present: PeriodJson | None


class InspectionFigures(TypedDict):
    helps: bool
    pays: bool
    break_even_cost: float
    sound_before: float
    sound_after: float
    helps_below: float
    effect_without: float
    effect_with: float
    total_gain: float


class ProtectionJson(TypedDict):
    equipment: dict[str, int]
    risk: float
    credited_risk: float
    ineffective: list[str]
    risk_class: RiskClass
    meets: bool
    loss: float
    equipment_cost: float
    total: float
    failure_chances: dict[str, float]
    free_burning_minutes: float
    fire_area: float
    area_to_contain: float
    containment_minutes: float
    extinguishing_minutes: float
    finishing_minutes: float
    brigade_minutes: float


class RiskFigures(TypedDict):
    present: ProtectionJson
    best: ProtectionJson | None
    needed: dict[str, int]
    evacuation_minutes: float
    escape_chance: float


class AvailabilityJson(AdviceJson, AvailabilityFigures): ...


class IntervalJson(AdviceJson, IntervalFigures): ...


class InspectionJson(AdviceJson, InspectionFigures): ...


class RiskJson(AdviceJson, RiskFigures): ...


def advice_json(advice: Advice) -> dict[str, Any]:
    result = advice.assessment
    shared = AdviceJson(
        answer=advice.finding.answer,
        test=result.log.name if result else None,
        at=iso_time(result.at, result.log.zone) if result else None,
        inputs={
            name: InputJson(value=each.value, source=each.source, records=each.records)
            for name, each in advice.inputs.items()
        },
        warnings=[WarningJson(code=each.code, message=each.message) for each in advice.warnings],
        assumptions=list(advice.finding.assumptions),
    )
    return {"answer": shared["answer"], **advice.finding.figures, **shared}
