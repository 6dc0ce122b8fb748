"""What changed since last week? Failures, repairs, decisions and late entries across all tests."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import act_verdict
from fieldlog.changes.effect import effect_of
from fieldlog.changes.selection import Period, Save, saves, with_ids, written_since
from fieldlog.fleet.answer import Answer, Heading, Line
from fieldlog.fleet.concerns import device_name
from fieldlog.i18n import N_, _, pgettext
from fieldlog.journal.local import older_ids_synced_in
from fieldlog.journal.store import Journal
from fieldlog.records.history import LATE_AFTER, Edit
from fieldlog.records.imports import Import
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.opinions import Agreement, Dissent
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.settings import Settings
from fieldlog.text.names import alphabetical
from fieldlog.text.times import format_date, format_time
from fieldlog.text.zones import local_zone_name
from fieldlog.verdict.outcome import Outcome, verdict_words
from fieldlog.views.edits import edit_fields
from fieldlog.views.history import action_word

WEEK = timedelta(days=7)

Kind = Literal["decision", "correction", "late", "failure", "repair", "import", "paperwork", "routine"]

# In the order in which they are listed. Routine entries are only counted.
KINDS: dict[Kind, str] = {
    "decision": N_("decision"),
    "correction": N_("correction"),
    "late": N_("late entry"),
    "failure": N_("failure"),
    "repair": N_("repair"),
    "import": N_("import"),
    "paperwork": N_("paperwork"),
}


class Happening(NamedTuple):
    kind: Kind
    what: str
    failures: int = 0  # how many new failures it brought, and how many repairs
    repairs: int = 0
    late: bool = False
    record: str | None = None


class News(NamedTuple):
    test_id: str
    test: str
    zone: ZoneInfo
    time: datetime  # when it was entered; for a decision, when it fell
    author: str
    reason: str
    happening: Happening


def office_zone() -> ZoneInfo:
    """Returns this computer's zone, for the times that belong to no one test."""
    return ZoneInfo(local_zone_name(fallback="UTC"))


def period_of(journal: Journal, since: datetime, until: datetime | None = None) -> Period:
    """Returns the period from `since` to `until`, or to now, as this database saw it."""
    return Period(since, until, older_ids_synced_in(journal.database, since, until))


def news_of(result: Assessment, period: Period) -> list[News]:
    """Returns what was entered in one test, or synced into it, in this period, and any change of its decision."""
    log = result.log
    written, delayed = (
        list(filter(period.holds, written_since(log, period.since))),
        with_ids(log, period.delayed.get(log.id, ())),
    )
    older = saves(log, delayed)
    if any(edit.starts_the_test for edit in delayed):
        # A test that is new here brings its whole history, which is one line.
        older = [Save(tuple(edit for save in older for edit in save.edits))]
    found = [
        News(log.id, log.name, log.zone, save.written, save.author, save.reason, happening)
        for save in (*older, *saves(log, written))
        for happening in _happenings(save, log)
    ]
    if decision := _decision(result, period.since, [*delayed, *written]):
        found.append(
            News(log.id, log.name, log.zone, decision[0], "", "", Happening("decision", decision[1]))
        )
    return found


def bulletin(news: Iterable[News]) -> list[News]:
    """Returns them with decisions first. Among those of one kind, the newest comes first."""
    ranks = {kind: rank for rank, kind in enumerate((*KINDS, "routine"))}
    return sorted(
        news, key=lambda each: (ranks[each.happening.kind], -each.time.timestamp(), alphabetical(each.test))
    )


def news_answer(news: Sequence[News], since: datetime) -> Answer:
    """Returns the `bulletin` as a table."""
    happenings = [each.happening for each in news]
    kinds = Counter(each.kind for each in happenings)
    if len(news) > kinds["routine"]:
        message = _(
            "Since {date}. Failures: {failures}. Repairs: {repairs}. Decisions: {decisions}. "
            "Late entries: {late}. Corrections: {corrections}."
        )
    else:
        message = _("Since {date}: no failure, repair, decision, late entry or correction.")
    summary = message.format(
        date=format_date(since, office_zone()),
        failures=sum(each.failures for each in happenings),
        repairs=sum(each.repairs for each in happenings),
        decisions=kinds["decision"],
        late=sum(each.late for each in happenings),
        corrections=kinds["correction"],
    )
    headings = (
        Heading(pgettext("narrow column", "Change"), "short"),
        Heading(_("Test"), "name"),
        Heading(_("What")),
        Heading(_("Date"), "short"),
        Heading(_("Entered by"), "name", optional=True),
    )
    note = _(
        "The date is that of entry; older entries are listed if a sync brought them in this period. "
        "An entry is late if it was made over {days} days "
        "after its event. Routine entries, such as visits and spares, are not listed: {count}."
    ).format(days=LATE_AFTER.days, count=kinds["routine"])
    lines = [_line(number, each) for number, each in enumerate(news) if each.happening.kind != "routine"]
    return Answer(summary, headings, lines, [note])


