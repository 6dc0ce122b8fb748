"""The menu, in groups. An entry's module is imported only when it is chosen."""

from collections.abc import Mapping
from importlib import import_module
from typing import NamedTuple

from fieldlog.i18n import N_
from fieldlog.records.log import Log
from fieldlog.tui.kit.host import Host


class MenuEntry(NamedTuple):
    action: str  # "module:function" under fieldlog.tui; the function takes the host and the log
    label: str
    key: str = ""  # chooses it at once. People learn these, so an entry keeps its key.


Groups = Mapping[str, tuple[MenuEntry, ...]]

_SYNC = MenuEntry("sync.menu:open_sync", N_("Sync with a stick or the office"))
_CONFLICTS = MenuEntry("sync.menu:open_conflicts", N_("Conflicts and likely duplicates"))
_SAFETY = MenuEntry("sync.menu:open_safety", N_("Backups and verifying"))
_IMPORT = MenuEntry("spreadsheets.menu:open_import", N_("Import from a file"))
_CHANGES = MenuEntry("changes.menu:open_changes", N_("Changes since the last act"), "c")
_EDITOR = MenuEntry("design.menu:open_editor", N_("Design model editor"))
_ADVICE = MenuEntry("advice.menu:open_advice", N_("Advice"))
_AUTHOR = MenuEntry("author_form:ask_author", N_("Change who is typing"), "u")
_SETTINGS = MenuEntry("preferences_form:open_settings", N_("Settings: language, plot, your name"))
_QUIT = MenuEntry("menu:leave", N_("Quit"), "f10")

LIST_GROUPS: Groups = {
    N_("Reports"): (
        MenuEntry("fleet.board_form:save_board", N_("Save the board as a page"), "1"),
        MenuEntry("fleet.export_forms:save_orders", N_("Save the order list")),
        MenuEntry("fleet.export_forms:export_all", N_("Export all for Excel or BI")),
        _CHANGES,
    ),
    N_("Data"): (
        _SYNC._replace(key="2"),
        _CONFLICTS._replace(key="3"),
        _SAFETY._replace(key="4"),
        _IMPORT._replace(key="5"),
    ),
    N_("Design"): (_EDITOR._replace(key="6"), _ADVICE._replace(key="7")),
    N_("Program"): (_AUTHOR, _SETTINGS._replace(key="8"), _QUIT),
}
TEST_GROUPS: Groups = {
    N_("Data"): (
        _SYNC._replace(key="1"),
        _CONFLICTS._replace(key="2"),
        _SAFETY._replace(key="3"),
        _IMPORT._replace(key="4"),
        MenuEntry("spreadsheets.menu:undo_import", N_("Undo an import"), "5"),
        MenuEntry("spreadsheets.menu:open_export", N_("Export"), "6"),
        MenuEntry("events.menu:open_events", N_("Panel log"), "e"),
    ),
    N_("Log"): (
        MenuEntry("log.commands:pause", N_("Pause or resume the clock"), "7"),
        MenuEntry("log.commands:false_alarm", N_("False alarm"), "l"),
        MenuEntry("log.commands:repair_visit", N_("One visit, several repairs"), "v"),
        MenuEntry("log.commands:device_count", N_("Count the devices")),
        MenuEntry("log.commands:add_installation", N_("Add an installation")),
        MenuEntry("log.undo:undo_last_save", N_("Take back your last save"), "ctrl+z"),
    ),
    N_("Commission"): (
        MenuEntry("terms.amend_forms:change_limits", N_("Change the limits"), "8"),
        MenuEntry("terms.amend_forms:change_test", N_("Change the test or its plan"), "9"),
        MenuEntry("log.record_forms:show_history", N_("History of the test's settings")),
        _CHANGES,
        MenuEntry("reservations.menu:open_reservations", N_("Reservations and dissent")),
        MenuEntry("paperwork.menu:close_test", N_("Close or reopen the test")),
        MenuEntry("paperwork.menu:repeat_test", N_("Start a repeat test")),
        MenuEntry("log.commands:void_test", N_("Void a test made by mistake")),
    ),
    N_("Design"): (
        MenuEntry("design.menu:open_comparison", N_("Failures against the design")),
        _EDITOR,
        _ADVICE,
    ),
    N_("Program"): (
        MenuEntry("menu:show_list", N_("All tests, or a new one"), "t"),
        _AUTHOR,
        _QUIT,
        _SETTINGS,
    ),
}


def open_menu(host: Host, log: Log | None) -> None:
    from fieldlog.tui.kit.dialogs import when_given
    from fieldlog.tui.kit.menu_dialog import MenuDialog

    def run(action: str) -> None:
        run_action(host, log, action)

    host.push_screen(MenuDialog(TEST_GROUPS if log else LIST_GROUPS), when_given(run))


def run_action(host: Host, log: Log | None, action: str, *more: object, **named: object) -> None:
    module, function = action.split(":")
    getattr(import_module(f"fieldlog.tui.{module}"), function)(host, log, *more, **named)


def show_list(host: Host, log: Log | None) -> None:
    host.call_later(host.run_action, "show_list")


def leave(host: Host, log: Log | None) -> None:
    host.exit()
