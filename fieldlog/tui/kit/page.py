"""A whole-window screen, and a tab of a test's screen."""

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

    BINDINGS: ClassVar[list[BindingType]] = [key("f1", "help", N_("Help"))]

    @property
    def host(self) -> Host:
        return host_of(self)

    @property
    def is_leaving(self) -> bool:
        """Its widgets go before its workers are cancelled, so a worker must ask after each wait."""
        return not self.display

    def help_text(self) -> str:
        raise NotImplementedError

    def action_help(self) -> None:
        self.app.push_screen(Reading(_("Help"), f"{self.help_text()}\n\n{key_list(self)}"))


class Pane(Vertical):
    """Made when first opened. `show` is called while it is in view, whenever the result changes."""

    DEFAULT_CSS = "Pane { height: 1fr; }"
    HELP: ClassVar[str] = ""  # marked with N_

    @property
    def host(self) -> Host:
        return host_of(self)

    def follow(self, record_id: str) -> None:
        """Puts the cursor on this record, if the tab lists it."""

    def show(self, result: Assessment) -> None:
        raise NotImplementedError
