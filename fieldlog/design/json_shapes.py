"""The JSON of `model`. Keys and enumerated values are fixed, and never translated."""

from collections.abc import Iterable, Sequence
from typing import Literal, cast

from typing_extensions import TypedDict

from engine.design.figures import PartFigures
from engine.design.model import TimedFigure
from fieldlog.design.requirements import Judged, KindSource, Requirements


class NodeJson(TypedDict):
    id: int
    parent: int | None
    label: str
    period: float | None
    p_period: float | None
    mttf: float
    mttr: float | None
    mtbf: float | None
    k_availability: float | None
    k_spares: float | None
    k_readiness: float | None
    t_limit: float | None
    t_p10: float
    columns: list[float | None]


class ColumnJson(TypedDict):
    kind: Literal["pt", "kogt"]
    time: float
    label: str


class ModelJson(TypedDict):
    mode: int | None  # None for all modes
    permanent_only: bool
    step: float
    columns: list[ColumnJson]
    nodes: list[NodeJson]


class PointJson(TypedDict):
    t: float
    p: float
    density: float | None
    hazard: float | None


class CurveJson(TypedDict):
    mode: int | None
    id: int
    label: str
    points: list[PointJson]


class TotalsJson(TypedDict):
    readiness: float | None
    p_period: float | None
    k_availability: float | None
    k_spares: float | None
    mttf: float | None  # None for a subsystem that does not work on standby
    mttf_without_spares: float | None
    mttr: float | None
    service_life: float | None
    service_life_p10: float | None
    period: float | None
    arrival: float | None
    detection: float | None
    spares: int


class RequirementJson(TypedDict):
    node: int
    label: str
    figure: str  # a key of the totals
    value: float | None
    limit: float
    is_maximum: bool
    ok: bool


class SubsystemJson(TypedDict):
    id: int  # 0 for the whole design, or for what lies outside its subsystems
    label: str
    system: str | None
    system_source: KindSource | None
    readiness: float | None
    required: float
    ok: bool  # of its readiness


class CheckJson(TypedDict):
    ok: bool
    totals: TotalsJson
    requirements: list[RequirementJson]
    subsystems: list[SubsystemJson]


class CompareJson(TypedDict):
    first: TotalsJson
    second: TotalsJson


class LongestPeriodJson(TypedDict):
    period: int
    readiness: float  # of the subsystem that is nearest to its minimum
    subsystems: list[SubsystemJson]


class StockJson(TypedDict):
    id: int
    label: str
    size: int
    threshold: int


class KitJson(TypedDict):
    kit: list[StockJson]
    readiness: float
    subsystems: list[SubsystemJson]


class ElementFailuresJson(TypedDict):
    element: str  # empty for failures logged without one
    observed: int
    expected: float | None  # None if the design has no such element
    chance: float | None  # of this many or more, if the design is right
    excessive: bool


class FailuresJson(TypedDict):
    test: str
    at: str
    operating_hours: float
    elements: list[ElementFailuresJson]


def nodes_json(results: Sequence[PartFigures]) -> list[NodeJson]:
    return [
        NodeJson(
            id=each.part.id,
            parent=None if each.part.parent is None else results[each.part.parent].part.id,
            label=each.part.node.label,
            period=each.period,
            p_period=each.p_period,
            mttf=each.mttf,
            mttr=each.mttr,
            mtbf=each.mtbf,
            k_availability=each.k_availability,
            k_spares=each.k_spares,
            k_readiness=each.k_readiness,
            t_limit=each.t_limit,
            t_p10=each.t_worn,
            columns=list(each.columns),
        )
        for each in results
    ]


def subsystems_json(reached: Iterable[tuple[Requirements, float | None]]) -> list[SubsystemJson]:
    """Returns a row for each part of which a readiness is required."""
    return [
        SubsystemJson(
            id=each.duty.top,
            label=each.label,
            system=each.system or None,
            system_source=each.system_source if each.system else None,
            readiness=readiness,
            required=each.readiness,
            ok=readiness is not None and readiness >= each.readiness,
        )
        for each, readiness in reached
        if each.readiness is not None
    ]


def check_json(judged: Sequence[Judged]) -> CheckJson:
    return CheckJson(
        ok=all(each.met for each in judged),
        totals=cast(TotalsJson, judged[0].totals),
        requirements=[
            RequirementJson(
                node=each.required.duty.top,
                label=each.required.label,
                figure=check.figure,
                value=check.value,
                limit=check.bound,
                is_maximum=check.is_maximum,
                ok=check.met,
            )
            for each in judged
            for check in each.checks
        ],
        subsystems=subsystems_json((each.required, each.totals["readiness"]) for each in judged),
    )


def columns_json(columns: Sequence[TimedFigure]) -> list[ColumnJson]:
    return [ColumnJson(kind=each.kind, time=each.time, label=each.label) for each in columns]


# By the name of the command.
SHAPES = {
    "calc": ModelJson,
    "curve": CurveJson,
    "check": CheckJson,
    "compare": CompareJson,
    "period": LongestPeriodJson,
    "kit": KitJson,
    "failures": FailuresJson,
}
