"""A menu whose groups stand in two columns, so that all of it is in sight at once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import BindingType
from textual.containers import HorizontalGroup
from textual.widget import Widget
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from fieldlog.i18n import N_, _
from fieldlog.tui.kit.dialogs import Dialog
from fieldlog.tui.kit.keys import key

Entries = Sequence[tuple[str, str, str]]  # what to return, the label, and the key that chooses it


class MenuDialog(Dialog[str]):
    DEFAULT_CSS = """
    MenuDialog OptionList, MenuDialog OptionList:focus {
        width: 1fr; height: auto; border: none; padding: 0; background: $background; background-tint: $background 0%;
        text-wrap: nowrap; text-overflow: ellipsis;
    }
    MenuDialog OptionList > .option-list--option-disabled { color: $text-accent; text-style: bold; }
    MenuDialog OptionList > .option-list--option-highlighted { background: $background; color: $foreground; text-style: none; }
    MenuDialog OptionList:focus > .option-list--option-highlighted { text-style: bold; color: $background; background: $foreground; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "choose", N_("Choose"), priority=True),
        key("left,right,tab,shift+tab", "other_column", priority=True),
        key("home", "go_to(0)", priority=True),
        key("end", "go_to(-1)", priority=True),
        key("down", "step(1)", priority=True),
        key("up", "step(-1)", priority=True),
        key("f9", "close"),
    ]

    def __init__(self, groups: Mapping[str, Entries]) -> None:
        super().__init__(_("Menu"), classes="narrow")
        named = list(groups.items())
        half = len(named) // 2
        self._columns = [OptionList(*_options(part)) for part in (named[:half], named[half:])]
        self._places = [
            (column, index)
            for column in self._columns
            for index, option in enumerate(column.options)
            if not option.disabled
        ]
        for entries in groups.values():
            for action, _label, name in entries:
                for alias in key(name, "").key.split(",") if name else ():
                    self._bindings.bind(alias, f"pick('{action}')", show=False)

    def body(self) -> Iterable[Widget]:
        yield HorizontalGroup(*self._columns)

    def on_mount(self) -> None:
        self.action_go_to(0)

    def on_resize(self) -> None:
        for column in self._columns:
            column.styles.max_height = max(2, self.size.height - 3)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_pick(event.option.id or "")

    def action_choose(self) -> None:
        column, index = self._place
        self.action_pick(column.options[index].id or "")

    def action_pick(self, action: str) -> None:
        if self.is_active:
            self.dismiss(action)

    def action_step(self, by: int) -> None:
        self.action_go_to((self._places.index(self._place) + by) % len(self._places))

    def action_other_column(self) -> None:
        column, row = self._place
        others = (place for place in self._places if place[0] is not column)
        self.action_go_to(self._places.index(min(others, key=lambda place: abs(place[1] - row))))

    def action_go_to(self, number: int) -> None:
        column, index = self._places[number]
        column.highlighted = index
        self.set_focus(column)

    @property
    def _place(self) -> tuple[OptionList, int]:
        here = (
            place for place in self._places if place[0] is self.focused and place[0].highlighted == place[1]
        )
        return next(here, self._places[0])


def _options(groups: Sequence[tuple[str, Entries]]) -> Iterator[Option]:
    for number, (title, entries) in enumerate(groups):
        if number:
            yield Option(" ", disabled=True)
        yield Option(Text(f" {_(title)}"), disabled=True)
        for action, label, name in entries:
            letter, chord = (name.upper(), "") if len(name) == 1 else (" ", name.title())
            yield Option(Text.assemble(" ", (letter, "bold"), f" {_(label)} ", (chord, "bold")), id=action)
