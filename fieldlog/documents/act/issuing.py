"""Printing an act: as a draft, as a recorded issue, or again."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from fieldlog.assessment.assess import assess
from fieldlog.assessment.hindsight import later_records
from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import acts_in_order
from fieldlog.documents.act.compose import compose_act
from fieldlog.documents.act.conclusions import stale_conclusions, stale_warning
from fieldlog.documents.act.mttf import DesignFigures
from fieldlog.documents.act.remarks import later_sentence
from fieldlog.documents.content import Document
from fieldlog.documents.writing import format_of, render, write_document
from fieldlog.errors import StorageError, UserError
from fieldlog.files import replacing
from fieldlog.i18n import _, in_language
from fieldlog.journal import clock
from fieldlog.journal.soundness import fuller_backups, refuse_unsound
from fieldlog.journal.store import Journal
from fieldlog.records.base import Record
from fieldlog.records.changes import add, void
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import EarlierAct, IssuedAct, PrintedAct
from fieldlog.records.paperwork_edits import details_of
from fieldlog.records.revision import short_id
from fieldlog.text import times
from fieldlog.text.names import in_a_sentence
from fieldlog.text.times import format_date, format_time


@dataclass(frozen=True, slots=True)
class Printed:
    how: Literal["draft", "issued", "again"]
    path: Path
    log: Log
    act: Entry[PrintedAct] | None = None
    cautions: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        if self.act is None:
            return _("Wrote a draft to {path}. It is not recorded.").format(path=self.path)
        message = (
            _("Issued act {id}, as of {time}, and wrote it to {path}.")
            if self.how == "issued"
            else _("Wrote act {id}, as of {time}, to {path} just as it was issued.")
        )
        time = format_time(covers_until(self.act, self.log), self.log.zone)
        return message.format(id=short_id(self.act.id), time=time, path=self.path)


def covers_until(act: Entry[PrintedAct], log: Log) -> datetime:
    """Returns the time that the act's data is as of: its own, or the closing if the act knew of one before that."""
    if isinstance(act.record, IssuedAct) and set(log.settings_entry.heads) <= set(act.record.heads):
        return min(act.record.at, log.settings.closed or act.record.at)
    return act.record.at


def printed_acts(log: Log) -> list[Entry[PrintedAct]]:
    """Returns the acts of any tests that this one replaces or repeats, then its own in order of issue."""
    replaced = (act for old in log.replaced for act in acts_in_order(old))
    return [*replaced, *log.of(EarlierAct), *acts_in_order(log)]


def print_draft(
    log: Log, path: Path, language: str, at: datetime | None = None, *, design: DesignFigures | None = None
) -> Printed:
    format_of(path)
    with in_language(language):
        result = assess(log, at)
        document = compose_act(result, draft=True, design=design)
    write_document(document, path)
    return Printed("draft", path, log, cautions=cautions_before_signing(result))


def reprint(log: Log, entry: Entry[PrintedAct], path: Path) -> Printed:
    _refuse_altered([entry])
    try:
        document = Document.from_json(entry.record.content)
    except ValidationError:
        message = _("The stored copy of act {id} cannot be read. Update fieldlog, or run `fieldlog verify`.")
        raise UserError(message.format(id=short_id(entry.id))) from None
    write_document(document, path)
    return Printed("again", path, log, entry)


def issue(
    journal: Journal,
    log: Log,
    path: Path,
    language: str,
    at: datetime | None = None,
    *,
    design: DesignFigures | None = None,
) -> Printed:
    """Writes the act and records it. If an earlier issue says the same, writes that one again instead."""
    file_format = format_of(path)
    if at and at > times.utc_now():
        # What has not happened yet cannot be signed for.
        caution = _("That time is in the future, so only a draft can be printed.")
        return replace(print_draft(log, path, language, at, design=design), cautions=(caution,))
    refuse_unsound(journal.database)
    _refuse_altered(log.entries.values())
    compose = partial(compose_act, design=design, clock_in_doubt=_rests_on_a_doubtful_clock(journal, log))
    with in_language(language):
        result = assess(log, at)
        document = compose(result)
        record = act_record(result, document)
        earlier = _same_issue(result, record, compose, any_time=at is None)
    cautions = (*database_cautions(journal), *cautions_before_signing(result))
    if earlier:
        return Printed("again", reprint(log, earlier, path).path, log, earlier, cautions)
    entry = _write_and_record(journal, log, record, render(document, file_format), path)
    return Printed("issued", path, log, entry, cautions)


def _rests_on_a_doubtful_clock(journal: Journal, log: Log) -> bool:
    """The act of a test that was closed some time ago does not depend on today's date."""
    written = datetime.fromisoformat(log.settings_entry.revisions[-1].written)
    long_closed = log.settings.closed and times.utc_now() - written > clock.RECENT
    return not long_closed and bool(clock.doubt(journal.database))


