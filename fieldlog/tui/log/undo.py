"""Ctrl+Z: taking back one's own last save. It is a revision with a reason, so the history and the act show it."""

from datetime import datetime, timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.declaration import is_hidden, label_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.records.undo import last_batch, saved_in, take_back
from fieldlog.text import times
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.host import Host
from fieldlog.tui.log.record_names import short_name

_REASON = N_("Entered by mistake, and taken back by its author")
# An older save is no longer in mind, so Ctrl+Z first says what it was.
_FRESH = timedelta(minutes=10)
_MOST_NAMED = 4

Saved = list[tuple[Entry[Record], Revision]]


def undo_last_save(host: Host, log: Log) -> None:
    host.job(lambda: _last_save(host, log.id), lambda found: _offer(host, *found))


def _last_save(host: Host, test_id: str) -> tuple[Log, Saved]:
    log, author = host.journal.load(test_id), host.journal.author
    batch = last_batch(log, author)
    if batch is None:
        raise UserError(
            _("{author} has saved nothing in this test, so there is nothing to take back.").format(
                author=author
            )
        )
    saved = saved_in(log, batch)
    if any(entry.id == log.id and not own.parents for entry, own in saved):
        raise UserError(
            _("Your last save started this test. If that was a mistake, void the test from the menu (F9).")
        )
    if any(not entry.record.VOIDABLE for entry, _own in saved):
        message = _(
            "Ctrl+Z cannot take back your last save: {records}. An import is undone from the menu (F9). "
            "To void one record, press Del on it."
        )
        raise UserError(message.format(records=_named(saved, ", ")))
    return log, saved


def _offer(host: Host, log: Log, saved: Saved) -> None:
    own = saved[0][1]
    written = datetime.fromisoformat(own.written)
    is_slip = (
        timedelta(0) <= times.utc_now() - written <= _FRESH
        and own.reason != _(_REASON)
        and all(type(entry.record) in LOGGED_KINDS for entry, _own in saved)
    )
    if is_slip:
        _take_back(host, log, saved)
        return
    lead = (
        _("Your last save took something back, on {time}:")
        if own.reason == _(_REASON)
        else _("Your last save was on {time}:")
    )
    note = f"{lead.format(time=times.format_time(written, log.zone))}\n{_named(saved, chr(10))}"
    choice = Choice(
        _("Take back your last save?"), {False: _("No, leave it"), True: _("Take it back")}, note=note
    )
    host.push_screen(choice, lambda sure: _take_back(host, log, saved) if sure else None)


def _take_back(host: Host, log: Log, saved: Saved) -> None:
    reversal = take_back(log, saved[0][1].batch, _(_REASON))

    def save() -> Log:
        if not reversal.changes:
            raise UserError(_("Someone has changed that record since, so there is nothing to take back."))
        return host.journal.save(log.id, reversal.changes)

    async def done(_log: Log) -> None:
        await host.catch_up()
        host.follow(saved[0][0].id)
        kept = " " + _("What someone changed since then is kept.") if reversal.kept else ""
        host.tell(_("Taken back: {records}.").format(records=_named(saved, "; ")) + kept)

    host.job(save, done)


def _named(saved: Saved, separator: str) -> str:
    """Returns each record that the save added, and for the others the fields that it set."""
    names = []
    for entry, own in saved[:_MOST_NAMED]:
        model = type(entry.record)
        fields = [
            label_of(model, name) for name in own.values if name == VOIDED or not is_hidden(model, name)
        ]
        names.append(short_name(entry.record) + (f" ({', '.join(fields).lower()})" if own.parents else ""))
    return separator.join([*names, "…"] if len(saved) > _MOST_NAMED else names)
