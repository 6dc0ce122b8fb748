"""Everything that has no key of its own. A module is imported only when it is chosen."""

from importlib import import_module

from fieldlog.i18n import N_, _
from fieldlog.records.log import Log
from fieldlog.records.logged import Pause
from fieldlog.records.settings import Installation
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.host import Host

_SHARED = {
    "sync.menu:open_sync": N_("Sync with a stick or the office"),
    "sync.menu:open_conflicts": N_("Conflicts and likely duplicates"),
    "sync.menu:open_safety": N_("Back up, restore or verify"),
    "spreadsheets.menu:open_import": N_("Import from a file"),
}
_AIDS = {
    "design.menu:open_editor": N_("Design model editor"),
    "advice.menu:open_advice": N_("Advice"),
    "preferences_form:open_settings": N_("Settings: language, plot, your name"),
}
LIST_MENU = {"fleet.board_form:save_board": N_("Save the board as a page"), **_SHARED, **_AIDS}
TEST_MENU = {
    **_SHARED,
    "spreadsheets.menu:undo_import": N_("Undo an import"),
    "spreadsheets.menu:open_export": N_("Export"),
    "menu:pause": N_("Pause or resume the clock"),
    "terms.amend_forms:change_limits": N_("Change the limits"),
    "terms.amend_forms:change_test": N_("Change the test or its plan"),
    "log.record_forms:show_history": N_("History of the test's settings"),
    "menu:add_installation": N_("Add an installation"),
    "paperwork.menu:close_test": N_("Close or reopen the test"),
    "paperwork.menu:repeat_test": N_("Start a repeat test"),
    "menu:void_test": N_("Void a test made by mistake"),
    "design.menu:open_comparison": N_("Failures against the design"),
    **_AIDS,
}


def open_menu(host: Host, log: Log | None) -> None:
    def chosen(action: str | None) -> None:
        if action:
            run_action(host, log, action)

    host.push_screen(
        Choice(_("Menu"), {action: _(label) for action, label in (TEST_MENU if log else LIST_MENU).items()}),
        chosen,
    )


def run_action(host: Host, log: Log | None, action: str) -> None:
    module, function = action.split(":")
    getattr(import_module(f"fieldlog.tui.{module}"), function)(host, log)


def pause(host: Host, log: Log) -> None:
    from fieldlog.tui.log.record_forms import end_pause, open_record

    if endless := next((entry for entry in log.of(Pause) if entry.record.end is None), None):
        end_pause(host, log, endless)
    else:
        open_record(host, log, Pause)


def add_installation(host: Host, log: Log) -> None:
    from fieldlog.tui.log.record_forms import open_record

    open_record(host, log, Installation)


def void_test(host: Host, log: Log) -> None:
    from fieldlog.tui.log.record_forms import ask_to_void

    ask_to_void(host, log, log.settings_entry)
