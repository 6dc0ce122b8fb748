"""Every test, the most urgent first."""

import asyncio
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, VerticalScroll

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.log import Log
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.keys import KeyBar, key
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.kit.table import Column, Rows, SearchTable
from fieldlog.tui.styles import DECISION_STYLES
from fieldlog.views.overview import FILTERS, ORDERS, Overview, arranged, overview, tally
from fieldlog.views.sentences import VERDICTS
from fieldlog.views.wald import draw_wald

# Rows appear in batches of this length, so that a long list is usable while it fills.
_FIRST_BATCH_SECONDS, _BATCH_SECONDS = 0.06, 0.4
# Time alone moves a list slowly, so a long one is assessed again seldom enough to leave the UI idle.
_IDLE_SHARE = 0.002


class ListScreen(FullScreen):
    DEFAULT_CSS = """
    ListScreen #details { height: 45%; max-height: 22; border-top: solid $primary; }
    ListScreen #details VerticalScroll { width: 1fr; padding: 0 1; }
    ListScreen #details Drawing { width: 45%; }
    ListScreen #tally { height: 1; text-wrap: nowrap; text-overflow: ellipsis; }
    ListScreen .problem { padding: 0 1; }
    """
    AUTO_FOCUS = "Rows"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f2,n,insert", "new", N_("New test")),
        key("f3,s", "sort", N_("Sort")),
        key("f4,o", "filter", N_("Filter")),
        key("f9,m", "menu", N_("Menu")),
        key("f10,q", "app.quit", N_("Quit")),
    ]

    def __init__(self, *, scratch: bool = False) -> None:
        super().__init__()
        self._scratch = scratch
        self._rows: dict[str, Overview] = {}
        self._order, self._only = "urgency", "all"
        self._problem = Words(classes="problem")
        self._version: int | None = None
        self._stale_at: datetime | None = None
        self._loading = self._load_again = False
        self.table = SearchTable(_columns(), identity=lambda row: row.id, searched=lambda row: row.briefly)

    def compose(self) -> ComposeResult:
        where = _("examples, deleted on exit") if self._scratch else self.host.journal.location
        yield Words(one_line(f"fieldlog · {where}"), classes="title")
        yield Words(" ", id="tally", classes="note")
        yield self._problem
        yield self.table
        with Horizontal(id="details"):
            yield VerticalScroll(Words(id="about"), can_focus=False)
            yield Drawing()
        yield KeyBar()

    def on_mount(self) -> None:
        self.host.data_changed.subscribe(self, lambda _nothing: self._reload())

    def on_screen_resume(self) -> None:
        self._reload()

    def on_resize(self, event: events.Resize) -> None:
        # The end of a long path says the most.
        if not self._scratch and len(where := one_line(self.host.journal.location)) > (
            room := event.size.width - 13
        ):
            self.query_one(".title", Words).show(f"fieldlog · …{where[-room + 1 :]}")

    def help_text(self) -> str:
        from fieldlog.tui.help import list_help

        return list_help(self.host.journal.location)

    def on_rows_moved(self) -> None:
        if self.is_leaving:
            return
        row = self.table.current
        self.query_one("#about", Words).show(_about(row) if row else "")
        self.query_one(Drawing).show(partial(draw_wald, row.plan, row.plot) if row else None)

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        self.host.open_test(event.item.id)

    def action_new(self) -> None:
        from fieldlog.tui.terms.start_form import start_test

        start_test(self.host)

    def action_menu(self) -> None:
        from fieldlog.tui.menu import open_menu

        open_menu(self.host, None)

    def action_sort(self) -> None:
        options = {name: _(label) for name, (label, _rank) in ORDERS.items()}
        self.app.push_screen(
            Choice(_("Sort"), options), lambda order: self._arrange(order or self._order, self._only)
        )

    def action_filter(self) -> None:
        options = {name: _(label) for name, (label, _keeps) in FILTERS.items()}
        self.app.push_screen(
            Choice(_("Filter"), options), lambda only: self._arrange(self._order, only or self._only)
        )

    def _arrange(self, order: str, only: str) -> None:
        self._order, self._only = order, only
        self._show(keep_cursor=False)

    def _show(self, waiting: int = 0, *, keep_cursor: bool = True) -> None:
        if self.is_leaving:
            return
        self.table.empty = _("Nothing matches.") if self._rows else _("No tests yet. F2 starts one.")
        self.table.show(arranged(self._rows.values(), self._order, self._only), keep_cursor=keep_cursor)
        if waiting:
            text = _("Reading tests: {count} to go…").format(count=waiting)
        elif self._only == "all":
            text = tally(self._rows.values())
        else:
            text = _("Shown: {filter} ({count} of {all}). F4 changes it.").format(
                filter=_(FILTERS[self._only][0]), count=len(self.table.rows.items), all=len(self._rows)
            )
        self.query_one("#tally", Words).show(text)

    def _reload(self) -> None:
        self._load_again = self.is_current
        if self._load_again and not self._loading:
            self._loading = True
            self.run_worker(self._load())

    async def _load(self) -> None:
        try:
            while self._load_again:
                self._load_again = False
                await self._load_what_changed()
            self._problem.show("")
        except UserError as error:
            self._problem.show(str(error))
        finally:
            self._loading = False

    async def _load_what_changed(self) -> None:
        journal, now, began = self.host.journal, times.utc_now(), time.perf_counter()
        version = await asyncio.to_thread(journal.version)
        everything = self._stale_at is None or now >= self._stale_at or version < (self._version or 0)
        if version == self._version and not everything:
            return
        tests = [test.id for test in await asyncio.to_thread(journal.tests)]
        self._rows = {test: self._rows[test] for test in tests if test in self._rows}
        if not everything:
            changed = await asyncio.to_thread(journal.changed_since, self._version or 0)
            tests = [test for test in tests if test in changed]
        logs, waiting = journal.logs(tests), len(tests)
        while waiting:
            batch = await asyncio.to_thread(
                _next_batch, logs, _BATCH_SECONDS if self._rows else _FIRST_BATCH_SECONDS
            )
            waiting = waiting - len(batch) if batch else 0
            self._rows.update((row.id, row) for row in batch)
            if waiting:
                self._show(waiting if self._version is None else 0)
        self._show()
        self._version = version
        if everything:
            self._stale_at = now + timedelta(seconds=(time.perf_counter() - began) / _IDLE_SHARE)


