"""One test: its tabs, and the keys that log what happens."""

import asyncio
from collections.abc import Callable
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
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.text.times import format_time
from fieldlog.tui.kit.keys import KeyBar, key
from fieldlog.tui.kit.page import FullScreen, Pane
from fieldlog.tui.kit.parts import TabBar, Words
from fieldlog.tui.menu import open_menu, run_action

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


class LogScreen(FullScreen):
    DEFAULT_CSS = """
    LogScreen #name { width: 1fr; }
    LogScreen #clock { width: auto; }
    LogScreen #panes { height: 1fr; }
    LogScreen > .problem { padding: 0 1; }
    """
    # Textual would otherwise pick a widget of a hidden tab whenever a form closes.
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f2,f", "failure", N_("Failure")),
        key("f3,r", "stage('reported')", N_("Reported")),
        key("f4,a", "stage('arrived')", N_("Crew")),
        key("f5,d", "stage('restored')", N_("Repaired")),
        key("f6,w", "work", N_("Work")),
        key("f7,s", "spares", N_("Spares")),
        key("f8,p", "run('paperwork.menu:open_act')", N_("Act")),
        key("f9,m", "menu", N_("Menu")),
        key("f10,q", "app.quit", N_("Quit")),
        key("ctrl+z", "run('log.undo:undo_last_save')", N_("Take back")),
        key("l", "run('log.commands:false_alarm')", N_("False alarm")),
        key("v", "run('log.commands:repair_visit')", N_("Repair visit")),
        key("u", "run('author_form:ask_author')", N_("Your name")),
        key("escape", "app.leave_test", N_("All tests")),
        key("right", "turn(1)"),
        key("left", "turn(-1)"),
        *(key(str(number), f"tab({number - 1})") for number in range(1, len(TABS) + 1)),
    ]

    def __init__(self, test_id: str, first_action: str = "") -> None:
        super().__init__()
        self._first_action = first_action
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
        yield TabBar([f"{number} {_(label)}" for number, (label, _pane) in enumerate(TABS, 1)])
        yield self._problem
        yield Container(id="panes")
        yield KeyBar(own_keys_only=True)

    async def on_mount(self) -> None:
        self.host.data_changed.subscribe(self, self._reload_soon, immediate=True)
        await self.reload()
        if not self.is_leaving:
            await self.action_tab(0)
            if self._first_action:
                await self.run_action(self._first_action)

    def help_text(self) -> str:
        from fieldlog.tui.help import test_help

        return test_help(self._panes[self._tab].HELP)

    def follow(self, record_id: str) -> None:
        for tab in range(len(TABS)):
            self._to_follow.setdefault(tab, []).append(record_id)
        self._move_cursor()

    def on_click(self, event: events.Click) -> None:
        if event.widget is self.query_one("#clock"):
            self.action_run("author_form:ask_author")

    async def action_tab(self, index: int) -> None:
        self._tab = index
        self.query_one(TabBar).show(index)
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

    def action_failure(self) -> None:
        self._new(Failure)

    def action_work(self) -> None:
        self._new(Work)

    def action_spares(self) -> None:
        self._new(Movement)

    def action_stage(self, stage: str) -> None:
        from fieldlog.tui.log.stage_forms import log_stage

        if self.result:
            log_stage(
                self.host, self.result.log, stage, getattr(self._panes.get(self._tab), "selected", None)
            )

    def action_run(self, action: str) -> None:
        if self.result:
            run_action(self.host, self.result.log, action)

    def action_menu(self) -> None:
        if self.result:
            open_menu(self.host, self.result.log)

    def _new(self, model: type[Failure | Work | Movement]) -> None:
        from fieldlog.tui.log.record_forms import open_record

        if self.result:
            open_record(self.host, self.result.log, model)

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
            self.host.messages.warn(_("The result is now {now}.").format(now=result.outcome_text))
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
