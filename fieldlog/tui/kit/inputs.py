"""One row of a form: its label, its editor, what was understood, and what is wrong."""

from datetime import datetime
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import HorizontalGroup, VerticalGroup
from textual.message import Message
from textual.widgets import Input, OptionList, TextArea

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.fields import Scope, parse_field
from fieldlog.text.names import one_line, printable
from fieldlog.text.numbers import format_exact, format_hours, format_limit
from fieldlog.text.times import RepeatedTime, format_weekday
from fieldlog.tui.kit.choosers import Chooser, TickList
from fieldlog.tui.kit.items import Item
from fieldlog.tui.kit.parts import Words

_ECHOED = ("time", "hours", "number", "fraction")
_MOST_SUGGESTIONS = 6
# An empty field is a dotted line, as on paper. Shaded fields would merge into one block.
_DOTS = "·" * 130
_HINTS = {
    "time": N_("Like 8.30, yesterday 14:30, Mon 9:00, 22.12 0830, 1 November, -2h or now."),
    "hours": N_("Hours, like 1,5 or 1:30 or 90 min."),
    "element": N_("Type part of a known name, then ↓ to pick it; or type a new one."),
    "choice": N_("← and → change it."),
    "installation": N_("← and → change it."),
}


class Edited(Message):
    def __init__(self, row: "FieldRow") -> None:
        super().__init__()
        self.row = row


class Suggestions(OptionList, can_focus=False):
    """Nothing is highlighted until the user asks, so Enter never swaps what was typed for a guess."""

    DEFAULT_CSS = """
    Suggestions { display: none; max-height: 8; border: solid $accent; padding: 0; overlay: screen; constrain: none inside; background: $background; text-wrap: nowrap; text-overflow: ellipsis; }
    Suggestions > .option-list--option-highlighted { color: $background; background: $foreground; }
    """


