"""How a command ends: with a message and an exit code, never a traceback."""

import atexit
import codecs
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from fieldlog.cli.click_words import translate_click
from fieldlog.cli.output import to_stderr
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.address import without_passwords

EXIT_ERROR = 1
EXIT_INTERRUPTED = 130
EXIT_CLOSED_PIPE = 141
_GLOBAL_OPTIONS = ("--db", "--lang", "--author", "--no-braille")

# What a legacy code page gets in place of the signs that it lacks.
_STAND_INS = {
    **dict(zip("“”„«»‘’ʼ′", '"""""' + "''''", strict=True)),
    **dict(zip("—–−‑·•×≈іІґҐ\u00a0", "----**x~iIgG ", strict=True)),
    **dict(zip("─│┤├└┘┌┐┬┴┼█●↑↓═", "-|+++++++++#@^v=", strict=True)),
    **{"α": "alpha", "β": "beta", "λ": "lambda", "σ": "sigma", "χ": "chi", "ω": "omega", "Ω": "Ohm"},
    **{"≥": ">=", "≤": "<=", "→": "->", "←": "<-", "…": "...", "№": "No.", "±": "+/-", "²": "^2", "³": "^3"},
}


def tune_start_up() -> None:
    """Skips work that only makes a command slower to start and to end."""
    # Start-up and loading make many lasting objects and little garbage, so frequent collections only cost time.
    gc.set_threshold(100_000, 20, 100)
    # Files and databases are closed explicitly, so the last collection has nothing to do.
    atexit.register(gc.freeze)
    # pydantic would look through every installed package for plugins, and fieldlog uses none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")


def run(command: click.Command, arguments: Sequence[str], name: str) -> NoReturn:
    _survive_legacy_code_pages()
    translate_click()
    try:
        code = _exit_code(command, arguments, name)
        sys.stdout.flush()
    except OSError as error:
        if not is_closed_pipe(error):
            to_stderr(_("Error: {message}").format(message=error))
        # Python would otherwise complain once more while flushing at exit.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = EXIT_CLOSED_PIPE if is_closed_pipe(error) else EXIT_ERROR
    sys.exit(code)


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument, with no file named."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows


def _exit_code(command: click.Command, arguments: Sequence[str], name: str) -> int:
    try:
        with command.make_context(name, list(arguments)) as context:
            command.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        if (
            isinstance(error, click.NoSuchOption)
            and name == "fieldlog"
            and error.option_name in _GLOBAL_OPTIONS
        ):
            message = _("{option} goes before the command, right after `fieldlog`.")
            error = click.UsageError(message.format(option=error.option_name), error.ctx)
        error.show(shown := io.StringIO())
        to_stderr(without_passwords(shown.getvalue().rstrip()))
        return error.exit_code
    except UserError as error:
        to_stderr(_("Error: {message}").format(message=without_passwords(str(error))))
        return EXIT_ERROR
    except (KeyboardInterrupt, click.Abort):
        to_stderr(_("Interrupted. A save is never left half done."))
        return EXIT_INTERRUPTED
    return 0


def _survive_legacy_code_pages() -> None:
    def stand_in(error: UnicodeError) -> tuple[str | bytes, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = "".join(_STAND_INS.get(sign, "?") for sign in error.object[error.start : error.end])
        return text, error.end

    codecs.register_error("fieldlog", stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fieldlog")
