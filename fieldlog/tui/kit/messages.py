"""Passing messages, which the key bar shows above its keys."""

from typing import Any, NamedTuple

from rich.text import Text
from textual.app import App
from textual.signal import Signal
from textual.timer import Timer

from fieldlog.text.names import printable

_NEWS_SECONDS, _WARNING_SECONDS = 8, 20


class _Warning(NamedTuple):
    text: str
    passing: bool


class Messages:
    """The latest piece of news replaces the one before it. Each warning stays for its whole time."""

    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self.changed: Signal[None] = Signal(app, "messages")
        self._news = Text()
        self._warnings: dict[str, _Warning] = {}  # by topic
        self._timer: Timer | None = None

    @property
    def text(self) -> Text:
        warnings = (
            Text.assemble((f"! {printable(each.text)}", "bold yellow")) for each in self._warnings.values()
        )
        return Text("\n").join(filter(None, (self._news, *warnings)))

    def tell(self, text: str, style: str = "bold green") -> None:
        if self._timer:
            self._timer.stop()
        self._timer = self._app.set_timer(_NEWS_SECONDS, self.clear_news) if text else None
        self._news = Text.assemble((printable(text), style))
        self.changed.publish(None)

    def clear_news(self) -> None:
        """Removes all but the lasting warnings."""
        self.clear_passing()
        if self._news:
            self.tell("")

    def clear_passing(self) -> None:
        if any(each.passing for each in self._warnings.values()):
            self._warnings = {topic: each for topic, each in self._warnings.items() if not each.passing}
            self.changed.publish(None)

    def warn(self, text: str, *, passing: bool = False, topic: str = "") -> None:
        """A `passing` warning is about a key, and goes when a form opens or closes. It replaces one on its `topic`."""
        topic, warning = topic or text, _Warning(text, passing)
        if passing and topic in self._warnings:
            return

        def expire() -> None:
            if self._warnings.get(topic) is warning:
                del self._warnings[topic]
                self.changed.publish(None)

        self._warnings[topic] = warning
        self._app.set_timer(_NEWS_SECONDS if passing else _WARNING_SECONDS, expire)
        self.changed.publish(None)