def _next_batch(logs: Iterator[Log], seconds: float) -> list[Overview]:
    batch, deadline = [], time.perf_counter() + seconds
    for log in logs:
        batch.append(overview(assess(log)))
        if time.perf_counter() > deadline:
            break
    return batch


def _columns() -> list[Column[Overview]]:
    return [
        Column(_("Test"), lambda row: row.name, flexible=True, keeps_end=True),
        Column(_("Decision"), lambda row: row.state, style=lambda row: DECISION_STYLES[row.decision]),
        Column("%", lambda row: row.percent, right=True),
        Column(_("When"), lambda row: row.when),
        Column(_("Needs attention"), lambda row: row.briefly, flexible=True, style=lambda row: "yellow"),
        Column(_("Verdict"), lambda row: _(VERDICTS[row.verdict]), optional=True),
        Column("L", lambda row: str(row.failures), right=True, optional=True),
        Column("R", lambda row: format_number(row.r, 2, trim=False), right=True, optional=True),
    ]


def _about(row: Overview) -> Text:
    lines = [
        Text.assemble(
            (f"{row.state} · {_(VERDICTS[row.verdict])}", DECISION_STYLES[row.decision]),
            " ",
            (one_line(row.name), "bold"),
        )
    ]
    lines += [
        Text.assemble(("! " + one_line(concern.detail), "yellow"))
        for concern in row.concerns
        if concern.code != "fails"
    ]
    lines += [Text(text) for text in (row.forecast, row.sentence) if text]
    return Text("\n").join(lines)
