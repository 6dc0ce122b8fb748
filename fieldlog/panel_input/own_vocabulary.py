"""A user's vocabulary: a small table of `event, meaning, kind` that adds to the built-in ones or overrides them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.panel.packing import unpack
from fieldlog.panel.vocabulary import MEANINGS
from fieldlog.records.panel import PanelRead
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import read_source
from fieldlog.spreadsheets.sheets import cell_at, cell_text

_DEEPEST_KIND = 8

# Rows of event, meaning and kind, by the name of their file. Earlier files override later ones.
OwnEntries = dict[str, Sequence[Sequence[str]]]


def kept_entries(reads: Iterable[PanelRead], installation: str) -> OwnEntries:
    """Returns the entries that were given with these reads of one installation's panel, the latest first."""
    kept: OwnEntries = {}
    for read in reads:
        if read.own_entries and read.installation == installation:
            kept = overriding(unpack(read.own_entries, dict), kept)
    return kept


def overriding(given: OwnEntries, kept: OwnEntries) -> OwnEntries:
    """Returns both, with `given` first. A file that is given again replaces its earlier entries."""
    return given | {name: entries for name, entries in kept.items() if name not in given}


def read_entries(path: Path) -> list[list[str]]:
    """Returns the file's entries. Any format that `import` reads will do, with or without the header."""
    source = read_source(path, Options())
    sheet = next(sheet for sheet in source.sheets if sheet.rows)
    entries = []
    for line, row in zip(sheet.lines, sheet.rows, strict=True):
        event, meaning, kind = (cell_text(cell_at(row, column)) for column in range(3))
        meaning, parts = meaning.lower(), [part.strip() for part in kind.lower().split("/") if part.strip()]
        if event.startswith("#") or meaning == "meaning":
            continue
        if not event or meaning not in MEANINGS or len(parts) > _DEEPEST_KIND:
            message = _(
                "{file}, line {line}: write the event, its meaning and its kind, as in “E333,fault,link”. "
                "The meanings are: {meanings}."
            )
            raise UserError(message.format(file=source.file_name, line=line, meanings=", ".join(MEANINGS)))
        entries.append([event, meaning, "/".join(parts)])
    return entries
