"""The forecast, the observed MTTF, the plan's true risks, the model's fit and what fails most."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from fieldlog.assessment.fit import fit_warnings
from fieldlog.assessment.outlook import Outlook, outlook
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.plans import wording
from fieldlog.text.names import one_line
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.page import Pane
from fieldlog.tui.kit.parts import Words
from fieldlog.views import outlook as words
from fieldlog.views.edits import time_spent_sentences
from fieldlog.views.sentences import decision_sentence
from fieldlog.views.text_table import table_text

_BAR_WIDTH = 12
_WIDTH = 75


class OutlookPane(Pane):
    DEFAULT_CSS = "OutlookPane VerticalScroll { padding: 0 1; }"
    HELP = N_(
        "A forecast assumes a true MTTF, and that the installations now running go on without a break. Eight "
        "tests in ten end between the early and the late date. The observed MTTF is the operating time over the counted "
        "failures; its limits show how far the true one may be from it. ↑ and ↓ scroll."
    )

    def compose(self) -> ComposeResult:
        yield Frame(_("Forecast"), VerticalScroll(Words(_("Working…"))))

    def show(self, result: Assessment) -> None:
        fill: Callable[[], Any] = partial(self._fill, result)
        self.run_worker(fill, exclusive=True)

    async def _fill(self, result: Assessment) -> None:
        text = await asyncio.to_thread(_page, result)
        for page in self.query(Words):
            page.show(text)


def _page(result: Assessment) -> Text:
    return Text("\n\n").join(_sections(result, outlook(result)))


def _sections(result: Assessment, ahead: Outlook) -> Iterator[Text]:
    plan, mttf = result.plan, result.log.settings.mttf
    forecast = _section(
        _("What to expect"), [decision_sentence(result), *words.deadline_sentences(result, ahead)]
    )
    if ahead.forecast and not result.assured:
        forecast = Text("\n").join(
            (forecast, table_text(*words.forecast_table(result, ahead), right=range(1, 5)))
        )
    yield forecast
    yield Text("\n".join(words.mttf_sentences(ahead)))
    if spent := time_spent_sentences(result):
        yield Text("\n".join(spent))
    warnings = [f"! {notice.message}" for notice in fit_warnings(result)]
    yield _section(
        _("Does the model fit?"), warnings or [words.fit_sentence(ahead.fit)], "yellow" if warnings else ""
    )
    if len(result.installations) > 1:
        yield table_text(*words.installations_table(result), right=range(1, 4), width=_WIDTH)
    for headers, rows in words.pareto_tables(ahead):
        longest = max(int(row[1]) for row in rows)
        bars = [[*row, "█" * max(1, round(_BAR_WIDTH * int(row[1]) / longest))] for row in rows]
        yield table_text([*headers, ""], bars, right=range(1, 4), width=_WIDTH)
    yield _section(
        _("Plan"),
        [
            words.plan_line(plan),
            wording.rule_sentence(plan, mttf),
            wording.risks_sentence(plan),
            *wording.length_sentences(plan, mttf),
        ],
    )
    if plan.steps and plan.rule != "fixed":
        yield table_text(*wording.boundary_table(plan, mttf), right=range(3))


def _section(title: str, sentences: Sequence[str], style: str = "") -> Text:
    return Text.assemble((title, "bold"), "\n", ("\n".join(map(one_line, sentences)), style))