def _decision(result: Assessment, since: datetime, edits: Sequence[Edit]) -> tuple[datetime, str] | None:
    """Returns when and how the outcome changed, if it did."""
    settled = result.decided.time if result.decided else result.assured_since
    by_time = settled is not None and settled >= since
    # New records of this period cannot undo an earlier decision, so most tests need no second assessment.
    only_new = all(edit.action == "added" and (time := edit.concerns) and time >= since for edit in edits)
    if not by_time and (not edits or (settled is None and only_new)):
        return None
    before = effect.before.outcome if (effect := effect_of(edits, result, since)) else Outcome()
    if before == result.outcome:
        return None
    # An entry can bring, or undo, a decision that is dated long ago.
    evidence = [edit for edit in edits if edit.entry.record.EVIDENCE] or edits
    changed = settled if settled and by_time else max(edit.written for edit in evidence)
    return changed, _("{now} (was: {before})").format(
        now=_briefly(result.outcome, result.reserved), before=_briefly(before)
    )


def _briefly(outcome: Outcome, reserved: bool = False) -> str:
    if outcome.decision == "accept":
        return f"{outcome.word}, {verdict_words(outcome.verdict, reserved)}"
    return _("no decision") if outcome == Outcome() else outcome.word


def _happenings(save: Save, log: Log) -> Iterator[Happening]:
    if any(edit.starts_the_test for edit in save.edits):
        yield _together(save, "paperwork", _("new test"))._replace(late=False)
    elif save.imported:
        yield _together(save, "import", save.imported)
    elif save.is_bulk:
        corrects = any(edit.action in ("corrected", "voided") for edit in save.edits)
        repairs = any(map(_adds_a_repair, save.edits)) and not any(map(_adds_a_failure, save.edits))
        kind: Kind = "correction" if corrects else "repair" if repairs else "import"
        yield _together(save, kind, _("many records at once"))
    else:
        each = [_happening(edit, log) for edit in save.edits]
        # The spares taken for a repair say nothing that the repair's own line does not.
        attached = {edit.entry.id for edit in save.edits if _is_attached(edit, save)}
        yield from (happening for happening in each if happening.record not in attached)


def _is_attached(edit: Edit, save: Save) -> bool:
    record = edit.entry.record
    return isinstance(record, Movement) and any(other.entry.id == record.used_for for other in save.edits)


def _together(save: Save, kind: Kind, what: str) -> Happening:
    failures = sum(map(_adds_a_failure, save.edits))
    if failures or kind != "paperwork":
        count = sum(not isinstance(edit.entry.record, Import) for edit in save.edits)
        message = _("{what}; records: {count}, new failures: {failures}")
        what = message.format(what=what, count=count, failures=failures)
    repairs, late = sum(map(_adds_a_repair, save.edits)), any(edit.days_late for edit in save.edits)
    return Happening(kind, what, failures, repairs, late)


def _adds_a_failure(edit: Edit) -> bool:
    return isinstance(edit.entry.record, Failure) and edit.action == "added" and not edit.entry.voided


def _adds_a_repair(edit: Edit) -> bool:
    if not isinstance(edit.entry.record, Failure) or edit.entry.voided:
        return False
    return bool(edit.revision.values.get("restored")) and edit.action in ("added", "completed")


def _happening(edit: Edit, log: Log) -> Happening:
    late = edit.days_late > 0 and not edit.entry.voided
    kind, what = _kind_and_words(edit, log, late)
    return Happening(kind, what, int(_adds_a_failure(edit)), int(_adds_a_repair(edit)), late, edit.entry.id)


def _kind_and_words(edit: Edit, log: Log, late: bool) -> tuple[Kind, str]:
    record, action = edit.entry.record, edit.action
    subject = device_name(record) if isinstance(record, Failure) else _(record.LABEL)
    if (
        isinstance(record, Settings)
        and record.closed
        and "closed" in edit.revision.values
        and action == "completed"
    ):
        closed = _("closed as of {date}").format(date=format_date(record.closed, log.zone))
        return "late" if late else "paperwork", closed
    if isinstance(record, IssuedAct) and action == "added":
        return "paperwork", _("act issued: {verdict}").format(verdict=act_verdict(record))
    if isinstance(record, Agreement | Dissent) and action == "added":
        return "paperwork", subject
    if record.EVIDENCE and action in ("corrected", "voided"):
        return "correction", f"{subject}: {'; '.join(edit_fields(edit, log)) or action_word(edit)}"
    if late:
        if isinstance(record, Failure):
            step = _(Failure.LABEL) if action == "added" else "; ".join(edit_fields(edit, log))
            subject = f"{step}: {subject}"
        return "late", _("{what}, dated {date}").format(
            what=subject, date=format_date(edit.concerns, log.zone)
        )
    if isinstance(record, Failure) and _adds_a_failure(edit):
        marks = [_("excluded")] * bool(record.excluded) + [_("repaired")] * bool(record.restored)
        return "failure", subject + (f" ({', '.join(marks)})" if marks else "")
    return "repair" if _adds_a_repair(edit) else "routine", subject


def _line(number: int, news: News) -> Line:
    happening = news.happening
    signed = " · ".join(filter(None, (news.test, format_time(news.time, news.zone), news.author)))
    reason = _("Reason: {reason}").format(reason=news.reason) if news.reason else ""
    return Line(
        str(number),
        (_(KINDS[happening.kind]), news.test, happening.what, format_date(news.time, news.zone), news.author),
        "\n".join(filter(None, (signed, happening.what, reason))),
        news.test_id,
        "bad" if happening.late or happening.kind == "correction" else "plain",
    )
