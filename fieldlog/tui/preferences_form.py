"""The user's own choices: language, plot, colours and name."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fieldlog import i18n
from fieldlog.i18n import N_, _
from fieldlog.journal.store import default_author
from fieldlog.preferences import Preferences, save_preferences
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.text.names import one_line
from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item

_LANGUAGE = FieldSpec(
    "language", N_("Language"), "choice", choices={"en": "English", "ru": "Русский", "uk": "Українська"}
)
_PLOT = FieldSpec(
    "plot",
    N_("Plot"),
    "choice",
    choices={"braille": N_("fine dots (braille)"), "plain": N_("plain characters, for any font")},
)
_THEME = FieldSpec(
    "theme", N_("Colours"), "choice", required=True, choices={"dark": N_("dark"), "light": N_("light")}
)
_AUTHOR = FieldSpec("author", N_("Your name"))


def ask_language(app: FieldlogApp, log: Log | None, then: Callable[[], None]) -> None:
    """For the first start on a system that names no language of ours. Left unanswered, it is asked again."""

    def chosen(code: str | None) -> None:
        if code:
            i18n.set_language(code)
            app.preferences = replace(app.preferences, language=code)
            app.job(lambda: save_preferences(app.preferences), lambda _nothing: None)
        then()

    app.push_screen(Choice("Language · Язык · Мова", _LANGUAGE.choices, note="↓ ↑, Enter"), chosen)


def open_settings(app: FieldlogApp, log: Log | None) -> None:
    before = app.preferences

    def store(values: dict[str, Any]) -> Preferences:
        chosen = Preferences(**{name: value or "" for name, value in values.items()})
        save_preferences(chosen)
        return chosen

    def adopt(chosen: Preferences | None) -> None:
        if chosen is None:
            return
        app.adopt(chosen)
        if chosen.author != before.author:
            app.journal.author = one_line(chosen.author or default_author())
        if chosen.language != before.language:
            i18n.set_language(chosen.language or i18n.system_language())
        app.call_later(app.rebuild, log.id if log else None)

    items = [
        Item(_LANGUAGE, before.language, blank=_("as the system")),
        Item(
            _PLOT,
            before.plot,
            blank=_("to suit the terminal"),
            hint=_("Choose plain characters if the plot's lines show as boxes."),
        ),
        Item(_THEME, before.theme or "dark"),
        Item(
            _AUTHOR,
            before.author,
            blank=app.journal.author,
            hint=_("It is kept with every record that you save."),
        ),
    ]
    note = _("Database: {location}").format(location=app.journal.location) + "\n"
    app.push_screen(Form(_("Settings"), items, store, note=note), adopt)
