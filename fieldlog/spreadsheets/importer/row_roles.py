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
    text: str


class RowRoles:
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

    def role(self, row: Row) -> Role:
        filled = [
            _Filled(column, cell, cell_text(cell)[:_LONGEST])
            for column, cell in enumerate(row)
            if cell != "" and not is_formula_zero(cell)
        ]
        has_time = self._is_timed and any(
            each.column in self._anchors and _looks_like_time(each.cell) for each in filled
        )
        if not has_time and self._table.is_header_again(row):
            return "header"
        if self._is_total(filled, has_time):
            return "total"
        return "heading" if self._is_heading(filled, has_time) else "record"

    def looks_like_record(self, row: Row) -> bool:
        """For a row outside the table: whether it has a time in the table's column, and a record's other cells."""
        filled = [column for column, cell in enumerate(row) if cell != ""]
        has_time = any(_reads_as_time(row[column]) for column in filled if column in self._anchors)
        is_full = len(filled) > 2 or (len(filled) == 2 and filled[0] in self._anchors)
        is_form = any(cell_text(cell).endswith(":") for cell in row)
        return self._is_timed and has_time and is_full and not is_form and self.role(row) == "record"

    def _is_total(self, filled: list[_Filled], has_time: bool) -> bool:
        for place, (column, cell, _text) in enumerate(filled):
            if not isinstance(cell, str) or not _TOTAL.match(cell):
                continue
            if column in self._anchors - self._texts:
                return True
            is_first, is_plain = place == 0, bool(_PLAIN_TOTAL.fullmatch(cell))
            has_texts = any(other.column in self._texts - {column} for other in filled)
            if has_time:
                return is_plain and is_first and column not in self._used and not has_texts
            is_priority = _MEAN.match(cell) and (has_texts or not is_first)
            is_count = len(filled) == 1 and cell[-1].isdigit()  # "Total failures: 3"
            if not is_priority and (is_plain or is_count or (is_first and column not in self._texts)):
                return True
        return False

    def _is_heading(self, filled: list[_Filled], has_time: bool) -> bool:
        texts = [each.text for each in filled]
        if not any(text.strip(_RULE) for text in texts):
            return True
        # Some programs repeat a merged cell's text in each of its columns.
        if len(filled) == 1 or (len(set(texts)) == 1 and not has_time and not texts[0][0].isdigit()):
            return self._is_lone_heading(*filled[0])
        if has_time and len(filled) > 3:
            return False
        is_page_number = len(filled) <= 3 and any(map(_PAGE.fullmatch, texts))
        is_placed = has_time or any(
            each.column in self._anchors and each.text[0].isdigit() for each in filled
        )
        is_signature = (
            self._is_dated_signature(filled) if has_time else not is_placed and _SIGNATURE.match(texts[0])
        )
        return is_page_number or bool(is_signature) or self._is_form_line(filled, is_placed)

    def _is_form_line(self, filled: list[_Filled], is_placed: bool) -> bool:
        """Such as "Date: | 01.07.2024", or "Approved" in place of a row's number. `is_placed`: it has a time or hours."""
        column, _cell, label = filled[0]
        if len(filled) != 2 or (is_placed and column in self._used):
            return False
        is_worded_number = column == self._table.number_column and len(label) > 3 and not label[0].isdigit()
        return label.endswith(":") or (is_placed and is_worded_number)

    def _is_dated_signature(self, filled: list[_Filled]) -> bool:
        """Such as "01.07.2024 | Signature:". Without its colon or line, the word must stand in a column of times."""
        has_blank = any(_SIGNATURE.match(each.text) and each.text.endswith((":", "_")) for each in filled)
        return has_blank or (filled[0].column in self._anchors and bool(_SIGNATURE.match(filled[0].text)))

    def _is_lone_heading(self, column: int, cell: Cell, text: str) -> bool:
        """For a row of one cell: "March 2024" is a heading, but "Siren" among the elements is a row with no time."""
        if column not in self._used:
            return True
        if isinstance(cell, ErrorCell) or (column in self._anchors and _reads_as_time(cell)):
            return False
        if self._is_timed and _PERIOD.fullmatch(text):
            return True
        if not isinstance(cell, str) or is_no_value(text) or _is_mistyped_time(text):
            return False
        is_in_time_column = self._is_timed and column in self._anchors and len(self._table.names) > 1
        is_footnote = column == 0 and len(text.split()) >= _SENTENCE_WORDS and not text[0].isdigit()
        return _has_heading_words(text) or is_footnote or (is_in_time_column and any(map(str.isalpha, text)))


def _has_heading_words(text: str) -> bool:
    return bool(names_month(text) or _HEADING.search(text) or _SIGNATURE.match(text) or _PAGE.match(text))


def _looks_like_time(cell: Cell) -> bool:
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
