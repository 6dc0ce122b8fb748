"""The base classes of a whole-window screen, and of a tab of a test's screen."""

from typing import ClassVar

from textual.binding import BindingType
from textual.containers import Vertical
from textual.screen import Screen

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.tui.kit.dialogs import Reading
from fieldlog.tui.kit.host import Host, host_of
from fieldlog.tui.kit.keys import key, key_list


class FullScreen(Screen[None]):
    """Compose it as `Words(title, classes="title")`, the content, and `KeyBar()`."""

    # The application's keys that this screen's bottom row has room for.
    APP_KEYS: ClassVar[tuple[str, ...]] = ("F9",)
    BINDINGS: ClassVar[list[BindingType]] = [key("f1", "help", N_("Help"))]

    @property
    def host(self) -> Host:
        return host_of(self)

    @property
    def is_leaving(self) -> bool:
        """Returns True once the screen is closing. A worker checks this after each wait, as its widgets may be gone."""
        return not self.display

    def help_text(self) -> str:
        raise NotImplementedError

    def action_help(self) -> None:
        self.app.push_screen(Reading(_("Help"), f"{self.help_text()}\n\n{key_list(self)}"))


class Pane(Vertical):
    """A tab of a test's screen, made when first opened. While it is in view, `show` gets each new result."""

    DEFAULT_CSS = "Pane { height: 1fr; }"
    HELP: ClassVar[str] = ""  # marked with N_

    @property
    def host(self) -> Host:
        return host_of(self)

    def follow(self, record_id: str) -> None:
        """Makes this record the one that the next arrow selects, if the tab lists it."""

    def show(self, result: Assessment) -> None:
        raise NotImplementedError
