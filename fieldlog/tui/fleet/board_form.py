"""Saving the managers' board from the list of tests."""

from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.design.catalogue import mean_lives
from fieldlog.documents.board import gather_board, write_board
from fieldlog.fleet.bulletin import WEEK, period_of
from fieldlog.fleet.voided import voided_tests
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.text import times
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.file_dialogs import WriteForm, offer_to_open
from fieldlog.tui.kit.host import Host


def save_board(host: Host, log: Log | None) -> None:
    def write(path: Path, _values: dict[str, Any]) -> Path:
        journal = host.journal
        period = period_of(journal, times.utc_now() - WEEK)
        board = gather_board(
            map(assess, journal.sound_logs()), period, voided_tests(journal, period), mean_lives()
        )
        write_board(board, path, left_out=journal.left_out())
        return path

    note = _("One page with the five answers and every test. It can be mailed, and read on a phone.")
    formats = {"html": "HTML"}
    form = WriteForm(_("Save the board as a page"), "board.html", write, formats=formats, note=note)
    host.push_screen(form, when_given(partial(offer_to_open, host)))
