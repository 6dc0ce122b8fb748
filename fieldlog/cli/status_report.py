"""One test's status as text."""

from collections.abc import Callable

from fieldlog.assessment.assess import as_if_closed
from fieldlog.assessment.outlook import outlook
from fieldlog.assessment.result import Assessment
from fieldlog.changes.review import Review
from fieldlog.cli.output import print_table, to_stdout
from fieldlog.i18n import _
from fieldlog.plans.wording import length_sentences, risks_sentence, rule_sentence
from fieldlog.records.revision import short_id
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.text.times import format_time
from fieldlog.views import edits, sentences
from fieldlog.views.outlook import installations_table, outlook_sentences, pareto_tables, plan_line
from fieldlog.views.reservations import closing_lines, dissent_lines, last_heard_sentence, reservation_line
from fieldlog.views.todo import task_line

_PARETO_ROWS = 5
_CHANGES_SHOWN = 5
_TASKS_SHOWN = 10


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
    print_reservations(result)
    if result.closing_verdict:
        _print_closing(result)
    _print_since_act(result)
    to_stdout(last_heard_sentence(result))
    if result.todo:
        to_stdout()
        _print_todo(result)
    to_stdout()
    to_stdout(
        _("Failures: {counted} counted, {excluded} excluded, {open} open").format(
            counted=result.failures, excluded=result.excluded, open=len(result.open_repairs)
        )
    )
    if log.uncounted:
        to_stdout(sentences.uncounted_sentence(log.settings))
    if result.false_alarms:
        to_stdout(sentences.false_alarms_sentence(result))
    to_stdout(
        _("Operating time: {hours}, R = {r} of the design MTTF {mttf} h").format(
            hours=format_hours(result.operating_hours),
            r=format_number(result.r, 3),
            mttf=format_exact(log.settings.mttf),
        )
    )
    for sentence in (*edits.time_spent_sentences(result), *outlook_sentences(result, ahead)):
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
        if notice.code.topic not in ("verdict", "reservation"):
            to_stdout(_("Warning: {message}").format(message=notice.message))
    if result.warnings_on("dispute"):
        to_stdout(_("`fieldlog conflicts` lists the records in question, and how to settle each."))
    to_stdout(_("Digest: {digest}").format(digest=log.digest))


def print_reservations(result: Assessment, show: Callable[[str], None] = to_stdout) -> None:
    log = result.log
    for line in (*(reservation_line(each, log) for each in result.reservations), *dissent_lines(log)):
        show(line)
    if result.reserved:
        message = _("To see the records, and then agree: {show}, {agree}")
        show(
            message.format(
                show=f'`fieldlog reservations "{log.name}"`',
                agree=f'`fieldlog agree "{log.name}" --reason "…"`',
            )
        )


def _print_closing(result: Assessment) -> None:
    """Prints what closing would give, without the reservations that were printed just above."""
    for line in closing_lines(as_if_closed(result), [each.code for each in result.open_reservations]):
        to_stdout(line)


def _print_since_act(result: Assessment) -> None:
    """Prints what changed since the last act. It goes beside the verdict, since it may be the reason for it."""
    if result.last_act:
        to_stdout(edits.last_act_sentence(result))
    for message in edits.alerts(result):
        to_stdout(_("Warning: {message}").format(message=message))
    if result.review and result.review.changes:
        _print_changes(result.review)


def _print_changes(review: Review) -> None:
    from fieldlog.changes.listing import changes_under
    from fieldlog.cli.changes import print_listed

    listed = changes_under(review)
    # Those that moved the verdict must not be crowded out by others.
    moving = [each for each in listed if each.effect and each.effect.moves_verdict]
    others = [each for each in listed if each not in moving][: max(0, _CHANGES_SHOWN - len(moving))]
    print_listed(each for each in listed if each in moving or each in others)
    if hidden := len(listed) - len(moving) - len(others):
        to_stdout("  " + _("And {count} more: `fieldlog changes` lists them all.").format(count=hidden))
    if review.effect and len(listed) > 1:
        to_stdout(edits.joint_effect_sentence(review.effect))


def _print_todo(result: Assessment) -> None:
    to_stdout(_("To do:"))
    for task in result.todo[:_TASKS_SHOWN]:
        record = f" [{short_id(task.entry.id)}]" if task.entry else ""
        to_stdout(f"{'!' if task.overdue else ' '} {task_line(task, result)}{record}")
    if hidden := len(result.todo[_TASKS_SHOWN:]):
        to_stdout("  " + _("And {count} more.").format(count=hidden))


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
                sentences.limit_text(each.limit),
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
