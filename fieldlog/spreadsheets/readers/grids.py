"""Builds a workbook's sheets from cells that come one at a time, within the limits."""

from dataclasses import replace

from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.merged_cells import Merge, carry_merged
from fieldlog.spreadsheets.sheets import NOT_CALCULATED, Cell, Number, Sheet, cell_text

LAST_COLUMN = 2**14  # Excel's


class SheetBuilder:
    """Takes a file's sheets in turn. Lines count from 1 and columns from 0."""

    def __init__(self) -> None:
        self._sheets: list[Sheet] = []
        self._earlier_rows = self._earlier_cells = 0
        self._has_results = False
        # The row and column of each formula whose stored result is zero or missing.
        self._doubtful: list[tuple[list[Cell], int]] = []
        self._begin_sheet()

    def _begin_sheet(self) -> None:
        self.line, self.column = 1, 0
        self.hidden_columns: set[int] = set()
        self._rows: dict[int, list[Cell]] = {}
        self._row: list[Cell] = []
        self._hidden_lines: set[int] = set()
        self._struck: dict[int, set[int]] = {}
        self._merges: list[Merge] = []
        self._closed_merges = 0
        self._covered: dict[int, int] = {}  # by column: the last line under a merged cell
        self._width = self._merged_cells = 0

    @property
    def has_filled_row(self) -> bool:
        return bool(self._row)

    def put(self, cell: Cell, across: int = 1, down: int = 1, *, is_struck: bool = False) -> None:
        """Puts a cell at the present place, and moves past it."""
        if type(cell) is str:
            cell = cell.strip()
            if len(cell) > limits.MAX_CELL_LENGTH:
                raise limits.long_cell(self.line)
        if cell != "":
            self._reach_column()
            if self._row[self.column] != "":
                raise ValueError("two cells have one place")
            self._row[self.column] = cell
            if is_struck:
                self._struck.setdefault(self.line, set()).add(self.column)
        if down > 1:
            self._count_merged(across)
            self.merge(self.line, self.column, self.line + down - 1)
            self._covered |= dict.fromkeys(range(self.column, self.column + across), self.line + down - 1)
        self.column += across

    def note_formula(self, column: int, *, stored: Cell | None) -> None:
        """Says that the cell just put in this column is a formula, with the result that its file stores."""
        if isinstance(stored, bool) or stored not in (None, 0):
            self._has_results = self._has_results or stored != ""
            return
        following, self.column = self.column, column
        self._reach_column()
        self.column = following
        if stored is not None and self._row[column] != "":
            self._row[column] = Number(0, cell_text(self._row[column]), is_formula_zero=True)
        self._doubtful.append((self._row, column))

    def merge(self, line: int, column: int, last_line: int) -> None:
        if last_line > line:
            self._merges.append(Merge(line, column, last_line))

    def skip_covered(self) -> None:
        """Moves past the cells that are merged from above, for formats that do not write them."""
        while self._covered.get(self.column, 0) >= self.line:
            self.column += 1
            self._count_merged(1)

    def end_merges(self) -> None:
        """Ends every merged cell above the present line."""
        opened = self._merges[self._closed_merges :]
        self._merges[self._closed_merges :] = [
            merge._replace(last_line=min(merge.last_line, self.line - 1)) for merge in opened
        ]
        self._covered, self._closed_merges = {}, len(self._merges)

    def hide_columns(self, first: int, last: int) -> None:
        self._count_merged(1 + (len(columns := range(first, min(last + 1, LAST_COLUMN))) >> 4))
        self.hidden_columns.update(columns)

    def end_row(self, *, hidden: bool = False) -> None:
        if self._row:
            self._rows[self.line] = self._row
            if hidden:
                self._hidden_lines.add(self.line)
            self.check_room(self.line, self._width)
        self._row, self.line, self.column = [], self.line + 1, 0

    def check_room(self, lines: int, columns: int) -> None:
        limits.check_extent(self._earlier_rows + len(self._rows), self._earlier_cells + lines * columns)

    def end_sheet(self, name: str, *, hidden: bool = False) -> None:
        lines = sorted(self._rows)
        rows = [self._rows[line] for line in lines]
        for row in rows:
            row += [""] * (self._width - len(row))
        carry_merged(self._merges, lines, rows)
        self._sheets.append(
            Sheet(name, rows, lines, hidden, self._hidden_lines, self.hidden_columns, self._struck)
        )
        self._earlier_rows += len(lines)
        self._earlier_cells += max(self._merged_cells, self._width * len(lines))
        self._begin_sheet()

    def finish(self, *, awaits_calculation: bool = False) -> list[Sheet]:
        """Returns the sheets.

        Programs that write workbooks store 0 for every formula. Such zeros are marked as not calculated if
        the file asks to be calculated on opening, or if no formula in it has any other result.
        """
        if awaits_calculation or not self._has_results:
            for row, column in self._doubtful:
                row[column] = NOT_CALCULATED
        return [_without_empty_rows(sheet) for sheet in self._sheets]

    def _reach_column(self) -> None:
        # Some exporters write one row in several pieces.
        self._row = self._row or self._rows.get(self.line, [])
        if self.column >= self._width:
            self._width = self.column + 1
            self.check_room(self.line, self._width)
        if self.column >= len(self._row):
            self._row += [""] * (self.column + 1 - len(self._row))

    def _count_merged(self, cells: int) -> None:
        """Merged and hidden ranges cost time even where they are empty."""
        self._merged_cells += cells
        self.check_room(self._merged_cells, 1)


def _without_empty_rows(sheet: Sheet) -> Sheet:
    """A row of formulas that show nothing is empty."""
    kept = [index for index, row in enumerate(sheet.rows) if row.count("") < len(row)]
    return replace(
        sheet, rows=[sheet.rows[index] for index in kept], lines=[sheet.lines[index] for index in kept]
    )
