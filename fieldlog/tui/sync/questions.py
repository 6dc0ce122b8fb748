"""The list of what a merge left to decide."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, NamedTuple

from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget

from fieldlog.assessment.assess import assess
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.records.settings import Settings
from fieldlog.sync.conflicts import Question, aftermath, questions
from fieldlog.text.names import one_line
from fieldlog.tui.kit.dialogs import Choice, Dialog, Reading
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.tui.log.record_forms import ask_to_void, open_record
from fieldlog.tui.terms.amend_forms import change_test
from fieldlog.views.records import title

_DETAIL_LENGTH = 400
_RECORDS_OFFERED = 3
_HELP = N_(
    "When two computers disagree, a sync keeps both versions and asks. Until someone answers, every computer "
    "uses the same one, marked “in force”, and the status and the act carry a warning.\n\n"
    "A failure that is logged twice counts twice, and can reject a good installation. "
    "Your answer is kept in the history, and reaches the other computers with the next sync."
)


class Asked(NamedTuple):
    log: Log
    question: Question


def show(host: Host, test_ids: Sequence[str] | None) -> None:
    def found(asked: list[Asked]) -> None:
        if asked:
            host.push_screen(QuestionList(asked))
        else:
            host.tell(_("Nothing to decide."))
        if left_out := host.journal.left_out():
            host.messages.warn(left_out)

    host.job(lambda: _open_questions(host, test_ids), found)


def _open_questions(host: Host, test_ids: Sequence[str] | None) -> list[Asked]:
    logs = (log for log in host.journal.sound_logs(test_ids) if not log.settings_entry.voided)
    return [Asked(log, question) for log in logs for question in questions(assess(log))]


class QuestionList(Dialog[None]):
    DEFAULT_CSS = "QuestionList #details { height: 1fr; border-top: solid $primary; padding: 0 1; } QuestionList SearchTable { height: 35%; }"
    BINDINGS: ClassVar[list[BindingType]] = [key("enter", "decide", N_("Decide"), priority=True)]

    def __init__(self, asked: list[Asked]) -> None:
        super().__init__(_("Conflicts and likely duplicates"), help=_(_HELP), classes="tall")
        self._asked = asked
        self._test_ids = list(dict.fromkeys(each.log.id for each in asked))
        self._details = Words()
        self._table: SearchTable[Asked] = SearchTable(
            [
                Column(_("Test"), lambda each: each.log.name, flexible=True),
                Column(_("Question"), lambda each: each.question.title, flexible=True),
            ],
            identity=lambda each: each.question.id,
            empty=_("Nothing to decide."),
            searched=lambda each: " ".join((each.log.name, each.question.title, *each.question.details)),
        )

    def body(self) -> Iterable[Widget]:
        yield self._table
        yield VerticalScroll(self._details, id="details")

    def on_mount(self) -> None:
        self._show(self._asked)
        self._table.rows.focus()
        self.host.data_changed.subscribe(self, lambda _nothing: self._reload())

    def on_rows_moved(self) -> None:
        question = self._table.current.question if self._table.current else None
        lines = (
            (question.title, *_details(question), "\n".join(question.numbered_choices)) if question else ()
        )
        self._details.show("\n\n".join(filter(None, lines)))

    def on_rows_chosen(self, _event: Rows.Chosen) -> None:
        self.action_decide()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return (
            self._table.current is not None
            if action == "decide"
            else super().check_action(action, parameters)
        )

    def action_decide(self) -> None:
        if asked := self._table.current:
            (_choose if asked.question.choices else _mend)(self.host, *asked)

    def _reload(self) -> None:
        # The screen below reports a database that cannot be read.
        self.host.job(lambda: _open_questions(self.host, self._test_ids), self._show, lambda _error: None)

    def _show(self, asked: list[Asked]) -> None:
        if self.is_attached:
            self._table.show(asked)
            self.on_rows_moved()


def _details(question: Question) -> list[str]:
    lines = (one_line(line) for line in question.details)
    return [line if len(line) <= _DETAIL_LENGTH else f"{line[:_DETAIL_LENGTH]}…" for line in lines]


def _choose(host: Host, log: Log, question: Question) -> None:
    def chosen(index: int | None) -> None:
        if index is None:
            return

        def store(values: dict[str, Any]) -> list[str]:
            saved = host.journal.save(log.id, question.answer(index, values["reason"]))
            return aftermath(log, saved, question)

        reason = Item(FieldSpec("reason", N_("Reason")), blank=_("Decided after a sync"))
        note = one_line(question.choices[index].text)[:_DETAIL_LENGTH] + "\n"
        host.push_screen(Form(question.title, [reason], store, note=note), done)

    def done(notes: list[str] | None) -> None:
        if notes:
            host.push_screen(Reading(question.title, "\n\n".join(notes)))

    options = {index: choice.label for index, choice in enumerate(question.choices)}
    host.push_screen(Choice(question.title, options, note="\n".join(_details(question))), chosen)


def _mend(host: Host, log: Log, question: Question) -> None:
    """With no ready answer, it leads to the forms of the records in question."""
    entries = [log.entries[key] for key in question.record_ids[:_RECORDS_OFFERED]]

    def chosen(choice: tuple[str, str] | None) -> None:
        if choice:
            entry = log.entries[choice[1]]
            if choice[0] == "void":
                ask_to_void(host, log, entry)
            else:
                open_record(host, log, type(entry.record), entry)

    if any(isinstance(entry.record, Settings) for entry in entries):
        change_test(host, log)
        return
    actions = {"correct": _("Correct: {record}"), "void": _("Void: {record}")}
    options = {
        (action, entry.id): label.format(record=title(entry))
        for entry in entries
        for action, label in actions.items()
    }
    note = "\n".join(_details(question)[1 : 1 + _RECORDS_OFFERED])
    host.push_screen(Choice(question.title, options, note=note), chosen)
