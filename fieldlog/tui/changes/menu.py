"""The menu's entry to the list of changes."""

from fieldlog.records.log import Log
from fieldlog.tui.changes.change_list import ChangeList, Found, find_changes
from fieldlog.tui.kit.host import Host


def open_changes(host: Host, log: Log | None) -> None:
    """Opens the changes since the last act: of this test, or with None of every test."""
    test_id = log.id if log else None

    def show(found: Found) -> None:
        host.push_screen(ChangeList(test_id, found))

    host.job(lambda: find_changes(host.journal, test_id), show)
