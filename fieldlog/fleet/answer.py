"""An answer in words and a table, ready for a screen, the board or a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Tone = Literal["plain", "bad", "muted"]

_NAMES_LISTED = 8


class Heading(NamedTuple):
    label: str
    # Only free text and names are cut to fit a narrow screen. A name is cut in the middle.
    kind: Literal["name", "text", "short", "number"] = "text"
    optional: bool = False  # a narrow screen leaves it out, since the line's detail says the same


class Line(NamedTuple):
    key: str  # tells the line from the others, so that a cursor can stay on it
    cells: tuple[str, ...]
    detail: str = ""
    test_id: str = ""  # the test that it is about, if only one
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class Answer:
    summary: str
    headings: Sequence[Heading]
    lines: Sequence[Line]
    notes: Sequence[str] = ()  # how to read the table
    left_out: Sequence[str] = ()  # what the figures do not cover
    remedy: str = ""  # how to bring that in, which a reader of the board cannot do

    @property
    def filled_columns(self) -> list[int]:
        """The indexes of the columns in which some line has a value."""
        return [index for index in range(len(self.headings)) if any(line.cells[index] for line in self.lines)]


def some_names(names: Sequence[str]) -> str:
    """Returns the first few names, with the number of the rest."""
    rest = len(names) - _NAMES_LISTED
    return ", ".join(names[:_NAMES_LISTED]) + (f" (+{rest})" if rest > 0 else "")
