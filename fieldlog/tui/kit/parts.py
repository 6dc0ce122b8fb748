"""Small widgets. None of them reads markup, so users' text shows as typed."""

from rich.text import Text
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
            # If an earlier text still awaits its layout, Textual would keep that text's height for this one.
            self._box_model_cache.clear()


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
