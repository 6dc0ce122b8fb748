"""Passing messages, which the key bar shows above its keys."""

from typing import Any

from rich.text import Text
from textual.app import App
from textual.signal import Signal
from textual.timer import Timer

from fieldlog.text.names import printable

_NEWS_SECONDS, _WARNING_SECONDS = 8, 20


class Messages:
    """The latest piece of news replaces the one before it. Each warning stays for its whole time."""

    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self.changed: Signal[None] = Signal(app, "messages")
        self._news = Text()
        self._warnings: dict[str, bool] = {}  # whether each is passing
        self._timer: Timer | None = None

    @property
    def text(self) -> Text:
        warnings = (Text.assemble((f"! {printable(each)}", "bold yellow")) for each in self._warnings)
        return Text("\n").join(filter(None, (self._news, *warnings)))

    def tell(self, text: str, style: str = "bold green") -> None:
        if self._timer:
            self._timer.stop()
        self._timer = self._app.set_timer(_NEWS_SECONDS, self.clear_news) if text else None
        self._news = Text.assemble((printable(text), style))
        self.changed.publish(None)

    def clear_news(self) -> None:
        """Removes all but the lasting warnings."""
        if self._news or any(self._warnings.values()):
            self._warnings = {text: passing for text, passing in self._warnings.items() if not passing}
            self.tell("")

    def warn(self, text: str, *, passing: bool = False) -> None:
        """A `passing` warning goes with the news, when a form opens."""
        if passing and text in self._warnings:
            return

        def expire() -> None:
            self._warnings.pop(text, None)
            self.changed.publish(None)

        self._warnings[text] = passing
        self._app.set_timer(_NEWS_SECONDS if passing else _WARNING_SECONDS, expire)
        self.changed.publish(None)
