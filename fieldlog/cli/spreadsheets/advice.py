"""The complete command to try after an import was refused."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import click

from fieldlog.cli.session import Session
from fieldlog.spreadsheets.options import Options


def command_line(session: Session, command: str, name: str, file: Path, options: Options, *more: str) -> str:
    """Returns a command that can be pasted into this system's shell."""
    source = click.get_current_context().find_root().get_parameter_source("db")
    is_typed = source is click.core.ParameterSource.COMMANDLINE
    # A server's address may hold a password, which must not be printed.
    database = [re.sub(r"(://[^:/@]*):[^@]*@", r"\1@", session.location or "")] if is_typed else []
    words = [
        "fieldlog",
        *["--db"] * is_typed,
        *database,
        command,
        name,
        str(file),
        *options.arguments(),
        *more,
    ]
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if re.fullmatch(r"[\w./:=+@-]+", word):
        return word
    if os.name != "nt":
        return shlex.quote(word)
    # list2cmdline quotes only a word with a space, and cmd.exe needs it for & and brackets too.
    return subprocess.list2cmdline([f" {word}"]).replace('" ', '"', 1)