class FieldRow(VerticalGroup):
    DEFAULT_CSS = """
    FieldRow .label { height: auto; padding: 0 1; }
    FieldRow.extra .label { color: $text-muted; }
    FieldRow .label.current, FieldRow.extra .label.current { text-style: bold; color: $text-accent; }
    FieldRow Input { width: 1fr; background: $background; }
    FieldRow TextArea { width: 1fr; background: $surface; }
    FieldRow Input:focus, FieldRow TextArea:focus, FieldRow Chooser:focus { background: $primary 30%; }
    FieldRow .echo { width: 23; height: 1; padding-left: 1; color: $text-muted; }
    FieldRow .problem { padding-left: 3; }
    """

    def __init__(self, item: Item, scope: Scope, label_width: int) -> None:
        super().__init__(classes="extra" if item.extra else "")
        self.item, self.spec = item, item.spec
        self.hint = item.hint or _(_HINTS.get(self.spec.type, ""))
        self._label = Words(_(self.spec.label), classes="label")
        self._label.styles.width = label_width
        self._echo = Words(" " if self.spec.type in _ECHOED else "", classes="echo")
        self._problem = Words(classes="problem")
        self._suggestions = Suggestions() if item.suggest else None
        if self._suggestions is not None:
            self._suggestions.styles.offset = (label_width, 0)
            self._suggestions.styles.width = 48
        self._offered: list[str] = []
        self.editor = self._make_editor(scope)
        self.initial = self._known = self.text

    def compose(self) -> ComposeResult:
        yield HorizontalGroup(self._label, self.editor, self._echo)
        if self._suggestions is not None:
            yield self._suggestions
        yield self._problem

    @property
    def text(self) -> str:
        return self.editor.text if isinstance(self.editor, TextArea) else self.editor.value

    @text.setter
    def text(self, text: str) -> None:
        if isinstance(self.editor, TextArea):
            self.editor.text = text
        elif isinstance(self.editor, Input):
            self.editor.value = text
            self.editor.cursor_position = len(text)
        elif self.editor.accepts(text):
            self.editor.value = text
            self.editor.refresh()
        self._known = self.text

    def value(self, scope: Scope) -> Any:
        # What the editor could not show, such as a line break, survives while the field is left alone.
        untouched = self.text == self.initial and isinstance(self.editor, Input | TextArea)
        return parse_field(self.spec, self.item.text if untouched else self.text, scope)

    def echo(self, scope: Scope) -> None:
        if self.spec.type not in _ECHOED:
            return
        try:
            value = self.value(scope) if self.text.strip() else None
        except UserError as error:
            self._echo.show(_("happened twice") if isinstance(error, RepeatedTime) else "?")
            return
        if isinstance(value, datetime):
            self._echo.show(f"= {format_weekday(value, scope.zone)}")
        elif value is None:
            self._echo.show(" ")
        elif self.spec.type == "hours":
            self._echo.show(f"= {(format_limit if self.spec.takes_months else format_hours)(value, 4)}")
        else:
            self._echo.show(f"= {format_exact(value)}")

    def complain(self, message: str) -> None:
        self.close_suggestions()  # they would cover the message
        self._problem.show(message.removeprefix(f"{_(self.spec.label)}: "))

    def move_inside(self, by: int) -> bool:
        """Handles ↑ or ↓ in a list of ticks or suggestions. Returns False if it should go to another field."""
        if isinstance(self.editor, TickList):
            return self.editor.move(by)
        if self._suggestions is None or not self._offered:
            return False
        current = self._suggestions.highlighted
        self._suggestions.highlighted = 0 if current is None else (current + by) % len(self._offered)
        return True

    def take_suggestion(self) -> bool:
        if self._suggestions is None or not self._offered or self._suggestions.highlighted is None:
            return False
        self.text = self._offered[self._suggestions.highlighted]
        self._offer(self.text.endswith("/"))
        self.post_message(Edited(self))
        return True

    def starts_a_line(self) -> bool:
        """Handles Enter in a field of several lines. Returns False on an empty last line, which ends it."""
        editor = self.editor
        if not isinstance(editor, TextArea):
            return False
        if editor.cursor_at_end_of_text and editor.cursor_at_start_of_line:
            editor.action_delete_left()
            return False
        editor.replace("\n", *editor.selection, maintain_selection_offset=False)
        return True

    def close_suggestions(self) -> bool:
        was_open = bool(self._offered)
        self._offer(False)
        return was_open

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self.take_suggestion()

    def on_descendant_focus(self) -> None:
        self._label.add_class("current")

    def on_descendant_blur(self) -> None:
        self._label.remove_class("current")
        self.close_suggestions()

    def on_input_changed(self, event: Message) -> None:
        event.stop()
        if self.text != self._known:
            self._known = self.text
            self._problem.show("")
            self._offer(self.editor.has_focus)
            self.post_message(Edited(self))

    on_text_area_changed = on_chooser_changed = on_input_changed

    def _offer(self, wanted: bool) -> None:
        if self._suggestions is None or self.item.suggest is None:
            return
        found = list(self.item.suggest(self.text))[:_MOST_SUGGESTIONS] if wanted else []
        self._offered = [] if found == [self.text] else found
        self._suggestions.set_options(
            Text(one_line(name if len(name) < 46 else "…" + name[-44:])) for name in self._offered
        )
        self._suggestions.highlighted = None
        self._suggestions.styles.height = len(self._offered) + 2
        self._suggestions.display = bool(self._offered)

    def _make_editor(self, scope: Scope) -> Input | TextArea | Chooser | TickList:
        item, spec = self.item, self.spec
        if item.ticks:
            return TickList(item.ticks, item.text)
        if spec.type in ("choice", "installation"):
            options = {name: _(label) for name, label in spec.choices.items()} or scope.installations
            blank = {} if spec.required and item.text in options else {"": item.blank or "—"}
            return Chooser({**blank, **options}, item.text)
        editor: Input | TextArea
        if item.lines > 1:
            editor = TextArea(printable(item.text), compact=True, highlight_cursor_line=False)
            editor.styles.height = item.lines
        else:
            editor = Input(one_line(item.text), placeholder=item.blank or _DOTS, compact=True)
        editor.cursor_blink = False
        return editor
