"""How much an import takes. Past a limit a file is refused before any row is worked on."""

from fieldlog.errors import UserError
from fieldlog.i18n import _

MAX_FILE_BYTES = 64 * 2**20
# A workbook once unpacked, and a JSON export, which holds every revision.
MAX_UNPACKED_BYTES = 512 * 2**20
MAX_ROWS = 250_000
MAX_CELLS = 10_000_000
MAX_CELL_LENGTH = 32_767  # Excel's own


class TooLarge(UserError):
    pass


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        message = _("The file has more than the limit of {limit} rows. Split it, and import the parts.")
        raise TooLarge(message.format(limit=MAX_ROWS))
    if cells > MAX_CELLS:
        message = _(
            "The file spans more than the limit of {limit} cells. "
            "Delete stray cells far from the table, or split the file."
        )
        raise TooLarge(message.format(limit=MAX_CELLS))


def long_cell(line: int) -> TooLarge:
    message = _(
        "Line {line} has a cell longer than the limit of {limit} characters. "
        "Shorten it, or close its quotation mark."
    )
    return TooLarge(message.format(line=line, limit=MAX_CELL_LENGTH))
