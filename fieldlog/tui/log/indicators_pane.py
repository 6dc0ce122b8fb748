"""The service indicators against their limits, the verdict, and the warnings in full."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from fieldlog.assessment.result import Assessment
from fieldlog.fleet.concerns import concerns
from fieldlog.i18n import N_, _
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.page import Pane
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.verdict.measurement import Indicator
from fieldlog.views import sentences
from fieldlog.views.reservations import last_heard_sentence, reservation_line

Row = tuple[str, Indicator]


class IndicatorsPane(Pane):
    DEFAULT_CSS = (
        "IndicatorsPane #limits { height: 8; } IndicatorsPane VerticalScroll { height: 1fr; padding: 0 1; }"
    )
    HELP = N_(
        "Each indicator is a mean in hours, and must not exceed its limit. Request delay runs from the failure to "
        "the request; crew arrival from the request to the crew; restoration from the failure to the end of repair; "
        "supply from the order to the receipt; the maintenance period from one scheduled visit to the next. "
        "Enter changes or lifts a limit, which needs a reason and is printed in the act."
    )

    def __init__(self) -> None:
        super().__init__()
        columns: list[Column[Row]] = [
            Column(_("Indicator, h"), lambda row: _(INDICATOR_LABELS[row[0]]), flexible=True),
            Column(_("Mean"), lambda row: format_number(row[1].mean, 3), right=True),
            Column(_("Worst"), lambda row: format_number(row[1].worst, 3), right=True),
            Column(_("Count"), lambda row: str(row[1].count), right=True),
            Column(_("Limit"), lambda row: sentences.limit_text(row[1].limit), right=True),
            Column(
                "",
                lambda row: sentences.indicator_state(row[1]),
                style=lambda row: "bold red" if row[1].ok is False else "",
            ),
        ]
        self.table = SearchTable(columns, identity=lambda row: row[0])

    def compose(self) -> ComposeResult:
        yield Frame(_("Indicators"), self.table, id="limits")
        yield Frame(_("Verdict and warnings"), VerticalScroll(Words(id="notes")))

    def show(self, result: Assessment) -> None:
        self._log = result.log
        self.table.show(list(result.indicators.items()))
        notes = [notice.message for notice in result.warnings]
        if result.warnings_on("dispute"):
            notes.append(_("To settle what a sync left, press F9 and type “conflicts”."))
        notes += [reservation_line(each, result.log) for each in result.reservations if each.agreed]
        notes += [concern.detail for concern in concerns(result) if concern.code == "reorder"]
        lines = (Text.assemble((f"! {one_line(note)}", "yellow")) for note in notes)
        self.query_one("#notes", Words).show(
            Text("\n").join(
                (
                    Text.assemble((sentences.verdict_sentence(result), "bold")),
                    Text(last_heard_sentence(result)),
                    *lines,
                )
            )
        )

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        from fieldlog.tui.terms.amend_forms import change_limits

        change_limits(self.host, self._log, f"max_{event.item[0]}")
