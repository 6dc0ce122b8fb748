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
    """Closes with the key of the chosen option. It opens with none selected, so text and Enter answer nothing."""

    DEFAULT_CSS = """
    Choice OptionList, Choice OptionList:focus { border: none; height: auto; padding: 0 1; background: $background; background-tint: $background 0%; }
    Choice OptionList > .option-list--option-highlighted, Choice OptionList:focus > .option-list--option-highlighted {
        text-style: bold; color: $background; background: $foreground;
    }
    Choice .note { margin-bottom: 1; max-height: 12; }
    """
    AWAITS_ANSWER = True
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "choose", N_("Choose"), priority=True),
        key("down", "move(1)", N_("Select"), priority=True),
        key("up", "move(-1)", priority=True),
    ]

    def __init__(self, title: str, options: Mapping[T, str], *, note: str = "", help: str = "") -> None:
        super().__init__(title, help=help, classes="narrow")
        self._options, self._note = list(options), note
        self._list = OptionList(*(Text(f"• {one_line(label)}") for label in options.values()))

    def body(self) -> Iterable[Widget]:
        yield Words(self._note, classes="note")
        yield self._list

    def on_mount(self) -> None:
        self._list.highlighted = None

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        is_ready = self._list.highlighted is not None
        return is_ready if action == "choose" else super().check_action(action, parameters)

    def on_resize(self) -> None:
        self.call_after_refresh(self._fit)

    def _fit(self) -> None:
        note = self.query_one(Words)
        self._list.styles.max_height = max(
            2, self.size.height - 3 - (note.size.height + 1 if self._note else 0)
        )

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_choose()

    def action_move(self, by: int) -> None:
        """Either arrow selects the first option, which in a question is the one that changes nothing."""
        current = self._list.highlighted
        self._list.highlighted = 0 if current is None else (current + by) % len(self._options)
        self.refresh_bindings()

    def action_choose(self) -> None:
        if self._list.highlighted is not None and self.is_active:
            self.dismiss(self._options[self._list.highlighted])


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
