"""The act's table of indicators, and the statistics of its annex."""

from collections.abc import Iterator

from fieldlog.assessment.fit import fit_warnings
from fieldlog.assessment.outlook import Outlook
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import limit_decimals, numbered_table
from fieldlog.documents.content import Block, Column, Heading, Paragraph, Table
from fieldlog.i18n import N_, _, pgettext
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_months, format_number
from fieldlog.verdict.measurement import Indicator
from fieldlog.views.outlook import fit_sentence, outlook_sentences, pareto_tables
from fieldlog.views.sentences import indicator_state

# Named and ordered as in the methodology's test programme.
PARAMETERS = {
    "maintenance_period": N_("Period of scheduled maintenance"),
    "arrival": N_("Mean time to crew arrival (MTTA)"),
    "restoration": N_("Mean time to restoration (MTTR)"),
    "detection": N_("Mean time to detect a failure"),
    "supply": N_("Mean time to replenish spares"),
}
_LONGEST_NAME = 120
_MTTF_STATES = {"accept": N_("confirmed"), "reject": N_("NOT CONFIRMED"), "continue": N_("no decision")}


def indicators(result: Assessment, ahead: Outlook) -> Iterator[Block]:
    columns = [
        Column(_("Parameter")),
        Column(_("Observed value (h)"), "right"),
        Column(_("Required value (h)"), "right"),
        Column(pgettext("indicator", "Result"), "center"),
    ]
    tested = result.log.settings.mttf
    levels = (format_number(hours, 0 if tested >= 100 else 3) for hours in (ahead.mttf.estimate, tested))
    rows = [[_("Mean time to failure (MTTF)"), *levels, _(_MTTF_STATES[result.decision])]]
    missed = [0] if result.decision == "reject" else []
    for key, label in PARAMETERS.items():
        indicator = result.indicators[key]
        if indicator.ok is False:
            missed.append(len(rows))
        rows.append([_(label), *_mean_and_limit(indicator), indicator_state(indicator)])
    yield from numbered_table(columns, rows, missed)
    legend = _(
        "The MTTF is judged by the plot, not by its observed value, and is taken up to the decision. "
        "The other means are taken over all cases for which both times were logged. "
        "The time to detect a failure runs until the request is sent to the service company. "
        "The operational readiness coefficient and the service life are calculated in the design, and are not tested."
    )
    if len(result.installations) > 1:
        legend += " " + _("Maintenance periods are counted for each installation.")
    yield Paragraph(legend, "note")


def statistics(result: Assessment, ahead: Outlook) -> Iterator[Block]:
    yield from map(Paragraph, outlook_sentences(result, ahead))
    if ahead.fit.trend and not any(fit_warnings(result)):
        yield Paragraph(fit_sentence(ahead.fit))
    yield Heading(_("The cases behind each mean"), 2)
    yield Table(
        [Column(_("Indicator")), Column(_("Cases"), "right"), Column(_("Worst case (h)"), "right")],
        [
            [_(label), str(result.indicators[key].count), format_number(result.indicators[key].worst)]
            for key, label in PARAMETERS.items()
        ],
    )
    if result.failures > 1 and (tables := pareto_tables(ahead)):
        yield Heading(_("What failed most often"), 2)
        for (title, *headers), shares in tables:
            rows = [[_opening(name), *figures] for name, *figures in shares]
            yield Table([Column(title), *(Column(header, "right") for header in headers)], rows)


def _opening(name: str) -> str:
    """Returns a long name cut short. The table of failures has it in full."""
    return one_line(name[:_LONGEST_NAME]) + "…" * (len(name) > _LONGEST_NAME)


def _mean_and_limit(indicator: Indicator) -> tuple[str, str]:
    """Returns both with enough decimals that rounding never puts the mean on the wrong side of its limit."""
    mean, limit = indicator.mean, indicator.limit
    if limit is None:
        return format_number(mean), "—"
    places = [(2, limit_decimals(limit)), *((each, each) for each in range(3, 10))]
    mean_places, limit_places = next(
        (
            pair
            for pair in places
            if mean is None or (round(mean, pair[0]) <= round(limit, pair[1])) == (indicator.ok is not False)
        ),
        places[-1],
    )
    months = format_months(limit)
    required = f"≤\u00a0{format_number(limit, limit_places)}" + (f" ({months})" if months else "")
    return format_number(mean, mean_places), required
