"""Keys that work in any keyboard layout, and the bar that shows them."""

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import Size
from textual.widget import Widget

from fieldlog.i18n import _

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
    """Binds `keys` and what they type in Russian and Ukrainian layouts. The bar shows the first, if labelled."""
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


class KeyBar(Widget):
    """Unlike Textual's footer it wraps, because Russian labels are long. A click presses the key."""

    DEFAULT_CSS = "KeyBar { dock: bottom; height: auto; background: $panel; }"
    ALLOW_SELECT = False

    def on_mount(self) -> None:
        self._shown: list[Binding] = []
        self.screen.bindings_updated_signal.subscribe(self, lambda _screen: self._follow_bindings())
        self.call_after_refresh(self._follow_bindings)
        # Under a dialog these keys do nothing, so they should not show.
        self.app.screen_change_signal.subscribe(
            self, lambda top: setattr(self, "visible", top is self.screen)
        )

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max((row for row, _column, _binding in self._places(width)), default=0) + 1

    def render(self) -> Text:
        text, last_row = Text(no_wrap=True), 0
        for row, column, binding in self._places(self.size.width):
            text.append("\n" if row > last_row else " " if column else "")
            text.append(f"{binding.key_display}", "bold reverse").append(f" {_(binding.description)}")
            last_row = row
        return text

    def on_click(self, event: events.Click) -> None:
        for row, column, binding in self._places(self.size.width):
            if row == event.y and column <= event.x < column + _length(binding):
                self.app.simulate_key(binding.key)

    def _follow_bindings(self) -> None:
        by_action: dict[str, Binding] = {}
        for active in self.screen.active_bindings.values():
            if active.binding.show and active.enabled and active.binding.key_display:
                by_action.setdefault(active.binding.action, active.binding)
        shown = sorted(by_action.values(), key=_rank)
        if shown != self._shown:
            self._shown = shown
            self.refresh(layout=True)

    def _places(self, width: int) -> list[tuple[int, int, Binding]]:
        places, row, column = [], 0, 0
        for binding in getattr(self, "_shown", ()):
            if column and column + _length(binding) > width:
                row, column = row + 1, 0
            places.append((row, column, binding))
            column += _length(binding) + 1
        return places


def _length(binding: Binding) -> int:
    return cell_len(f"{binding.key_display} {_(binding.description)}")


def _rank(binding: Binding) -> int:
    """Function keys first and in order; Esc last."""
    name = binding.key_display or ""
    return int(name[1:]) if name[:1] == "F" and name[1:].isdigit() else 99 if name == "Esc" else 50
