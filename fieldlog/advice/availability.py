"""How much of the time the installation is ready."""

from engine.advice.availability import RepairableUnit
from fieldlog.advice.history import observed_availability, untimed_failures, uptime
from fieldlog.advice.inputs import SMALLEST, Input, Section
from fieldlog.advice.json_shapes import AvailabilityFigures
from fieldlog.advice.model import AdviceModel, Known
from fieldlog.advice.result import Caveat, FigureTable, Graph, ModelOutput
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.text.numbers import format_chance, format_percent, format_significant, format_significant_hours
from fieldlog.views.chart import Chart, Curve, Mark

YEAR_HOURS = 8760
_POINTS = 200

_INPUTS = (
    Input("mttf", N_("MTTF, h"), kind="hours", least=SMALLEST, required=True, logged=True, example=3458),
    Input(
        "mttr",
        N_("MTTR, h"),
        kind="hours",
        hint=N_("From the failure to the end of its repair."),
        required=True,
        logged=True,
        example=62.7,
    ),
    Input(
        "hours",
        N_("Time since last known sound, h"),
        kind="hours",
        hint=N_("Often the maintenance period or the wait for spares. Without it, the steady state."),
        example=720,
    ),
)


def observe_mttf(known: Known, result: Assessment, up_hours: float) -> None:
    known.observe("mttf", up_hours / max(1, result.failures), result.failures)
    known.assume("mttf", result.log.settings.mttf, from_design=True)


def _observe(known: Known, result: Assessment) -> None:
    observe_mttf(known, result, uptime(result).hours)
    restoration = result.indicators["restoration"]
    known.observe("mttr", restoration.mean, restoration.count)
    known.assume("mttr", restoration.limit, from_design=True)


def _designed_availability(result: Assessment) -> float | None:
    """Returns the steady availability that the design's MTTF and limit on restoration give, if it has one."""
    mttr = result.indicators["restoration"].limit
    return None if mttr is None else RepairableUnit(result.log.settings.mttf, mttr).steady


def _find(known: Known) -> ModelOutput:
    unit, time, result = RepairableUnit(known["mttf"], known["mttr"]), known["hours"], known.assessment
    availability = unit.steady if time is None else unit.availability(time)
    observed = observed_availability(result) if result else None
    times = [] if time is None else [(_("After {time}"), time)]
    warnings = []
    if result:
        for key, label in (
            ("maintenance_period", _("After a maintenance period, {time}")),
            ("supply", _("After a wait for spares, {time}")),
        ):
            if (mean := result.indicators[key].mean) is not None:
                times.append((label, mean))
        if observed is None:
            message = _("The log has too little data to show its own availability: it needs repair times.")
            warnings.append(Caveat("no_observed_availability", message))
        elif count := untimed_failures(result):
            message = _(
                "The log's availability is too high, because it leaves out failures with no repair time: {count}."
            )
            warnings.append(Caveat("untimed_failures", message.format(count=count)))
    shares = [
        (label.format(time=format_significant_hours(each)), unit.availability(each)) for label, each in times
    ]
    rows = [(label, format_chance(value), "") for label, value in shares]
    long_runs = {
        _("Steady state"): unit.steady,
        _("Observed in the log"): observed,
        _("By the design's MTTF and limit of restoration"): _designed_availability(result)
        if result
        else None,
    }
    for label, long_run in long_runs.items():
        if long_run is not None:
            rows.append((label, format_chance(long_run), format_significant((1 - long_run) * YEAR_HOURS, 3)))
    return ModelOutput(
        answer=_answer(time, availability, unit.steady, observed),
        figures=AvailabilityFigures(
            availability=availability, steady_state=unit.steady, observed_availability=observed
        ),
        tables=[FigureTable(("", _("Availability"), _("Down, h a year")), rows)],
        graphs=[_graph(unit, time, observed)] if unit.steady < 1 else [],
        warnings=warnings,
        assumptions=[
            _("The installation starts sound, and is either wholly sound or wholly failed."),
            _("Failures and repairs come at constant rates, and a repair makes it as good as new."),
            _("The log's availability counts the outages of excluded failures too, and leaves out pauses."),
        ][: 3 if result else 2],
    )


def _answer(time: float | None, availability: float, steady: float, observed: float | None) -> str:
    if time is None:
        answer = _("In the long run the installation is ready {steady} of the time")
    else:
        answer = _(
            "After {time} the installation is ready with a chance of {chance}, and in the long run {steady} of the time"
        )
    answer = answer.format(
        time=format_significant_hours(time or 0),
        chance=format_percent(availability),
        steady=format_percent(steady),
    )
    if observed is None:
        return answer + "."
    return _("{answer}; the log shows {observed}.").format(answer=answer, observed=format_percent(observed))


def _graph(unit: RepairableUnit, time: float | None, observed: float | None) -> Graph:
    # Long enough to settle, and not so long that the fall becomes a vertical line.
    end = max(6 * unit.time_constant, min(1.05 * (time or 0), 30 * unit.time_constant))
    times = (end * step / _POINTS for step in range(_POINTS + 1))
    curves = [Curve([(each, unit.availability(each)) for each in times])]
    marks, caption = [], []
    if time is not None and time <= end:
        marks.append(Mark((time, unit.availability(time)), "*"))
        caption.append(f"* {format_significant_hours(time)}")
    if observed is not None:
        curves.insert(0, Curve([(0, observed), (end, observed)]))  # beneath the curve, which ends on it
        caption.append(_("Level line: the log's {value}").format(value=format_chance(observed)))
    return Graph(_("Plot"), Chart(curves, _("t, h"), _("Availability over time"), marks), "   ".join(caption))


AVAILABILITY = AdviceModel(
    "availability",
    N_("Availability"),
    N_("How much of the time the installation is ready."),
    (Section(N_("Installation"), _INPUTS),),
    _observe,
    _find,
)
