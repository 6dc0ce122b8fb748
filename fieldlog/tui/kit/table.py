"""A searchable table that formats only the rows in view, so that ten thousand cost no more than ten."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import Input

from fieldlog.i18n import N_, _
from fieldlog.text.layouts import in_any_layout
from fieldlog.text.names import name_key, one_line
from fieldlog.tui.kit.keys import key

T = TypeVar("T")

_MEASURED_ROWS = 60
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


class Rows(ScrollView, Generic[T], can_focus=True):
    DEFAULT_CSS = "Rows { height: 1fr; overflow-x: hidden; background: $background; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        key("up", "move(-1)"),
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
    ) -> None:
        super().__init__()
        self._header_rows = int(header)
        self.columns, self._identity, self.empty = columns, identity, empty
        self.items: Sequence[T] = ()
        self.cursor, self.choosable = 0, True
        self._widths: list[tuple[Column[T], int]] | None = None
        self._gap, self._laid_out_for = 1, Size()

    @property
    def current(self) -> T | None:
        return self.items[self.cursor] if self.items else None

    def show(self, items: Sequence[T], *, keep_cursor: bool = True) -> None:
        """Replaces the items. The cursor stays with its item, unless it is on the first row."""
        held = self._identity(self.items[self.cursor]) if self.cursor and keep_cursor else None
        self.items, self._widths = items, None
        self.virtual_size = Size(0, len(items) + self._header_rows)
        found = (index for index, item in enumerate(items) if self._identity(item) == held)
        self.move_to(0 if held is None else next(found, self.cursor))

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
        return action != "choose" or self.choosable

    def action_move(self, by: int) -> None:
        self.move_to(self.cursor + by)

    def action_page(self, by: int) -> None:
        self.move_to(self.cursor + by * max(1, self.size.height - 2))

    def action_choose(self) -> None:
        if self.items and self.choosable:
            self.post_message(self.Chosen(self.current))

    def on_click(self, event: events.Click) -> None:
        index = event.y - self._header_rows + self.scroll_offset.y
        if event.y >= self._header_rows and index < len(self.items):
            self.move_to(index)
            if event.chain > 1:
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
            is_cursor = index == self.cursor
            if is_cursor:
                base += Style(reverse=self.has_focus, bold=True)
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
            Segment(_fitted(text, size, column) + " " * self._gap, base + Style.parse(style or "none"))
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
            self._widths, self._gap = _shared_out(wanted, width - 1)
        return self._widths


def _shared_out(wanted: list[tuple[Column[T], int]], room: int) -> tuple[list[tuple[Column[T], int]], int]:
    """Returns the width of each column that fits, and the gap between them."""

    def used(cap: int) -> int:
        return sum(1 + (min(size, cap) if column.flexible else size) for column, size in wanted)

    for pair in reversed(wanted.copy()):
        if pair[0].optional and used(_ROOM_FOR_TEXT) > room:
            wanted.remove(pair)
    cap = next((cap for cap in range(room, 1, -1) if used(cap) <= room), 2)
    gap = 2 if used(cap) + len(wanted) <= room else 1
    return [(column, min(size, cap) if column.flexible else size) for column, size in wanted], gap


def _fitted(text: str, size: int, column: Column[Any]) -> str:
    end = one_line(text[-(size // 3) :]) if column.keeps_end and size > 5 else ""
    text = one_line(text[: size + 1])
    if cell_len(text) > size:
        return set_cell_size(text, size - 1 - cell_len(end)) + "…" + end
    return " " * (size - cell_len(text)) + text if column.right else set_cell_size(text, size)


class SearchTable(Vertical, Generic[T]):
    """Rows with a search line. It posts `Rows.Chosen` on Enter or a double click, and `Rows.Moved`."""

    DEFAULT_CSS = "SearchTable { height: 1fr; } SearchTable > Input { display: none; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("slash,ctrl+f", "search", N_("Search")),
        key("escape", "end_search", N_("End search")),
        key("down", "to_rows"),
    ]

    def __init__(
        self,
        columns: Sequence[Column[T]],
        *,
        identity: Callable[[T], Hashable] = id,
        empty: str = "",
        searched: Callable[[T], str] | None = None,
        id: str | None = None,
    ) -> None:
        super().__init__(id=id)
        self.rows, self.empty = Rows(columns, identity, empty), empty
        self._search = Input(placeholder=_("Type to search"), compact=True, select_on_focus=False)
        self._search.cursor_blink = self._search.can_focus = False
        self._identity = identity
        self._searched = searched or (lambda item: "")
        self._items: Sequence[T] = ()
        self._keys: list[str] | None = None

    @property
    def current(self) -> T | None:
        return self.rows.current

    def compose(self) -> ComposeResult:
        yield self._search
        yield self.rows

    def show(self, items: Sequence[T], *, keep_cursor: bool = True) -> None:
        self._items, self._keys = items, None
        self._filter(keep_cursor)

    def select(self, identity: Hashable) -> bool:
        """Like `Rows.select`, but first ends a search that hides the item."""
        if self.rows.select(identity):
            return True
        if not self._search.value or all(self._identity(item) != identity for item in self._items):
            return False
        self._clear_search()
        return self.rows.select(identity)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "end_search" or self._search.display

    def action_search(self) -> None:
        self._search.display = self._search.can_focus = True
        self.screen.set_focus(self._search)
        self.refresh_bindings()

    def action_end_search(self) -> None:
        self._clear_search()
        self.action_to_rows()

    def _clear_search(self) -> None:
        if self._search.has_focus:
            self.action_to_rows()
        with self.prevent(Input.Changed):
            self._search.value = ""
        self._search.display = self._search.can_focus = False
        self._filter(keep_cursor=True)
        self.refresh_bindings()

    def action_to_rows(self) -> None:
        self.screen.set_focus(self.rows)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self._filter(keep_cursor=not event.value)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.action_to_rows()

    def _filter(self, keep_cursor: bool) -> None:
        query = self._search.value.strip()
        self.rows.empty = _("Nothing matches.") if query else self.empty
        self.rows.show(self._matching(query) if query else self._items, keep_cursor=keep_cursor)

    def _matching(self, query: str) -> list[T]:
        """Returns the items that hold every word, as typed or else in another keyboard layout."""
        if self._keys is None:
            self._keys = [
                name_key("|".join((self._searched(item), *(each.text(item) for each in self.rows.columns))))
                for item in self._items
            ]
        for reading in in_any_layout(query):
            words = [name_key(word) for word in reading.split()]
            pairs = zip(self._items, self._keys, strict=True)
            if found := [item for item, text in pairs if all(word in text for word in words)]:
                return found
        return []
