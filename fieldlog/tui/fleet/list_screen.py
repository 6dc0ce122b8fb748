"""Every test at once: the list, and a tab for each of a manager's five questions."""

from datetime import timedelta
from typing import TYPE_CHECKING, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container
from textual.screen import ModalScreen

from fieldlog.errors import UserError
from fieldlog.fleet.overview import FILTERS, ORDERS, Overview, overview
from fieldlog.fleet.questions import QUESTIONS
from fieldlog.i18n import N_, _, ngettext
from fieldlog.text.names import one_line
from fieldlog.tui.fleet.reader import Reader
from fieldlog.tui.fleet.tests_pane import TestsPane
from fieldlog.tui.kit.bars import KeyBar, TabBar
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.table import Rows

if TYPE_CHECKING:
    from fieldlog.tui.fleet.answer_pane import AnswerPane, Answers

TABS = {"tests": N_("All sites"), **{name: question.tab for name, question in QUESTIONS.items()}}
_PERIOD_DAYS = (1, 7, 14, 31, 92)


class ListScreen(FullScreen):
    DEFAULT_CSS = "ListScreen #panes { height: 1fr; } ListScreen > .problem { padding: 0 1; }"
    # Textual would otherwise pick a widget of a hidden tab whenever a form closes.
    AUTO_FOCUS = ""
    APP_KEYS = ("F2", "F9", "Ctrl+N")
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+e", "filter", N_("Filter"), shown=False),
        key("ctrl+e", "period", N_("Period"), shown=False),
        key("right", "turn(1)", N_("Tabs")),
        key("left", "turn(-1)"),
    ]

    def __init__(self, *, scratch: bool = False) -> None:
        super().__init__()
        self._scratch = scratch
        self._tab = "tests"
        self._tests, self._rows = TestsPane(), Reader(overview)
        self.table = self._tests.table
        # The answers and their tabs are made when first opened, so that the list starts without them.
        self._answers: Answers | None = None
        self._panes: dict[str, AnswerPane] = {}
        self._problem = Words(classes="problem")
        self._loading = self._load_again = False
        self._to_select: str | None = None

    def compose(self) -> ComposeResult:
        where = _("examples, deleted on exit") if self._scratch else self.host.journal.location
        yield Words(one_line(f"fieldlog · {where}"), classes="title")
        yield TabBar([_(label) for label in TABS.values()])
        yield self._problem
        yield Container(self._tests, id="panes")
        yield KeyBar()

    def on_mount(self) -> None:
        self.host.data_changed.subscribe(self, lambda _nothing: self._reload())
        self.set_focus(self.table.rows)

    def on_screen_resume(self) -> None:
        self._reload()

    def on_resize(self, event: events.Resize) -> None:
        # The end of a long path says the most.
        where, room = one_line(self.host.journal.location), event.size.width - 13
        if not self._scratch and len(where) > room:
            self.query_one(".title", Words).show(f"fieldlog · …{where[-room + 1 :]}")

    def came_from(self, test_id: str) -> None:
        """Puts the cursor on the test that the user has just left, once its row has been read again."""
        self.table.select(test_id)
        self._to_select = test_id

    def help_text(self) -> str:
        from fieldlog.tui.help import terms

        screen = _(
            "Every site, with those that need a crew (red) or an order (yellow) first, then those that await the "
            "commission (cyan), then the rest. Type part of a name to find a site, and Enter opens it. ← and → "
            "change the tab: the other five answer a manager's questions. The menu (F9) sorts the list and names a "
            "site's contractor. % is how much of the time needed to accept has run. When is the day of the "
            "decision, or with ~ its likely month."
        )
        own = self._panes[self._tab].help_text() if self._tab in self._panes else screen
        database = _("Database: {location}").format(location=self.host.journal.location)
        return "\n\n".join((own, database, terms()))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return {"filter": "tests", "period": "changes"}.get(action, self._tab) == self._tab

    def menu_entries(self) -> list[MenuEntry]:
        own = [
            MenuEntry(_("Sort"), self._sort),
            MenuEntry(_("Contractor of this site"), self._name_contractor),
        ]
        return own if self._tab == "tests" else []

    def on_rows_moved(self) -> None:
        if (row := self.table.current) and row.id != self._to_select and self._to_select in self._rows.values:
            self._to_select = None  # the user has moved on

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        self.host.open_test(event.item.id if isinstance(event.item, Overview) else event.item.test_id)

    def on_screen_suspend(self) -> None:
        """Whoever comes back from a site will type the name of another."""
        if not isinstance(self.app.screen, ModalScreen):
            self.table.action_end_search()

    async def action_tab(self, index: int) -> None:
        self._tab, self._to_select = list(TABS)[index], None
        self.query_one(TabBar).turn_to(index)
        if self._tab != "tests" and self._tab not in self._panes:
            from fieldlog.tui.fleet.answer_pane import AnswerPane, Answers

            self._answers = self._answers or Answers()
            await self.query_one("#panes").mount(pane := AnswerPane(self._tab))
            self._panes[pane.question] = pane
        for name, each in (("tests", self._tests), *self._panes.items()):
            each.display = name == self._tab
        self.set_focus(self._panes.get(self._tab, self._tests).table.rows)
        self._show_answer()
        self._reload()

    async def action_turn(self, by: int) -> None:
        await self.action_tab((list(TABS).index(self._tab) + by) % len(TABS))

    async def on_tab_bar_chosen(self, event: TabBar.Chosen) -> None:
        await self.action_tab(event.index)

    def _name_contractor(self) -> None:
        from fieldlog.tui.fleet.contractor_form import ask_contractor

        if row := self.table.current:
            ask_contractor(self.host, row, self._rows.values.values())

    def _sort(self) -> None:
        options = {name: _(label) for name, (label, _rank) in ORDERS.items()}
        self.app.push_screen(Choice(_("Sort"), options), lambda order: self._arrange(order, None))

    def action_filter(self) -> None:
        options = {name: _(label) for name, (label, _keeps) in FILTERS.items()}
        self.app.push_screen(Choice(_("Filter"), options), lambda only: self._arrange(None, only))

    def action_period(self) -> None:
        from fieldlog.tui.fleet.answer_pane import Answers

        def chosen(days: int | None) -> None:
            if days:
                self._answers = Answers(timedelta(days=days))
                self._reload()

        options = {
            days: ngettext("the last {count} day", "the last {count} days", days).format(count=days)
            for days in _PERIOD_DAYS
        }
        self.app.push_screen(Choice(_("Period"), options), chosen)

    def _arrange(self, order: str | None, only: str | None) -> None:
        self._tests.order, self._tests.only = order or self._tests.order, only or self._tests.only
        self._tests.show(self._rows.values.values(), keep_cursor=False)

    def _show_tests(self, waiting: int = 0) -> None:
        if self.is_leaving:
            return
        # What was logged in the test just left may have moved its row, even from the top of the list.
        self._tests.show(self._rows.values.values(), waiting)
        if (self._to_select and self.table.rows.select(self._to_select)) or not waiting:
            self._to_select = None

    def _show_answer(self, waiting: int = 0) -> None:
        if self.is_leaving or not (self._answers and (pane := self._panes.get(self._tab))):
            return
        if waiting:
            pane.show_progress(waiting)
        elif self._answers.by_question:
            pane.show(self._answers.by_question[self._tab])

    def _reload(self) -> None:
        self._load_again = self.is_current
        if self._load_again and not self._loading:
            self._loading = True
            self.run_worker(self._load())

    async def _load(self) -> None:
        """Reads only what the open tab shows."""
        try:
            while self._load_again:
                self._load_again = False
                if self._answers and self._tab != "tests":
                    await self._answers.catch_up(self.host.journal, self._show_answer)
                    self._show_answer()
                elif await self._rows.catch_up(self.host.journal, self._show_tests):
                    self._show_tests()
            self._problem.show(self.host.journal.left_out())
        except UserError as error:
            self._problem.show(str(error))
        finally:
            self._loading = False
