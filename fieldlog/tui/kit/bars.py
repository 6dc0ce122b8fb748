"""What stands around a screen's content: its tabs, its panes' frames, and its keys with passing messages."""

from collections.abc import Sequence
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding
from textual.containers import Vertical, VerticalGroup
from textual.message import Message
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Footer, Tab, Tabs

from fieldlog.i18n import _
from fieldlog.text.names import one_line
from fieldlog.tui.kit.keys import KEY_STYLE, labelled_keys
from fieldlog.tui.kit.parts import Words


class TabBar(Tabs, can_focus=False):
    """Textual's tabs in one row. The screen keeps the keys that turn them."""

    DEFAULT_CSS = """
    TabBar { height: 1; background: $panel; }
    TabBar Underline { display: none; }
    TabBar Tab { color: $foreground; }
    TabBar Tab.-active { text-style: bold reverse; }
    """

    class Chosen(Message):
        def __init__(self, index: int) -> None:
            super().__init__()
            self.index = index

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__(*(Tab(Text(label), id=f"tab-{index}") for index, label in enumerate(labels)))
        self.labels = labels

    def turn_to(self, index: int) -> None:
        if self.is_mounted:
            self.active = f"tab-{index}"

    def on_tab_clicked(self, event: Tab.Clicked) -> None:
        self.choose(int((event.tab.id or "").removeprefix("tab-")))

    def choose(self, index: int) -> None:
        self.post_message(self.Chosen(index).set_sender(self))


class Frame(Vertical):
    """A titled pane. While it has the focus it is bright, and its border names its keys.

    With the class `rule` it has only a top border, which leaves more rows for its neighbours.
    """

    DEFAULT_CSS = """
    Frame { height: 1fr; border: solid $foreground 30%; border-title-color: $foreground; border-subtitle-color: $foreground; border-subtitle-align: left; }
    Frame:focus-within { border: solid $accent; }
    Frame.rule { border: none; border-top: solid $foreground 30%; }
    Frame.rule:focus-within { border-top: solid $accent; }
    """

    def __init__(self, title: str, *content: Widget, id: str | None = None, classes: str = "") -> None:
        super().__init__(*content, id=id, classes=classes)
        self._title, self._drawn = title, Text()

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _screen: self.retitle(self._title))
        self.retitle(self._title)

    def retitle(self, title: str) -> None:
        self._title = title
        name = Text.assemble((one_line(title), "bold"))
        shown = _shown_keys(self.screen) if self.has_focus_within else ()
        keys = Text("  ").join(
            Text.assemble((each.binding.key_display or "", KEY_STYLE), f" {_(each.binding.description)}")
            for each in shown
            if isinstance(each.node, Widget) and each.node is not self.screen
        )
        if (whole := Text("  ").join(filter(None, (name, keys)))) != self._drawn:
            self._drawn = whole
            self.border_title, self.border_subtitle = (
                (Text.assemble(" ", whole, " "), "") if self.has_class("rule") else (name, keys)
            )


class _Keys(Footer):
    """Textual's footer, with translated labels in a fixed order. The keys of a framed pane are left to its frame."""

    DEFAULT_CSS = "_Keys { dock: initial; padding-left: 1; } _Keys.-compact FooterKey { margin-right: 3; }"

    def __init__(self) -> None:
        super().__init__(show_command_palette=False, compact=True)
        self._listed: list[Binding] = []

    def compose(self) -> ComposeResult:
        by_action: dict[str, Any] = {getattr(each, "action", ""): each for each in super().compose()}
        for binding in self._listed:
            if shown := by_action.get(binding.action):
                shown.key_display, shown.description = _(binding.key_display or ""), _(binding.description)
                yield shown

    def bindings_changed(self, screen: Screen[Any]) -> None:
        """Textual would make the row anew at every change of focus."""
        is_framed = any(frame.has_focus_within for frame in screen.query(Frame))
        listed = [
            each.binding
            for each in _shown_keys(screen)
            if each.node is screen
            or (
                each.binding.key_display in getattr(screen, "APP_KEYS", ())
                if each.node is self.app
                else not is_framed
            )
        ]
        if listed != self._listed or not self.children:
            self._listed, self._bindings_ready = listed, True
            self.call_later(self.recompose)


class KeyBar(VerticalGroup):
    """The bottom row. A passing message gets rows of its own above it, so that it covers nothing."""

    DEFAULT_CSS = "KeyBar { dock: bottom; background: $panel; } KeyBar Words { max-height: 5; padding: 0 1; }"

    def __init__(self) -> None:
        self._message = Words()
        super().__init__(self._message, _Keys())

    def on_mount(self) -> None:
        app: Any = self.app
        app.messages.changed.subscribe(self, lambda _nothing: self._follow_screen(), immediate=True)
        app.screen_change_signal.subscribe(self, lambda _top: self._follow_screen())
        self._follow_screen()

    def _follow_screen(self) -> None:
        # Under a dialog these keys do nothing, so they should not show.
        app: Any = self.app
        self.visible = bool(app.screen_stack) and app.screen is self.screen
        self._message.show(app.messages.text if self.visible else "")


def _shown_keys(screen: Screen[Any]) -> list[ActiveBinding]:
    return labelled_keys(each for each in screen.active_bindings.values() if each.binding.show)
