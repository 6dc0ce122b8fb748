"""Small widgets. None of them reads markup, so users' text shows as typed."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Static

from fieldlog.text.names import printable
from fieldlog.views.canvas import Draw

SMALLEST_DRAWING = 6


class Words(Static):
    """Text that takes no room while it is empty."""

    def __init__(self, text: str | Text = "", *, classes: str = "", id: str | None = None) -> None:
        super().__init__(markup=False, classes=classes, id=id)
        self._text: str | Text | None = None
        self.show(text)

    def show(self, text: str | Text) -> None:
        if text != self._text:
            self._text = text
            self.update(printable(text) if isinstance(text, str) else text)
            self.display = bool(text)


class Drawing(Widget):
    """A plot that fills the room it is given."""

    DEFAULT_CSS = "Drawing { height: 1fr; }"
    ALLOW_SELECT = False

    def __init__(self, draw: Draw | None = None, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._draw = draw

    def show(self, draw: Draw | None) -> None:
        self._draw = draw
        self.refresh()

    def render(self) -> Text:
        width, height = self.size
        if self._draw is None or height < SMALLEST_DRAWING or width < 4 * SMALLEST_DRAWING:
            return Text()
        return self._draw(width, height, getattr(self.app, "braille", False))


class TabBar(Widget):
    DEFAULT_CSS = "TabBar { height: 1; background: $panel; }"
    ALLOW_SELECT = False

    class Chosen(Message):
        def __init__(self, index: int) -> None:
            super().__init__()
            self.index = index

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self._names = labels
        self.active = 0

    @property
    def _labels(self) -> list[str]:
        roomy = [f" {name} " for name in self._names]
        return roomy if cell_len("".join(roomy)) <= self.size.width else [f" {name}" for name in self._names]

    def show(self, index: int) -> None:
        self.active = index
        self.refresh()

    def render(self) -> Text:
        labels = self._labels
        text = Text("".join(labels) + " ", no_wrap=True)
        start = len("".join(labels[: self.active]))
        text.stylize("bold reverse", start, start + len(self._names[self.active]) + 2)
        text.highlight_regex(r"(?<= )\d(?= )", "bold")
        return text

    def on_click(self, event: events.Click) -> None:
        edge = 0
        for index, label in enumerate(self._labels):
            edge += cell_len(label)
            if event.x < edge:
                self.post_message(self.Chosen(index))
                return
