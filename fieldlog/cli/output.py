"""Results go to stdout, messages to stderr. Users' text is never markup or an escape sequence."""

import json
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence

from fieldlog.i18n import _
from fieldlog.text.names import one_line, printable

_UNLIMITED = 100_000


def to_stdout(text: str = "") -> None:
    print(_wrapped(text) if sys.stdout.isatty() else printable(text))


def to_stderr(text: str) -> None:
    print(_wrapped(text) if sys.stderr.isatty() else printable(text), file=sys.stderr)


def warn(*messages: str) -> None:
    for message in filter(None, messages):
        to_stderr(_("Warning: {message}").format(message=message))


def print_json(value: object) -> None:
    # Escapes keep the JSON exact where stdout has a legacy code page.
    is_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    print(json.dumps(value, indent=2, ensure_ascii=not is_utf8, allow_nan=False))


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], *, right: Collection[int] = ()
) -> None:
    """`right` holds the indexes of columns of numbers. Cells wrap only in a terminal too narrow for them."""
    from rich.cells import cell_len

    lines = [list(headers), *([one_line(cell) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    if sum(widths) + 2 * (len(widths) - 1) > (_width() if sys.stdout.isatty() else _UNLIMITED):
        _print_wrapped_table(lines, right)
        return
    for line in (lines[0], ["─" * width for width in widths], *lines[1:]):
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (
            gap + cell if index in right else cell + gap
            for index, (cell, gap) in enumerate(zip(line, gaps, strict=True))
        )
        print("  ".join(cells).rstrip())


def _print_wrapped_table(lines: list[list[str]], right: Collection[int]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for index, header in enumerate(lines[0]):
        table.add_column(Text(header), justify="right" if index in right else "left", overflow="fold")
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console().print(table)


def _width() -> int:
    return shutil.get_terminal_size().columns


def _wrapped(text: str) -> str:
    width = _width()
    return "\n".join(
        textwrap.fill(line, width - 1, break_long_words=False, break_on_hyphens=False)
        if len(line) > width
        else line
        for line in printable(text).split("\n")
    )
