"""Keeps a quick letter from swallowing the Esc before it.

A terminal sends Alt+letter as Esc and the letter, so Textual joins the two if they come within a tenth of a
second. Esc and a site's name would then leave the old site open. fieldlog has no Alt keys.
"""

import re
from collections.abc import Iterable

from textual import _xterm_parser
from textual.message import Message

_ESC = "\x1b"
_STARTS_A_SEQUENCE = ("[", "O", _ESC)


class _Parser(_xterm_parser.XTermParser):
    _follows_escape = False

    def feed(self, data: str) -> Iterable[Message]:
        for piece in re.findall(f"[^{_ESC}]*{_ESC}|[^{_ESC}]+", data) or [""]:
            is_waiting = self._follows_escape and self._timeout_time is not None
            if is_waiting and not piece.startswith(_STARTS_A_SEQUENCE):
                self._timeout_time = 0  # so the Esc is given up as a key of its own
                yield from self.tick()
            self._follows_escape = piece.endswith(_ESC)
            yield from super().feed(piece)


def keep_escape_apart() -> None:
    """Call before Textual imports its driver. It has no setting for this; `tests/tui/test_terminal.py` holds it."""
    _xterm_parser.XTermParser = _Parser  # type: ignore[misc]
