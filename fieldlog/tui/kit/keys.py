"""Keys that work in any keyboard layout, and the bar that shows them."""

from collections.abc import Iterable
from typing import Any

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.binding import ActiveBinding, Binding
from textual.geometry import Size
from textual.screen import Screen
from textual.widget import Widget

from fieldlog.i18n import _
from fieldlog.tui.kit.messages import Messages

KEY_STYLE = "bold cyan"
_MOST_MESSAGE_ROWS = 5
_NARROW = 100
_CYRILLIC = dict(zip("qwertyuiopasdfghjklzxcvbnm", "йцукенгшщзфывапролдячсмить", strict=True)) | {"s": "ыі"}
_NAMES = {
    "escape": "Esc",
    "delete": "Del",
    "insert": "Ins",
    "slash": "/",
    "pageup": "PgUp",
    "pagedown": "PgDn",
}


def key(keys: str, action: str, label: str = "", *, priority: bool = False) -> Binding:
    """Returns a binding of `keys` that also works in Russian and Ukrainian layouts. With a label, the bar shows it."""
    names = keys.split(",")
    aliases = []
    for name in names:
        modifiers, plus, letter = name.rpartition("+")
        for twin in letter + _CYRILLIC[letter] if letter in _CYRILLIC else "":
            aliases += [modifiers + plus + twin] + ([] if modifiers else [twin.upper()])
        if name == "slash":
            aliases.append("full_stop")
    shown = _NAMES.get(names[0], names[0].title())
    return Binding(
        ",".join(dict.fromkeys(names + aliases)),
        action,
        label,
        show=bool(label),
        key_display=shown,
        priority=priority,
    )


class KeyLine(Widget):
    """One row of the keys that work now. A click presses the key."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._keys: list[Binding] = []

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _screen: self._follow_bindings())
        self.call_after_refresh(self._follow_bindings)

    def shows(self, active: ActiveBinding) -> bool:
        return True

    def lead(self) -> Text:
        """Returns what stands in the row before the keys."""
        return Text()

    def margin(self) -> Text:
        """Returns what is put before the keys where there is room to spare."""
        return Text()

    def row(self) -> Text:
        keys = (Text.assemble((name, KEY_STYLE), f" {label}") for name, label, _key in self._places())
        return self.lead() + self.margin() + Text(" " * self._gap).join(keys)

    def on_click(self, event: events.Click) -> None:
        column = self.lead().cell_len + self.margin().cell_len
        for name, label, binding in self._places():
            width = cell_len(f"{name} {label}")
            if event.y == self.size.height - 1 and column <= event.x < column + width:
                self.app.simulate_key(binding.key.split(",")[0])
            column += width + self._gap

    @property
    def _gap(self) -> int:
        roomy = "  ".join(f"{name} {label}" for name, label, _key in self._places())
        return 2 if cell_len(roomy) < self.size.width - self.lead().cell_len else 1

    def _follow_bindings(self) -> None:
        keys = labelled_keys(each for each in self.screen.active_bindings.values() if self.shows(each))
        if keys != self._keys:
            self._keys = keys
            self.refresh()

    def _places(self) -> list[tuple[str, str, Binding]]:
        """Returns the keys that fit, with their labels. F1 lists those that are left out."""
        places = [(each.key_display or "", _(each.description), each) for each in self._keys]
        room = self.size.width - self.lead().cell_len

        def too_long() -> bool:
            return cell_len(" ".join(f"{name} {label}" for name, label, _key in places)) > room

        if too_long() and room <= _NARROW:
            places = [(name, "?" if name == "F1" else label, each) for name, label, each in places]
        for place in sorted(places, key=lambda place: (_worth(place[0]), -places.index(place))):
            if too_long():
                places.remove(place)
        return places


class KeyBar(KeyLine):
    """The bottom row. A passing message gets rows of its own above it, so that it covers nothing."""

    DEFAULT_CSS = "KeyBar { dock: bottom; height: auto; background: $panel; }"

    def __init__(self, *, own_keys_only: bool = False) -> None:
        """With `own_keys_only`, the keys of the focused widget are left to a KeyRule."""
        super().__init__()
        self._own_keys_only = own_keys_only
        self._message = Text()

    def on_mount(self) -> None:
        app: Any = self.app
        self._messages: Messages = app.messages
        self._messages.changed.subscribe(self, lambda _nothing: self._follow_screen(), immediate=True)
        app.screen_change_signal.subscribe(self, lambda _top: self._follow_screen())
        self._follow_screen()

    def shows(self, active: ActiveBinding) -> bool:
        return not self._own_keys_only or active.node in (self.screen, self.app)

    def margin(self) -> Text:
        return Text(" " * (self._gap - 1))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._message_rows(width)) + 1

    def render(self) -> Text:
        return Text("\n", no_wrap=True).join((*self._message_rows(self.size.width), self.row()))

    def _follow_screen(self) -> None:
        # Under a dialog these keys do nothing, so they should not show.
        self.visible = bool(self.app.screen_stack) and self.app.screen is self.screen
        message = self._messages.text if self.visible else Text()
        if message != self._message:
            self._message = message
            self.refresh(layout=True)

    def _message_rows(self, width: int) -> list[Text]:
        rows = self._message.wrap(self.app.console, max(1, width - 2)) if self._message else ()
        return [Text(" ") + row for row in rows][:_MOST_MESSAGE_ROWS]


class KeyRule(KeyLine):
    """A line across a tab, with a title and the keys of the list that has the cursor."""

    DEFAULT_CSS = "KeyRule { height: 1; }"

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self._title = title

    def show(self, title: str) -> None:
        self._title = title
        self.refresh()

    def shows(self, active: ActiveBinding) -> bool:
        return active.node not in (self.screen, self.app)

    def lead(self) -> Text:
        title = ((self._title, "bold"), (" ─ ", "blue")) if self._title else ()
        return Text.assemble(("─ ", "blue"), *title)

    def render(self) -> Text:
        row = self.row()
        row.rstrip()
        rest = "─" * max(0, self.size.width - row.cell_len - 1)
        return Text.assemble(row, (f"{'─' if row.plain.endswith('─') else ' '}{rest}", "blue"), no_wrap=True)


def labelled_keys(bindings: Iterable[ActiveBinding]) -> list[Binding]:
    """Returns one key for each labelled action, in the order in which they are shown."""
    by_label: dict[str, Binding] = {}
    for active in bindings:
        binding = active.binding
        # Where Enter and F12 both save, only Enter is named.
        is_first_choice = binding.description not in by_label or binding.key_display == "Enter"
        if binding.show and active.enabled and binding.key_display and is_first_choice:
            by_label[binding.description] = binding
    return sorted(by_label.values(), key=_rank)


def key_list(screen: Screen[Any]) -> str:
    """Returns the screen's labelled keys as a sentence for its help."""
    keys = labelled_keys(screen.active_bindings.values())
    return _("Keys here: {keys}.").format(
        keys="; ".join(f"{each.key_display} {_(each.description)}" for each in keys)
    )


def _rank(binding: Binding) -> int:
    """Function keys first and in order, then Enter and the rest, and Esc last."""
    name = binding.key_display or ""
    if name[:1] == "F" and name[1:].isdigit():
        return int(name[1:])
    return {"Enter": 20, "Esc": 99}.get(name, 50)


def _worth(name: str) -> int:
    """The keys worth least leave a full row first."""
    if name in ("F1", "F9", "F12", "Enter"):
        return 3
    if name in ("F10", "Tab", "/"):
        return 0
    return 2 if name[:1] == "F" and name[1:].isdigit() else 1
