"""Saving the order list, and every test as plain tables."""

from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.fleet.orders import needs_of, order_list
from fieldlog.i18n import N_, _
from fieldlog.records.log import Log
from fieldlog.spreadsheets.export import all_tests
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.file_dialogs import WriteForm, offer_to_open
from fieldlog.tui.kit.host import Host

_WORKBOOK = N_("Excel workbook")


def save_orders(host: Host, log: Log | None) -> None:
    def write(path: Path, _values: dict[str, Any]) -> Path:
        needs = (need for each in host.journal.logs() for need in needs_of(assess(each)))
        all_tests.save_orders(order_list(needs), path)
        return path

    form = WriteForm(
        _("Save the order list"), "orders.xlsx", write, formats={"xlsx": _WORKBOOK, "csv": "CSV"}
    )
    host.push_screen(form, when_given(partial(offer_to_open, host)))


def export_all(host: Host, log: Log | None) -> None:
    def write(path: Path, _values: dict[str, Any]) -> Path:
        all_tests.export_all(host.journal, path)
        return path

    formats = {"xlsx": _WORKBOOK, "sqlite": N_("SQLite file, for BI tools")}
    note = _("The records in force and each test's status, as plain tables. It is not a backup.")
    form = WriteForm(_("Export all for Excel or BI"), "tests.xlsx", write, formats=formats, note=note)
    host.push_screen(form, when_given(partial(offer_to_open, host)))
