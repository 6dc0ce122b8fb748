"""Printing an act: as a draft, as a recorded issue, or again."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.compose import compose_act
from fieldlog.documents.act.conclusions import stale_conclusions, stale_warning
from fieldlog.documents.content import Document
from fieldlog.documents.writing import format_of, render, write_document
from fieldlog.errors import StorageError, UserError
from fieldlog.files import replacing
from fieldlog.i18n import _, in_language
from fieldlog.journal.store import Journal
from fieldlog.records.base import Record
from fieldlog.records.changes import add, void
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import EarlierAct, IssuedAct, PrintedAct
from fieldlog.records.paperwork_edits import details_of
from fieldlog.records.revision import short_id
from fieldlog.text import times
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
        return message.format(
            id=short_id(self.act.id), time=format_time(self.act.record.at, self.log.zone), path=self.path
        )


def printed_acts(log: Log) -> list[Entry[PrintedAct]]:
    """The act of the test that this one repeats, then its own in order of issue."""
    return [
        *log.of(EarlierAct),
        *sorted(log.of(IssuedAct), key=lambda entry: (entry.revisions[0].written, entry.id)),
    ]


def print_draft(log: Log, path: Path, language: str, at: datetime | None = None) -> Printed:
    format_of(path)
    with in_language(language):
        result = assess(log, at)
        document = compose_act(result, draft=True)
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


def issue(journal: Journal, log: Log, path: Path, language: str, at: datetime | None = None) -> Printed:
    """Writes the act and records it, unless an earlier issue already says the same."""
    file_format = format_of(path)
    if at and at > times.utc_now():
        # What has not happened yet cannot be signed for.
        caution = _("That time is in the future, so only a draft can be printed.")
        return Printed("draft", print_draft(log, path, language, at).path, log, cautions=(caution,))
    _refuse_altered(log.entries.values())
    with in_language(language):
        result = assess(log, at)
        document = compose_act(result)
        content = document.to_json()
        earlier = _same_issue(result, language, content, any_time=at is None)
    cautions = cautions_before_signing(result)
    if earlier:
        return Printed("again", reprint(log, earlier, path).path, log, earlier, cautions)
    record = IssuedAct(
        at=result.at,
        digest=log.digest,
        heads=tuple(sorted(head for entry in log.digested for head in entry.heads)),
        number=details_of(log).number,
        language=language,
        verdict=result.verdict,
        content=content,
    )
    entry = _write_and_record(journal, log, record, render(document, file_format), path)
    return Printed("issued", path, log, entry, cautions)


def _refuse_altered(entries: Iterable[Entry[Record]]) -> None:
    """A row edited outside the program keeps its id, so the digest alone would vouch for it."""
    for entry in entries:
        if any(revision.id != revision.content_hash() for revision in entry.revisions):
            message = _(
                "Record {id} was altered outside fieldlog, so no act can vouch for it. Run `fieldlog verify`."
            )
            raise UserError(message.format(id=short_id(entry.id)))


def _write_and_record(
    journal: Journal, log: Log, record: IssuedAct, content: bytes, path: Path
) -> Entry[IssuedAct]:
    """The file gets its name only after the record is saved, so no act exists that cannot be verified."""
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
    result: Assessment, language: str, content: str, *, any_time: bool
) -> Entry[IssuedAct] | None:
    """With `any_time`, the mere passing of time within a day, or after closing, makes no difference."""
    log = result.log
    alike = [
        each
        for each in log.of(IssuedAct)
        if (each.record.digest, each.record.language) == (log.digest, language)
    ]
    if same := [each for each in alike if each.record.content == content]:
        return same[-1]
    past = [each for each in alike if each.record.at <= result.at]
    if not (any_time and past):
        return None
    then = assess(log, past[-1].record.at)
    close_enough = then.closed or format_date(then.at, log.zone) == format_date(result.at, log.zone)
    unchanged = close_enough and _events(then) == _events(result)
    return past[-1] if unchanged and compose_act(then).to_json() == past[-1].record.content else None


def _events(result: Assessment) -> tuple[object, ...]:
    """Everything that can change with no new record, but for the operating time."""
    return (
        (result.decision, result.assured, result.closed, result.points, result.indicators),
        (len(result.works), len(result.ledger)),
        [(run.paused, run.in_test) for run in result.installations],
        [notice.code for notice in result.warnings],
    )


def cautions_before_signing(result: Assessment) -> tuple[str, ...]:
    """What the person printing should put right before anyone signs."""
    log, details, cautions = result.log, details_of(result.log), []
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
