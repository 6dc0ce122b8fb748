"""Saving the managers' board from the list of tests."""

from pathlib import Path
from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.documents.board import check_name, write_board
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.text import times
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, files, typed_path
from fieldlog.views.overview import overview


def save_board(host: Host, log: Log | None) -> None:
    def write(values: dict[str, Any]) -> Path:
        path = typed_path(values["file"]).absolute()
        check_name(path)
        now = times.utc_now()
        write_board([overview(assess(each)) for each in host.journal.logs()], now, path)
        return path

    def written(path: Path | None) -> None:
        if path:
            host.tell(_("Written: {path}").format(path=path))

    hint = _("One page that can be mailed. A file of this name is replaced.")
    item = Item(FieldSpec("file", N_("File"), required=True), "board.html", hint=hint, suggest=files(".html"))
    host.push_screen(Form(_("Save the board as a page"), [item], write), written)
