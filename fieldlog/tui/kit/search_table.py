"""A table with a search line."""

from collections.abc import Callable, Hashable, Sequence
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical

from fieldlog.i18n import N_, _
from fieldlog.text.layouts import best_matches, in_any_layout
from fieldlog.text.names import name_key, one_line
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.table import Column, Rows, SelectionHolder

T = TypeVar("T")


class SearchTable(Vertical, SelectionHolder, Generic[T]):
    """It posts `Rows.Chosen` on Enter or a double click, and `Rows.Moved`.

    In a table for `browsing`, typing searches. In any other that takes Ctrl+F first, since a search selects a line.
    """

    DEFAULT_CSS = "SearchTable { height: 1fr; } SearchTable > Words { height: 1; padding: 0 1; background: $primary 30%; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+f", "search", N_("Search")),
        key("escape", "end_search", N_("End search")),
    ]

    def __init__(
        self,
        columns: Sequence[Column[T]],
        *,
        identity: Callable[[T], Hashable] = id,
        empty: str = "",
        searched: Callable[[T], str] | None = None,
        name: Callable[[T], str] | None = None,
        browsing: bool = False,
        id: str | None = None,
    ) -> None:
        """`searched` gives text to search besides the columns. Items found by their `name` come first."""
        super().__init__(id=id)
        self.rows, self.empty = Rows(columns, identity, empty, browsing=browsing), empty
        self._identity, self._name_of = identity, name
        self._searched = searched or (lambda item: "")
        self._line, self._query, self._is_typing = Words(), "", False
        self._items: Sequence[T] = ()
        self._keys: list[str] | None = None

    @property
    def current(self) -> T | None:
        return self.rows.current

    def compose(self) -> ComposeResult:
        yield self._line
        yield self.rows

    def show(self, items: Sequence[T], *, keep_cursor: bool = True) -> None:
        self._items, self._keys = items, None
        self._filter(keep_cursor)

    def select(self, identity: Hashable) -> bool:
        """Like `Rows.select`, but first ends a search that hides the item."""
        if self.rows.select(identity):
            return True
        if not self._query or all(self._identity(item) != identity for item in self._items):
            return False
        self.action_end_search()
        return self.rows.select(identity)

    def let_go(self) -> None:
        self._set_typing(False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "search":
            return bool(self._items) and not self._is_typing
        return action != "end_search" or self._line.display

    def action_search(self) -> None:
        self._set_typing(True)

    def action_end_search(self) -> None:
        self._query = ""
        self._set_typing(False)
        self._filter(keep_cursor=True)

    def on_key(self, event: events.Key) -> None:
        if event.key in ("up", "down"):
            self._set_typing(False)  # so that Space can tick
        elif event.is_printable and event.character:
            self._retype(event, self._query + event.character)
        elif event.key == "backspace":
            self._retype(event, self._query[:-1])

    def on_paste(self, event: events.Paste) -> None:
        self._retype(event, self._query + one_line(event.text).strip())

    def _retype(self, event: events.Event, query: str) -> None:
        if self._is_typing or self.rows.is_browsed:
            event.stop()
            self._query = query.lstrip()
            self._set_typing(bool(self._query) or not self.rows.is_browsed)
            self._filter(keep_cursor=False)
            self.rows.set_selected(True)

    def _set_typing(self, is_typing: bool) -> None:
        self._is_typing = is_typing
        line = Text.assemble(f"{_('Search')}: ", (self._query, "bold"), "_" * is_typing)
        self._line.show(line if is_typing or self._query else "")
        self.refresh_bindings()

    def _filter(self, keep_cursor: bool) -> None:
        self.rows.empty = _("Nothing matches.") if self._query else self.empty
        self.rows.show(self._found() if self._query else self._items, keep_cursor=keep_cursor)

    def _found(self) -> list[T]:
        named = best_matches(self._query, self._items, self._name_of) if self._name_of else []
        first = set(map(self._identity, named))
        return [*named, *(item for item in self._holding_the_words() if self._identity(item) not in first)]

    def _holding_the_words(self) -> list[T]:
        """Returns the items that hold every word, as typed or else in another keyboard layout."""
        if self._keys is None:
            self._keys = [
                name_key("|".join((self._searched(item), *(each.text(item) for each in self.rows.columns))))
                for item in self._items
            ]
        for reading in in_any_layout(self._query):
            words = [name_key(word) for word in reading.split()]
            pairs = zip(self._items, self._keys, strict=True)
            if found := [item for item, text in pairs if all(word in text for word in words)]:
                return found
        return []
