"""What the commands that work on a model file share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldlog.cli.options import Callback
from fieldlog.cli.output import print_table, to_stderr, to_stdout, warn
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.numbers import parse_number

if TYPE_CHECKING:
    from engine.design.model import Model
    from fieldlog.design.reading import ModelFile
    from fieldlog.design.requirements import Requirements
    from fieldlog.design.results import Grid


def number(text: str | float) -> float:
    """An option's type: finite, with a decimal point or comma."""
    try:
        return parse_number(str(text))
    except UserError as error:
        raise click.BadParameter(str(error)) from None


def textbook_option(callback: Callback) -> Callback:
    help_text = _("Count spares as textbook cold standby does: one more failure than in Reliab.")
    return click.option("--textbook-spares", is_flag=True, help=help_text)(callback)


def credit_option(callback: Callback) -> Callback:
    help_text = _("Test the model's MTTF without credit for spares, as the test counts every swap.")
    return click.option("--no-spares-credit", is_flag=True, help=help_text)(callback)


def load(path: Path) -> "ModelFile":
    from fieldlog.design.reading import read_model

    file = read_model(path)
    warn(*file.warnings)
    return file


def save(path: Path, model: "Model") -> None:
    from fieldlog.design.writing import write_model

    if copy := write_model(path, model):
        to_stderr(_("The old file held more than a model, and is kept as {path}.").format(path=copy))
    to_stderr(_("Wrote {path}.").format(path=path))


def say_guessed_kinds(required: "Sequence[Requirements]") -> None:
    """Says on stderr which kinds of system were guessed, and how to state them."""
    from fieldlog.design.requirements import guess_notes

    if notes := guess_notes(required):
        remedy = _(
            "To state a kind, run: fieldlog model set FILE --node ID --system alarm|warning|suppression"
        )
        to_stderr("\n".join([*notes, remedy]))


def show(grid: "Grid", title: str = "") -> None:
    """Prints a table and a blank line after it, or nothing if the table is empty."""
    if grid.rows:
        if title:
            to_stdout(title)
        print_table(
            grid.headers,
            [[cell.replace("\u00a0", " ") for cell in row] for row in grid.rows],
            right=grid.right,
        )
        to_stdout()
