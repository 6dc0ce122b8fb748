"""The JSON of `model`. Keys and enumerated values are fixed, and never translated."""

from collections.abc import Sequence
from typing import Literal

from typing_extensions import TypedDict

from engine.design.figures import Figures
from engine.design.model import Column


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
    mode: int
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
    mode: int
    id: int
    label: str
    points: list[PointJson]


class TotalsJson(TypedDict):
    readiness: float | None
    p_period: float | None
    k_availability: float | None
    k_spares: float | None
    mttf: float
    mttf_without_spares: float
    mttr: float | None
    service_life: float | None
    service_life_p10: float | None
    period: float | None
    spares: int


class RequirementJson(TypedDict):
    figure: str  # a key of the totals
    value: float | None
    limit: float
    is_maximum: bool
    ok: bool


class CheckJson(TypedDict):
    ok: bool
    totals: TotalsJson
    requirements: list[RequirementJson]


class CompareJson(TypedDict):
    first: TotalsJson
    second: TotalsJson


class LongestPeriodJson(TypedDict):
    period: int
    readiness: float


class StockJson(TypedDict):
    id: int
    label: str
    size: int
    threshold: int


class KitJson(TypedDict):
    kit: list[StockJson]
    readiness: float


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


def nodes_json(results: Sequence[Figures]) -> list[NodeJson]:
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


def columns_json(columns: Sequence[Column]) -> list[ColumnJson]:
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
