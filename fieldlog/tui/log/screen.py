"""One test's screen: its title and its tabs."""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta
from importlib import import_module
from typing import Any, ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container, HorizontalGroup

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.effect import Effect
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.records.logged import Failure
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.text.times import format_time
from fieldlog.tui.commands import run_action
from fieldlog.tui.kit.bars import KeyBar, TabBar
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.page import FullScreen, Pane
from fieldlog.tui.kit.parts import Words

# Each tab's name and where its pane is; a pane is imported when first opened.
TABS = (
    (N_("Plot"), "log.plot_pane:PlotPane"),
    (N_("Failures"), "log.record_panes:FailuresPane"),
    (N_("Works"), "log.record_panes:WorksPane"),
    (N_("Spares"), "log.record_panes:SparesPane"),
    (N_("Indicators"), "log.indicators_pane:IndicatorsPane"),
    (N_("Forecast"), "plans.outlook_pane:OutlookPane"),
    (N_("Alarms"), "log.device_panes:FalseAlarmsPane"),
    (N_("Devices"), "log.device_panes:DevicesPane"),
)
_LONGEST_AUTHOR = 16
_JUST_LOGGED = timedelta(hours=1)


class LogScreen(FullScreen):
    DEFAULT_CSS = """
    LogScreen #name { width: 1fr; }
    LogScreen #clock { width: auto; }
    LogScreen #panes { height: 1fr; }
    LogScreen > .problem { padding: 0 1; }
    """
    # Textual would otherwise pick a widget of a hidden tab whenever a form closes.
    AUTO_FOCUS = ""
    APP_KEYS = ("F2", "F6", "F7", "F9")
    BINDINGS: ClassVar[list[BindingType]] = [
        key("escape", "app.show_list", N_("Other sites")),
        key("right", "turn(1)"),
        key("left", "turn(-1)"),
    ]

    def __init__(self, test_id: str, when_shown: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._when_shown = when_shown
        self._last_failure: tuple[str, datetime] | None = None  # its id, and when it was saved
        # For each tab, the records saved since it was last shown. Its cursor goes to the last that it lists.
        self._to_follow: dict[int, list[str]] = {}
        self.test_id = test_id
        self.result: Assessment | None = None
        self._panes: dict[int, Pane] = {}
        self._tab = 0
        self._problem = Words(classes="problem")
        self._reloading = asyncio.Lock()

    def compose(self) -> ComposeResult:
        yield HorizontalGroup(Words(" ", id="name", classes="title"), Words(" ", id="clock", classes="title"))
        yield TabBar([_(label) for label, _pane in TABS])
        yield self._problem
        yield Container(id="panes")
        yield KeyBar()

    async def on_mount(self) -> None:
        self.host.data_changed.subscribe(self, self._reload_soon, immediate=True)
        await self.reload()
        if not self.is_leaving:
            await self.action_tab(0)
            if self._when_shown:
                self._when_shown()

    def help_text(self) -> str:
        from fieldlog.tui.help import test_help

        return test_help(self._panes[self._tab].HELP)

    def follow(self, record_id: str) -> None:
        for tab in range(len(TABS)):
            self._to_follow.setdefault(tab, []).append(record_id)
        self._move_cursor()
        entry = self.result.log.entries.get(record_id) if self.result else None
        if entry and isinstance(entry.record, Failure):
            self._last_failure = record_id, times.utc_now()

    def failure_in_hand(self) -> str | None:
        if selected := getattr(self._panes.get(self._tab), "selected", None):
            return str(selected.id)
        last = self._last_failure
        return last[0] if last and times.utc_now() - last[1] <= _JUST_LOGGED else None

    def on_click(self, event: events.Click) -> None:
        if event.widget is self.query_one("#clock") and self.result:
            run_action(self.host, self.result.log, "author_form:ask_author")

    async def action_tab(self, index: int) -> None:
        self._tab = index
        self.query_one(TabBar).turn_to(index)
        if index not in self._panes:
            module, name = TABS[index][1].split(":")
            self._panes[index] = getattr(import_module(f"fieldlog.tui.{module}"), name)()
            await self.query_one("#panes").mount(self._panes[index])
        for number, pane in self._panes.items():
            pane.display = number == index
        self._show()
        self.set_focus(
            next(
                (widget for widget in self._panes[index].query("*") if widget.focusable and widget.display),
                None,
            )
        )

    async def action_turn(self, by: int) -> None:
        await self.action_tab((self._tab + by) % len(TABS))

    async def on_tab_bar_chosen(self, event: TabBar.Chosen) -> None:
        await self.action_tab(event.index)

    def _reload_soon(self, _nothing: None) -> None:
        reload: Callable[[], Any] = self.reload
        self.run_worker(reload)

    async def reload(self) -> None:
        async with self._reloading:
            before = self.result
            try:
                self.result = result = await asyncio.to_thread(self._assessed, self.host.journal)
            except UserError as error:
                self._problem.show(str(error))
                return
        if self.is_leaving:
            return
        self._problem.show(_("This test is voided.") if result.log.settings_entry.voided else "")
        if before and Effect(before, result).moves_verdict:
            message = _("The result is now {now}. It was {was}.")
            self.host.messages.warn(
                message.format(now=result.outcome_text, was=before.outcome_text), topic="result"
            )
        if result is not before:
            self._show()
        else:
            self._show_title(result)

    def _assessed(self, journal: Journal) -> Assessment:
        """Returns the result now. The screen shows whole minutes, so the last one serves if nothing has changed."""
        log, last = journal.load(self.test_id), self.result
        if last and last.log is log and last.at.timestamp() // 60 == times.utc_now().timestamp() // 60:
            return last
        return assess(log)

    def _show(self) -> None:
        if (result := self.result) is None:
            return
        self._show_title(result)
        if (pane := self._panes.get(self._tab)) and pane.is_mounted:
            pane.show(result)
            self._move_cursor()

    def _move_cursor(self) -> None:
        if pane := self._panes.get(self._tab):
            for record_id in self._to_follow.pop(self._tab, ()):
                pane.follow(record_id)

    def _show_title(self, result: Assessment) -> None:
        log, author = result.log, self.host.journal.author
        states = [_("paused")] * result.paused + [_("closed")] * result.closed
        self.query_one("#name", Words).show(
            Text(" · ".join((result.outcome.word + "?" * result.reserved, *states, one_line(log.name))))
        )
        # The zone takes room, so it is named only where this computer's clock shows another time.
        elsewhere = result.at.astimezone(log.zone).utcoffset() != result.at.astimezone().utcoffset()
        zone = f" {log.zone.key.rpartition('/')[2]}" if elsewhere else ""
        if len(author) > _LONGEST_AUTHOR:
            author = author[: _LONGEST_AUTHOR - 1] + "…"
        self.query_one("#clock", Words).show(f"{author} · {format_time(result.at, log.zone)}{zone}")
