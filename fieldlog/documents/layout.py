"""The page and the column widths that the three formats share. Lengths are in points."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from fieldlog.documents.content import Block, Heading, Paragraph, PenLines, Signatures, Table

MM = 72 / 25.4
# A4, with room on the left for binding.
PAGE_MM = (210, 297)
MARGINS_MM = {"left": 25, "right": 15, "top": 18, "bottom": 20}
TEXT_WIDTH = (PAGE_MM[0] - MARGINS_MM["left"] - MARGINS_MM["right"]) * MM
BODY_SIZE = 11.0
CELL_PADDING = 3.5
LABEL_SHARE = 0.38

_TABLE_SIZES = (9.5, 8.5, 7.5, 6.5)
# A reader without Times gets another font. The widest usual one, DejaVu Serif, is this much wider.
_SUBSTITUTE_STRETCH = 1.28
# No column is widened for a word longer than this many ems: the word is broken instead.
_LONGEST_WORD = 10.0
_LONGEST_LINE = 40.0
_ROOMY = 9.0
# A row taller than this many lines may run on to the next page.
_TALL_LINES = 12
_SHORT_ROWS, _SHORT_CELL = 6, 60
_MOST_SIGNERS, _NAME_ROOM = 9, 6.0
WORD = re.compile(r"[^ \n]+")


@dataclass(frozen=True, slots=True)
class TableLayout:
    size: float
    widths: list[float]
    short: bool  # kept on one page

    def room(self, column: int) -> float:
        """Returns how many ems of text fit on one line of this column."""
        return (self.widths[column] - 2 * CELL_PADDING) / self.size

    def is_tall(self, row: Sequence[str]) -> bool:
        return any(is_tall(cell, self.room(column)) for column, cell in enumerate(row))


def is_tall(text: str, room: float) -> bool:
    return text.count("\n") + len(text) * 0.55 / room > _TALL_LINES


def leads_signatures(blocks: Sequence[Block]) -> set[int]:
    """Returns the indexes of the short blocks that stay on the signatures' page, so that nobody signs an empty sheet."""
    leading = set()
    for index, (block, following) in enumerate(pairwise(blocks)):
        short = isinstance(block, PenLines) or (
            isinstance(block, Paragraph) and not is_tall(block.text, _LONGEST_LINE)
        )
        if short and isinstance(following, Signatures):
            leading.add(index)
            if index and isinstance(blocks[index - 1], Heading):
                leading.add(index - 1)
    return leading


def fits_one_page(block: Signatures) -> bool:
    return len(block.signers) <= _MOST_SIGNERS and not any(
        is_tall(signer.name, _NAME_ROOM) for signer in block.signers
    )


@lru_cache(maxsize=8192)
def ems(text: str) -> float:
    """Returns a generous estimate of the text's width in a serif font."""
    return sum(map(_letter_ems, text))


def table_layout(table: Table, *, font_embedded: bool = False) -> TableLayout:
    stretch = 1.0 if font_embedded else _SUBSTITUTE_STRETCH
    needs = (_needs(table, column, stretch) for column in range(len(table.columns)))
    least, roomy, most = zip(*needs, strict=True)
    padding = 2 * CELL_PADDING * len(least)

    def fits(size: float) -> bool:
        # A slightly smaller font is better than columns of text that hold a word a line.
        return sum(roomy if size == _TABLE_SIZES[0] else least) * size + padding <= TEXT_WIDTH

    size = next(filter(fits, _TABLE_SIZES), _TABLE_SIZES[-1])
    room = max(TEXT_WIDTH - padding, TEXT_WIDTH / 4) / size
    even = all(column.align == "center" for column in table.columns) and room >= max(most) * len(most)
    widths = [room / len(most)] * len(most) if even else _shared_out(room, least, roomy, most)
    short = len(table.rows) <= _SHORT_ROWS and all(
        len(cell) <= _SHORT_CELL for row in table.rows for cell in row
    )
    return TableLayout(size, [round(width * size + 2 * CELL_PADDING, 2) for width in widths], short)


def _shared_out(room: float, *levels: Sequence[float]) -> list[float]:
    """Returns widths that add up to `room`. All columns get their widths of one level before any gets the next."""
    reached: Sequence[float] = [0.0] * len(levels[0])
    for level in levels:
        if sum(level) >= room:
            share = (room - sum(reached)) / (sum(level) - sum(reached))
            return [low + share * (high - low) for low, high in zip(reached, level, strict=True)]
        reached = level
    return [width * room / sum(reached) for width in reached]


def _needs(table: Table, index: int, stretch: float) -> tuple[float, float, float]:
    """Returns a column's least, comfortable and greatest useful width, in ems."""
    column = table.columns[index]
    cells = {row[index] for row in table.rows}
    bold = 1.08 if table.strong_rows else 1.0
    line = bold * max((ems(line[:100]) for cell in cells for line in cell.split("\n")), default=0.0)
    word = bold * max((ems(word[:30]) for cell in cells for word in WORD.findall(cell)), default=0.0)
    header_word = 1.08 * max(map(ems, WORD.findall(column.header)), default=0.0)
    # Numbers and dates stay on one line.
    whole_line = 0.0 if column.align == "left" else min(_LONGEST_WORD, line)
    least = max(1.0, whole_line, stretch * min(_LONGEST_WORD, max(header_word, word)))
    roomy = max(least, min(_ROOMY, line))
    return least, roomy, max(roomy, min(_LONGEST_LINE, line), math.sqrt(3 * ems(column.header)))


def _letter_ems(letter: str) -> float:
    if letter in " \u00a0.,:;'!|()[]/-ijlftIrії":
        return 0.33
    if letter.isdigit():
        return 0.5
    if letter in "WMЖШЩЮМФЫ№—%@\ufffd" or unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    return 0.78 if letter.isupper() or letter in "mwжшщюмфы&" else 0.53
