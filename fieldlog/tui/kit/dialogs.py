"""Dialogs over a screen: the base of all that use the application, and a choice among options."""

from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, TypeVar

from rich.text import Text
from textual.binding import BindingType
from textual.widget import Widget
from textual.widgets import OptionList

from fieldlog.i18n import N_
from fieldlog.text.names import one_line
from fieldlog.tui.kit.host import Host, host_of
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.window import Reading, Window

__all__ = ["Choice", "Dialog", "Reading", "ask_action", "when_given"]

T = TypeVar("T")


class Dialog(Window[T]):
    """A window that can reach the application, as `host`."""

    @property
    def host(self) -> Host:
        return host_of(self)


class Choice(Dialog[T]):
    """Closes with the key of the chosen option. A digit chooses at once."""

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


def ask_action(host: Host, title: str, actions: Mapping[str, Callable[[], object]], note: str = "") -> None:
    """Offers the actions by their labels, and runs the chosen one."""

    def run(label: str) -> None:
        actions[label]()

    host.push_screen(Choice(title, {label: label for label in actions}, note=note), when_given(run))


def when_given(use: Callable[[T], object]) -> Callable[[T | None], None]:
    """Returns a dialog's callback that calls `use`, unless the dialog was cancelled."""

    # Textual would await whatever a callback returns, and so wait for the next dialog to close.
    def callback(outcome: T | None) -> None:
        if outcome is not None:
            use(outcome)

    return callback
