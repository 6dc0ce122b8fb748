"""The titled frame that every dialog has, and the plainest dialog: a text to read."""

from collections.abc import Iterable
from typing import ClassVar, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget

from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.tui.kit.bars import KeyBar
from fieldlog.tui.kit.keys import key, key_list
from fieldlog.tui.kit.parts import Words

T = TypeVar("T")


class Window(ModalScreen[T | None]):
    """A titled frame as high as its `body`, or with the class `tall`, as the terminal. Esc returns None."""

    # The frame is as wide as a small terminal, so that no cut-off words show at its sides.
    DEFAULT_CSS = """
    Window { align: center middle; background: $background 60%; }
    Window > #frame { width: 100%; max-width: 110; height: auto; max-height: 100%; border: solid $accent; background: $background; }
    Window.tall > #frame { height: 100%; max-height: 44; max-width: 130; }
    Window.narrow > #frame { max-width: 80; }
    Window #frame { border-title-color: $foreground; border-title-style: bold; }
    """
    # A form or a question must be finished or left before another command runs.
    AWAITS_ANSWER = False
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f1", "help", N_("Help")),
        key("escape", "close", N_("Close")),
    ]

    def __init__(self, title: str, *, help: str = "", classes: str = "") -> None:
        super().__init__(classes=classes)
        self.heading, self.help_text = title, help

    def body(self) -> Iterable[Widget]:
        return ()

    def compose(self) -> ComposeResult:
        with Vertical(id="frame") as frame:
            frame.border_title = Text(one_line(self.heading))
            yield from self.body()
        yield KeyBar()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "help" or bool(self.help_text)

    def action_help(self) -> None:
        self.app.push_screen(Reading(_("Help"), f"{self.help_text}\n\n{key_list(self)}".strip()))

    def action_close(self) -> None:
        self.dismiss(None)


class Reading(Window[None]):
    DEFAULT_CSS = "Reading VerticalScroll { height: auto; max-height: 100vh; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [key("enter", "close")]

    def __init__(self, title: str, text: str | Text) -> None:
        super().__init__(title)
        self._text = text

    def body(self) -> Iterable[Widget]:
        yield VerticalScroll(Words(self._text))

    def on_resize(self) -> None:
        self.query_one(VerticalScroll).styles.max_height = max(1, self.size.height - 3)
