"""One model's advice: the answer with its figures, its plots, its inputs and its assumptions."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from rich.console import Group, RenderableType
from rich.table import Table as RichTable
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical, VerticalScroll
from textual.widgets import Static

from fieldlog.advice.inputs import Value, without_flags
from fieldlog.advice.model import AdviceModel
from fieldlog.advice.result import Advice, FigureTable, Graph
from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.log import Log
from fieldlog.text.names import one_line, printable
from fieldlog.tui.advice.forms import Texts, act_form, inputs_form, open_form, save_form
from fieldlog.tui.kit.bars import KeyBar, TabBar
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.views.text_table import table_text

_HELP = N_(
    "← and → change the tab; ↑ and ↓ scroll it. Each input is observed in the log, given by you, or a default: "
    "check the defaults before you act on the answer. What you give is kept until you quit, so write it to a "
    "file to keep it longer. Nothing here changes the test's decision."
)

# What an 80-column window leaves, with its padding and scroll bar.
_TABLE_WIDTH = 76


class _Tab(NamedTuple):
    title: str
    content: RenderableType | Graph


class AdviceScreen(FullScreen):
    """`texts` are the inputs that the user gave. They are changed in place, so that they outlive the screen."""

    DEFAULT_CSS = """
    AdviceScreen VerticalScroll { height: 1fr; padding: 0 1; }
    AdviceScreen #tabs { height: 1; }
    """
    OWN_KEYS = ("ctrl+z", "ctrl+y")  # here they would be meant for the inputs, not for the log
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "edit", N_("Change inputs")),
        key("ctrl+o", "open", N_("Read the inputs from a file"), shown=False),
        key("ctrl+s,f12", "save", N_("Write the inputs to a file"), shown=False),
        key("right,tab", "tab(1)", N_("Tabs"), priority=True),
        key("shift+tab,left", "tab(-1)", priority=True),
        key("escape", "app.pop_screen", N_("Back")),
    ]

    def __init__(self, model: AdviceModel, log: Log | None, texts: Texts) -> None:
        super().__init__()
        self._model, self._test, self._texts = model, log, texts
        self._result: Assessment | None = None
        self._blanks: Mapping[str, Value] = {}
        self._advice: Advice | None = None
        self._tabs: Sequence[_Tab] = ()
        self._tab = 0

    def compose(self) -> ComposeResult:
        names = [_(self._model.title), *([one_line(self._test.name)] if self._test else [])]
        yield Words(": ".join(names), classes="title")
        yield Vertical(id="tabs")
        yield VerticalScroll(Static(Text(_("Working…")), id="content"))
        yield Drawing()
        yield Words(id="caption", classes="note")
        yield KeyBar()

    def on_mount(self) -> None:
        self.query_one(Drawing).display = False
        self._compute()

    def help_text(self) -> str:
        return f"{_(self._model.summary)}\n\n{_(_HELP)}"

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return {
            "edit": bool(self._blanks),
            "save": bool(self._texts),
            "tab": bool(self._tabs),
        }.get(action, True)

    def menu_entries(self) -> list[MenuEntry]:
        return [MenuEntry(_("Add to the act"), self._add_to_act)] if self._advice and self._test else []

    def on_tab_bar_chosen(self, event: TabBar.Chosen) -> None:
        self.action_tab(event.index - self._tab)

    def action_tab(self, by: int) -> None:
        self._tab = (self._tab + by) % len(self._tabs)
        for bar in self.query(TabBar):
            bar.turn_to(self._tab)
        self._show(self._tabs[self._tab].content)

    def action_edit(self) -> None:
        def use(outcome: tuple[Texts, Advice] | None) -> None:
            if outcome:
                self._keep(outcome[0])
                self._present(outcome[1])

        self.app.push_screen(inputs_form(self._model, self._texts, self._blanks, self._result), use)

    def action_open(self) -> None:
        def use(texts: Texts | None) -> None:
            if texts:
                self._keep(texts)
                self._compute()

        self.app.push_screen(open_form(self._model), use)

    def action_save(self) -> None:
        def told(path: str | None) -> None:
            if path:
                self.host.tell(_("Written: {path}").format(path=path))

        self.app.push_screen(save_form(self._model, self._texts), told)

    def _add_to_act(self) -> None:
        assert self._advice and self._test

        def told(added: bool | None) -> None:
            if added:
                self.host.tell(_("The act's recommendations now hold this advice."))

        self.app.push_screen(act_form(self.host.journal, self._test.id, self._advice), told)

    def _keep(self, texts: Texts) -> None:
        self._texts.clear()
        self._texts.update(texts)

    def _compute(self) -> None:
        def work() -> Advice:
            self._result = assess(self._test) if self._test else None
            self._blanks = self._model.gather({}, self._result).values
            return self._model.advise(self._texts, self._result)

        self.host.job(work, self._present, self._refuse)

    def _refuse(self, error: UserError) -> None:
        if not self.is_attached:
            return
        self._advice, self._tabs = None, ()
        self.query(TabBar).remove()
        causes = without_flags(str(error), self._model.inputs.values())
        self._show(
            Text(
                printable(causes) + "\n\n" + _("Enter changes the inputs, and Ctrl+O reads them from a file.")
            )
        )
        self.refresh_bindings()

    def _present(self, advice: Advice) -> None:
        if not self.is_attached:
            return
        self._advice, self._tabs, self._tab = advice, _tabs(advice), 0
        self.query(TabBar).remove()
        self.query_one("#tabs").mount(TabBar([tab.title for tab in self._tabs]))
        self._show(self._tabs[0].content)
        self.refresh_bindings()

    def _show(self, content: RenderableType | Graph) -> None:
        page, drawing = self.query_one(VerticalScroll), self.query_one(Drawing)
        drawing.display = isinstance(content, Graph)
        page.display = not drawing.display
        self.query_one("#caption", Words).show(content.caption if isinstance(content, Graph) else "")
        if isinstance(content, Graph):
            drawing.show(content.chart.draw)
        else:
            self.query_one("#content", Static).update(content)
            page.scroll_home(animate=False)
            page.focus()


def _tabs(advice: Advice) -> list[_Tab]:
    finding, gap = advice.finding, Text()
    answer: list[RenderableType] = [Text(printable(finding.answer), "bold"), gap]
    if advice.warnings:
        answer += [_points("!", advice.plain_warnings), gap]
    for table in finding.tables:
        answer += [_table(table), *([Text(table.note)] if table.note else []), gap]
    return [
        _Tab(_("Answer"), Group(*answer[:-1])),
        *(_Tab(graph.tab, graph) for graph in finding.graphs),
        _Tab(_("Inputs"), _table(advice.input_table)),
        _Tab(_("Assumptions"), _points("-", finding.assumptions)),
    ]


def _points(sign: str, texts: Sequence[str]) -> RichTable:
    points = RichTable.grid(padding=(0, 1))
    for text in texts:
        points.add_row(Text(sign, "bold"), Text(printable(text)))
    return points


def _table(table: FigureTable) -> Text:
    return table_text(table.headers, table.rows, right=table.figures, width=_TABLE_WIDTH)
