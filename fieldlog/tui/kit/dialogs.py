"""Windows over a screen: something to read, a choice, and the frame that forms share."""

from collections.abc import Iterable, Mapping
from typing import ClassVar, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import OptionList

from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.tui.kit.host import Host, host_of
from fieldlog.tui.kit.keys import KeyBar, key
from fieldlog.tui.kit.parts import Words

T = TypeVar("T")


class Dialog(ModalScreen[T | None]):
    """A titled frame as high as its `body`, or with the class `tall`, as the window. Esc gives None."""

    DEFAULT_CSS = """
    Dialog { align: center middle; background: $background 60%; }
    Dialog > #frame { width: 100%; max-width: 110; height: auto; max-height: 100%; border: solid $primary; background: $background; }
    Dialog.tall > #frame { height: 100%; max-height: 44; max-width: 130; }
    Dialog.narrow > #frame { max-width: 76; }
    Dialog #frame { border-title-color: $foreground; border-title-style: bold; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f1", "help", N_("Help")),
        key("escape", "close", N_("Close")),
    ]

    def __init__(self, title: str, *, help: str = "", classes: str = "") -> None:
        super().__init__(classes=classes)
        self.heading, self.help_text = title, help

    @property
    def host(self) -> Host:
        return host_of(self)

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
        self.app.push_screen(Reading(_("Help"), self.help_text))

    def action_close(self) -> None:
        self.dismiss(None)


class Reading(Dialog[None]):
    DEFAULT_CSS = "Reading VerticalScroll { height: auto; max-height: 100vh; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [key("enter", "close")]

    def __init__(self, title: str, text: str | Text) -> None:
        super().__init__(title)
        self._text = text

    def body(self) -> Iterable[Widget]:
        yield VerticalScroll(Words(self._text))

    def on_resize(self) -> None:
        self.query_one(VerticalScroll).styles.max_height = max(1, self.size.height - 3)


class Choice(Dialog[T]):
    """Gives the key of the chosen option. Digits choose at once."""

    DEFAULT_CSS = """
    Choice OptionList, Choice OptionList:focus { border: none; height: auto; padding: 0 1; background: $background; background-tint: $background 0%; }
    Choice OptionList > .option-list--option-highlighted, Choice OptionList:focus > .option-list--option-highlighted {
        text-style: bold; color: $background; background: $foreground;
    }
    Choice .note { margin-bottom: 1; max-height: 12; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "choose", N_("Choose"), priority=True),
        *(key(str(number), f"pick({number - 1})") for number in range(1, 10)),
    ]

    def __init__(self, title: str, options: Mapping[T, str], *, note: str = "", help: str = "") -> None:
        super().__init__(title, help=help, classes="narrow")
        self._options, self._note = list(options.items()), note

    def body(self) -> Iterable[Widget]:
        yield Words(self._note, classes="note")
        numbered = enumerate((label for _key, label in self._options), 1)
        yield OptionList(
            *(Text(f"{number if number < 10 else ' '} {one_line(label)}") for number, label in numbered)
        )

    def on_resize(self) -> None:
        self.call_after_refresh(self._fit)

    def _fit(self) -> None:
        note = self.query_one(Words)
        self.query_one(OptionList).styles.max_height = max(
            2, self.size.height - 3 - (note.size.height + 1 if self._note else 0)
        )

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_pick(event.option_index)

    def action_choose(self) -> None:
        self.action_pick(self.query_one(OptionList).highlighted or 0)

    def action_pick(self, index: int) -> None:
        if index < len(self._options) and self.is_active:
            self.dismiss(self._options[index][0])
