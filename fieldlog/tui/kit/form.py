"""A form: reads its fields, saves off the UI's thread, and on any refusal keeps what was typed."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any, ClassVar, TypeVar
from zoneinfo import ZoneInfo

from rich.cells import cell_len
from rich.text import Text
from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import TextArea

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.fields import Scope
from fieldlog.text.names import printable
from fieldlog.text.times import RepeatedTime, format_time_exact
from fieldlog.tui.kit.dialogs import Choice, Dialog
from fieldlog.tui.kit.drafts import FormDraft
from fieldlog.tui.kit.form_values import draft_texts, is_untouched, read_rows, shown_rows
from fieldlog.tui.kit.inputs import Edited, FieldRow
from fieldlog.tui.kit.items import Item, Page, Preview
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Drawing, TabBar, Words

T = TypeVar("T")

_WIDEST_LABEL = 32
_PREVIEW_DELAY = 0.12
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


class Form(Dialog[T]):
    """A dialog of fields. `save` is called with each shown field's value by name.

    The form closes with whatever `save` returns. If `save` raises a UserError, the form shows it and stays open.
    """

    DEFAULT_CSS = """
    Form #fields { height: auto; padding-right: 1; }
    Form #hint { height: auto; min-height: 1; margin-top: 1; padding: 0 1; color: $text-muted; }
    Form #refusal, Form #preview { padding: 0 1; }
    """
    TAKES_TEXT = True
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "enter_to_save", N_("Save"), priority=True),
        key("enter", "enter_to_go_on", N_("Next"), priority=True),
        key("f12,ctrl+s", "save", N_("Save"), priority=True),
        key("tab", "tab(1)", N_("Next field"), priority=True),
        key("shift+tab", "tab(-1)", priority=True),
        key("down", "arrow(1)", priority=True),
        key("up", "arrow(-1)", priority=True),
        key("pagedown", "page(1)", N_("Next page"), priority=True),
        key("pageup", "page(-1)", priority=True),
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
        items = [each for each in content if isinstance(each, Item)]
        self.pages = [each for each in content if isinstance(each, Page)] or [Page("", items)]
        tall = len(self.pages) > 1 or any(page.preview for page in self.pages)
        super().__init__(
            title, help="\n\n".join(filter(None, (help, _(_HELP)))), classes="tall" if tall else ""
        )
        self._save, self._scope, self._draft_name, self._first_focus = save, scope or Scope(), draft, focus
        self._note = printable(note) if isinstance(note, str) else note
        self._draft: FormDraft | None = None
        self._page, self._saving = 0, False
        self._answers: dict[str, str] = {}
        self.rows: dict[str, FieldRow] = {}
        self._page_of = {
            item.spec.name: index for index, page in enumerate(self.pages) for item in page.items
        }
        # Labels the saving keys with `verb`. The lists are copied, because every form shares the originals.
        self._bindings.key_to_bindings = {
            name: [replace(each, description=verb) if each.description == "Save" else each for each in found]
            for name, found in self._bindings.key_to_bindings.items()
        }

    def body(self) -> Iterable[Widget]:
        for page in self.pages:
            width = (
                min(_WIDEST_LABEL, max((cell_len(_(item.spec.label)) for item in page.items), default=0)) + 2
            )
            self.rows |= {item.spec.name: FieldRow(item, self._scope, width) for item in page.items}
        if len(self.pages) > 1:
            yield TabBar([page.title for page in self.pages])
        yield Words(self._note, id="note", classes="note")
        yield VerticalScroll(*self.rows.values(), id="fields", can_focus=False)
        yield Words(id="refusal", classes="problem")
        yield Words(" ", id="hint")
        yield Words(id="preview")
        if self.has_class("tall"):
            yield Drawing()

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
        self._refresh_rows()
        self._focus(self.rows.get(self._first_focus) or self._shown()[0])
        self._start_preview()

    @property
    def scope(self) -> Scope:
        """Returns the scope in which fields are read. A zone typed into the form replaces the given one."""
        for row in self.rows.values():
            if row.spec.type == "zone" and row.text.strip():
                with suppress(UserError):
                    return replace(self._scope, zone=ZoneInfo(row.value(self._scope)))
        return self._scope

    @property
    def is_saving(self) -> bool:
        return self._saving

    def take_paste(self, lines: list[str]) -> list[str]:
        """Returns the pasted lines that go into the field with the cursor. A subclass may place some elsewhere."""
        return lines

    def edited(self, name: str) -> None:
        """Called when the user changes a field. A subclass can fill other fields here, with `set_text`."""

    def set_text(self, name: str, text: str) -> None:
        self.rows[name].text = text
        self._after_edit()

    def remark(self, text: str | Text) -> None:
        """Shows what the form knows about the values so far, under the fields."""
        self.query_one("#preview", Words).show(text)
        self.call_after_refresh(self._fit)

    def on_edited(self, event: Edited) -> None:
        self.edited(event.row.spec.name)
        self._after_edit()

    def on_descendant_focus(self) -> None:
        if row := self._focused_row():
            self.query_one("#hint", Words).show(row.hint or " ")
            self.call_after_refresh(self._fit)

    def on_tab_bar_chosen(self, event: TabBar.Chosen) -> None:
        self.action_page(event.index - self._page)

    def on_resize(self) -> None:
        self.call_after_refresh(self._fit)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action in ("enter_to_save", "enter_to_go_on"):
            return (self._next_main() is None) == (action == "enter_to_save")
        if action == "arrow":
            return not isinstance(self.focused, TextArea)
        return action != "page" or len(self.pages) > 1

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
        is always to go back to the form, so a hurried Enter agrees to nothing.
        """
        if name not in self._answers:
            raise AnswerNeeded(name, title, text, options)
        return self._answers[name]

    def action_tab(self, by: int) -> None:
        self._take_suggestion()
        shown, row = self._shown(), self._focused_row()
        self._focus(shown[(shown.index(row) + by) % len(shown)] if row in shown else shown[0])

    def action_arrow(self, by: int) -> None:
        row = self._focused_row()
        if not (row and row.move_inside(by)):
            self.action_tab(by)

    def action_page(self, by: int) -> None:
        page = (self._page + by) % len(self.pages)
        self._focus(next(row for row in self._shown() if self._page_of[row.spec.name] == page))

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
            self.host.type_ahead.watch_for_stray_text()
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
            self.host.type_ahead.watch_for_stray_text()
            self.dismiss(outcome)

    def _not_saved(self, error: UserError) -> None:
        if not isinstance(error, AnswerNeeded):
            self.refuse(error)
            return

        def answered(answer: str | None) -> None:
            if answer:
                self._answers[error.name] = answer
                self.action_save()
            else:
                self._answers.clear()

        self._saving = False
        self.on_descendant_focus()
        options = {"": _("Go back to the form"), **error.options}
        self.host.type_ahead.watch_for_stray_text()
        self.app.push_screen(Choice(error.title, options, note=str(error)), answered)

    def refuse(self, error: UserError) -> None:
        self._saving = False
        self.on_descendant_focus()
        problems = error.problems if isinstance(error, InvalidInput) else (Problem("", str(error)),)
        shown = {row.spec.name: row for row in self._shown()}
        for name, row in self.rows.items():
            row.complain("\n".join(problem.message for problem in problems if problem.field == name))
        general = [problem.message for problem in problems if problem.field not in shown]
        self.query_one("#refusal", Words).show("\n".join(general[:3]))
        if first := next(
            (row for name, row in shown.items() if any(each.field == name for each in problems)), None
        ):
            self._focus(first)
        self.call_after_refresh(self._fit)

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

    def _shown(self) -> list[FieldRow]:
        return shown_rows(self.rows.values())

    def _focused_row(self) -> FieldRow | None:
        return next((row for row in self.rows.values() if row.editor is self.focused), None)

    def _next_main(self) -> FieldRow | None:
        shown, row = self._shown(), self._focused_row()
        below = shown[shown.index(row) + 1 :] if row in shown else shown
        if not self.pages[self._page].extra:
            below = [each for each in below if not self.pages[self._page_of[each.spec.name]].extra]
        return next((each for each in below if not each.item.extra), None)

    def _take_suggestion(self) -> bool:
        row = self._focused_row()
        return row is not None and row.take_suggestion()

    def _focus(self, row: FieldRow) -> None:
        if (page := self._page_of[row.spec.name]) != self._page:
            self._page = page
            self.query_one(TabBar).show(page)
            self._show_preview(Preview())
            self._start_preview()
        self._refresh_rows()
        self.set_focus(row.editor)

    def _after_edit(self) -> None:
        self._answers.clear()
        self._refresh_rows()
        self._keep_draft()
        self._start_preview()

    def _refresh_rows(self) -> None:
        shown, scope = self._shown(), self.scope
        for name, row in self.rows.items():
            row.display = row in shown and self._page_of[name] == self._page
            row.echo(scope)
        self.refresh_bindings()

    def _fit(self) -> None:
        """Limits the height of the fields, so that in a small window they scroll and the messages stay in sight."""
        if not self.display:  # closed since this was asked for
            return
        fields = self.query_one("#fields")
        fixed = "#note, #refusal, #hint, TabBar" + ("" if self.has_class("tall") else ", #preview")
        others = sum(each.outer_size.height for each in self.query(fixed) if each.display)
        fields.styles.max_height = max(
            3, self.size.height - self.query_one("KeyBar").size.height - others - 3
        )
        if row := self._focused_row():
            self.call_after_refresh(fields.scroll_to_widget, row, animate=False)

    def _keep_draft(self) -> None:
        if self._draft is None:
            return
        if not (texts := draft_texts(self.rows.values(), self.scope)):
            self._draft.drop()
        elif not self._draft.keep(self.heading, texts):
            self.query_one("#hint", Words).show(
                _("A draft cannot be kept on this disk. Save before you close the window.")
            )

    def _start_preview(self) -> None:
        if (preview := self.pages[self._page].preview) is None:
            self.workers.cancel_group(self, "preview")
            return

        async def run() -> None:
            await asyncio.sleep(_PREVIEW_DELAY)
            values, _errors = read_rows(self.rows.values(), self.scope)
            try:
                self._show_preview(await asyncio.to_thread(preview, values))
            except UserError as error:
                self._show_preview(Preview(str(error)))

        self.run_worker(run, group="preview", exclusive=True)  # type: ignore[arg-type]

    def _show_preview(self, preview: Preview) -> None:
        for words in self.query("#preview").results(Words):
            words.show(preview.text)
        for drawing in self.query(Drawing):
            drawing.show(preview.draw)
