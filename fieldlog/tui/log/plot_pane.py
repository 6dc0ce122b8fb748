"""A test's main view: the decision, Wald's plot and what needs doing."""

from functools import partial

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.log import Entry
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.names import in_a_sentence, one_line
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.text.times import format_date
from fieldlog.tui.kit.page import Pane
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.log.todo_list import TodoList
from fieldlog.tui.styles import DECISION_STYLES
from fieldlog.views import sentences
from fieldlog.views.plot import result_plot
from fieldlog.views.reservations import reservation_line
from fieldlog.views.wald import draw_wald

_WIDE = 116


class PlotPane(Pane):
    DEFAULT_CSS = """
    PlotPane #main { width: 1fr; }
    PlotPane #figures { width: 22; height: 1fr; padding: 0 1; border-left: solid $foreground 30%; }
    PlotPane Drawing { width: 1fr; margin: 0 1; }
    PlotPane #doubts { max-height: 3; }
    PlotPane #side { display: none; width: 40; border-left: solid $foreground 30%; padding: 0 1; }
    PlotPane.wide #side { display: block; }
    """
    HELP = N_(
        "The staircase is your installation: it runs right as time passes, and steps up at each counted failure. "
        "Reaching the upper line rejects the design MTTF. The zone under the lower line accepts it. Between the "
        "lines the test goes on. The first decision stands, and is marked X.\n\n"
        "Under the plot is what to do now, with “!” on whatever is late. ↓ selects a line, and Enter does it."
    )

    def __init__(self) -> None:
        super().__init__()
        self._todo = TodoList()

    @property
    def selected(self) -> Entry[Record] | None:
        return self._todo.selected

    def follow(self, record_id: str) -> None:
        self._todo.follow(record_id)

    def compose(self) -> ComposeResult:
        with Horizontal():
            with Vertical(id="main"):
                yield Words(id="decision", classes="note")
                yield Words(id="doubts", classes="note")
                yield Horizontal(Drawing(), Words(id="figures"))
                yield self._todo
            yield VerticalScroll(Words(id="summary"), id="side", can_focus=False)

    def on_resize(self, event: events.Resize) -> None:
        self.set_class(event.size.width >= _WIDE, "wide")
        self._todo.limit_height(max(2, event.size.height // 5))

    def show(self, result: Assessment) -> None:
        style = DECISION_STYLES["accept" if result.assured else result.decision]
        style = DECISION_STYLES["continue"] if result.reserved and result.decision != "reject" else style
        word = (f" {result.outcome.word}{'?' * result.reserved} ", f"{style} reverse")
        self.query_one("#decision", Words).show(Text.assemble(word, " ", sentences.decision_sentence(result)))
        self.query_one(Drawing).show(partial(draw_wald, result.plan, result_plot(result)))
        self.query_one("#figures", Words).show(_figures(result))
        self.query_one("#doubts", Words).show(_doubts(result))
        self._todo.show(result)
        self.query_one("#summary", Words).show(_summary(result))


def _figures(result: Assessment) -> Text:
    def line(label: str, value: str, style: str = "") -> Text:
        return Text.assemble(label, " " * max(1, 19 - len(label) - len(value)), (value, style))

    plan = result.plan
    # In order of importance, since a small window cuts off the end.
    lines = [
        line(_("Failures L"), str(result.failures), "bold"),
        line("R", format_number(result.r, 3, trim=False), "bold"),
        *(line(name, value) for name, value in sentences.plan_figures(plan)),
        *_verdict(result),
        line(
            _("Heard"), format_date(result.last_heard, result.log.zone) if result.last_heard else _("never")
        ),
        line(_("Run"), format_hours(result.operating_hours, 0)),
        Text(_("Designed to fail")),
        line(_("once in"), format_hours(result.log.settings.mttf, 0)),
        line(_("Excluded"), str(result.excluded)),
        line(_("Alarms"), str(len(result.false_alarms))),
        line("d α β", " ".join(map(format_exact, (plan.ratio, plan.alpha, plan.beta)))),
    ]
    return Text("\n").join(lines)


def _verdict(result: Assessment) -> list[Text]:
    """Takes two lines either way, so that a small window cannot cut off “with reservations” alone."""
    first, comma, rest = result.verdict_text.partition(", ")
    if not comma:
        return [Text(_("Verdict") + ":"), Text.assemble((first.rjust(19), "bold"))]
    return [Text.assemble((f"{first},\n{rest.rjust(19)}", "bold yellow"))]


def _doubts(result: Assessment) -> Text:
    """Returns what has moved the verdict since the parties last agreed on it, and what it rests on.

    There is room for three lines, so several reservations are only named. The list under the plot opens them.
    """
    messages = [one_line(notice.message) for notice in result.warnings_on("verdict")]
    unagreed = result.open_reservations
    if len(unagreed) == 1 and not messages:
        messages = [reservation_line(unagreed[0], result.log)]
    elif unagreed:
        labels = "; ".join(in_a_sentence(_(each.rule.label)) for each in unagreed)
        messages.insert(0, f"{_('Reservations')}: {labels}.")
    return Text.assemble((f"! {' '.join(messages)}", "bold red")) if messages else Text()


def _summary(result: Assessment) -> Text:
    lines = [
        Text(sentences.verdict_sentence(result)),
        *(Text(reservation_line(each, result.log)) for each in result.reservations if each.agreed),
        Text(),
        Text.assemble((_("Indicators"), "bold")),
    ]
    for name, each in result.indicators.items():
        state = "" if each.limit is None else f" ({sentences.indicator_state(each)})"
        lines.append(
            Text.assemble(
                (
                    f"{_(INDICATOR_LABELS[name])}: {format_hours(each.mean, 2)}{state}",
                    "bold red" if each.ok is False else "",
                )
            )
        )
    if result.spares:
        lines += [Text(), Text.assemble((_("Spares"), "bold"))]
    for spare in result.spares:
        text = f"{one_line(spare.element)}: {spare.stock} {sentences.spare_state(spare, result)}"
        lines.append(Text.assemble((text, "yellow" if spare.reorder else "")))
    for notice in result.warnings:
        lines += [Text(), Text.assemble((f"! {one_line(notice.message)}", "yellow"))]
    return Text("\n").join(lines)
