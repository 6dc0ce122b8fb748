"""The act's sequential test: the plot, the plan and its rule."""

from collections.abc import Iterator
from dataclasses import replace

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.mttf import DesignFigures, mttf_levels
from fieldlog.documents.content import Block, Column, Fields, Figure, Heading, Paragraph, Table
from fieldlog.documents.wald import wald_chart
from fieldlog.i18n import _
from fieldlog.plans.agreed import RULES
from fieldlog.plans.wording import boundary_table, length_sentences, risks_sentence, rule_sentence
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.views.plot import plan_plot, result_plot
from fieldlog.views.sentences import plan_figures

_MOST_SHRINKING = 3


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


def sequential_test(result: Assessment, design: DesignFigures | None) -> Iterator[Block]:
    settings, plan = result.log.settings, result.plan
    yield from _plots(result)
    # Where rows replace the lines, the lines' figures decide nothing and would mislead.
    figures = _agreed(settings.plan)
    figures += [each for each in plan_figures(plan) if not plan.steps or each[0] == "Rmin"]
    if plan.max_r is not None:
        figures.append(("Rmax", format_number(plan.max_r, 3, trim=False)))
    yield Table([Column(name, "center") for name, _text in figures], [[text for _name, text in figures]])
    legend = _(
        "Rα/Rβ is the ratio of the accept level to the reject level; α is the producer's risk and β the consumer's. "
        "Rmin is the least mean length that a test with these risks can have."
    )
    if plan.max_r is not None:
        legend += " " + _("Rmax is the deadline.")
    if not plan.steps:
        legend += " " + _("The reject line is {reject}, and the accept line is {accept}.").format(
            reject=_unbroken("L = a·R + l0"), accept=_unbroken("L = a·(R − r0)")
        )
    yield Paragraph(legend, "note")
    yield from mttf_levels(result, design)
    reached = f"{format_hours(result.operating_hours)} (R = {format_number(result.r, 3)})"
    failures = _("counted: {counted}; excluded: {excluded}").format(
        counted=result.failures, excluded=result.excluded
    )
    yield Fields([(_("Operating time"), reached), (_("Failures"), failures), *_at_decision(result)])


def decision_rule(result: Assessment) -> Iterator[Block]:
    """Yields how the plan decides, its true risks and length, and its table if it has one."""
    settings, plan = result.log.settings, result.plan
    yield Heading(_("Decision rule: {name}").format(name=_(RULES[settings.plan.rule])), 2)
    sentences = [rule_sentence(plan, settings.mttf)]
    if settings.plan.source:
        sentences.append(_("Source of the plan: {source}.").format(source=settings.plan.source))
    yield Paragraph(" ".join(sentences))
    yield Paragraph(" ".join([risks_sentence(plan), *length_sentences(plan, settings.mttf)]))
    if plan.steps and plan.rule != "fixed":
        headers, rows = boundary_table(plan, settings.mttf)
        yield Heading(_("The plan's table"), 2)
        yield Table([Column(header, "center") for header in headers], rows)


def _at_decision(result: Assessment) -> list[tuple[str, str]]:
    """Returns a row with the figures at the decision, if the log ran on past it."""
    if (decided := result.decided) is None or (decided.failures, decided.r) == (result.failures, result.r):
        return []
    text = _("operating time: {hours} (R = {r}); counted failures: {count}").format(
        hours=format_hours(decided.operating_hours), r=format_number(decided.r, 3), count=decided.failures
    )
    return [(_("At the decision"), text)]


def _plots(result: Assessment) -> Iterator[Figure]:
    """Yields the plot, and an enlargement up to the decision if a long log makes that part too small to read."""
    whole = result_plot(result)
    yield Figure(wald_chart(whole), _("The course of the test. The first decision stands."))
    if decided := whole.decided:
        r, failures = decided[0], int(decided[1])
        near = plan_plot(result.plan, r, failures)
        if max(whole.r_max / near.r_max, whole.l_max / near.l_max) > _MOST_SHRINKING:
            near = replace(near, failure_rs=whole.failure_rs[:failures], now=decided, decided=decided)
            yield Figure(wald_chart(near), _("The same plot up to the decision."))


def _agreed(plan: AgreedPlan) -> list[tuple[str, str]]:
    return [
        (name, format_number(value, 6))
        for name, value in (("Rα/Rβ", plan.ratio), ("α", plan.alpha), ("β", plan.beta))
    ]


def _unbroken(formula: str) -> str:
    return formula.replace(" ", "\u00a0")