def act_record(result: Assessment, document: Document) -> IssuedAct:
    """Returns the record that keeps an act in the journal, with the revisions that it was made from."""
    log, details = result.log, details_of(result.log)
    return IssuedAct(
        at=result.at,
        digest=log.digest,
        heads=tuple(sorted(head for entry in log.digested for head in entry.heads)),
        number=details.number,
        dated=details.date,
        language=document.language,
        verdict=result.verdict,
        reserved=result.reserved,
        content=document.to_json(),
    )


def _refuse_altered(entries: Iterable[Entry[Record]]) -> None:
    """Checks each revision's hash. The digest covers only ids, which an edit outside the program leaves alone."""
    for entry in entries:
        if any(revision.id != revision.content_hash() for revision in entry.revisions):
            message = _(
                "Record {id} was altered outside fieldlog, so no act can vouch for it. Run `fieldlog verify`."
            )
            raise UserError(message.format(id=short_id(entry.id)))


def _write_and_record(
    journal: Journal, log: Log, record: IssuedAct, content: bytes, path: Path
) -> Entry[IssuedAct]:
    """Saves the record before the file gets its name, so that every written act can be verified."""
    change, saved = add(record), None
    try:
        with replacing(path) as scratch:
            scratch.write_bytes(content)
            if path.exists():
                path.open("rb+").close()  # fails for a folder, or for a file that a viewer holds on Windows
            try:
                saved = journal.save(log.id, [change]).entries[change.record_id]
            except StorageError as error:
                hint = _("The act was not issued. A draft or a reprint needs no writing to the database.")
                raise StorageError(f"{error} {hint}") from error
    except UserError:
        if saved:
            with suppress(StorageError):
                journal.save(log.id, [void(saved, _("The file could not be written."))])
        raise
    return Entry(saved.id, record, False, saved.revisions)


def _same_issue(
    result: Assessment, new: IssuedAct, compose: Callable[[Assessment], Document], *, any_time: bool
) -> Entry[IssuedAct] | None:
    """Returns an issued act with the same content as the new one, if there is one.

    With `any_time`, an act from earlier that day will do if nothing has happened since, as will any act
    from after the test was closed.
    """
    log = result.log
    alike = [
        each
        for each in log.of(IssuedAct)
        if (each.record.digest, each.record.language) == (log.digest, new.language)
    ]
    if same := [each for each in alike if each.record.content == new.content]:
        return same[-1]
    past = [each for each in alike if each.record.at <= result.at]
    if not (any_time and past):
        return None
    then = assess(log, past[-1].record.at)
    close_enough = then.closed or format_date(then.at, log.zone) == format_date(result.at, log.zone)
    unchanged = close_enough and _events(then) == _events(result)
    return past[-1] if unchanged and compose(then).to_json() == past[-1].record.content else None


def _events(result: Assessment) -> tuple[object, ...]:
    """Returns what can change as time passes with no new record, other than the operating time."""
    return (
        (result.decision, result.assured, result.closed, result.points, result.indicators),
        (len(result.works), len(result.ledger)),
        [(run.paused, run.in_test) for run in result.installations],
        [notice.code for notice in result.warnings],
        len(result.false_alarms),
        [each.code for each in result.reservations],
    )


def database_cautions(journal: Journal) -> tuple[str, ...]:
    """Returns the signs that the database is an old copy, or that this computer's clock is wrong."""
    return *fuller_backups(journal.database), *filter(None, [clock.doubt(journal.database)])


def cautions_before_signing(result: Assessment) -> tuple[str, ...]:
    """Returns what the person printing should put right before anyone signs."""
    log, details, cautions = result.log, details_of(result.log), []
    if later := later_records(result):
        cautions.append(later_sentence(later))
    if result.reserved:
        message = _("The act states these reservations as not agreed to: {labels}.")
        labels = "; ".join(in_a_sentence(_(each.rule.label)) for each in result.open_reservations)
        cautions.append(message.format(labels=labels))
    if stale_conclusions(result):
        cautions.append(stale_warning())
    if details.number and any(
        each.record.number == details.number and each.record.digest != log.digest
        for each in log.of(IssuedAct)
    ):
        message = _(
            "An act with other records was already issued as No. {number}. Withdraw its copies, or change the number."
        )
        cautions.append(message.format(number=details.number))
    if (
        details.date
        and details.date.astimezone(log.zone).date() < _last_day(result).astimezone(log.zone).date()
    ):
        message = _("The act is dated {date}, before the end of the time that it covers. Check its date.")
        cautions.append(message.format(date=format_date(details.date, log.zone)))
    return tuple(cautions)


def _last_day(result: Assessment) -> datetime:
    return min(result.at, result.log.settings.closed or result.at)
