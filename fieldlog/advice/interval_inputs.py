"""The inputs of the maintenance interval, and what the log says of them."""

from datetime import timedelta

from engine.advice.lifetime import CV_RANGE, fit_dn
from engine.errors import DomainError
from fieldlog.advice.availability import YEAR_HOURS, observe_mttf
from fieldlog.advice.history import Uptime, mean_of, uptime
from fieldlog.advice.inputs import SMALLEST, Input, Section
from fieldlog.advice.model import ENOUGH_RECORDS, Known
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.logged import FalseAlarm

LAWS = {"dn": N_("DN"), "exponential": N_("exponential")}
# DN replaces the exponential law only if it wins by this much in Akaike's criterion, on this many intervals.
_CLEAR_ADVANTAGE = 6
_ENOUGH_FOR_DN = 10
# A failure that was detected this soon after it occurred is taken to have been signalled.
_SIGNALLED_WITHIN = timedelta(hours=1)
_USUAL_PERIOD = 720.0

COSTS = (
    Input("running_cost", N_("Cost of a sound hour"), 1),
    Input("downtime_cost", N_("Cost of an unprotected hour"), 10),
    Input("labour_cost", N_("Cost of an hour's work"), 50),
    Input("visit_cost", N_("Cost of a scheduled visit"), 500),
    Input("callout_cost", N_("Cost of a call-out"), 500),
    Input("parts_cost", N_("Cost of parts for a repair"), 300),
)
SECTIONS = (
    Section(
        N_("Failures"),
        (
            Input(
                "mttf", N_("MTTF, h"), kind="hours", least=SMALLEST, required=True, logged=True, example=1460
            ),
            Input(
                "law",
                N_("Law of the time to failure"),
                "dn",
                "choice",
                N_("dn if the equipment wears; exponential if age does not matter."),
                choices=LAWS,
            ),
            Input(
                "cv",
                N_("Coefficient of variation"),
                0.75,
                hint=N_("For the DN law: the spread of the time to failure, divided by its mean."),
                least=CV_RANGE[0],
                most=CV_RANGE[1],
                logged=True,
            ),
            Input("false_alarms", N_("False alarms a year"), 2, most=1e5),
            Input(
                "signalled",
                N_("Share of failures signalled"),
                0.7,
                "chance",
                N_("The rest stay hidden until a check."),
            ),
            Input("miss", N_("Chance a check misses a failure"), 0.05, "chance", most=0.99),
            Input(
                "mistake",
                N_("Chance of a needless repair"),
                0.01,
                "chance",
                N_("At a scheduled check of a sound system."),
            ),
        ),
    ),
    Section(
        N_("Servicing"),
        (
            Input("period", N_("Present period, h"), kind="hours", least=SMALLEST, logged=True, example=720),
            Input("check_hours", N_("Scheduled check, h"), 3, "hours", logged=True),
            Input("response_hours", N_("From signal to crew's arrival, h"), 12, "hours", logged=True),
            Input("repair_hours", N_("From arrival to end of repair, h"), 3, "hours", logged=True),
            Input("false_alarm_hours", N_("Check of a false alarm, h"), 2, "hours"),
        ),
    ),
    Section(N_("Costs"), COSTS),
    Section(
        N_("Choice of period"),
        (
            Input(
                "floor",
                N_("Floor of utilisation"),
                0.9,
                "chance",
                N_("The least share of time that the system must be sound and in use."),
                example=0.975,
            ),
            Input("min_period", N_("Shortest period, h"), 24, "hours", least=SMALLEST),
            Input("max_period", N_("Longest period, h"), 8760, "hours", least=SMALLEST),
        ),
    ),
)


def observe(known: Known, result: Assessment) -> None:
    up = uptime(result)
    if known["law"] != "exponential" and None in (known["mttf"], known["cv"]):
        _observe_dn(known, up)
    observe_mttf(known, result, up.hours)
    _observe_monitoring(known, result, up)
    for name, key in (("period", "maintenance_period"), ("response_hours", "arrival")):
        indicator = result.indicators[key]
        known.observe(name, indicator.mean, indicator.count)
        known.assume(name, indicator.limit, from_design=True)
    if known.source("mttf") == "observed":
        # A few failures are no ground to leave the usual period, so there must be one to keep.
        known.assume("period", _USUAL_PERIOD)
    checks = (entry.record.hours for entry in result.works if entry.record.kind == "maintenance")
    known.observe("check_hours", *mean_of(checks))
    known.observe("repair_hours", *mean_of(point.repair_hours for point in result.counted))
    restoration = result.indicators["restoration"]
    if known["repair_hours"] is None and restoration.count:
        known.observe("repair_hours", restoration.mean, restoration.count)
        known.assume("response_hours", 0.0)
        known.warn(
            "no_arrivals",
            _("No repair has an arrival time, so the repair time includes the wait for the crew."),
        )


def _observe_monitoring(known: Known, result: Assessment, up: Uptime) -> None:
    """Takes the rate of false alarms and the share of failures signalled from the log.

    A log with no false alarms may simply not record them, so it is not read as a rate of zero.
    """
    alarms = len(result.log.until(FalseAlarm, result.at))
    known.observe("false_alarms", alarms * YEAR_HOURS / up.hours if up.hours else None, alarms)
    failures = (point.entry.record for point in result.counted)
    hidden = [each.detected - each.occurred for each in failures if each.occurred and each.detected]
    if len(hidden) >= ENOUGH_RECORDS:
        known.observe(
            "signalled", sum(time <= _SIGNALLED_WITHIN for time in hidden) / len(hidden), len(hidden)
        )


def _observe_dn(known: Known, up: Uptime) -> None:
    """Takes the DN law if the user asks for it, or if the log clearly favours it over the exponential."""
    count, asked = len(up.intervals), known["law"] == "dn" or known["cv"] is not None
    try:
        fit = fit_dn(up.intervals, up.running) if count >= ENOUGH_RECORDS else None
    except DomainError:
        fit = None
        known.warn(
            "no_fit", _("The DN law cannot be fitted: the log's intervals are too even or too uneven.")
        )
    if fit and (asked or (fit.advantage > _CLEAR_ADVANTAGE and count >= _ENOUGH_FOR_DN)):
        known.observe("mttf", fit.law.mean, count)
        known.observe("cv", fit.law.cv, count)
        if fit.advantage < 0:
            message = _(
                "The exponential law fits the log at least as well as the DN law. Compare the two answers."
            )
            known.warn("exponential_fits", message)
    elif not asked:
        known.assume("law", "exponential")
        if count < _ENOUGH_FOR_DN:
            message = _(
                "Too little data for the DN law, so the exponential law is used: intervals between failures {count}, needed {enough}."
            )
            known.warn("too_few_for_dn", message.format(count=count, enough=_ENOUGH_FOR_DN))
