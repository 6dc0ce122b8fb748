"""Gets a field's cell from a row, and tells a value from a blank, a ditto mark or a formula's leftover."""

import re

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.dates import is_zero_date
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import DELAYS
from fieldlog.spreadsheets.sheets import NOT_CALCULATED, Cell, ErrorCell, cell_at, is_formula_zero
from fieldlog.spreadsheets.words import is_no_value

_ERROR = re.compile(vocabulary.ERRORS, re.IGNORECASE)
_DITTO = re.compile(vocabulary.DITTO, re.IGNORECASE)
_TAKE_DITTOS = ("element", "location")
# Where a dash or "none" is the value itself.
_LITERAL = ("movement", "installation", "detector")


class RowCells:
    """Takes the records of one table in order."""

    def __init__(self, layout: Layout, findings: Findings) -> None:
        self._layout, self._findings = layout, findings
        self._dittos: dict[tuple[int, int], Cell] = {}  # by row and column

    def of(self, draft: Draft, name: str) -> list[Cell]:
        """Returns the field's cells, with an empty text for each that holds no value. Raises UserError for an error."""
        return [self._value(draft, name, column) for column in self._layout.columns.get(name, ())]

    def _value(self, draft: Draft, name: str, column: int) -> Cell:
        if (cell := cell_at(draft.row, column)) == "":
            return cell
        layout, kind = self._layout, self._layout.kind.specs[name].type
        is_text = kind in ("text", "element")
        if column in layout.table.sheet.struck.get(draft.line, ()) and "struck_rows" not in layout.looks(
            draft.index
        ):
            self._warn(
                _("The cell in “{name}” is struck out, wholly or in part, but was read."), draft, column
            )
        if cell is NOT_CALCULATED:
            raise UserError(
                _(
                    "The formula has no result, or only a stored zero. Recalculate the workbook and save it, or type the value."
                )
            )
        if isinstance(cell, str) and (isinstance(cell, ErrorCell) or _ERROR.fullmatch(cell)):
            if isinstance(cell, ErrorCell) or not is_text:
                raise UserError(_("The cell shows an error in place of a value. Correct it, or clear it."))
            self._warn(
                _("The cell in “{name}” looks like a formula's error, but was read as text."), draft, column
            )
        if is_formula_zero(cell) or (
            kind == "time" and column == layout.columns[name][0] and is_zero_date(cell)
        ):
            return self._zero(draft, name, column)
        if is_text:
            return self._text(draft, name, column, cell)
        return "" if isinstance(cell, str) and name not in _LITERAL and is_no_value(cell) else cell

    def _zero(self, draft: Draft, name: str, column: int) -> Cell:
        """A formula gives zero for an empty cell. A delay or a count can truly be zero, but an outage hardly."""
        if self._layout.kind.specs[name].type in ("hours", "count") and name != "downtime_hours":
            if DELAYS.get(name) == "restored" or name not in DELAYS:
                self._warn(
                    _("The formula in “{name}” gives zero. Check that it is a real value."), draft, column
                )
            return 0.0
        self._warn(
            _("The cell in “{name}” is zero, which stands for no value, and was taken as empty."),
            draft,
            column,
        )
        return ""

    def _text(self, draft: Draft, name: str, column: int, cell: Cell) -> Cell:
        if name in _TAKE_DITTOS and _is_ditto(cell):
            self._warn(_("A ditto mark in “{name}” was taken as the cell above it."), draft, column)
            return self._dittos.setdefault((draft.index, column), self._above(draft.index, column))
        if name in _TAKE_DITTOS and not isinstance(cell, str | float):
            message = _(
                "The spreadsheet may have turned the text in “{name}” into a date or a time. Check it."
            )
            self._warn(message, draft, column)
        # The act prints a dash for a text that is not known. Only an export, headed by the field's key, may mean one.
        return "" if cell == "—" and self._layout.label(name) != name else cell

    def _above(self, index: int, column: int) -> Cell:
        """Returns what a ditto mark stands for, even if that row is filtered out."""
        table = self._layout.table
        for earlier, row in table.rows(range(index - 1, table.body.start - 1, -1)):
            is_record = len(row) - row.count("") > 1 and not table.is_header_again(row)
            if is_record and not _is_ditto(cell := self._dittos.get((earlier, column), cell_at(row, column))):
                return cell
        return ""

    def _warn(self, message: str, draft: Draft, column: int) -> None:
        self._findings.warn(message.format(name=self._layout.table.label(column)), draft)


def _is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DITTO.fullmatch(cell))
