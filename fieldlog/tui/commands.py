"""Every command, with its key. Each means the same on every screen, and its module is imported when it is run."""

from importlib import import_module
from typing import NamedTuple

from fieldlog.i18n import N_
from fieldlog.records.log import Log
from fieldlog.tui.kit.host import Host


class Command(NamedTuple):
    action: str  # "module:function" under fieldlog.tui; the function takes the host and the open site's log
    label: str
    keys: str = ""
    brief: str = ""  # its name in the bottom row
    needs_site: bool = True  # where none is open, it asks which; any other command then gets None for the log


def _anywhere(action: str, label: str, keys: str = "", brief: str = "") -> Command:
    return Command(action, label, keys, brief, needs_site=False)


# In the menu's order. Of two entries that match equally well, the earlier is offered.
COMMANDS = (
    Command("log.commands:failure", N_("Failure"), "f2", N_("Failure")),
    Command("log.commands:reported", N_("Request to the service company"), "f3", N_("Reported")),
    Command("log.commands:arrived", N_("Crew's arrival"), "f4", N_("Crew")),
    Command("log.commands:restored", N_("End of the repair"), "f5", N_("Repaired")),
    Command("log.commands:work", N_("Maintenance or other work"), "f6", N_("Maintenance")),
    Command("log.commands:spares", N_("Spares: kit, withdrawal, order or receipt"), "f7", N_("Spares")),
    Command("log.commands:kit", N_("Kit of spares: add or change a line")),
    Command("log.commands:false_alarm", N_("False alarm")),
    Command("log.commands:repair_visit", N_("One visit, several repairs")),
    Command("log.commands:pause", N_("Pause or resume the clock")),
    Command("log.commands:device_count", N_("Count the devices")),
    _anywhere("log.undo:undo", N_("Take back your last save"), "ctrl+z", N_("Take back")),
    _anywhere("log.undo:redo", N_("Put back what you took back"), "ctrl+y", N_("Put back")),
    _anywhere("sites:switch_site", N_("Switch to another site")),
    _anywhere("terms.start_form:start_test", N_("New site"), "ctrl+n", N_("New site")),
    _anywhere("sites:show_list", N_("List of all sites")),
    _anywhere("sync.menu:open_sync", N_("Sync with a stick or the office")),
    _anywhere("author_form:ask_author", N_("Change who is typing")),
    Command("paperwork.menu:open_act", N_("Test act"), "f8", N_("Act")),
    Command("reservations.menu:open_reservations", N_("Reservations and dissent")),
    Command("paperwork.menu:close_test", N_("Close or reopen the test")),
    _anywhere("changes.menu:open_changes", N_("Changes since the last act")),
    _anywhere("sync.menu:open_conflicts", N_("Conflicts and likely duplicates")),
    Command("events.menu:open_events", N_("Panel log")),
    Command("terms.amend_forms:change_limits", N_("Change the limits")),
    Command("terms.amend_forms:change_test", N_("Change the test or its plan")),
    Command("log.record_forms:show_history", N_("History of the test's settings")),
    Command("log.commands:add_installation", N_("Add an installation")),
    Command("paperwork.menu:repeat_test", N_("Start a repeat test")),
    Command("log.commands:void_test", N_("Void a test made by mistake")),
    _anywhere("spreadsheets.menu:open_import", N_("Import from a file")),
    Command("spreadsheets.menu:undo_import", N_("Undo an import")),
    Command("spreadsheets.menu:open_export", N_("Export")),
    _anywhere("fleet.export_forms:export_all", N_("Export all for Excel or BI")),
    _anywhere("fleet.board_form:save_board", N_("Save the board as a page")),
    _anywhere("fleet.export_forms:save_orders", N_("Save the order list")),
    _anywhere("sync.menu:open_safety", N_("Backups and verifying")),
    Command("design.menu:open_comparison", N_("Failures against the design")),
    _anywhere("design.menu:open_editor", N_("Design model editor")),
    _anywhere("advice.menu:open_advice", N_("Advice")),
    _anywhere("preferences_form:open_settings", N_("Settings: language, plot, your name")),
)


def run_action(host: Host, log: Log | None, action: str, *more: object, **named: object) -> None:
    module, function = action.split(":")
    getattr(import_module(f"fieldlog.tui.{module}"), function)(host, log, *more, **named)
