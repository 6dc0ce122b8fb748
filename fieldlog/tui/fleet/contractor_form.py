"""Naming a test's contractor from the list, without opening the test."""

from collections.abc import Iterable
from typing import Any

from fieldlog.fleet.overview import Overview
from fieldlog.records.declaration import spec_of
from fieldlog.records.log import Log
from fieldlog.records.paperwork import Details
from fieldlog.records.paperwork_edits import set_details
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among


def ask_contractor(host: Host, test: Overview, every_test: Iterable[Overview]) -> None:
    """Offers the names that other tests have, so that one contractor keeps one spelling."""

    def save(values: dict[str, Any]) -> Log:
        log = host.journal.load(test.id)
        return host.journal.save(log.id, set_details(log, {"contractor": values.get("contractor") or ""}))

    known = sorted({each.contractor for each in every_test if each.contractor})
    item = Item(spec_of(Details, "contractor"), test.contractor, suggest=among(known))
    host.push_screen(Form(test.name, [item], save))
