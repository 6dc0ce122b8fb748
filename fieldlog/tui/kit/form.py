"""A form: reads its fields, saves off the UI's thread, and on any refusal keeps what was typed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, ClassVar, TypeVar

from rich.text import Text
from textual.binding import BindingType
from textual.widgets import TextArea

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.fields import Scope
from fieldlog.text.times import RepeatedTime, format_time_exact
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.drafts import FormDraft
from fieldlog.tui.kit.field_pages import FieldPages
from fieldlog.tui.kit.form_values import draft_texts, is_untouched, read_rows
from fieldlog.tui.kit.inputs import FieldRow
from fieldlog.tui.kit.items import Item, Page
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words

T = TypeVar("T")

_NOTICEABLE_SECONDS = 0.3
_HELP = N_(
    "Enter goes to the next main field, and saves after the last one; the bottom line says which it will do. "
    "Tab, ↑ and ↓ reach every field, and F12 or Ctrl+S saves from any of them. Beside a time or a number you "
    "see how it was understood. If a value is refused, nothing is saved and your text stays. What you type is "
    "kept even if the window is closed: open the same form again to go on."
)


class AnswerNeeded(UserError):
    """Interrupts a save until the user has answered."""

    def __init__(self, name: str, title: str, text: str, options: Mapping[str, str]) -> None:
        super().__init__(text)
        self.name, self.title, self.options = name, title, options


class Form(FieldPages[T]):
    """A dialog of fields. `save` is called with each shown field's value by name.

    The form closes with whatever `save` returns. If `save` raises a UserError, the form shows it and stays open.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "enter_to_save", N_("Save"), priority=True),
        key("enter", "enter_to_go_on", N_("Next"), priority=True),
        key("f12,ctrl+s", "save", N_("Save"), priority=True),
        key("escape", "close", N_("Cancel")),
    ]

    def __init__(
        self,
        title: str,
        content: Sequence[Item] | Sequence[Page],
        save: Callable[[dict[str, Any]], T],
        *,
        scope: Scope | None = None,
        draft: str | None = None,
        note: str | Text = "",
        help: str = "",
        focus: str = "",
        verb: str = N_("Save"),
    ) -> None:
        help = "\n\n".join(filter(None, (help, _(_HELP))))
        super().__init__(title, content, scope=scope, note=note, help=help)
        self._save, self._draft_name, self._first_focus = save, draft, focus
        self._draft: FormDraft | None = None
        self._saving = False
        self._answers: dict[str, str] = {}
        # Labels the saving keys with `verb`. The lists are copied, because every form shares the originals.
        self._bindings.key_to_bindings = {
            name: [replace(each, description=verb) if each.description == "Save" else each for each in found]
            for name, found in self._bindings.key_to_bindings.items()
        }

    def on_mount(self) -> None:
        self.host.messages.clear_news()
        if self._draft_name:
            journal = getattr(self.host, "journal", None)
            self._draft = FormDraft(journal.location if journal else "", self._draft_name)
            if texts := {name: text for name, text in self._draft.load().items() if name in self.rows}:
                for name, text in texts.items():
                    self.rows[name].text = text
                note = _("This is what you typed earlier and did not save. Esc can discard it.")
                self.query_one("#note", Words).show(
                    Text.assemble(self._note, "\n" if self._note else "", note)
                )
        self.begin_at(self._first_focus)

    @property
    def is_saving(self) -> bool:
        return self._saving

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action in ("enter_to_save", "enter_to_go_on"):
            # In a field of several lines, Enter first starts a new one.
            saves = self._next_main() is None and not isinstance(self.focused, TextArea)
            return saves == (action == "enter_to_save")
        return super().check_action(action, parameters)

    def action_enter(self) -> None:
        """Goes to the next main field, or saves if none is left. A picked suggestion is seen before it is saved."""
        row = self._focused_row()
        if row and row.starts_a_line():
            return
        picked = self._take_suggestion()
        if picked and row and row.text.endswith("/"):  # a folder: the file is still to be named
            return
        if following := self._next_main():
            self._focus(following)
        elif not picked:
            self.action_save()

    # Two names, so that the key bar can say what Enter will do.
    action_enter_to_save = action_enter_to_go_on = action_enter

    def ask(self, name: str, title: str, text: str, options: Mapping[str, str]) -> str:
        """For `save` to call before it writes. Returns the key of the option that the user chose.

        Until there is an answer it ends the save and asks; the save then runs again. The first option
        is always to go back to the form.
        """
        if name not in self._answers:
            raise AnswerNeeded(name, title, text, options)
        return self._answers[name]

    def confirm(self, name: str, title: str, text: str) -> None:
        """Like `ask`, for a likely slip that the user may save as it is."""
        self.ask(name, title, text, {"yes": _("Save it as it is")})

    def action_save(self) -> None:
        if self._saving or not self.is_active:
            return
        values, errors = read_rows(self.rows.values(), self.scope)
        for row, error in errors:
            if isinstance(error, RepeatedTime):
                self._ask_which(row, error.choices)
                return
        if errors:
            self.refuse(InvalidInput(Problem(row.spec.name, str(error)) for row, error in errors))
            return
        self._saving = True
        self.set_timer(_NOTICEABLE_SECONDS, self._show_working)
        self.host.job(lambda: self._save_and_forget(values), self._finish, self._not_saved)

    def action_close(self) -> None:
        row = self._focused_row()
        if self._saving or (row and row.close_suggestions()):
            return
        if is_untouched(self.rows.values()):
            self._leave("discard")
            return
        options = {"back": _("Go back to the form"), "discard": _("Discard what I typed")}
        if self._draft:
            options["keep"] = _("Keep it for later, unsaved")
        self.app.push_screen(Choice(_("This is not saved"), options), self._leave)

    def _leave(self, answer: str | None) -> None:
        if answer == "discard" and self._draft:
            self._draft.drop()
        if answer in ("discard", "keep"):
            self.host.let_go()
            self.dismiss(None)

    def _save_and_forget(self, values: dict[str, Any]) -> T:
        outcome = self._save(values)
        # The draft goes at once: if the terminal closed now, it would offer the saved record again.
        if draft := self._draft:
            self._draft = None
            draft.drop()
        return outcome

    def _show_working(self) -> None:
        if self._saving and self.is_active and self.display:
            self.query_one("#hint", Words).show(_("Working…"))

    async def _finish(self, outcome: T) -> None:
        with self.app.batch_update():
            await self.host.catch_up()
            while self.app.screen is not self and self in self.app.screen_stack:
                self.app.pop_screen()
            self.dismiss(outcome)

    def _not_saved(self, error: UserError) -> None:
        self._saving = False
        if not isinstance(error, AnswerNeeded):
            self.refuse(error)
            return

        def answered(answer: str | None) -> None:
            if answer:
                self._answers[error.name] = answer
                self.action_save()
            else:
                self._answers.clear()

        self.on_descendant_focus()
        options = {"": _("Go back to the form"), **error.options}
        self.app.push_screen(Choice(error.title, options, note=str(error)), answered)

    def _ask_which(self, row: FieldRow, choices: tuple[datetime, datetime]) -> None:
        def use(text: str | None) -> None:
            if text:
                self.set_text(row.spec.name, text)
                self.call_after_refresh(self.action_save)

        first, second = (format_time_exact(instant, self.scope.zone) for instant in choices)
        options = {
            first: _("Before the clocks went back: {time}").format(time=first),
            second: _("After the clocks went back: {time}").format(time=second),
        }
        self.app.push_screen(
            Choice(_(row.spec.label), options, note=_("That time happened twice. Which one was it?")), use
        )

    def _after_edit(self) -> None:
        self._answers.clear()
        super()._after_edit()
        self._keep_draft()

    def _keep_draft(self) -> None:
        if self._draft is None:
            return
        if not (texts := draft_texts(self.rows.values(), self.scope)):
            self._draft.drop()
        elif not self._draft.keep(self.heading, texts):
            self.query_one("#hint", Words).show(
                _("A draft cannot be kept on this disk. Save before you close the window.")
            )
