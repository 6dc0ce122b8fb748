"""`fieldlog board`."""

from pathlib import Path

import click

from fieldlog.cli.options import at_option, parse_at, time_help
from fieldlog.cli.output import to_stderr
from fieldlog.cli.overviews import arranging_options, assess_all, parse_since, since_option
from fieldlog.cli.session import Session, pass_session
from fieldlog.design.catalogue import mean_lives
from fieldlog.documents.board import check_name, gather_board, write_board
from fieldlog.fleet.bulletin import office_zone, period_of
from fieldlog.fleet.overview import tally
from fieldlog.fleet.voided import voided_tests
from fieldlog.i18n import _
from fieldlog.text import times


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
@since_option
@arranging_options
@pass_session
def board(
    session: Session,
    output: Path,
    at: str | None,
    since: str | None,
    order: str | None,
    only: str,
    search: str,
) -> None:
    check_name(output)
    journal, until = session.journal(), parse_at(at, office_zone())
    period = period_of(journal, parse_since(since, until or times.utc_now()), until)
    voided = voided_tests(journal, period, search)
    shown = gather_board(
        assess_all(journal, at, search), period, voided, mean_lives(), only=only, search=search
    )
    write_board(shown, output, order or "today", journal.left_out())
    to_stderr(f"{_('Written: {path}').format(path=output)}\n{tally(shown.rows)}")
