"""Ctrl+Z and Ctrl+Y. Each writes a revision with a reason, so the history and the act show it."""

from collections.abc import Callable
from datetime import timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import LANGUAGES, N_, _, in_language
from fieldlog.journal.lookups import last_saves
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import is_hidden, label_of
from fieldlog.records.history import Edit
from fieldlog.records.imports import Import
from fieldlog.records.log import Log
from fieldlog.records.revision import VOIDED
from fieldlog.records.undo import last_batch, saved_in, take_back
from fieldlog.text import times
from fieldlog.text.names import in_a_sentence, one_line
from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.log.record_names import short_name

_TAKEN_BACK = N_("Entered by mistake, and taken back by its author")
_PUT_BACK = N_("Taken back by mistake, and put back by its author")
# Ctrl+Z asks nothing, so a key that is held down must not reach last month's records.
_REACH = timedelta(hours=24)
_MOST_NAMED = 4


def undo(app: FieldlogApp, _open: Log | None) -> None:
    """Takes back the user's latest save that still stands, in whichever site it was."""

    def work() -> tuple[str, str]:
        log, batch = _latest_save(app.journal)
        edits = [Edit(*each) for each in saved_in(log, batch)]
        _refuse_lasting(edits, log)
        after, kept = _reverse(app.journal, log, batch, _(_TAKEN_BACK))
        app.taken_back.append((log.id, last_batch(after, app.journal.author) or ""))
        message = _("Taken back at “{site}”: {records}. Ctrl+Y puts it back.")
        return edits[0].entry.id, _told(message, edits, log) + kept

    _run(app, work)


def redo(app: FieldlogApp, _open: Log | None) -> None:
    def work() -> tuple[str, str]:
        if not app.taken_back:
            raise UserError(_("You have taken nothing back since fieldlog was opened."))
        test_id, batch = app.taken_back.pop()
        log = app.journal.load(test_id)
        edits = [Edit(*each) for each in saved_in(log, batch)]
        _after, kept = _reverse(app.journal, log, batch, _(_PUT_BACK))
        return edits[0].entry.id, _told(_("Put back at “{site}”: {records}."), edits, log) + kept

    _run(app, work)


def _latest_save(journal: Journal) -> tuple[Log, str]:
    since, reasons = times.utc_now() - _REACH, set(map(_reason_in, LANGUAGES))
    by_test = last_saves(journal.database, journal.author, since)
    found: dict[str, Log] = {}
    for test_id in sorted(by_test, key=by_test.__getitem__, reverse=True):
        if by_test[test_id] < max(found, default=""):
            break
        log = journal.load(test_id)
        batch = last_batch(log, journal.author, reasons)
        if batch and Edit(*saved_in(log, batch)[0]).written >= since:
            found[batch] = log
    if not found:
        message = _(
            "{author} has nothing from the last 24 hours to take back. To void an older record, press Del on it."
        )
        raise UserError(message.format(author=journal.author))
    return found[max(found)], max(found)


def _reason_in(language: str) -> str:
    with in_language(language):
        return _(_TAKEN_BACK)


def _refuse_lasting(edits: list[Edit], log: Log) -> None:
    lasting = [edit for edit in edits if not edit.entry.record.VOIDABLE]
    if any(edit.starts_the_test for edit in edits):
        message = _("Ctrl+Z stops here: your last save started “{site}”. The menu (F9) can void a test.")
    elif any(isinstance(edit.entry.record, Import) for edit in edits):
        message = _(
            "Ctrl+Z stops here: your last save was an import into “{site}”. The menu (F9) can undo it."
        )
    elif lasting:
        message = _("Ctrl+Z stops here: it cannot take back {records} at “{site}”.")
    else:
        return
    raise UserError(_told(message, lasting, log))


def _reverse(journal: Journal, log: Log, batch: str, reason: str) -> tuple[Log, str]:
    """Returns the log after it, and a sentence to add if part of the save was changed since and stays."""
    reversal = take_back(log, batch, reason)
    if not reversal.changes:
        raise UserError(_("Someone has changed that record since, so there is nothing to take back."))
    kept = " " + _("What someone changed since then is kept.") if reversal.kept else ""
    return journal.save(log.id, reversal.changes), kept


def _run(app: FieldlogApp, work: Callable[[], tuple[str, str]]) -> None:
    """`work` returns the id of the record that it changed, and the message that says so."""

    async def show(done: tuple[str, str]) -> None:
        record_id, message = done
        await app.catch_up()
        app.follow(record_id)
        app.messages.clear_news()
        app.tell(message)

    app.job(work, show, lambda error: app.messages.tell(str(error), "bold yellow"))


def _told(message: str, edits: list[Edit], log: Log) -> str:
    """Fills in the site, each record that the save added, and for the others the fields that it set."""
    names = []
    for entry, own in edits[:_MOST_NAMED]:
        model = type(entry.record)
        fields = [
            label_of(model, name) for name in own.values if name != VOIDED and not is_hidden(model, name)
        ]
        fields += [_("voiding")] * (
            own.values.get(VOIDED) is True and own.reason not in map(_reason_in, LANGUAGES)
        )
        changed = f" ({', '.join(map(in_a_sentence, fields))})" if own.parents and fields else ""
        names.append(short_name(entry.record) + changed)
    records = "; ".join([*names, "…"] if len(edits) > _MOST_NAMED else names)
    return message.format(site=one_line(log.name), records=records)
