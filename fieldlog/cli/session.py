"""What the global options give to every command."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from fieldlog.journal.store import Journal
    from fieldlog.records.log import Log


@dataclass
class Session:
    location: str | None
    author: str | None
    no_braille: bool
    _journal: "Journal | None" = None

    def journal(self, *, create: bool = False) -> "Journal":
        """Opened on first use. Only a command that can start a test creates it, so a mistyped path is caught."""
        if self._journal is None:
            from fieldlog.journal.store import Journal

            self._journal = Journal(self.location, create=create, author=self.author)
        return self._journal

    def find(self, name: str) -> "Log":
        return self.journal().find(name)

    def close(self) -> None:
        if self._journal:
            self._journal.close()


def pass_session(callback: Callable[..., None]) -> Callable[..., None]:
    return click.make_pass_decorator(Session)(callback)
