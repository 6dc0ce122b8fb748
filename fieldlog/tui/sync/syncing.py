"""The sync form, and what it reports."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from textual.widgets import Input

from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.journal import address
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.sync.remotes import known_places
from fieldlog.sync.run import SyncReport, database_at, lacks_folder, missing_folder, sync
from fieldlog.tui.kit.dialogs import Reading
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among, files, typed_path
from fieldlog.tui.sync import questions

_AS_BEFORE, _ALL = "as before", "all"
_STICK = {"win32": "E:\\", "darwin": "/Volumes/USB"}.get(sys.platform, "/media/usb")
_HELP = N_(
    "A sync copies to each side what it lacks, and removes nothing. It is safe to repeat, and to interrupt. "
    "In a folder, the database is the file fieldlog.db. If it does not exist, it is created.\n\n"
    "For a customer, open their test and sync only that one, so that their file holds no one else's data."
)


def ask(host: Host, log: Log | None) -> None:
    def done(report: SyncReport | None) -> None:
        if report:
            follow = bool(report.open_questions)
            reading = Reading(_("Sync"), _described(report))
            host.push_screen(reading, lambda _closed: questions.show(host, None) if follow else None)

    host.job(
        lambda: [place.address for place in known_places() if host.journal.location in place.databases],
        lambda recent: host.push_screen(SyncForm(host, log, recent), done),
    )


class SyncForm(Form[SyncReport]):
    """It keeps no draft, since the address may hold a password."""

    def __init__(self, host: Host, log: Log | None, recent: Sequence[str]) -> None:
        self._journal = host.journal
        last = recent[0] if recent else ""
        alone = {log.id: _("only “{name}”").format(name=log.name)} if log else {}
        choices = {_AS_BEFORE: N_("as before; all at first"), **alone, _ALL: N_("all tests")}
        known, on_disk = among(recent), files(".db")
        items = [
            Item(
                FieldSpec("tests", N_("What to sync"), "choice", True, choices),
                _AS_BEFORE,
                hint=_("A place that was given only some tests goes on getting only those."),
            ),
            Item(
                FieldSpec("other", N_("Stick or database"), required=True),
                last,
                hint=_("A stick's folder, like {path}, a file, or postgresql://USER@HOST/DATABASE.").format(
                    path=_STICK
                ),
                suggest=lambda text: list(dict.fromkeys((*known(text), *on_disk(text)))),
            ),
            Item(
                FieldSpec("password", N_("Password")),
                hint=_("It is not stored. Leave it empty if it is in {path}.").format(
                    path=address.password_file()
                ),
                shown=lambda texts: address.is_server(texts["other"]),
            ),
        ]
        super().__init__(_("Sync"), items, self._sync, help=_(_HELP), focus="other", verb=N_("Sync now"))

    def on_mount(self) -> None:
        self.rows["password"].query_one(Input).password = True

    def _sync(self, values: dict[str, Any]) -> SyncReport:
        other, tests = _place(values["other"]), values["tests"]
        return sync(
            self._journal,
            address.with_password(other, values.get("password", "")),
            [] if tests in (_AS_BEFORE, _ALL) else [tests],
            everything=tests == _ALL,
        )


def _place(text: str) -> str:
    """Returns the URL or the file. An unplugged stick is refused, so that no file is made in its place."""
    text = text.strip().strip('"')
    if address.is_url(text):
        return text
    path = typed_path(text).absolute()
    with suppress(OSError):  # the sync will say why it cannot be reached
        # A name with no suffix is taken for a folder.
        if lacks_folder(path) or not (path.suffix or path.exists()):
            raise InvalidInput.at("other", missing_folder(path.parent if path.suffix else path))
    return str(database_at(path))


def _described(report: SyncReport) -> str:
    line = _("{name}: received {received}, sent {sent}")
    tests = "\n".join(
        line.format(name=test.name, received=test.received, sent=test.sent) for test in report.tests
    )
    open_questions = (
        f"{report.questions_sentence} {_('Press Enter to go on.')}" if report.open_questions else ""
    )
    return "\n\n".join(
        filter(None, (report.summary, open_questions, *report.notes, *report.changed_there, tests))
    )
