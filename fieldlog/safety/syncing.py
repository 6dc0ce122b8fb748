"""A sync as the user asks for it, and what to tell them afterwards."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.i18n import _, ngettext
from fieldlog.journal.database import MissingDatabase
from fieldlog.journal.exchange import Exchange, exchange
from fieldlog.journal.store import Journal, file_of
from fieldlog.records.revision import short_id
from fieldlog.safety.questions import questions


@dataclass(frozen=True, slots=True)
class Moved:
    name: str
    received: int
    sent: int


@dataclass(frozen=True, slots=True)
class SyncReport:
    other: str  # fit to show
    created: bool
    dry_run: bool
    tests: tuple[Moved, ...]
    open_questions: int  # in the tests that moved
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        received, sent = sum(test.received for test in self.tests), sum(test.sent for test in self.tests)
        if not self.tests:
            return _("Nothing new: in step with {other}.").format(other=self.other)
        message = (
            _("A sync with {other} would move revisions: {received} in, {sent} out. Nothing was changed.")
            if self.dry_run
            else _("Synced with {other}. Revisions received: {received}; sent: {sent}.")
        )
        return message.format(other=self.other, received=received, sent=sent)

    @property
    def questions_sentence(self) -> str:
        return ngettext(
            "{count} question needs a decision.", "{count} questions need a decision.", self.open_questions
        ).format(count=self.open_questions)


def sync(here: Journal, other: str | Path, names: Sequence[str] = (), *, dry_run: bool = False) -> SyncReport:
    """Merges every test, or those with these names or ids. The other database is created if it is absent."""
    _refuse_unfit(here, other)
    try:
        there = Journal(other, create=False, author=here.author, backups=False)
    except MissingDatabase:
        if dry_run:
            raise
        _chosen(here, None, names)  # a mistyped name must not leave a new file behind
        there = Journal(other, author=here.author, backups=False)
    with there:
        moved = exchange(here, there, _chosen(here, there, names), dry_run=dry_run)
        return _report(here, there, moved, dry_run)


def lacks_folder(other: str | Path) -> bool:
    """True of an unplugged stick, and of a Windows path typed on another system."""
    path = file_of(other)
    return path is not None and not path.exists() and (not path.parent.is_dir() or "\\" in path.name)


def _refuse_unfit(here: Journal, other: str | Path) -> None:
    if not str(other).strip():
        raise UserError(_("Name the other database: a file's path, or a PostgreSQL URL."))
    ours, theirs = here.database.path, file_of(other)
    if theirs and str(other).endswith(("/", "\\")):  # even if it is absent, as an unplugged stick is
        raise UserError(_("{path} is a folder. Name a database file in it.").format(path=theirs))
    with suppress(OSError):
        if ours and theirs and ours.samefile(theirs):
            raise UserError(_("{path} is the database in use. Name the other one.").format(path=ours))


def _chosen(here: Journal, there: Journal | None, names: Sequence[str]) -> set[str] | None:
    """A name means our test if we have one, so that the other side's namesake is not taken unasked."""
    return {(there if there and not here.matching(name) else here).find(name).id for name in names} or None


def _report(here: Journal, there: Journal, moved: Exchange, dry_run: bool) -> SyncReport:
    received = Counter(revision.test_id for revision in moved.received)
    sent = Counter(revision.test_id for revision in moved.sent)
    keys = received.keys() | sent.keys()
    sides = () if not keys else (there, here) if dry_run else (here,)
    names = {test.id: test.record.name for side in sides for test in side.tests(voided=True)}
    tests = sorted(
        (Moved(names[key], received[key], sent[key]) for key in keys), key=lambda test: test.name.casefold()
    )
    open_questions, notes = 0, list(_created_note(there))
    for log in here.logs(() if dry_run else sorted(keys)):
        if not log.settings_entry.voided:
            open_questions += len(questions(assess(log)))
        elif any(each.test_id == log.id != each.record_id for each in (*moved.received, *moved.sent)):
            message = _(
                "Records moved for “{name}”, which is voided and not listed. "
                "To put it back: `fieldlog void {id} {id} --undo --reason …`."
            )
            notes.append(message.format(name=log.name, id=short_id(log.id)))
    return SyncReport(
        there.location, there.database.created, dry_run, tuple(tests), open_questions, tuple(notes)
    )


def _created_note(there: Journal) -> Iterator[str]:
    if there.database.created:
        yield _("There was no database at {path}, so a new one was made.").format(path=there.location)
