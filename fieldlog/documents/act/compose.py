"""The act's content: the methodology's form, then annexes with everything that the form has no place for."""

from collections.abc import Iterable, Iterator

from fieldlog import __version__
from fieldlog.assessment.hindsight import later_records
from fieldlog.assessment.outlook import outlook
from fieldlog.assessment.result import Assessment
from fieldlog.assessment.time_spent import TimeSpent, time_spent
from fieldlog.documents.act import (
    conditions,
    failures,
    figures,
    opening,
    panel,
    plan,
    remarks,
    reservations,
    service,
)
from fieldlog.documents.act.conclusions import (
    conclusions_text,
    decision_statement,
    stale_conclusions,
    stale_warning,
    verdict_statement,
)
from fieldlog.documents.act.log_changes import LogChanges
from fieldlog.documents.act.mttf import DesignFigures, unfair_rejection
from fieldlog.documents.content import Block, Bullets, Document, Heading, Paragraph, PenLines
from fieldlog.i18n import _, language
from fieldlog.records.log import Log
from fieldlog.records.paperwork import EarlierAct
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text import times
from fieldlog.text.times import format_date
from fieldlog.views.edits import backdated_closing_sentence
from fieldlog.views.reservations import last_heard_sentence
from fieldlog.views.sentences import false_alarms_sentence, uncounted_sentence

_RECOMMENDATION_LINES = 4


def compose_act(
    result: Assessment,
    *,
    draft: bool = False,
    design: DesignFigures | None = None,
    clock_in_doubt: bool = False,
) -> Document:
    """Returns the act in the language in force, which must be the one that `result` was assessed in."""
    log, ahead = result.log, outlook(result)
    changes, spent, later = LogChanges.of(result), time_spent(result), later_records(result)
    interim = result.verdict == "pending"
    first_page = [
        *[_("This is a draft. It has not been issued or recorded.")] * draft,
        *[_("This act is interim: the test has no final verdict.")] * interim,
        *([remarks.later_sentence(later)] if later else []),
        *[remarks.clock_sentence(format_date(times.utc_now(), log.zone))] * clock_in_doubt,
        *reservations.statements(result),
        *remarks.never_repaired(result),
        *unfair_rejection(result, design),
        *changes.headlines(),
    ]
    fixed = result.plan.rule == "fixed"
    form: dict[str, Iterable[Block]] = {
        _("Failures recorded:"): [*failures.counted_failures(result), *failures.excluded_failures(result)],
        _("Plot of the fixed-length test:") if fixed else _("Sequential test plot:"): plan.sequential_test(
            result, design
        ),
        _("Maintenance and repair works:"): service.works(result),
        _("Use and replenishment of spares:"): service.spares(result),
        _(
            "Further reliability parameters from the statistical data (as the test programme requires):"
        ): figures.indicators(result, ahead),
        _("Conclusions:"): _conclusions(result, changes, spent),
        _("Recommendations:"): _paragraphs(details_of(log).recommendations)
        or [PenLines(_RECOMMENDATION_LINES)],
    }
    annexes: dict[str, Iterable[Block]] = {
        _("Conditions of the test and operating time"): _conditions(result, spent),
        _("Changes to the log, and its checks"): [
            *reservations.records_behind(result),
            *changes.annex(closing_backdated=spent.closing is not None),
            *panel.panel_check(result),
            *([] if draft else _how_to_check(log)),
        ],
        _("Statistics"): [
            *figures.statistics(result, ahead),
            *failures.failure_figures(result),
            *failures.false_alarms(result),
            *([Paragraph(false_alarms_sentence(result))] if result.false_alarms else []),
        ],
    }
    blocks: list[Block] = [opening.place_and_date(log), Paragraph(verdict_statement(result), "boxed")]
    blocks += [Bullets(first_page)] if first_page else []
    blocks += opening.commission_and_subject(result)
    for heading, body in form.items():
        blocks += [Heading(heading), *body]
    contents = "\n".join(f"{number}. {heading}" for number, heading in enumerate(annexes, 1))
    blocks.append(opening.signatures(result, contents))
    for number, (heading, body) in enumerate(annexes.items(), 1):
        heading = _("Annex {number}. {title}").format(number=number, title=heading)
        blocks += [Heading(heading, new_page=number == 1), *body]
    outdated = later is not None and later.present.verdict != result.verdict
    marks = (
        [_("DRAFT, NOT FOR SIGNING")] * draft
        + [_("INTERIM ACT")] * interim
        + [_("NOT THE PRESENT VERDICT")] * outdated
    )
    title, name = opening.titles(result)
    footer = _("Digest: {digest}").format(digest=log.digest)
    return Document(title, language(), blocks, log.name, " · ".join(marks), footer, name)


def _conclusions(result: Assessment, changes: LogChanges, spent: TimeSpent) -> Iterator[Block]:
    yield Paragraph(verdict_statement(result), "boxed")
    if statements := reservations.statements(result):
        yield Bullets(statements)
    yield Paragraph(decision_statement(result))
    yield from _paragraphs(conclusions_text(result))
    found = list(remarks.findings(result))
    if changes.corrections:
        found.append(_("Some records were corrected or voided. Annex 2 lists them."))
    if changes.terms:
        found.append(_("The terms of the test were changed after its start. Annex 2 lists the changes."))
    if changes.late:
        found.append(_("Some entries were made long after their event. Annex 2 lists them."))
    if spent.closing:
        found.append(backdated_closing_sentence(spent.closing, result.log))
    if stale_conclusions(result):
        found.append(stale_warning())
    if found:
        yield Heading(_("Remarks on the records"), 2)
        yield Bullets(found)


def _conditions(result: Assessment, spent: TimeSpent) -> Iterator[Block]:
    yield from conditions.at_the_start(result.log)
    yield Paragraph(last_heard_sentence(result))
    if result.log.uncounted:
        yield Paragraph(uncounted_sentence(result.log.settings))
    yield from conditions.devices(result.log)
    yield from conditions.installations(result)
    yield from plan.decision_rule(result)
    yield from conditions.time_account(result, spent)
    yield from conditions.pauses(result)


def _how_to_check(log: Log) -> Iterator[Block]:
    message = _(
        "Drawn up by fieldlog {version}. The digest at the foot of each page identifies the records behind "
        "this act. To check it against the journal: fieldlog verify --digest DIGEST"
    )
    yield Paragraph(message.format(version=__version__), "note")
    for entry in log.of(EarlierAct)[-1:]:
        yield Paragraph(_("The earlier act's digest: {digest}").format(digest=entry.record.digest), "note")


def _paragraphs(text: str) -> list[Block]:
    return [Paragraph(line) for line in text.splitlines() if line.strip()]
