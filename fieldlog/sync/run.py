"""A sync as the user asks for it, and what to tell them afterwards."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.i18n import _, ngettext
from fieldlog.journal.database import MissingDatabase
from fieldlog.journal.exchange import Exchange, exchange
from fieldlog.journal.merge import fold
from fieldlog.journal.salvage import rooted
from fieldlog.journal.store import Journal, file_of
from fieldlog.records.log import Log
from fieldlog.records.revision import Revision, short_id
from fieldlog.sync.conflicts import outcome_change, questions
from fieldlog.sync.remotes import remember
from fieldlog.sync.selection import select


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


def sync(
    here: Journal,
    other: str | Path,
    names: Sequence[str] = (),
    *,
    everything: bool = False,
    dry_run: bool = False,
) -> SyncReport:
    """Merges the tests with these names or ids, or `everything`, or else those that this place got before.

    A new place gets every test. The other database is created if it is absent.
    """
    _refuse_unfit(here, other)
    with ExitStack() as opened:
        try:
            there = opened.enter_context(Journal(other, create=False, author=here.author, backups=False))
        except MissingDatabase:
            if dry_run:
                raise
            there = None  # made only after the choice, since a refusal must not leave a new file behind
        chosen = select(here, there, other, names, everything=everything)
        # A limit is remembered first and lifted last, so that a sync that fails leaves it in force.
        notes = [] if chosen.later is None or dry_run else list(_remember_limit(here, other, chosen.later))
        there = there or opened.enter_context(Journal(other, author=here.author, backups=False))
        notes += _created_note(there)
        moved = exchange(here, there, chosen.now, dry_run=dry_run)
        if chosen.later is None and not dry_run:
            with suppress(UserError):
                remember(other, None, here.location)
        if chosen.now and not names:
            notes.append(_limit_note(there, chosen.now))
        return _report(here, there, moved, dry_run, notes)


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


def _remember_limit(here: Journal, other: str | Path, tests: frozenset[str]) -> Iterator[str]:
    try:
        remember(other, tests, here.location)
    except UserError as error:
        message = _("The choice of tests could not be remembered, so make it again at the next sync. {error}")
        yield message.format(error=error)


def _limit_note(there: Journal, test_ids: frozenset[str]) -> str:
    names = ", ".join(test.record.name for test in there.tests(voided=True) if test.id in test_ids)
    message = _(
        "As chosen earlier, this place is synced only for: {names}. "
        "To sync every test with it, give --all, or choose “all tests” in the UI."
    )
    return message.format(names=names)


def _report(here: Journal, there: Journal, moved: Exchange, dry_run: bool, notes: list[str]) -> SyncReport:
    received: defaultdict[str, set[Revision]] = defaultdict(set)
    for revision in moved.received:
        received[revision.test_id].add(revision)
    sent = Counter(revision.test_id for revision in moved.sent)
    keys = received.keys() | sent.keys()
    sides = () if not keys else (there, here) if dry_run else (here,)
    names = {test.id: test.record.name for side in sides for test in side.tests(voided=True)}
    tests = sorted(
        (Moved(names[key], len(received[key]), sent[key]) for key in keys),
        key=lambda test: test.name.casefold(),
    )
    open_questions = 0
    for log in here.logs(() if dry_run else sorted(keys)):
        if not log.settings_entry.voided:
            result = assess(log)
            open_questions += len(questions(result))
            if received[log.id] and (before := _without(log, received[log.id])):
                notes += outcome_change(assess(before, result.at), result)
        elif any(each.test_id == log.id != each.record_id for each in (*moved.received, *moved.sent)):
            message = _(
                "Records moved for “{name}”, which is voided and not listed. "
                "To put it back: `fieldlog void {id} {id} --undo --reason …`."
            )
            notes.append(message.format(name=log.name, id=short_id(log.id)))
    return SyncReport(
        there.location, there.database.created, dry_run, tuple(tests), open_questions, tuple(notes)
    )


def _without(log: Log, revisions: set[Revision]) -> Log | None:
    """The log before these revisions came; None if the test came with them."""
    entries = dict(log.entries)
    for key in {revision.record_id for revision in revisions}:
        # Another program may have built on them already.
        if earlier := rooted([each for each in entries.pop(key).revisions if each not in revisions]):
            entries[key] = fold(earlier)
    return Log(log.id, entries) if log.id in entries else None


def _created_note(there: Journal) -> Iterator[str]:
    if there.database.created:
        yield _("There was no database at {path}, so a new one was made.").format(path=there.location)
