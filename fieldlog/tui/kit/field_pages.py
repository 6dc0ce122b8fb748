"""A form's fields on their pages: moving between them, their hints and refusals, and a page's preview."""

import asyncio
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import ClassVar, TypeVar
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
from fieldlog.tui.kit.bars import TabBar
from fieldlog.tui.kit.dialogs import Dialog
from fieldlog.tui.kit.form_values import read_rows, shown_rows
from fieldlog.tui.kit.inputs import Edited, FieldRow
from fieldlog.tui.kit.items import Item, Page, Preview
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Drawing, Words

T = TypeVar("T")

_WIDEST_LABEL = 32
_PREVIEW_DELAY = 0.12


class FieldPages(Dialog[T]):
    """The half of a form that knows nothing of saving."""

    DEFAULT_CSS = """
    FieldPages #fields { height: auto; padding-right: 1; }
    FieldPages #hint { height: auto; min-height: 1; margin-top: 1; padding: 0 1; color: $text-muted; }
    FieldPages #refusal, FieldPages #preview { padding: 0 1; }
    """
    AWAITS_ANSWER = True
    BINDINGS: ClassVar[list[BindingType]] = [
        key("tab", "tab(1)", N_("Next field"), priority=True, shown=False),
        key("shift+tab", "tab(-1)", priority=True),
        key("down", "arrow(1)", priority=True),
        key("up", "arrow(-1)", priority=True),
        key("pagedown", "page(1)", N_("Next page"), priority=True),
        key("pageup", "page(-1)", priority=True),
    ]

    def __init__(
        self,
        title: str,
        content: Sequence[Item] | Sequence[Page],
        *,
        scope: Scope | None,
        note: str | Text,
        help: str,
    ) -> None:
        items = [each for each in content if isinstance(each, Item)]
        self.pages = [each for each in content if isinstance(each, Page)] or [Page("", items)]
        tall = len(self.pages) > 1 or any(page.preview for page in self.pages)
        super().__init__(title, help=help, classes="tall" if tall else "")
        self._scope, self._page = scope or Scope(), 0
        self._note = printable(note) if isinstance(note, str) else note
        self.rows: dict[str, FieldRow] = {}
        self._page_of = {
            item.spec.name: index for index, page in enumerate(self.pages) for item in page.items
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

    def begin_at(self, name: str) -> None:
        self._refresh_rows()
        self._focus(self.rows.get(name) or self._shown()[0])
        self._start_preview()

    @property
    def scope(self) -> Scope:
        """Returns the scope in which fields are read. A zone typed into the form replaces the given one."""
        for row in self.rows.values():
            if row.spec.type == "zone" and row.text.strip():
                with suppress(UserError):
                    return replace(self._scope, zone=ZoneInfo(row.value(self._scope)))
        return self._scope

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
        if action == "arrow":
            return not isinstance(self.focused, TextArea)
        return action != "page" or len(self.pages) > 1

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

    def refuse(self, error: UserError) -> None:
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
            self.query_one(TabBar).turn_to(page)
            self._show_preview(Preview())
            self._start_preview()
        self._refresh_rows()
        self.set_focus(row.editor)

    def _after_edit(self) -> None:
        self._refresh_rows()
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
