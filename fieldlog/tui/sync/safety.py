"""Backing up, restoring and verifying."""

from pathlib import Path
from typing import Any

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.journal import address
from fieldlog.records.declaration import FieldSpec
from fieldlog.safety import backup, verify
from fieldlog.tui.kit.dialogs import Choice, Reading
from fieldlog.tui.kit.file_dialogs import file_item
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, files, typed_path


def ask(host: Host) -> None:
    actions = {
        _back_up: _("Make a backup"),
        _restore: _("Restore a backup"),
        _verify: _("Verify the database, or an act's digest"),
    }
    note = _("The database is {path}.").format(path=host.journal.location)
    host.push_screen(
        Choice(_("Back up, restore or verify"), actions, note=note),
        lambda action: action(host) if action else None,
    )


def _back_up(host: Host) -> None:
    def store(values: dict[str, Any]) -> str:
        path = backup.back_up(host.journal, _path(values["target"]) if values["target"] else None)
        return _("Backed up to {path}.").format(path=path)

    item = Item(
        FieldSpec("target", N_("File or folder")),
        blank=_("beside the automatic backups"),
        hint=_("Choose another disk or a stick: a backup on this disk is lost with it."),
        suggest=files(".db"),
    )
    _run(host, Form(_("Make a backup"), [item], store, verb=N_("Back up")))


def _restore(host: Host) -> None:
    def restore(values: dict[str, Any]) -> str:
        """The backup may be a server's URL, since the office can be the only sound copy of a laptop."""
        try:
            return "\n\n".join(backup.restore(host.journal, _path(values["file"])).sentences)
        except UserError as error:
            raise InvalidInput.at("file", str(error)) from None

    def ask_which(known: list[Path]) -> None:
        item = file_item(str(known[0]) if known else "", ".db")
        note = _("Restoring adds what the database lacks. Records logged since the backup are kept.") + "\n"
        _run(host, Form(_("Restore a backup"), [item], restore, note=note, verb=N_("Restore")))

    host.job(lambda: backup.known_backups(host.journal.database.path or host.journal.location), ask_which)


def _verify(host: Host) -> None:
    def check(values: dict[str, Any]) -> str:
        try:
            digest = verify.parse_digest(values["digest"]) if values["digest"] else ""
        except UserError as error:
            raise InvalidInput.at("digest", str(error)) from None
        result = verify.verify_with_backups(host.journal, digest)
        if result.findings:
            return "\n".join((result.summary, *result.shown_findings, "", verify.damage_advice()))
        if digest and not result.matches:
            raise InvalidInput.at("digest", verify.unknown_digest())
        return "\n\n".join((result.summary, *result.matches, *result.notes))

    item = Item(
        FieldSpec("digest", N_("Act's digest")),
        blank=_("none: check only the database"),
        hint=_("To check a printed act, type its digest: the first 32 characters are enough."),
    )
    _run(host, Form(_("Verify the database, or an act's digest"), [item], check, verb=N_("Verify")))


def _path(text: str) -> str | Path:
    return text if address.is_url(text) else typed_path(text)


def _run(host: Host, form: Form[str]) -> None:
    def report(outcome: str | None) -> None:
        if outcome:
            host.push_screen(Reading(form.heading, outcome))

    host.push_screen(form, report)
