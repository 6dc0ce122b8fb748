"""The outlook in plain words and tables. A plan's own wording is in `fieldlog.plans.wording`."""

from collections.abc import Sequence

from engine.sequential.plan import Plan
from fieldlog.assessment.fit import Fit
from fieldlog.assessment.outlook import Forecast, Moment, ObservedMttf, Outlook, Share
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _
from fieldlog.plans.wording import Table, percent, rule_name
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.text.times import format_date
from fieldlog.views.sentences import plan_figures


def outlook_sentences(result: Assessment, ahead: Outlook) -> list[str]:
    """Returns the observed MTTF and, for a running test, the forecasts."""
    sentences = mttf_sentences(ahead)
    if result.assured:  # the decision's own sentence gives the date, and nothing is left to forecast
        return sentences
    if ahead.earliest_accept:
        sentences.append(
            _("Earliest acceptance: {when}.").format(when=moment_text(result, ahead.earliest_accept))
        )
    sentences += deadline_sentences(result, ahead)
    return sentences + [
        forecast_sentence(result, each) for each in (ahead.forecast, ahead.observed_forecast) if each
    ]


def deadline_sentences(result: Assessment, ahead: Outlook) -> list[str]:
    """Returns the sentence on a truncated test's last day; none if it has no deadline or is assured."""
    if ahead.deadline is None or result.assured:
        return []
    return [
        _("Latest decision, if there is no more downtime: {when}.").format(
            when=moment_text(result, ahead.deadline)
        )
    ]


def fit_sentence(fit: Fit) -> str:
    """Returns what to say when no check of fit gave a warning."""
    if fit.trend is None:
        return _("There are too few failures to tell.")
    if fit.exponentiality is None:
        return _("The failures show no trend. They are too few to tell whether they come at random.")
    return _("The failures show no trend, and look random, as the test assumes.")


def forecast_table(result: Assessment, ahead: Outlook) -> Table:
    """Returns a row for each assumed MTTF: the chance of acceptance, and when 10%, 50% and 90% of such tests end."""
    assumed = ((_("as designed"), ahead.forecast), (_("as observed"), ahead.observed_forecast))
    rows = [
        [
            f"{_hours(forecast.mttf)}, {name}",
            chance_text(result, forecast),
            *(
                format_date(moment.time, result.log.zone)
                if moment.time
                else format_hours(moment.operating_hours, 0)
                for moment in (forecast.early, forecast.median, forecast.late)
            ),
        ]
        for name, forecast in assumed
        if forecast
    ]
    return [_("If the MTTF is"), _("Accepts"), _("Ends early"), _("Likely end"), _("Ends late")], rows


def forecast_sentence(result: Assessment, forecast: Forecast) -> str:
    if result.assured:
        return _("Assured since {date}.").format(date=format_date(result.assured_since, result.log.zone))
    if forecast.mttf == result.log.settings.mttf:
        message = _("If the MTTF is {mttf}, as promised, the chance of acceptance is {chance}; {when}.")
    else:
        message = _("If the MTTF is {mttf}, as observed, the chance of acceptance is {chance}; {when}.")
    early, late = moment_text(result, forecast.early), moment_text(result, forecast.late)
    if early == late:
        when = _("the likely time of the decision is {late}").format(late=late)
    else:
        when = _("the decision is likely (80%) between {early} and {late}").format(early=early, late=late)
    return message.format(mttf=_hours(forecast.mttf), chance=chance_text(result, forecast), when=when)


def chance_text(result: Assessment, forecast: Forecast) -> str:
    """Returns the chance in whole per cent, never 0 or 100 while the other decision can still come."""
    if result.assured:
        return "100%"
    whole = round(100 * forecast.chance)
    return ">99%" if whole > 99 else "<1%" if whole < 1 else f"{whole}%"


def moment_text(result: Assessment, moment: Moment) -> str:
    """Returns the date, or the operating hours if a pause leaves the date unknown."""
    if moment.time:
        return format_date(moment.time, result.log.zone)
    return _("{hours} of operation").format(hours=format_hours(moment.operating_hours, 0))


def mttf_sentences(ahead: Outlook) -> list[str]:
    sentences = [mttf_sentence(ahead.mttf)]
    if ahead.whole_log_mttf.failures > ahead.mttf.failures:
        sentences.append(_("With the later failures: {mttf}.").format(mttf=mttf_text(ahead.whole_log_mttf)))
    return sentences


def mttf_sentence(observed: ObservedMttf) -> str:
    if observed.method == "stopping-rule":
        return _("Observed MTTF at the decision, allowing for the stopping rule: {mttf}.").format(
            mttf=mttf_text(observed)
        )
    return _("Observed MTTF: {mttf}.").format(mttf=mttf_text(observed))


def mttf_text(observed: ObservedMttf) -> str:
    """Returns the estimate with its limits, or as much of that as is known."""
    if observed.lower is None:
        return _("no data") if observed.estimate is None else _hours(observed.estimate)
    confidence, lower = percent(observed.confidence), _hours(observed.lower)
    if observed.upper is None:
        return _("at least {lower} with {confidence} confidence").format(lower=lower, confidence=confidence)
    return _("{estimate}, from {lower} to {upper} with {confidence} confidence").format(
        estimate=_hours(observed.estimate), lower=lower, upper=_hours(observed.upper), confidence=confidence
    )


def pareto_table(title: str, shares: Sequence[Share], most: int = 10) -> Table:
    """Returns a table of the `most` largest shares, the last of which takes in all the rest."""
    shown = list(shares)
    if len(shown) > most:
        rest = shown[most - 1 :]
        others = Share(
            _("all others"), sum(bar.failures for bar in rest), sum(bar.share for bar in rest), 1.0
        )
        shown = [*shown[: most - 1], others]
    rows = [
        [bar.name or _("not logged"), str(bar.failures), percent(bar.share), percent(bar.cumulative)]
        for bar in shown
    ]
    return [title, _("Failures"), _("Share"), _("Cumulative")], rows


def pareto_tables(ahead: Outlook, most: int = 10) -> list[Table]:
    """Returns the tables by element, location and cause, without any whose field was never filled in."""
    groups = ((_("Element"), ahead.elements), (_("Location"), ahead.locations), (_("Cause"), ahead.causes))
    return [pareto_table(title, shares, most) for title, shares in groups if any(bar.name for bar in shares)]


def installations_table(result: Assessment) -> Table:
    rows = [
        [
            run.name,
            format_number(run.operating_hours, 0),
            str(run.failures),
            format_number(run.operating_hours / run.failures if run.failures else None, 0),
            _("not in the test") if not run.in_test else _("paused") if run.paused else "",
        ]
        for run in result.installations
    ]
    return [_("Installation"), _("Operating time, h"), _("Failures"), _("MTTF, h"), ""], rows


def plan_line(plan: Plan) -> str:
    """Returns the rule and its figures. A plan given as a table has no lines, so their figures are left out."""
    figures = [("d", format_number(plan.ratio, 4)), *([] if plan.steps else plan_figures(plan))]
    return "  ".join((rule_name(plan.rule), *(f"{name} = {value}" for name, value in figures)))


def _hours(hours: float | None) -> str:
    return format_hours(hours, 0 if hours is None or hours >= 100 else 2)
