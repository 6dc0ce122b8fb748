"""The list of what was added, completed, corrected or voided, with the chosen line's details below it."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.listing import Listed, changes_in, withdrawals
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.text.times import format_date
from fieldlog.tui.kit.dialogs import Choice, Dialog, Reading, when_given
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.views import edits as words

# By the number of days; 0 stands for the last act.
_PERIODS = {
    0: N_("Since the last act"),
    7: N_("In the last 7 days"),
    30: N_("In the last 30 days"),
    365: N_("In the last year"),
}
_HELP = N_(
    "An issued act is what the parties last agreed. A line marked ! arrived after that act and concerns the "
    "time that it covers, so check it; a red one changed the verdict or the decision. These come first, then "
    "the rest, newest first.\n\n"
    "The next act lists the marked lines, and issuing it clears the warnings. Dates of entry are by each "
    "author's own clock, but the marks do not depend on it."
)


class Row(NamedTuple):
    result: Assessment
    listed: Listed | None  # None for a test with a warning and nothing to list

    @property
    def marked(self) -> bool:
        return self.listed is None or self.listed.before_act

    @property
    def summary(self) -> str:
        return words.save_summary(self.listed) if self.listed else words.alerts(self.result)[0]

    @property
    def moves_verdict(self) -> bool:
        return bool(self.listed and self.listed.effect and self.listed.effect.moves_verdict)

    @property
    def style(self) -> str:
        return "bold red" if self.moves_verdict else "yellow" if self.marked else ""

    @property
    def rank(self) -> tuple[bool, bool, datetime]:
        """The highest is shown first."""
        return (
            self.moves_verdict,
            self.marked,
            self.listed.save.written if self.listed else self.result.at,
        )


class Found(NamedTuple):
    days: int
    tests: list[Assessment]
    rows: list[Row]


def find_changes(journal: Journal, test_id: str | None, days: int = 0) -> Found:
    """Returns the changes of one test or all, in the last `days` or else since the last act."""
    since = times.utc_now() - timedelta(days=days) if days else None
    tests = list(map(assess, journal.logs([test_id]) if test_id else journal.every_log()))
    rows: list[Row] = []
    for each in tests:
        listed = [
            *(withdrawals(each.log, since) if test_id else ()),
            *changes_in(each.log, each.review, since),
        ]
        rows += (Row(each, item) for item in listed)
        has_own_row = each.log.settings_entry.voided or any(item.before_act for item in listed)
        if not (test_id or since or has_own_row) and words.alerts(each):
            rows.append(Row(each, None))
    rows.sort(key=lambda row: row.rank)
    return Found(days, tests, rows[::-1])


class ChangeList(Dialog[None]):
    DEFAULT_CSS = """
    ChangeList #summary { max-height: 7; padding: 0 1; border-bottom: solid $primary; }
    ChangeList #details { height: 6; border-top: solid $primary; padding: 0 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [key("ctrl+e", "period", N_("Period"))]

    def __init__(self, test_id: str | None, found: Found) -> None:
        super().__init__(_("Changes"), help=_(_HELP), classes="tall")
        self._test_id, self._found = test_id, found
        self._summary, self._details = Words(id="summary"), Words()
        test: Column[Row] = Column(_("Test"), lambda row: row.result.log.name, flexible=True, keeps_end=True)
        self._table: SearchTable[Row] = SearchTable(
            [
                Column("", lambda row: "!" if row.marked else "", style=lambda row: row.style),
                Column(_("Entered"), _date_of_entry),
                *([] if test_id else [test]),
                Column(_("Author"), lambda row: row.listed.save.author if row.listed else "", flexible=True),
                Column(
                    _("What was changed"), lambda row: row.summary, flexible=True, style=lambda row: row.style
                ),
            ],
            empty=_("Nothing has changed."),
            browsing=True,
            searched=lambda row: row.listed.save.reason if row.listed else "",
        )

    def body(self) -> Iterable[Widget]:
        yield self._summary
        yield self._table
        yield VerticalScroll(self._details, id="details")

    def on_mount(self) -> None:
        self._show(self._found)
        self._table.rows.focus()

    def on_rows_moved(self) -> None:
        row = self._table.current
        self._details.show("\n".join(self._lines(row, in_full=False)) if row else "")

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        row: Row = event.item
        text = "\n\n".join(self._lines(row, in_full=True))
        self.app.push_screen(Reading(row.result.log.name, text))

    def action_period(self) -> None:
        def load(days: int) -> None:
            self.host.job(lambda: find_changes(self.host.journal, self._test_id, days), self._show)

        options = {days: _(label) for days, label in _PERIODS.items()}
        self.app.push_screen(Choice(_("Period"), options), when_given(load))

    def _show(self, found: Found) -> None:
        if not self.is_attached:
            return
        subject = found.tests[0].log.name if self._test_id else _("all tests")
        title = f"{_('Changes')} · {subject} · {_(_PERIODS[found.days])}"
        self.query_one("#frame").border_title = Text(one_line(title))
        if self._test_id:
            result = found.tests[0]
            alerts = [(f"{message}\n", "bold yellow") for message in words.alerts(result)]
            self._summary.show(Text.assemble(*alerts, words.last_act_sentence(result)))
        elif left_out := self.host.journal.left_out():
            self._summary.show(Text.assemble((left_out, "bold yellow")))
        self._table.show(found.rows, keep_cursor=False)
        self.on_rows_moved()

    def _lines(self, row: Row, *, in_full: bool) -> Iterator[str]:
        if listed := row.listed:
            yield words.signature(listed)
            yield from words.listed_lines(listed, in_full=in_full)
        if in_full or not self._test_id:
            yield from words.alerts(row.result)
        if in_full and row.marked and row.result.review and row.result.review.effect:
            yield words.joint_effect_sentence(row.result.review.effect)


def _date_of_entry(row: Row) -> str:
    return format_date(row.listed.save.written, row.listed.log.zone) if row.listed else ""
