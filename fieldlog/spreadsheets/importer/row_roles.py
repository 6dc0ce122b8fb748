"""Tells a table's records from the headings, totals and repeated headers among them.

A row is a record unless it is recognised as one of those, so a row in doubt ends as a bad row and is never lost.
"""

import re
from datetime import date
from typing import Literal, NamedTuple

from fieldlog.errors import UserError
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.dates import names_month, read_moment
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import DEVICES
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.sheets import DATED, Cell, ErrorCell, Row, cell_text, is_formula_zero
from fieldlog.spreadsheets.words import is_no_value

Role = Literal["record", "header", "heading", "total", "filtered", "bad"]

_TOTAL = re.compile(rf"(?:{vocabulary.TOTALS})\b", re.IGNORECASE)
# In a column of text: "Total flooding valve" is an element, and "Всего два извещателя" a note.
_PLAIN_TOTAL = re.compile(rf"(?:{vocabulary.TOTALS})(?:\W*|:.*| (?:for|in|за|по) .*)", re.IGNORECASE)
# "Average" is also a priority.
_MEAN = re.compile(r"average|mean|средн|середн", re.IGNORECASE)
_SIGNATURE = re.compile(rf"(?:{vocabulary.SIGNATURES})\b|```|_{{3}}", re.IGNORECASE)
_PAGE = re.compile(vocabulary.PAGE_NUMBER, re.IGNORECASE)
_HEADING = re.compile(rf"\b(?:{vocabulary.HEADING_WORDS})\b|:$|^#\s", re.IGNORECASE)
_PERIOD = re.compile(
    r"(?:\d\d?[./-])?(?:19|20)\d\d(?:[./-]\d\d?)?(?: ?[гр]\.?)?|[\d./-]{8,10} ?(?:[-–—]|to|по) ?[\d./-]{8,10}"
)
_NUMBER_BEFORE_YEAR = re.compile(r"(?<!\d)\d\d?(?!\d)")
_RULE = "-—–=_:* "
_LONGEST = 200
_SENTENCE_WORDS = 7


class _Filled(NamedTuple):
    column: int
    cell: Cell


class RowRoles:
    """Takes the rows of one table in order."""

    def __init__(self, layout: Layout) -> None:
        self._table, self._anchors = layout.table, set(layout.anchors)
        self._used = {column for columns in layout.columns.values() for column in columns}
        self._texts = {
            column
            for name, columns in layout.columns.items()
            for column in columns
            if layout.kind.specs[name].type in ("text", "element")
        }
        self._is_timed = not layout.hours_field and layout.kind is not DEVICES
        self._is_after_total = False

    def role(self, row: Row) -> Role:
        filled = [
            _Filled(column, cell)
            for column, cell in enumerate(row)
            if cell != "" and not is_formula_zero(cell)
        ]
        has_time = self._is_timed and any(
            column in self._anchors and _is_time(cell) for column, cell in filled
        )
        if not has_time and self._table.is_header_again(row):
            return "header"
        if self._is_total(filled, has_time):
            self._is_after_total = True
            return "total"
        if self._is_heading(filled, has_time):
            return "heading"
        self._is_after_total = False
        return "record"

    def looks_like_record(self, row: Row) -> bool:
        """For a row outside the table: whether it has a time in the table's column, and a record's other cells."""
        filled = [column for column, cell in enumerate(row) if cell != ""]
        has_time = any(_reads_as_time(row[column]) for column in filled if column in self._anchors)
        is_full = len(filled) > 2 or (len(filled) == 2 and filled[0] in self._anchors)
        is_form = any(cell_text(cell).endswith(":") for cell in row)
        return self._is_timed and has_time and is_full and not is_form and self.role(row) == "record"

    def _is_total(self, filled: list[_Filled], has_time: bool) -> bool:
        for place, (column, cell) in enumerate(filled):
            if not isinstance(cell, str) or not _TOTAL.match(cell):
                continue
            if column in self._anchors - self._texts:
                return True
            is_plain = bool(_PLAIN_TOTAL.fullmatch(cell))
            has_texts = any(other in self._texts for other, _cell in filled if other != column)
            if has_time:
                return is_plain and not place and column not in self._used and not has_texts
            if _MEAN.match(cell) and (place or has_texts):
                continue
            if is_plain or (
                not place and (column not in self._texts or (len(filled) == 1 and cell[-1].isdigit()))
            ):
                return True
        return False

    def _is_heading(self, filled: list[_Filled], has_time: bool) -> bool:
        texts = [cell_text(cell)[:_LONGEST] for _column, cell in filled]
        if not any(text.strip(_RULE) for text in texts):
            return True
        # Some programs repeat a merged cell's text in each of its columns.
        if len(filled) == 1 or (len(set(texts)) == 1 and not has_time and not texts[0][0].isdigit()):
            return self._is_lone_heading(*filled[0])
        column, label = filled[0].column, texts[0]
        if len(filled) <= 3 and any(map(_PAGE.fullmatch, texts)):
            return True
        # A line of a form, such as "Date: 01.07.2024", or words where a row's number should be.
        is_label = label.endswith(":") or (
            column == self._table.number_column and len(label) > 3 and not label[0].isdigit()
        )
        if has_time:
            is_signed = any(_SIGNATURE.match(text) and text.endswith((":", "_")) for text in texts) or (
                column in self._anchors and bool(_SIGNATURE.match(label))
            )
            return (is_label and len(filled) == 2 and column not in self._used) or (
                is_signed and len(filled) <= 3
            )
        has_number = any(
            each.column in self._anchors and text[0].isdigit()
            for each, text in zip(filled, texts, strict=True)
        )
        if is_label and len(filled) == 2 and (not has_number or column not in self._used):
            return True
        return bool(_SIGNATURE.match(label)) and not has_number

    def _is_lone_heading(self, column: int, cell: Cell) -> bool:
        text = cell_text(cell)[:_LONGEST]
        if column not in self._used:
            return True
        if isinstance(cell, ErrorCell) or (column in self._anchors and _reads_as_time(cell)):
            return False
        if self._is_timed and _PERIOD.fullmatch(text):
            return True
        if not isinstance(cell, str) or is_no_value(text) or _is_mistyped_time(text):
            return False
        if names_month(text) or _HEADING.search(text) or _SIGNATURE.match(text) or _PAGE.match(text):
            return True
        is_sentence = column == 0 and len(text.split()) >= _SENTENCE_WORDS
        if (self._is_after_total or is_sentence) and not text[0].isdigit():
            return True
        # Where a row's only cell is its time, words cannot be a record. Elsewhere they may be one that lacks its time.
        return (
            self._is_timed
            and column in self._anchors
            and len(self._table.names) > 1
            and any(map(str.isalpha, text))
        )


def _is_time(cell: Cell) -> bool:
    """A quick look, which a mistyped time passes too."""
    return bool(DATED.search(cell[:100])) if isinstance(cell, str) else isinstance(cell, date)


def _reads_as_time(cell: Cell) -> bool:
    try:
        read_moment(cell)
    except Unsettled:
        return True
    except UserError:
        return False
    return True


def _is_mistyped_time(text: str) -> bool:
    """Such as `32.01.2024 siren` or `5 March`, or a whole row with another separator."""
    if names_month(text) and len(text.split()) <= 3:
        return bool(_NUMBER_BEFORE_YEAR.search(text)) and not re.fullmatch(r"[^\W\d]+\.?[-']\d\d", text)
    return bool(
        re.match(r"\d{1,4}[./-]\d\d?[./-]\d|\d\d?:\d\d", text)
        or (re.search(r"[;\t|]", text) and DATED.search(text))
    )
