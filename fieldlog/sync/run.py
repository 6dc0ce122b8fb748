"""A sync as the user asks for it, and what to tell them afterwards."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from fieldlog.assessment.aftermath import aftermath, aftermath_there, unlisted_note
from fieldlog.assessment.assess import assess
from fieldlog.changes.selection import with_ids
from fieldlog.errors import StorageError, UserError
from fieldlog.files import DATABASE_NAME, same_file
from fieldlog.i18n import _, ngettext
from fieldlog.journal.database import MissingDatabase
from fieldlog.journal.exchange import Exchange, exchange, refuse_damaged
from fieldlog.journal.local import set_sync_limit
from fieldlog.journal.migrations import current_format
from fieldlog.journal.sqlite import is_journal
from fieldlog.journal.store import Journal, file_of, upgrade_format
from fieldlog.records.revision import ids_by_test
from fieldlog.sync import arrivals
from fieldlog.sync.conflicts import questions
from fieldlog.sync.remotes import remember
from fieldlog.sync.selection import Ids, Selection, select, stored_limit, tests_in


@dataclass(frozen=True, slots=True)
class Moved:
    name: str
    received: int
    sent: int


@dataclass(frozen=True, slots=True)
class SyncReport:
    other: str  # without a password
    created: bool
    dry_run: bool
    tests: tuple[Moved, ...]
    open_questions: int  # in the tests that moved
    notes: tuple[str, ...]  # warnings, and what the sync changed here
    changed_there: tuple[str, ...] = ()  # verdicts and tests that it changed in the other database

    @property
    def summary(self) -> str:
        received, sent = sum(test.received for test in self.tests), sum(test.sent for test in self.tests)
        if not self.tests:
            return _("Nothing new: in step with {other}.").format(other=self.other)
        message = (
            _("A sync with {other} would move changes: {received} in, {sent} out. Nothing was changed.")
            if self.dry_run
            else _("Synced with {other}. Changes received: {received}; sent: {sent}.")
        )
        return message.format(other=self.other, received=received, sent=sent)

    @property
    def questions_sentence(self) -> str:
        return ngettext(
            "{count} question needs a decision.", "{count} questions need a decision.", self.open_questions
        ).format(count=self.open_questions)


def sync(
    here: Journal,
    other: str | Path,
    names: Sequence[str] = (),
    *,
    everything: bool = False,
    dry_run: bool = False,
) -> SyncReport:
    """Merges the tests with these names or ids, or `everything`, or else those that this place got before.

    A new place gets every test. The other database is created if it is absent, and may be named by its folder.
    """
    other = database_at(other)
    _refuse_own_file(here, other)
    with ExitStack() as opened:
        try:
            there = opened.enter_context(_opened(here, other, create=False))
        except MissingDatabase:
            if dry_run:
                raise
            there = None  # made only after the choice, since a refusal must not leave a new file behind
        chosen = select(here, there, other, names, everything=everything)
        if there and dry_run:
            moved = exchange(here, there, chosen.now, dry_run=True)
            notes = [*_upgrade_note(there), *_limit_notes(there, chosen, named=bool(names))]
            return _report(here, there, moved, dry_run, notes)
        # A limit is stored first and lifted last, so that a sync that fails leaves it in force.
        forgotten = _remember(here, other, chosen.later, stored=False) if chosen.later is not None else None
        there = there or opened.enter_context(_opened(here, other, create=True))
        _upgrade(here, there)
        unstored = _store_limit(there, chosen.their_limit) if chosen.their_limit else None
        failures = [unstored, _store_limit(here, chosen.our_limit) if chosen.our_limit else None]
        had_news = bool(arrivals.unread(here))
        moved = exchange(here, there, chosen.now, dry_run=False)
        if moved.received and not had_news:  # the report tells it
            arrivals.mark_read(arrivals.unread(here))
        if everything:
            failures += (_store_limit(side, None) for side in (here, there))
        stored = chosen.their_limit is not None and not unstored
        _remember(here, other, chosen.later, stored=stored)
        notes = [*_created_notes(there), *filter(None, [*failures, None if stored else forgotten])]
        notes += [*there.database.take_warnings(), *_limit_notes(there, chosen, named=bool(names))]
        return _report(here, there, moved, dry_run, notes)


def database_at(other: str | Path) -> str | Path:
    """Returns the place as given or, for a folder such as a stick's, the standard file in it."""
    if not str(other).strip():
        raise UserError(_("Name the other database: a stick's folder, a file, or a PostgreSQL URL."))
    path = file_of(other)
    with suppress(OSError):  # opening it will say why it cannot be reached
        if path and path.is_dir():
            return path / DATABASE_NAME
        if path and str(other).endswith(("/", "\\")):
            raise UserError(missing_folder(path))
    return other


