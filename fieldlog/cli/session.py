"""What the global options give to every command."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING

import click

from fieldlog.cli.output import to_stderr, warn
from fieldlog.errors import StorageError

if TYPE_CHECKING:
    from fieldlog.journal.store import Journal
    from fieldlog.records.log import Log


@dataclass
class Session:
    location: str | None
    author: str | None
    no_braille: bool
    _journal: "Journal | None" = None
    _warned: set[str] = field(default_factory=set)

    def journal(self, *, create: bool = False, quiet: bool = False) -> "Journal":
        """Returns the journal, opened on first use, after printing its warnings and what others synced into it.

        Only a command that can start a test creates it, so a mistyped path is caught. The UI is
        `quiet`, since it shows the warnings and the news itself.
        """
        if self._journal is None:
            from fieldlog.journal.store import Journal
            from fieldlog.sync.arrivals import tell_on_opening

            self._journal = Journal(self.location, create=create, author=self.author)
            if not quiet:
                warn(*self.unsaid(*self._journal.take_warnings()))
                tell_on_opening(self._journal, to_stderr)
        return self._journal

    def unsaid(self, *messages: str) -> list[str]:
        """Returns the messages that this command has not given yet, and counts them as given."""
        new = [message for message in messages if message not in self._warned]
        self._warned.update(new)
        return new

    def find(self, name: str) -> "Log":
        return self.journal().find(name)

    def fail_if_incomplete(self) -> None:
        """A command that passed over a damaged test gives the others, and then ends with this error."""
        if self._journal and (message := self._journal.left_out()):
            raise StorageError(message)

    def close(self) -> None:
        if self._journal:
            self._journal.close()
            warn(*self._journal.database.take_warnings())


def pass_session(callback: Callable[..., None]) -> Callable[..., None]:
    @wraps(callback)
    def checked(session: Session, /, *arguments: object, **options: object) -> None:
        callback(session, *arguments, **options)
        session.fail_if_incomplete()

    return click.make_pass_decorator(Session)(checked)
