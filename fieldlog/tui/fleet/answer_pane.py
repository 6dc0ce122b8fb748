"""The tabs of the list that answer a manager's five questions."""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cache

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll

from fieldlog.assessment.result import Assessment
from fieldlog.changes.selection import Period
from fieldlog.design.catalogue import mean_lives
from fieldlog.fleet.answer import Answer, Line
from fieldlog.fleet.bulletin import WEEK, period_of
from fieldlog.fleet.questions import QUESTIONS
from fieldlog.fleet.survey import Site, site_of, survey, worded
from fieldlog.fleet.voided import voided_tests
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.text import times
from fieldlog.text.names import printable
from fieldlog.tui.fleet.reader import Reader
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column

_STYLES = {"plain": "", "bad": "red", "muted": "italic"}
_LONGEST_NOTE = 145


class Answers:
    """The five answers, kept up to date. The changes are those from `since` on."""

    def __init__(self, period: timedelta = WEEK) -> None:
        self.since: datetime = times.utc_now() - period
        self.by_question: dict[str, Answer] = {}
        self._reader: Reader[Site] = Reader(self._site_of)
        self._period: Callable[[], Period]

    async def catch_up(self, journal: Journal, progress: Callable[[int], object]) -> None:
        # It is read on first use, after the reader has noted the database's version, so it misses no sync.
        self._period = cache(lambda: period_of(journal, self.since))
        if await self._reader.catch_up(journal, progress) or not self.by_question:
            self.by_question = await asyncio.to_thread(self._worded, journal)

    def _site_of(self, result: Assessment) -> Site:
        return site_of(result, self._period())

    def _worded(self, journal: Journal) -> dict[str, Answer]:
        sites, voided = self._reader.values.values(), voided_tests(journal, self._period())
        return worded(survey(sites, self.since, voided, mean_lives()))


class AnswerPane(Vertical):
    DEFAULT_CSS = """
    AnswerPane #summary { max-height: 3; text-style: bold; }
    AnswerPane #details { height: 33%; padding: 0 1; }
    """

    def __init__(self, question: str) -> None:
        super().__init__()
        self.question = question
        self.answer: Answer | None = None
        self.table: SearchTable[Line] = SearchTable([], identity=lambda line: line.key, browsing=True)

    def compose(self) -> ComposeResult:
        yield Words(_(QUESTIONS[self.question].title), id="summary", classes="note")
        yield Frame(_(QUESTIONS[self.question].title), self.table)
        yield Frame(_("Details"), VerticalScroll(Words(id="about"), can_focus=False), id="details")

    def show_progress(self, waiting: int) -> None:
        self.query_one("#summary", Words).show(_("Reading tests: {count} to go…").format(count=waiting))

    def show(self, answer: Answer) -> None:
        if answer is not self.answer:
            self.answer = answer
            self.query_one("#summary", Words).show(answer.summary)
            self.table.rows.columns = [_column(answer, index) for index in answer.filled_columns]
            self.table.rows.choosable = any(line.test_id for line in answer.lines)
            self.table.show(answer.lines)
            self.refresh_bindings()

    def help_text(self) -> str:
        """Returns the question, and in full what the foot of the tab may have no room for."""
        answer, line = self.answer, self.table.current
        parts = (
            (answer.summary, line.detail if line else "", *answer.notes, *answer.left_out, answer.remedy)
            if answer
            else ()
        )
        return "\n\n".join(filter(None, (_(QUESTIONS[self.question].title), *parts)))

    def on_rows_moved(self) -> None:
        if self.answer and self.screen.display and self.children:
            line = self.table.current
            parts = [Text(printable(line.detail))] if line else []
            parts += [Text.assemble((_opening(note), "yellow")) for note in self.answer.left_out]
            notes = filter(None, (self.answer.remedy, *self.answer.notes))
            parts += [Text.assemble((note, "italic")) for note in notes]
            self.query_one("#about", Words).show(Text("\n").join(parts))


def _opening(note: str) -> str:
    """Returns the start of a long list of names. The help has all of it."""
    return printable(note if len(note) <= _LONGEST_NOTE else f"{note[:_LONGEST_NOTE]}… (F1)")


def _column(answer: Answer, index: int) -> Column[Line]:
    heading = answer.headings[index]
    is_free = heading.kind in ("name", "text")
    return Column(
        heading.label,
        lambda line: line.cells[index],
        right=heading.kind == "number",
        flexible=is_free,
        keeps_end=heading.kind == "name",
        optional=heading.optional,
        style=None if is_free else lambda line: _STYLES[line.tone],
    )
