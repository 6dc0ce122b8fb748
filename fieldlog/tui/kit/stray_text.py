"""Keeps text that is typed on after a form has closed from acting as keys.

Letters are also commands, so the rest of a sentence could open a form, fill it and save it. After a
form closes, a letter is therefore a command only if it stands alone: when more text follows it, all
of that text is dropped, with the Enter and Tab that come with it. A digit that only changes the tab
acts at once, and the tab is changed back if the digit turns out to have begun a text.
"""

from collections.abc import Awaitable, Callable

from textual import events

# A key pressed this soon after a form closed or a question appeared was pressed without seeing that.
BLIND_SECONDS = 0.5
# How long to wait for a following character: after a letter, and after a digit or another sign.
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
        self._blind_until = 0.0
        self._digits: list[float] = []  # when each digit of the latest quick run changed the tab

    def watch(self, now: float) -> None:
        """Call when a form closes or a question interrupts it."""
        self._closed_at, self._dropped_at, self._digits = now, None, []
        self._doubts_letters, self._blind_until = True, now + BLIND_SECONDS

    def stop_watching(self) -> None:
        self._closed_at, self._dropped_at, self._digits = None, None, []

    @property
    def is_watching(self) -> bool:
        return self._closed_at is not None

    @property
    def has_dropped_text(self) -> bool:
        return self._dropped_at is not None

    @property
    def tab_digits(self) -> int:
        """Returns how many digits in quick succession have just changed the tab."""
        return len(self._digits)

    async def drops(self, event: events.Event, *, in_field: bool, action: str, peek: Peek) -> bool:
        """Returns True if the event must not be delivered. `action` is what the key is bound to, or ""."""
        if self._closed_at is None:
            return False
        name = event.key if isinstance(event, events.Key) else ""
        if name == "enter" and event.time < self._blind_until:
            return True
        if in_field or event.time - (self._dropped_at or self._closed_at) > WATCH_SECONDS:
            self.stop_watching()
            return False
        if self._digits and event.time > self._digits[-1] + SIGN_SECONDS:
            self._digits = []
        if not (_is_text(event) or name in _PART_OF_TYPING):
            # The user has probably looked up. A letter that is no command still shows that they have not.
            self._dropped_at, self._doubts_letters = None, False
        elif await self._is_stray(event.time, name, action, peek):
            self._dropped_at = event.time
            return True
        self._blind_until = 0.0
        self._digits = [*self._digits, event.time] if name.isdigit() and _changes_tab(action) else []
        return False

    async def _is_stray(self, time: float, name: str, action: str, peek: Peek) -> bool:
        if self._dropped_at is not None and time < self._dropped_at + QUIET_SECONDS:
            return True
        if not (action or name in _PART_OF_TYPING):
            return True
        if not self._doubts_letters or name == "slash" or (name.isdigit() and _changes_tab(action)):
            return False
        if len(self._digits) > 1:  # a number, like "212", and what follows it
            return True
        if name in _PART_OF_TYPING:
            return False
        if name.isdigit() and time < self._blind_until:  # it would answer a question that nobody has read
            return True
        return _is_text(await peek(LETTER_SECONDS if len(name) == 1 and name.isalpha() else SIGN_SECONDS))


def _changes_tab(action: str) -> bool:
    return action.startswith("tab(")


def _is_text(event: events.Event | None) -> bool:
    return isinstance(event, events.Paste) or (isinstance(event, events.Key) and event.is_printable)
