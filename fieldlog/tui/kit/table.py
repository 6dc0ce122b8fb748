"""A table that formats only the rows in view, so that ten thousand cost no more than ten."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import BindingType
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from fieldlog.i18n import N_
from fieldlog.text.names import one_line
from fieldlog.tui.kit.keys import key

T = TypeVar("T")

_MEASURED_ROWS = 60
_GAP = 2
# Optional columns give way until free text has this much room.
_ROOM_FOR_TEXT = 24


@dataclass(frozen=True, slots=True)
class Column(Generic[T]):
    label: str
    text: Callable[[T], str]
    right: bool = False
    flexible: bool = False  # free text, which is cut to fit
    keeps_end: bool = False  # cut in the middle, since names often differ only in their ends
    optional: bool = False  # shown only where there is room; the last go first
    style: Callable[[T], str] | None = None  # a Rich style, such as "bold red"


class SelectionHolder(Widget):
    """A widget in which Enter or text acts on something that the user has selected."""

    def let_go(self) -> None:
        raise NotImplementedError


class Rows(ScrollView, SelectionHolder, Generic[T], can_focus=True):
    """Nothing is selected until an arrow or a click, and again after each save.

    A list that is only for `browsing`, whose Enter leads to no save, always keeps its selection.
    """

    DEFAULT_CSS = "Rows { height: 1fr; overflow-x: hidden; background: $background; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        key("up", "move(-1)"),
        key("down", "select_first", N_("Select")),
        key("down", "move(1)"),
        key("pageup", "page(-1)"),
        key("pagedown", "page(1)"),
        key("home", "move(-1000000000)"),
        key("end", "move(1000000000)"),
        key("enter", "choose", N_("Open")),
    ]

    class Moved(Message):
        """The cursor is on another item, or its item has changed."""

    class Chosen(Message):
        def __init__(self, item: Any) -> None:
            super().__init__()
            self.item = item

    def __init__(
        self,
        columns: Sequence[Column[T]],
        identity: Callable[[T], Hashable],
        empty: str,
        *,
        header: bool = True,
        browsing: bool = False,
    ) -> None:
        super().__init__()
        self._header_rows = int(header)
        self.columns, self._identity, self.empty = columns, identity, empty
        self.items: Sequence[T] = ()
        self.cursor, self.choosable = 0, True
        self.marks_its_place = False  # underlines the cursor's row while nothing is selected
        self.is_browsed = self._is_selected = browsing
        self._widths: list[tuple[Column[T], int]] | None = None
        self._laid_out_for = Size()

    @property
    def current(self) -> T | None:
        return self.at_cursor if self._is_selected else None

    @property
    def at_cursor(self) -> T | None:
        """The item that is selected, or that the next arrow would select."""
        return self.items[self.cursor] if self.items else None

    def set_selected(self, is_selected: bool) -> None:
        """Shows or hides the cursor, which keeps its place."""
        if is_selected != self._is_selected:
            self._is_selected = is_selected
            self.move_to(self.cursor)
            self.refresh_bindings()

    def let_go(self) -> None:
        self.set_selected(self.is_browsed)

    def show(self, items: Sequence[T], *, keep_cursor: bool = True) -> None:
        """Replaces the items. The cursor stays with its item, unless it merely rests on the first row."""
        was_put_there = self.cursor or (self.current is not None and not self.is_browsed)
        held = self._identity(self.items[self.cursor]) if was_put_there and keep_cursor else None
        self.items, self._widths = items, None
        self.virtual_size = Size(0, len(items) + self._header_rows)
        if held is None:
            self.move_to(0)
        elif not self.select(held):
            # Enter must not land on whatever took its place.
            self.move_to(self.cursor)
            self.let_go()
        self.refresh_bindings()

    def select(self, identity: Hashable) -> bool:
        """Puts the cursor on the item with this identity. Returns False if it is not listed."""
        found = (index for index, item in enumerate(self.items) if self._identity(item) == identity)
        if (index := next(found, None)) is not None:
            self.move_to(index)
        return index is not None

    def move_to(self, index: int) -> None:
        self.cursor = max(0, min(index, len(self.items) - 1))
        if abs(self.cursor - self.scroll_offset.y) > _MEASURED_ROWS // 3:
            self._widths = None
        self._scroll_to_cursor()
        self.refresh()
        # A message stops bubbling at its sender, which during a search would be the SearchTable.
        self.post_message(self.Moved().set_sender(self))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "select_first":
            return bool(self.items) and not self._is_selected
        return action != "choose" or (self.choosable and self.current is not None)

    def action_select_first(self) -> None:
        self.action_move(1)

    def action_move(self, by: int) -> None:
        """The first arrow only shows the cursor where it is."""
        self.move_to(self.cursor + (by if self._is_selected or abs(by) > 1 else 0))
        self.set_selected(True)

    def action_page(self, by: int) -> None:
        self.action_move(by * max(1, self.size.height - 2))

    def action_choose(self) -> None:
        if self.choosable and self.current is not None:
            self.post_message(self.Chosen(self.current))

    def on_click(self, event: events.Click) -> None:
        index = event.y - self._header_rows + self.scroll_offset.y
        if event.y >= self._header_rows and index < len(self.items):
            self.move_to(index)
            self.set_selected(True)
            if event.chain > 1 or not self.can_focus:  # in a menu, one click runs the entry
                self.action_choose()

    def on_resize(self) -> None:
        if self.items:  # the cursor stays in sight
            self.call_after_refresh(self._scroll_to_cursor)

    def _scroll_to_cursor(self) -> None:
        self.scroll_to_region(Region(0, self.cursor, 1, 1 + self._header_rows), animate=False, immediate=True)

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        self._widths = None
        super().watch_scroll_y(old_value, new_value)

    def render_line(self, y: int) -> Strip:
        width, base = self.scrollable_content_region.width, self.rich_style
        index = y - self._header_rows + self.scroll_offset.y
        if y < self._header_rows:
            base += Style(bold=True, underline=True)
            cells = [(column.label, column, size, "") for column, size in self._layout(width)]
        elif index < len(self.items):
            item = self.items[index]
            is_cursor = index == self.cursor and self._is_selected
            if is_cursor:
                base += Style(reverse=self.has_focus or not self.can_focus, bold=True)
            elif index == self.cursor and self.marks_its_place:
                base += Style(underline=True)
            cells = [
                (
                    column.text(item),
                    column,
                    size,
                    column.style(item) if column.style and not is_cursor else "",
                )
                for column, size in self._layout(width)
            ]
        else:
            text = f" {self.empty}" if y == 2 * self._header_rows and not self.items else ""
            return Strip([Segment(text, base)]).adjust_cell_length(width, base)
        segments = [
            Segment(_fitted(text, size, column) + " " * _GAP, base + Style.parse(style or "none"))
            for text, column, size, style in cells
        ]
        return Strip([Segment(" ", base), *segments]).adjust_cell_length(width, base)

    def _layout(self, width: int) -> list[tuple[Column[T], int]]:
        if self._widths is None or self._laid_out_for != (width, self.size.height):
            self._laid_out_for = Size(width, self.size.height)
            top = self.scroll_offset.y
            sample = self.items[
                max(0, top - _MEASURED_ROWS // 3) : top + max(self.size.height, _MEASURED_ROWS)
            ]
            wanted = [
                (column, max(map(cell_len, (column.label, *(column.text(item)[:200] for item in sample)))))
                for column in self.columns
            ]
            self._widths = _shared_out([pair for pair in wanted if pair[1]], width)
        return self._widths


def _shared_out(wanted: list[tuple[Column[T], int]], room: int) -> list[tuple[Column[T], int]]:
    """Returns the width of each column that fits."""

    def used(cap: int) -> int:
        return sum(_GAP + (min(size, cap) if column.flexible else size) for column, size in wanted)

    for pair in reversed(wanted.copy()):
        if pair[0].optional and used(_ROOM_FOR_TEXT) > room:
            wanted.remove(pair)
    cap = next((cap for cap in range(room, 1, -1) if used(cap) <= room), 2)
    return [(column, min(size, cap) if column.flexible else size) for column, size in wanted]


def _fitted(text: str, size: int, column: Column[Any]) -> str:
    end = one_line(text[-(size // 3) :]) if column.keeps_end and size > 5 else ""
    text = one_line(text[: size + 1])
    if cell_len(text) > size:
        return set_cell_size(text, size - 1 - cell_len(end)) + "…" + end
    return " " * (size - cell_len(text)) + text if column.right else set_cell_size(text, size)
