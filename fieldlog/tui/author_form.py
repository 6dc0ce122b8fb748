"""Who is typing. Every record is signed with this name."""

from dataclasses import replace
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.preferences import Preferences, save_preferences
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.text.names import one_line
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among

_NAME = FieldSpec("author", N_("Your name"), required=True)


def author_item(log: Log | None, text: str) -> Item:
    """Returns a field for a person's name, which suggests those who have written in this log."""
    known = sorted({each.author for entry in log.entries.values() for each in entry.revisions}) if log else []
    return Item(_NAME, text, suggest=among(known))


def ask_author(host: Host, log: Log | None) -> None:
    def store(values: dict[str, Any]) -> Preferences:
        chosen = replace(host.preferences, author=one_line(values["author"]))
        save_preferences(chosen)
        return chosen

    def adopt(chosen: Preferences) -> None:
        host.preferences, host.journal.author = chosen, chosen.author
        host.saved()
        host.tell(_("Records are now signed “{author}”.").format(author=chosen.author))

    item = author_item(log, host.journal.author if host.knows_author else "")
    note = _("Every record is signed with this name, in its history and in the act.") + "\n"
    host.push_screen(Form(_("Who is typing?"), [item], store, note=note), when_given(adopt))
