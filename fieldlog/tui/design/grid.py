"""A table of results in a window."""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import ClassVar

from textual.binding import BindingType
from textual.widget import Widget

from fieldlog.design.results import Grid
from fieldlog.i18n import N_
from fieldlog.tui.kit.dialogs import Dialog
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column


class GridDialog(Dialog[int]):
    """With `choosing`, Enter gives the index of the row under the cursor."""

    DEFAULT_CSS = "GridDialog .note { margin-bottom: 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [key("enter", "choose", N_("Apply"), priority=True)]

    def __init__(self, title: str, grid: Grid, note: str = "", *, choosing: bool = False) -> None:
        super().__init__(title, classes="tall")
        self._rows, self._note, self._choosing = grid.rows, note, choosing
        self._table: SearchTable[Sequence[str]] = SearchTable(
            [
                Column(
                    header,
                    itemgetter(index),
                    right=index in grid.right,
                    flexible=index not in grid.right or len(header) > 20,
                )
                for index, header in enumerate(grid.headers)
            ],
            browsing=True,
        )
        self._table.rows.choosable = choosing

    def body(self) -> Iterable[Widget]:
        yield Words(self._note, classes="note")
        yield self._table

    def on_mount(self) -> None:
        self._table.show(self._rows)
        self.set_focus(self._table.rows)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self._choosing if action == "choose" else super().check_action(action, parameters)

    def on_rows_chosen(self) -> None:
        self.action_choose()

    def action_choose(self) -> None:
        if self._choosing and self.is_current and self._table.current is not None:
            self.dismiss(self._rows.index(self._table.current))
