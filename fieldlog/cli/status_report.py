"""One test's status as text."""

from fieldlog.assessment import disputes
from fieldlog.assessment.outlook import outlook
from fieldlog.assessment.result import Assessment
from fieldlog.cli.output import print_table, to_stdout
from fieldlog.i18n import _
from fieldlog.plans.wording import length_sentences, risks_sentence, rule_sentence
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.text.times import format_time
from fieldlog.views import sentences
from fieldlog.views.outlook import installations_table, outlook_sentences, pareto_tables, plan_line

_PARETO_ROWS = 5


def print_report(result: Assessment) -> None:
    log, ahead = result.log, outlook(result)
    to_stdout(
        _("{name}, as of {time} ({zone})").format(
            name=log.name, time=format_time(result.at, log.zone), zone=log.zone.key
        )
    )
    to_stdout()
    to_stdout(f"{sentences.decision_word(result)}. {sentences.decision_sentence(result)}")
    to_stdout(sentences.verdict_sentence(result))
    to_stdout()
    to_stdout(
        _("Failures: {counted} counted, {excluded} excluded, {open} open").format(
            counted=result.failures, excluded=result.excluded, open=len(result.open_repairs)
        )
    )
    to_stdout(
        _("Operating time: {hours}, R = {r} of the design MTTF {mttf} h").format(
            hours=format_hours(result.operating_hours),
            r=format_number(result.r, 3),
            mttf=format_exact(log.settings.mttf),
        )
    )
    for sentence in outlook_sentences(result, ahead):
        to_stdout(sentence)
    to_stdout()
    _print_plan(result)
    if len(result.installations) > 1:
        to_stdout()
        print_table(*installations_table(result), right=range(1, 4))
    to_stdout()
    _print_indicators(result)
    if result.spares:
        to_stdout()
        _print_spares(result)
    for table in pareto_tables(ahead, _PARETO_ROWS) if result.failures > 1 else ():
        to_stdout()
        print_table(*table, right=range(1, 4))
    to_stdout()
    for notice in result.warnings:
        to_stdout(_("Warning: {message}").format(message=notice.message))
    if any(notice.code in disputes.CODES for notice in result.warnings):
        to_stdout(_("`fieldlog conflicts` lists the records in question, and how to settle each."))
    to_stdout(_("Digest: {digest}").format(digest=log.digest))


def _print_plan(result: Assessment) -> None:
    plan = result.plan
    to_stdout(f"{_('Plan')}: {plan_line(plan)}")
    to_stdout(rule_sentence(plan, result.log.settings.mttf))
    to_stdout(risks_sentence(plan))
    for sentence in length_sentences(plan, result.log.settings.mttf):
        to_stdout(sentence)


def _print_indicators(result: Assessment) -> None:
    print_table(
        (_("Indicator, h"), _("Mean"), _("Worst"), _("Count"), _("Limit"), ""),
        (
            (
                _(INDICATOR_LABELS[key]),
                format_number(each.mean, 4),
                format_number(each.worst),
                str(each.count),
                format_number(each.limit, 4),
                sentences.indicator_state(each),
            )
            for key, each in result.indicators.items()
        ),
        right=range(1, 5),
    )


def _print_spares(result: Assessment) -> None:
    print_table(
        (_("Spares"), _("Stock"), _("Kit"), _("Reorder at"), ""),
        (
            (
                each.element,
                str(each.stock),
                format_number(each.size),
                format_number(each.threshold),
                sentences.spare_state(each, result),
            )
            for each in result.spares
        ),
        right=range(1, 4),
    )
