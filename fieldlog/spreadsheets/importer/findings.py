"""What an import has to say about rows: those that it refuses, and those that deserve a look."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.declaration import label_of
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import DELAYS, HOURS_FIELDS
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.sheets import Row, cell_at, cell_text

_RUNS_SHOWN = 10
_VALUE_SHOWN = 80


@dataclass(slots=True, eq=False)
class Draft:
    """The values read from a row, before they are saved as a record."""

    layout: Layout
    index: int  # among its sheet's rows
    values: dict[str, Any]  # what the row states; an empty cell states nothing
    record_id: str = ""

    @property
    def line(self) -> int:
        return self.layout.table.sheet.lines[self.index]

    @property
    def row(self) -> Row:
        return self.layout.table.sheet.rows[self.index]


class BadCell(NamedTuple):
    sheet: str
    line: int
    column: str  # empty where the row as a whole is at fault
    value: str
    message: str
    option: str = ""  # the one that settles it
    likely: Any = None  # a value to suggest for that option

    @property
    def place(self) -> str:
        line = _("line {line}").format(line=self.line)
        return f"{self.sheet}, {line}" if self.sheet else line


@dataclass(slots=True)
class Findings:
    skipping: bool = False  # whether the good rows are to be saved without the bad
    bad: list[BadCell] = field(default_factory=list)
    # Each warning, and the lines that it is about.
    warned: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    _unabridged: set[str] = field(default_factory=set)

    def refuse(self, draft: Draft, name: str, cause: UserError | str) -> None:
        layout = draft.layout
        stand_ins = [delay for delay, stage in DELAYS.items() if stage == name]
        stand_ins += [*HOURS_FIELDS, *layout.kind.anchors] if name in layout.kind.anchors else []
        sources = [each for each in (name, *stand_ins) if each in layout.columns]
        source = next((each for each in sources if _value(draft, each)), sources[0] if sources else name)
        value = _value(draft, source)
        value = value if len(value) <= _VALUE_SHOWN else value[: _VALUE_SHOWN - 1] + "…"
        doubt = cause if isinstance(cause, Unsettled) else None
        message, option, likely = (
            (doubt.question, doubt.option, doubt.likely) if doubt else (str(cause), "", None)
        )
        column = layout.label(source) or (layout.kind.named(name) if name in layout.kind.specs else name)
        # The column's name already says which field it is.
        message = message.removeprefix(f"{label_of(layout.kind.model, name)}: ")
        self.bad.append(BadCell(layout.table.sheet.name, draft.line, column, value, message, option, likely))

    def warn(self, message: str, draft: Draft | None = None) -> None:
        lines = self.warned.setdefault((draft.layout.table.sheet.name if draft else "", message), [])
        if draft and lines[-1:] != [draft.line]:
            lines.append(draft.line)

    def name(self, message: str, sheet: str, lines: Iterable[int]) -> None:
        """Warns of these lines, and lists every one of them however many there are."""
        self.warned.setdefault((sheet, message), []).extend(lines)
        self._unabridged.add(message)

    @property
    def bad_rows(self) -> int:
        return len({(cell.sheet, cell.line) for cell in self.bad})

    def warnings(self) -> list[str]:
        return [
            f"{_place(sheet, lines, in_full=message in self._unabridged)}: {message}" if lines else message
            for (sheet, message), lines in self.warned.items()
        ]


def listed_lines(lines: Iterable[int], *, in_full: bool = False) -> str:
    """Returns a text such as "lines 2, 3, 7–12". Unless `in_full`, a long list is cut short."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][-1] == line - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    listed = runs if in_full else runs[:_RUNS_SHOWN]
    shown = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 3 else ", ".join(map(str, run)) for run in listed)
    if more := sum(map(len, runs[len(listed) :])):
        return _("lines {lines} and {count} more").format(lines=shown, count=more)
    return _("line {line}").format(line=shown) if shown.isdigit() else _("lines {lines}").format(lines=shown)


def _place(sheet: str, lines: list[int], *, in_full: bool) -> str:
    return ", ".join(filter(None, (sheet, listed_lines(lines, in_full=in_full))))


def _value(draft: Draft, name: str) -> str:
    return " ".join(
        cell_text(cell_at(draft.row, column)) for column in draft.layout.columns.get(name, ())
    ).strip()
