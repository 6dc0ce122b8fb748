"""Building sheets from cells that come one at a time, as they do in HTML and XML, within the limits."""

from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.merged_cells import Merges
from fieldlog.spreadsheets.sheets import Cell, Row, Sheet


class Grid:
    """Takes a file's sheets in turn. Lines count from 1 and columns from 0."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._earlier_rows = self._earlier_cells = 0
        self._begin_sheet()

    def _begin_sheet(self) -> None:
        self.line, self.column = 1, 0
        self._rows, self._lines, self._merges = list[Row](), list[int](), Merges(())
        self._row: list[Cell] = []
        self._covered: dict[int, int] = {}  # by column: the last line under a merged cell
        self._width = self._cells = 0

    @property
    def has_filled_row(self) -> bool:
        return bool(self._row)

    def skip_covered(self) -> None:
        """Moves past the cells that are merged from above."""
        while self._covered.get(self.column, 0) >= self.line:
            self.column += 1
            self._count(1)

    def uncover(self) -> None:
        self._covered, self._merges = {}, Merges(())

    def put(self, cell: Cell, across: int = 1, down: int = 1) -> None:
        if cell != "":
            if isinstance(cell, str) and len(cell) > limits.MAX_CELL_LENGTH:
                raise limits.long_cell(self.line)
            if self.column >= self._width:
                self._width = self.column + 1
                limits.check_extent(0, self._earlier_cells + self._width * (len(self._lines) + 1))
            if self.column >= len(self._row):
                self._row += [""] * (self.column + 1 - len(self._row))
            self._row[self.column] = cell
        if down > 1:
            self._count(across)
            self._merges.add(self.line, self.column, self.line + down - 1)
            self._covered |= dict.fromkeys(range(self.column, self.column + across), self.line + down - 1)
        self.column += across

    def end_row(self) -> None:
        if self._row:
            self._row += [""] * (self._width - len(self._row))
            self._merges.fill(self.line, self._row)
            self._rows.append(self._row)
            self._lines.append(self.line)
            count = len(self._lines)
            limits.check_extent(self._earlier_rows + count, self._earlier_cells + self._width * count)
        self._row, self.line, self.column = [], self.line + 1, 0

    def end_sheet(self, name: str, *, hidden: bool = False) -> None:
        self.sheets.append(Sheet(name, self._rows, self._lines, hidden))
        self._earlier_rows += len(self._lines)
        self._earlier_cells += max(self._cells, self._width * len(self._lines))
        self._begin_sheet()

    def _count(self, cells: int) -> None:
        """Merged cells cost time even where they are empty."""
        self._cells += cells
        limits.check_extent(0, self._earlier_cells + self._cells)
