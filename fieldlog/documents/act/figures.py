"""The act's indicators, the observed MTTF, the forecast and what fails most."""

from collections.abc import Iterator

from fieldlog.assessment.fit import fit_warnings
from fieldlog.assessment.outlook import outlook
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import number_column
from fieldlog.documents.content import Block, Column, Heading, Paragraph, Table
from fieldlog.i18n import N_, _, pgettext
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_exact, format_number
from fieldlog.views.outlook import fit_sentence, outlook_sentences, pareto_tables
from fieldlog.views.sentences import indicator_state

_PARAMETERS = {
    "detection": N_("Mean request delay"),
    "arrival": N_("Mean time to crew arrival (MTTA)"),
    "restoration": N_("Mean time to restoration (MTTR)"),
    "supply": N_("Mean time to supply spares"),
    "maintenance_period": N_("Mean maintenance period"),
}
_LONGEST_NAME = 120
_MTTF_STATES = {"accept": N_("confirmed"), "reject": N_("NOT CONFIRMED"), "continue": N_("no decision")}


def indicators(result: Assessment) -> Iterator[Block]:
    ahead = outlook(result)
    columns = [
        number_column(),
        Column(_("Parameter")),
        Column(_("Observed value (h)"), "right"),
        Column(_("Worst case (h)"), "right"),
        Column(_("Cases"), "right"),
        Column(_("Required value (h)"), "right"),
        Column(pgettext("indicator", "Result"), "center"),
    ]
    mttf = [
        _("Mean time to failure (MTTF)"),
        format_number(ahead.mttf.estimate, 1),
        "—",
        str(ahead.mttf.failures),
        format_exact(result.log.settings.mttf),
        _(_MTTF_STATES[result.decision]),
    ]
    others = [
        [
            _(_PARAMETERS[key]),
            _beside_limit(each.mean, each.limit, each.ok),
            _beside_limit(each.worst, each.limit, (each.worst or 0) <= (each.limit or 0)),
            str(each.count),
            "—" if each.limit is None else f"≤\u00a0{format_exact(each.limit)}",
            indicator_state(each),
        ]
        for key, each in result.indicators.items()
    ]
    missed = [result.decision == "reject", *(each.ok is False for each in result.indicators.values())]
    rows = [[str(number), *row] for number, row in enumerate([mttf, *others], 1)]
    yield Table(columns, rows, [index for index, bad in enumerate(missed) if bad])
    legend = _(
        "The MTTF is judged by the plan in section 4, not by its observed value, and is taken up to the decision. "
        "The other means are taken over all cases for which both times were logged."
    )
    if len(result.installations) > 1:
        legend += " " + _("Maintenance periods are counted for each installation.")
    yield Paragraph(legend, "note")
    yield from map(Paragraph, outlook_sentences(result, ahead))
    if ahead.fit.trend and not any(fit_warnings(result)):
        yield Paragraph(fit_sentence(ahead.fit))
    if result.failures > 1 and (tables := pareto_tables(ahead)):
        yield Heading(_("What failed most often"), 2)
        for (title, *headers), shares in tables:
            rows = [[_opening(name), *figures] for name, *figures in shares]
            yield Table([Column(title), *(Column(header, "right") for header in headers)], rows)


def _opening(name: str) -> str:
    """The table of failures has it in full."""
    return one_line(name[:_LONGEST_NAME]) + "…" * (len(name) > _LONGEST_NAME)


def _beside_limit(mean: float | None, limit: float | None, ok: bool | None) -> str:
    """With enough decimals that rounding never puts a mean on the wrong side of its limit."""
    if mean is None or limit is None:
        return format_number(mean)
    return format_number(
        mean, next((places for places in range(2, 10) if (round(mean, places) <= limit) == ok), 9)
    )