def missing_folder(path: str | Path) -> str:
    return _("There is no folder {path}. Plug in the stick, or check the path.").format(path=path)


def lacks_folder(other: str | Path) -> bool:
    """True of an unplugged stick, and of a Windows path typed on another system."""
    path = file_of(other)
    return path is not None and not path.exists() and (not path.parent.is_dir() or "\\" in path.name)


def _refuse_own_file(here: Journal, other: str | Path) -> None:
    ours, theirs = here.database.path, file_of(other)
    if ours and theirs and same_file(ours, theirs):
        raise UserError(_("{path} is the database in use. Name the other one.").format(path=ours))


def _opened(here: Journal, other: str | Path, *, create: bool) -> Journal:
    return Journal(other, create=create, author=here.author, backups=False, upgrade=False)


def _upgrade(here: Journal, there: Journal) -> None:
    """Upgrading shuts older versions out of it, so it is not done for a sync that will be refused."""
    if there.database.format < current_format():
        refuse_damaged(there.database)
        refuse_damaged(here.database)
        upgrade_format(there.database)


def _upgrade_note(there: Journal) -> Iterator[str]:
    if there.database.format < current_format():
        message = _(
            "The sync would upgrade {path} to format {format}, which older versions of fieldlog refuse."
        )
        yield message.format(path=there.location, format=current_format())


def _remember(here: Journal, other: str | Path, tests: Ids | None, *, stored: bool) -> str | None:
    """Returns a warning if it fails."""
    try:
        remember(other, tests, here.location, stores_limit=stored)
    except UserError as error:
        message = _("The choice of tests could not be remembered, so make it again at the next sync. {error}")
        return message.format(error=error)
    return None


def _store_limit(journal: Journal, tests: Ids | None) -> str | None:
    """Returns a warning if it fails, since a database that cannot be written can still be read from."""
    try:
        if stored_limit(journal) != tests:
            refuse_damaged(journal.database)
            set_sync_limit(journal.database, tests)
    except StorageError:
        message = _(
            "The choice of tests could not be stored in {path}, so other computers will not know of it."
        )
        return message.format(path=journal.location)
    return None


def _limit_notes(there: Journal, chosen: Selection, *, named: bool) -> Iterator[str]:
    if chosen.now is None:
        return
    others = tests_in(there) - chosen.now
    if named:
        if others and chosen.their_limit is None and there.database.path:
            message = _("{path} holds other tests too: {count}. For a customer, sync with a new file.")
            yield message.format(path=there.location, count=len(others))
    elif chosen.later is not None:
        names = ", ".join(test.record.name for test in there.tests(voided=True) if test.id in chosen.now)
        message = _(
            "As chosen earlier, this place is synced only for: {names}. "
            "To sync every test with it, give --all, or choose “all tests” in the UI."
        )
        yield message.format(names=names)
    elif others:
        yield _(
            "This database was made for chosen tests, so it did not take the others. "
            "To take every test, give --all, or choose “all tests” in the UI."
        )


def _created_notes(there: Journal) -> Iterator[str]:
    path = there.database.path
    if there.database.created:
        yield _("There was no database at {path}, so a new one was made.").format(path=there.location)
    if there.database.created and path and path.name == DATABASE_NAME:
        others = sorted(each.name for each in path.parent.glob("*.db") if each != path and is_journal(each))
        if others:
            message = _("That folder also has {names}. To sync with such a file, give its name.")
            yield message.format(names=", ".join(others))


def _report(here: Journal, there: Journal, moved: Exchange, dry_run: bool, notes: list[str]) -> SyncReport:
    received, sent = ids_by_test(moved.received), ids_by_test(moved.sent)
    keys = received.keys() | sent.keys()
    sides = () if not keys else (there, here) if dry_run else (here,)
    names = {test.id: test.record.name for side in sides for test in side.tests(voided=True)}
    tests = sorted(
        (Moved(names[key], len(received[key]), len(sent[key])) for key in keys),
        key=lambda test: test.name.casefold(),
    )
    open_questions, changed_there = 0, list[str]()
    for log in here.sound_logs(() if dry_run else sorted(keys)):
        result, came, went = assess(log), with_ids(log, received[log.id]), with_ids(log, sent[log.id])
        if not log.settings_entry.voided:
            open_questions += len(questions(result))
        elif any(edit.entry.id != log.id for edit in (*came, *went)):
            notes.append(unlisted_note(log))
        notes += aftermath(came, result) if came else ()
        changed_there += aftermath_there(went, result) if went else ()
    return SyncReport(
        there.location,
        there.database.created,
        dry_run,
        tuple(tests),
        open_questions,
        tuple(dict.fromkeys(notes)),
        tuple(changed_there),
    )
