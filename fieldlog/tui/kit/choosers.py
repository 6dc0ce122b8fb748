"""The editors of a form that are not typed into: one of several, and any of several."""

from collections.abc import Mapping
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import BindingType
from textual.message import Message
from textual.widget import Widget

from fieldlog.i18n import N_, _
from fieldlog.text.layouts import search_keys
from fieldlog.text.names import name_key, one_line
from fieldlog.tui.kit.keys import key

_MOST_TICK_ROWS = 6


class Chooser(Widget, can_focus=True):
    """Its value is the key of one option. Typing an option's first letters chooses it too."""

    DEFAULT_CSS = "Chooser { height: 1; width: 1fr; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [key("right", "turn(1)"), key("left", "turn(-1)")]

    class Changed(Message):
        pass

    def __init__(self, options: Mapping[str, str], value: str) -> None:
        super().__init__()
        self.options = options
        self.value = value if self.accepts(value) else next(iter(options), "")
        self._typed = ""

    def accepts(self, value: str) -> bool:
        return value in self.options

    def render(self) -> Text:
        label = one_line(self.options.get(self.value, ""))
        return Text.assemble(
            "◄ ", (label, "reverse" if self.has_focus else ""), " ►", no_wrap=True, overflow="ellipsis"
        )

    def action_turn(self, by: int) -> None:
        keys = list(self.options)
        self._typed = ""
        self._set(keys[(keys.index(self.value) + by) % len(keys)])

    def on_key(self, event: events.Key) -> None:
        if not (event.character and event.character.isalpha()):
            return
        event.stop()
        self._typed += event.character
        # Three letters, so that a stray one cannot change what a record means.
        for typed in search_keys(self._typed) if len(self._typed) >= 3 else ():
            found = [name for name, label in self.options.items() if name_key(label).startswith(typed)]
            if len(found) == 1 and self.accepts(found[0]):
                self._set(found[0])
                return

    def on_click(self, event: events.Click) -> None:
        self.action_turn(-1 if event.x < 2 else 1)

    def on_focus(self) -> None:
        self._typed = ""
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def _set(self, value: str) -> None:
        self.value = value
        self.refresh()
        self.post_message(self.Changed())


class TickList(Widget, can_focus=True):
    """Its value is the keys of the ticked options, with spaces between them."""

    DEFAULT_CSS = "TickList { height: auto; width: 1fr; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [key("space,insert", "tick", N_("Tick"))]

    def __init__(self, options: Mapping[str, str], value: str) -> None:
        super().__init__()
        self.options, self.value = options, value
        self._keys, self._cursor = list(options), 0

    def accepts(self, value: str) -> bool:
        return set(value.split()) <= set(self.options)

    def move(self, by: int) -> bool:
        """Returns False at either end, where the cursor should leave the list."""
        if not 0 <= self._cursor + by < len(self._keys):
            return False
        self._cursor += by
        self.refresh()
        return True

    def render(self) -> Text:
        ticked, top = self.value.split(), self._top
        rows = [
            Text.assemble(
                (
                    f"[{'x' if name in ticked else ' '}] {one_line(self.options[name])}",
                    "reverse" if self.has_focus and index == self._cursor else "",
                )
            )
            for index, name in enumerate(self._keys[top : top + _MOST_TICK_ROWS], top)
        ]
        if len(self._keys) > _MOST_TICK_ROWS:
            count = _("↑↓ more; ticked {count} of {all}").format(count=len(ticked), all=len(self._keys))
            rows.append(Text.assemble((count, "dim")))
        for row in rows:
            row.truncate(self.size.width or 1, overflow="ellipsis")
        return Text("\n", no_wrap=True).join(rows)

    def action_tick(self) -> None:
        ticked = set(self.value.split()) ^ {self._keys[self._cursor]}
        self.value = " ".join(name for name in self._keys if name in ticked)
        self.refresh()
        self.post_message(Chooser.Changed())

    def on_click(self, event: events.Click) -> None:
        if event.y < min(_MOST_TICK_ROWS, len(self._keys)):
            self._cursor = self._top + event.y
            self.action_tick()

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    @property
    def _top(self) -> int:
        return max(0, self._cursor - _MOST_TICK_ROWS + 1)
