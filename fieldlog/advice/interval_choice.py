"""Which maintenance period to recommend. A change is advised only if the log supports it."""

from dataclasses import dataclass, replace
from typing import Literal

from engine.advice.bootstrap import Evidence, optimum_range
from engine.advice.maintenance import Maintenance, PeriodFigures
from fieldlog.advice.history import observed_availability
from fieldlog.advice.interval_inputs import COSTS
from fieldlog.advice.model import Known

# The model contradicts the log if their shares of downtime differ by both this factor and this much.
_DOWNTIME_FACTOR, _DOWNTIME_GAP = 2, 0.02
# A change must save this share of the cost or, below the floor, of the downtime.
_WORTHWHILE = 0.05


@dataclass(frozen=True, slots=True)
class AvailabilityCheck:
    """Availability by the log and by the model. Both count only outages, and not the time spent on checks."""

    observed: float
    modelled: float

    @property
    def disagrees(self) -> bool:
        less, more = sorted((1 - self.observed, 1 - self.modelled))
        return more > _DOWNTIME_FACTOR * less and more - less > _DOWNTIME_GAP


@dataclass(frozen=True, slots=True)
class PeriodChoice:
    """The period to recommend, with the grounds for it."""

    period: PeriodFigures
    # Why the present period stays, although the model's optimum is another.
    kept: Literal["model_disagrees", "within_range", "small_gain", "example_costs"] | None = None
    optimum_range: tuple[float, float] | None = None
    check: AvailabilityCheck | None = None


def design_limit(known: Known) -> float | None:
    """Returns the test's limit on the maintenance period in hours, if it has one."""
    return known.assessment.log.settings.max_maintenance_period if known.assessment else None


def choose(
    known: Known, model: Maintenance, optimum: PeriodFigures, present: PeriodFigures | None
) -> PeriodChoice:
    """Returns the optimum for figures that the user gave, and a cautious choice for an MTTF from the log."""
    if present is None or known.source("mttf") != "observed":
        return PeriodChoice(optimum)
    limit = design_limit(known) or known["max_period"]
    span = _range(known, model, min(limit, known["max_period"])) or (optimum.period, optimum.period)
    choice = PeriodChoice(optimum, None, span, _check(known, model, present.period))
    # A period over the design's limit fails the test, so it cannot stay whatever the log says.
    usual = model.outcome(limit) if design_limit(known) and present.period > limit else present
    # The nearest end of the range: every likely optimum lies at least that far from the present period.
    nearest = model.outcome(min(max(usual.period, span[0]), span[1]))
    if choice.check and choice.check.disagrees and known.source("signalled") != "given":
        return replace(choice, period=usual, kept="model_disagrees")
    if nearest.period == usual.period:
        return replace(choice, period=usual, kept="within_range")
    if not is_worthwhile(usual, nearest, known["floor"]):
        return replace(choice, period=usual, kept="small_gain")
    # Protection is never given up to save costs that are only examples.
    if nearest.utilisation < usual.utilisation and all(known.source(each.name) != "given" for each in COSTS):
        return replace(choice, period=usual, kept="example_costs")
    return replace(choice, period=nearest)


def _range(known: Known, model: Maintenance, longest: float) -> tuple[float, float] | None:
    if longest <= known["min_period"] or known.assessment is None:
        return None
    counted = known.assessment.counted

    def logged(name: str, samples: list[float | None]) -> list[float]:
        return [each for each in samples if each is not None] if known.source(name) == "observed" else []

    def records(name: str) -> int:
        return known.values[name].records or 0

    evidence = Evidence(
        records("mttf"),
        logged("response_hours", [point.arrival_hours for point in counted]),
        logged("repair_hours", [point.repair_hours for point in counted]),
        detections=records("signalled"),
        false_alarms=records("false_alarms"),
    )
    return optimum_range(model, (known["min_period"], longest), known["floor"], evidence)


def _check(known: Known, model: Maintenance, period: float) -> AvailabilityCheck | None:
    observed = observed_availability(known.assessment) if known.assessment else None
    outages_alone = replace(model, check_hours=0, false_alarm_hours=0, mistake=0)
    return (
        None if observed is None else AvailabilityCheck(observed, outages_alone.outcome(period).utilisation)
    )


def is_worthwhile(present: PeriodFigures, new: PeriodFigures, floor: float) -> bool:
    """Returns whether the new period saves enough cost or, below the floor, enough downtime."""
    if present.utilisation < floor and 1 - new.utilisation < (1 - _WORTHWHILE) * (1 - present.utilisation):
        return True
    return new.cost < (1 - _WORTHWHILE) * present.cost
