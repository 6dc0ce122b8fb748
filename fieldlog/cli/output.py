"""Results go to stdout, messages to stderr. Users' text is never markup or an escape sequence."""

import json
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence

from fieldlog.i18n import _
from fieldlog.text.names import printable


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
    from fieldlog.views.text_table import table_lines

    print(
        "\n".join(
            table_lines(headers, rows, right=right, width=_width() - 1 if sys.stdout.isatty() else None)
        )
    )


def _width() -> int:
    return shutil.get_terminal_size().columns


def _wrapped(text: str) -> str:
    width = _width()
    return "\n".join(
        textwrap.fill(
            line,
            width - 1,
            subsequent_indent=" " * (len(line) - len(line.lstrip(" •!"))),
            break_long_words=False,
            break_on_hyphens=False,
        )
        if len(line) > width
        else line
        for line in printable(text).split("\n")
    )
