"""Keeps text that is typed on after a form has closed from acting as keys.

Letters are also commands, so the rest of a sentence could open a form, fill it and save it. After a
form closes, a letter or digit is therefore a command only if it stands alone: when more text follows
it, all of that text is dropped, with the Enter and Tab that come with it.
"""

from collections.abc import Awaitable, Callable

from textual import events

# A second press this soon after the one that closed the form is a bounce.
BOUNCE_SECONDS = 0.5
# How long to wait for a following character. Digits and "/" only change the view, so they wait less.
LETTER_SECONDS, SIGN_SECONDS = 1.2, 0.3
# Text goes on until the keyboard has been quiet for this long.
QUIET_SECONDS = 2.0
WATCH_SECONDS = 60.0

_PART_OF_TYPING = ("enter", "tab", "backspace")

# Returns the next key or paste, if one comes within so many seconds.
Peek = Callable[[float], Awaitable[events.Event | None]]


class StrayText:
    def __init__(self) -> None:
        self._closed_at: float | None = None
        self._dropped_at: float | None = None
        self._doubts_letters = False

    def watch(self, now: float) -> None:
        """Call when a form closes or a question interrupts it."""
        self._closed_at, self._dropped_at = now, None
        self._doubts_letters = True

    def stop_watching(self) -> None:
        self._closed_at = self._dropped_at = None

    @property
    def has_dropped_text(self) -> bool:
        return self._dropped_at is not None

    async def drops(
        self, event: events.Event, *, in_field: bool, is_bound: Callable[[str], bool], peek: Peek
    ) -> bool:
        """Returns True if the event must not be delivered."""
        if self._closed_at is None:
            return False
        name = event.key if isinstance(event, events.Key) else ""
        if event.time - (self._dropped_at or self._closed_at) > WATCH_SECONDS:
            self.stop_watching()
            return False
        if name == "enter" and self._doubts_letters and event.time < self._closed_at + BOUNCE_SECONDS:
            return True
        if in_field:
            self.stop_watching()
            return False
        if not (_is_text(event) or name in _PART_OF_TYPING):
            # The user has probably looked up. A letter that is no command still shows that they have not.
            self._dropped_at, self._doubts_letters = None, False
            return False
        goes_on = self._dropped_at is not None and event.time < self._dropped_at + QUIET_SECONDS
        if not goes_on and name in _PART_OF_TYPING:
            return False
        if not goes_on and is_bound(name):
            wait = LETTER_SECONDS if len(name) == 1 and name.isalpha() else SIGN_SECONDS
            if not (self._doubts_letters and _is_text(await peek(wait))):
                return False
        self._dropped_at = event.time
        return True


def _is_text(event: events.Event | None) -> bool:
    return isinstance(event, events.Paste) or (isinstance(event, events.Key) and event.is_printable)
