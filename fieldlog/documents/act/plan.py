"""The act's sequential test: the plot, the plan, the rule and the clock."""

from collections.abc import Iterator
from dataclasses import replace

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import number_column, table
from fieldlog.documents.act.failures import entered
from fieldlog.documents.content import Block, Column, Fields, Figure, Heading, Paragraph, Table
from fieldlog.documents.wald import wald_chart
from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import RULES
from fieldlog.plans.wording import boundary_table, length_sentences, risks_sentence, rule_sentence
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.text.times import format_time
from fieldlog.views.plot import plan_plot, result_plot
from fieldlog.views.sentences import plan_figures

_MOST_SHRINKING = 3
_CLOCKS = {
    "uptime": N_(
        "Uptime: the time since the start, less pauses and all outages, those of excluded failures too."
    ),
    "calendar": N_("Calendar: the time since the start, less pauses. Outages are not deducted."),
}


def plan_summary(plan: AgreedPlan) -> str:
    parts = [
        _(RULES[plan.rule]),
        plan.source,
        *(f"{name} = {text}" for name, text in _agreed(plan)),
    ]
    if plan.max_r is not None:
        parts.append(f"Rmax = {format_number(plan.max_r, 3)}")
    if plan.hold_until_rmin:
        parts.append(_("no acceptance before Rmin"))
    return "; ".join(filter(None, parts))


def sequential_test(result: Assessment) -> Iterator[Block]:
    settings, plan = result.log.settings, result.plan
    yield from _plots(result)
    # Where rows replace the lines, the lines' figures decide nothing and would mislead.
    figures = _agreed(settings.plan)
    figures += [each for each in plan_figures(plan) if not plan.steps or each[0] == "Rmin"]
    if plan.max_r is not None:
        figures.append(("Rmax", format_number(plan.max_r, 3, trim=False)))
    yield Table([Column(name, "center") for name, _text in figures], [[text for _name, text in figures]])
    legend = _(
        "d is the ratio of the accept level to the reject level; α is the producer's risk and β the consumer's. "
        "Rmin is the least mean length that a test with these risks can have."
    )
    if plan.max_r is not None:
        legend += " " + _("Rmax is the deadline.")
    if not plan.steps:
        legend += " " + _("The reject line is {reject}, and the accept line is {accept}.").format(
            reject=_unbroken("L = a·R + l0"), accept=_unbroken("L = a·(R − r0)")
        )
    yield Paragraph(legend, "note")
    yield Fields(
        [
            (_("Design MTTF (accept level)"), _("{hours} h").format(hours=format_exact(settings.mttf))),
            (_("Reject level"), format_hours(settings.mttf / plan.ratio)),
            (_("Decision rule"), _rule(result)),
            (_("How operating time is counted"), _(_CLOCKS[settings.clock])),
            (
                _("Operating time"),
                f"{format_hours(result.operating_hours)} (R = {format_number(result.r, 3)})",
            ),
            (
                _("Failures"),
                _("counted: {counted}; excluded: {excluded}").format(
                    counted=result.failures, excluded=result.excluded
                ),
            ),
            *_at_decision(result),
        ]
    )
    yield Paragraph(" ".join([risks_sentence(plan), *length_sentences(plan, settings.mttf)]))
    if plan.steps and plan.rule != "fixed":
        headers, rows = boundary_table(plan, settings.mttf)
        yield Heading(_("The plan's table"), 2)
        yield Table([Column(header, "center") for header in headers], rows)
    if len(result.installations) > 1:
        yield from _installations(result)


def _at_decision(result: Assessment) -> list[tuple[str, str]]:
    """The log may run on for years, and its totals are not what decided."""
    if (decided := result.decided) is None or (decided.failures, decided.r) == (result.failures, result.r):
        return []
    text = _("operating time: {hours} (R = {r}); counted failures: {count}").format(
        hours=format_hours(decided.operating_hours), r=format_number(decided.r, 3), count=decided.failures
    )
    return [(_("At the decision"), text)]


def _plots(result: Assessment) -> Iterator[Figure]:
    """A log that runs far past the decision would shrink it to a speck, so that part is drawn again, larger."""
    whole = result_plot(result)
    if result.plan.rule == "fixed":
        caption = _("The plot of the test. The first decision stands.")
    else:
        caption = _("The sequential plot. The first decision stands.")
    yield Figure(wald_chart(whole), caption)
    if decided := whole.decided:
        r, failures = decided[0], int(decided[1])
        near = plan_plot(result.plan, r, failures)
        if max(whole.r_max / near.r_max, whole.l_max / near.l_max) > _MOST_SHRINKING:
            near = replace(near, failure_rs=whole.failure_rs[:failures], now=decided, decided=decided)
            yield Figure(wald_chart(near), _("The same plot up to the decision."))


def _agreed(plan: AgreedPlan) -> list[tuple[str, str]]:
    return [
        (name, format_number(value, 6))
        for name, value in (("d", plan.ratio), ("α", plan.alpha), ("β", plan.beta))
    ]


def _unbroken(formula: str) -> str:
    return formula.replace(" ", "\u00a0")


def _rule(result: Assessment) -> str:
    settings = result.log.settings
    sentences = [rule_sentence(result.plan, settings.mttf)]
    if settings.plan.source:
        sentences.append(_("Source of the plan: {source}.").format(source=settings.plan.source))
    return f"{_(RULES[settings.plan.rule])} ({settings.plan.rule})\n{' '.join(sentences)}"


def _installations(result: Assessment) -> Iterator[Block]:
    yield Heading(_("Installations that share the test"), 2)
    log = result.log
    columns = [
        number_column(),
        Column(_("Installation")),
        Column(_("Start")),
        Column(_("End")),
        Column(_("Operating time (h)"), "right"),
        Column(_("Failures"), "right"),
        Column(_("Entered")),
    ]
    rows = [
        [
            str(number),
            run.name,
            format_time(installation.start, log.zone),
            format_time(None if run.in_test else installation.end, log.zone),
            format_number(run.operating_hours, 1),
            str(run.failures),
            entered(log.entries.get(run.id, log.settings_entry), log),
        ]
        for number, run in enumerate(result.installations, 1)
        for installation in [log.installations[run.id]]
    ]
    yield from table(columns, rows)
