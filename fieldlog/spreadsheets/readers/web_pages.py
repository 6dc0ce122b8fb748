"""The tables of an HTML page, which accounting systems save under the name .xls.

They make one sheet, as in a spreadsheet, and a cell is the text that it shows. The standard parser
is not used: it is several times slower, and not linear on a damaged page.
"""

import re
from html import unescape

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.readers.grids import Grid
from fieldlog.spreadsheets.sheets import Sheet

_PIECE = re.compile(
    r"""<td(?![^<>]*span)(?:\ [^<>"]*+(?:"[^<>"]*+"[^<>"]*+)*+)?>([^<&]*+)</td>  # most cells, in one step
    | ([^<]++)
    | <!--.*?(?:-->|\Z)
    | <(style|script|title|xml)\b.*?(?:</\3\s*+>|\Z)
    | <(/?[a-z][\w:]*+)((?:[^<>"]++|"[^<"]*+"|")*+)>
    | <[!?][^<>]*+>
    | (<)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_SPAN = re.compile(r"""\b(col|row)span\s*+=\s*+["']?(\d{1,9})""", re.IGNORECASE)
_BREAKS = re.compile(r"/?(?:br|p|div|li|h\d|caption)")
_CELLS = ("td", "th")
_ROW_ENDS = ("tr", "/tr", "table", "/table")


def read_web_page(text: str) -> list[Sheet]:
    """No sheet if the page has no table."""
    page = _Page()
    for piece in _PIECE.finditer(text):
        plain_cell, words, _unseen, tag, attributes, sign = piece.groups()
        if plain_cell is not None:
            page.take_plain_cell(plain_cell)
        elif tag:
            page.take_tag(tag.lower(), attributes)
        elif words or sign:
            page.take_text(words or sign)
    if not page.has_cells:
        return []
    if page.depth:
        raise UserError(_("The page ends in the middle of its table. Export or copy it again."))
    page.grid.end_sheet("HTML")
    return page.grid.sheets


class _Page:
    def __init__(self) -> None:
        self.grid, self.depth, self.has_cells = Grid(), 0, False
        self._in_row = False
        self._pieces: list[str] = []
        self._spans: dict[str, int] | None = None  # of the cell that is open

    def take_text(self, text: str) -> None:
        # Text above the tables is their title. What follows them is a footer, such as the time of printing.
        if self._spans is not None or not self.has_cells:
            self._pieces.append(text.replace("\n", " "))

    def take_plain_cell(self, text: str) -> None:
        self._end_cell()
        self.has_cells = True
        self.grid.skip_covered()
        self.grid.put(" ".join(text.split()))

    def take_tag(self, tag: str, attributes: str) -> None:
        if tag in _CELLS:
            self._end_cell()
            self.has_cells = True
            spans = _SPAN.findall(attributes) if attributes else ()
            self._spans = {way.lower(): int(size) or 1 for way, size in spans}
        elif tag in ("/td", "/th"):
            self._end_cell()
        elif tag in _ROW_ENDS:
            if tag == "table" and self._spans is not None and self.grid.has_filled_row:
                message = _(
                    "Row {line} has a table inside a cell. Open the file in a spreadsheet and save it as xlsx."
                )
                raise UserError(message.format(line=self.grid.line))
            self._end_cell()
            # A row with no cell of its own still counts for those merged down into it.
            if self.grid.column or self._in_row:
                self.grid.end_row()
            self._in_row = tag == "tr"
            if tag.endswith("table"):
                self.depth = max(0, self.depth + (1 if tag == "table" else -1))
                self.grid.uncover()
        elif _BREAKS.fullmatch(tag):
            if self._spans is None:
                self._end_cell()
            else:
                self._pieces.append("\n")

    def _end_cell(self) -> None:
        if self._spans is None and not self._pieces:
            return
        lines = (" ".join(unescape(line).split()) for line in "".join(self._pieces).split("\n"))
        text = "\n".join(filter(None, lines))
        if self._spans is not None:
            self.grid.skip_covered()
            self.grid.put(text, self._spans.get("col", 1), self._spans.get("row", 1))
        elif text:
            self.grid.put(text)
            self.grid.end_row()
        self._pieces, self._spans = [], None
