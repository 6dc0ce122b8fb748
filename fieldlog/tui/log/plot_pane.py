"""A test's main view: the decision, Wald's plot and what needs doing."""

from functools import partial

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.tui.kit.page import Pane
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.styles import DECISION_STYLES
from fieldlog.views import sentences
from fieldlog.views.concerns import concerns
from fieldlog.views.plot import result_plot
from fieldlog.views.wald import draw_wald

_WIDE = 116


class PlotPane(Pane):
    DEFAULT_CSS = """
    PlotPane #main { width: 1fr; }
    PlotPane #figures { width: 21; height: 1fr; padding-left: 1; border-left: solid $primary; }
    PlotPane Drawing { width: 1fr; margin: 0 1; }
    PlotPane #alerts { height: 1; padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; }
    PlotPane #side { display: none; width: 40; border-left: solid $primary; padding: 0 1; }
    PlotPane.wide #side { display: block; }
    """
    HELP = N_(
        "The staircase is your installation: it runs right as time passes, and steps up at each counted failure. "
        "Reaching the upper line rejects the design MTTF. The zone under the lower line accepts it. Between the "
        "lines the test goes on. The first decision stands, and is marked X."
    )

    def compose(self) -> ComposeResult:
        with Horizontal():
            with Vertical(id="main"):
                yield Words(id="decision", classes="note")
                yield Horizontal(Drawing(), Words(id="figures"))
                yield Words(id="alerts")
            yield VerticalScroll(Words(id="summary"), id="side", can_focus=False)

    def on_resize(self, event: events.Resize) -> None:
        self.set_class(event.size.width >= _WIDE, "wide")

    def show(self, result: Assessment) -> None:
        word = (f" {sentences.decision_word(result)} ", f"{DECISION_STYLES[result.decision]} reverse")
        self.query_one("#decision", Words).show(Text.assemble(word, " ", sentences.decision_sentence(result)))
        self.query_one(Drawing).show(partial(draw_wald, result.plan, result_plot(result)))
        self.query_one("#figures", Words).show(_figures(result))
        self.query_one("#alerts", Words).show(_alerts(result))
        self.query_one("#summary", Words).show(_summary(result))


def _figures(result: Assessment) -> Text:
    def line(label: str, value: str, style: str = "") -> Text:
        return Text.assemble(label, " " * max(1, 19 - len(label) - len(value)), (value, style))

    plan = result.plan
    lines = [
        line(_("Failures L"), str(result.failures), "bold"),
        line(_("Excluded"), str(result.excluded)),
        line("R", format_number(result.r, 3, trim=False), "bold"),
        line(_("Run"), format_hours(result.operating_hours, 0)),
        line(_("Design"), format_hours(result.log.settings.mttf, 0)),
        Text(),
        *(line(name, value) for name, value in sentences.plan_figures(plan)),
        line("d α β", " ".join(map(format_exact, (plan.ratio, plan.alpha, plan.beta)))),
        Text(),
        Text(_("Verdict") + ":"),
        Text.assemble((_(sentences.VERDICTS[result.verdict]), "bold")),
    ]
    return Text("\n").join(lines)


def _alerts(result: Assessment) -> Text:
    briefs = [_("paused")] * result.paused + [_("closed")] * result.closed
    briefs += [concern.brief for concern in concerns(result) if concern.code not in ("fails", "near-reject")]
    return Text.assemble((f"! {', '.join(briefs)} ({_('see tab 5')})", "bold yellow")) if briefs else Text()


def _summary(result: Assessment) -> Text:
    lines = [Text(sentences.verdict_sentence(result)), Text(), Text.assemble((_("Indicators"), "bold"))]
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
