"""The tables of an HTML page, which accounting systems save under the name .xls.

They make one sheet, as in a spreadsheet, and a cell is the text that it shows. The standard parser
is not used: it takes quadratic time on a damaged page.
"""

import re
from html import unescape

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.readers.grids import SheetBuilder
from fieldlog.spreadsheets.sheets import Sheet

_PIECE = re.compile(
    r"""([^<]++)
    | <!--.*?(?:-->|\Z)
    | <(style|script|title|xml|svg)\b.*?(?:</\2\s*+>|\Z)
    | <(/?[a-z][\w:]*+)((?:[^<>"]++|"[^<"]*+"|")*+)>
    | <[!?][^<>]*+>
    | (<)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_SPAN = re.compile(r"""\b(col|row)span\s*+=\s*+["']?(\d{1,9})""", re.IGNORECASE)
_BREAKS = re.compile(r"/?(?:br|p|div|li|dt|dd|h\d|caption)")
_CLASS = re.compile(r"""\bclass\s*+=\s*+(?:"([^"]*+)|'([^']*+)|([\w-]++))""", re.IGNORECASE)
_STRUCK = re.compile(r"line-through", re.IGNORECASE)
_HIDDEN = re.compile(
    r"display\s*+:\s*+none|visibility\s*+:\s*+(?:hidden|collapse)|\shidden(?:[\s=]|$)", re.IGNORECASE
)
_STRUCK_TAGS = ("s", "del", "strike")
_CELLS = ("td", "th")
_ROW_ENDS = ("tr", "/tr", "table", "/table")


def read_web_page(text: str) -> list[Sheet]:
    """Returns one sheet, or none if the page has no table."""
    page = _Page()
    for piece in _PIECE.finditer(text):
        words, unseen, tag, attributes, sign = piece.groups()
        if unseen and unseen.lower() == "style":
            page.take_styles(piece[0])
        elif tag:
            page.take_tag(tag.lower(), attributes)
        elif words or sign:
            page.take_text(words or sign)
    if not page.has_cells:
        return []
    if page.depth:
        raise UserError(_("The page ends in the middle of its table. Export or copy it again."))
    page.take_tag("/p", "")
    page.grid.end_sheet("HTML")
    return page.grid.finish()


class _Page:
    def __init__(self) -> None:
        self.grid, self.depth, self.has_cells = SheetBuilder(), 0, False
        self._in_row = self._is_row_hidden = self._is_row_struck = self._is_struck = False
        self._keeps_lines = False
        self._class_styles: dict[str, str] = {}
        self._pieces: list[str] = []
        self._spans: dict[str, int] | None = None  # of the cell that is open

    def take_text(self, text: str) -> None:
        """Text outside the tables becomes rows of one cell: their titles and footers."""
        self._pieces.append(text if self._keeps_lines else text.replace("\n", " "))

    def take_styles(self, text: str) -> None:
        for rule in text.split("}"):
            selectors, _brace, style = rule.partition("{")
            if re.search(r"white-space\s*+:\s*+pre", style) and re.search(r"\b(?:td|body)\b", selectors):
                self._keeps_lines = True
            if _STRUCK.search(style) or _HIDDEN.search(style):
                self._class_styles |= dict.fromkeys(re.findall(r"\.([\w-]+)", selectors), style)

    def take_tag(self, tag: str, attributes: str) -> None:
        if tag in _CELLS:
            self._end_cell()
            self.has_cells = True
            spans = _SPAN.findall(attributes) if attributes else ()
            self._spans = {way.lower(): int(size) or 1 for way, size in spans}
            self._is_struck = self._is_row_struck or self._has(_STRUCK, attributes)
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
                self.grid.end_row(hidden=self._is_row_hidden)
            self._in_row = tag == "tr"
            self._is_row_hidden = self._in_row and self._has(_HIDDEN, attributes)
            self._is_row_struck = self._in_row and self._has(_STRUCK, attributes)
            if tag.endswith("table"):
                self.depth = max(0, self.depth + (1 if tag == "table" else -1))
                self.grid.end_merges()
        elif tag in _STRUCK_TAGS or self._has(_STRUCK, attributes):
            self._is_struck = True
        elif _BREAKS.fullmatch(tag):
            if self._spans is None:
                self._end_cell()
            else:
                self._pieces.append("\n")

    def _has(self, look: re.Pattern[str], attributes: str) -> bool:
        """Returns whether a tag has this look, by its own style or by that of one of its classes."""
        classes = "".join(found.groups("")).split() if (found := _CLASS.search(attributes)) else []
        return any(map(look.search, (attributes, *(self._class_styles.get(name, "") for name in classes))))

    def _end_cell(self) -> None:
        if self._spans is None and not self._pieces:
            return
        lines = (" ".join(unescape(line).split()) for line in "".join(self._pieces).split("\n"))
        text = "\n".join(filter(None, lines))
        if self._spans is not None:
            self.grid.skip_covered()
            self.grid.put(
                text, self._spans.get("col", 1), self._spans.get("row", 1), is_struck=self._is_struck
            )
        elif text and not self.grid.column:
            self.grid.put(text)
            self.grid.end_row()
        self._pieces, self._spans = [], None
