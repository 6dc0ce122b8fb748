"""`fieldlog board`."""

from pathlib import Path

import click

from fieldlog.cli.options import at_option, time_help
from fieldlog.cli.output import to_stderr
from fieldlog.cli.overviews import overviews
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.status import arranging_options
from fieldlog.documents.board import check_name, write_board
from fieldlog.i18n import _
from fieldlog.text import times
from fieldlog.views.overview import arranged, tally


@click.command(epilog=time_help())
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE.html",
    help=_("The file to write."),
)
@at_option
@arranging_options
@pass_session
def board(session: Session, output: Path, at: str | None, order: str, only: str, search: str) -> None:
    check_name(output)
    now = times.utc_now()
    rows = arranged(overviews(session, at, search), order, only)
    write_board(rows, min((row.at for row in rows), default=now), output, order)
    to_stderr(f"{_('Written: {path}').format(path=output)}\n{tally(rows)}")
