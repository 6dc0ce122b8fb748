"""The first tab of the list: a row for each test, and the chosen test's concerns and plot."""

from collections.abc import Collection
from functools import partial

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll

from fieldlog.fleet.overview import FILTERS, Overview, arranged, tally
from fieldlog.i18n import _
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column
from fieldlog.tui.styles import DECISION_STYLES
from fieldlog.views.wald import draw_wald

_GROUP_STYLES = {"crew": "red", "order": "yellow", "commission": "cyan", "known": "", None: ""}
# In a smaller window the plot could not be read.
_PLOT_WIDTH, _PLOT_HEIGHT = 110, 36


class TestsPane(Vertical):
    DEFAULT_CSS = """
    TestsPane #details { height: 33%; max-height: 22; layout: horizontal; }
    TestsPane #details VerticalScroll { width: 1fr; padding: 0 1; }
    TestsPane #details Drawing { display: none; width: 40%; }
    TestsPane.roomy #details Drawing { display: block; }
    TestsPane #tally { max-height: 2; }
    """

    def __init__(self) -> None:
        super().__init__()
        self.order, self.only = "today", "all"
        self.table = SearchTable(
            _columns(contractors=False),
            identity=lambda row: row.id,
            searched=_searched,
            name=lambda row: row.name,
            browsing=True,
        )

    def compose(self) -> ComposeResult:
        yield Words(" ", id="tally", classes="note")
        yield Frame(_("Type to find a site"), self.table)
        yield Frame("", VerticalScroll(Words(id="about"), can_focus=False), Drawing(), id="details")

    def on_resize(self, event: events.Resize) -> None:
        self.set_class(event.size.width >= _PLOT_WIDTH and event.size.height >= _PLOT_HEIGHT, "roomy")

    def show(self, rows: Collection[Overview], waiting: int = 0, *, keep_cursor: bool = True) -> None:
        """`waiting` is the number of tests that are still to be read."""
        self.table.empty = _("Nothing matches.") if rows else _("No sites yet. Ctrl+N adds one.")
        self.table.rows.columns = _columns(contractors=any(row.contractor for row in rows))
        self.table.show(arranged(rows, self.order, self.only), keep_cursor=keep_cursor)
        if waiting:
            text = _("Reading tests: {count} to go…").format(count=waiting)
        elif self.only == "all":
            text = tally(rows)
        else:
            text = _("Shown: {filter} ({count} of {all}). Ctrl+E changes it.").format(
                filter=_(FILTERS[self.only][0]), count=len(self.table.rows.items), all=len(rows)
            )
        self.query_one("#tally", Words).show(text)

    def on_rows_moved(self) -> None:
        if self.screen.display and self.children:
            row = self.table.current
            self.query_one("#details", Frame).retitle(row.name if row else "")
            self.query_one("#about", Words).show(_about(row) if row else "")
            self.query_one(Drawing).show(partial(draw_wald, row.plan, row.plot) if row else None)


def _columns(*, contractors: bool) -> list[Column[Overview]]:
    contractor: Column[Overview] = Column(
        _("Contractor"), lambda row: row.contractor, flexible=True, optional=True
    )
    return [
        Column(_("Site"), lambda row: row.name, flexible=True, keeps_end=True),
        Column(
            _("Needs attention"),
            lambda row: row.briefly,
            flexible=True,
            style=lambda row: _GROUP_STYLES[row.group],
        ),
        Column(_("Decision"), lambda row: row.state, style=lambda row: DECISION_STYLES[row.decision]),
        Column("%", lambda row: row.percent, right=True, optional=True),
        *([contractor] if contractors else []),
        Column(_("When"), lambda row: row.when, optional=True),
        Column(_("Verdict"), lambda row: row.verdict_text, optional=True),
        Column(_("Last heard"), lambda row: row.heard, optional=True),
        Column("L", lambda row: str(row.failures), right=True, optional=True),
        Column("R", lambda row: format_number(row.r, 2, trim=False), right=True, optional=True),
    ]


def _searched(row: Overview) -> str:
    return "|".join(job.what for concern in row.concerns for job in concern.jobs)


def _about(row: Overview) -> Text:
    verdict = (row.verdict_text, DECISION_STYLES[row.decision])
    heard = _("Last heard from the site: {date}.").format(date=row.heard)
    lines = [Text.assemble(f"{_('Verdict')}: ", verdict, f". {heard}")]
    lines += [
        Text.assemble(("! " + one_line(each.detail), _GROUP_STYLES[each.group])) for each in row.concerns
    ]
    told = " ".join(each.detail for each in row.concerns)
    lines += [Text(text) for text in (*row.remarks, row.forecast, row.sentence) if text not in told]
    return Text("\n").join(lines)
