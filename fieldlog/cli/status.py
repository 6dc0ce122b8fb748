"""`fieldlog status`: one test, or all of them."""

import click

from fieldlog.assessment.assess import assess
from fieldlog.changes.replaced import voided_test_warnings
from fieldlog.cli.options import at_option, json_option, parse_at, time_help
from fieldlog.cli.output import print_json, to_stderr, warn
from fieldlog.cli.overviews import arranging_options, print_all
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.database import MissingDatabase

# 1 and 2 mean an error. A higher code is worse news.
CHECK_CODES = {"conforms": 0, "pending": 3, "fails": 4}


@click.command(epilog=time_help())
@click.argument("name", required=False)
@at_option
@json_option
@click.option(
    "--check",
    is_flag=True,
    help=_("Exit with 0 if it conforms, 3 if pending, 4 if it fails; for several tests, with the worst."),
)
@arranging_options
@pass_session
def status(
    session: Session,
    name: str | None,
    at: str | None,
    as_json: bool,
    check: bool,
    order: str | None,
    only: str,
    search: str,
) -> None:
    if name is not None:
        verdicts = [_print_one(session, name, at, as_json)]
    else:
        try:
            verdicts = [row.verdict for row in print_all(session, at, as_json, order, only, search)]
            warn(*voided_test_warnings(session.journal(), search))
        except MissingDatabase as error:
            if check:
                raise
            to_stderr(str(error))
            verdicts = []
            if as_json:
                print_json([])
    if check:
        session.fail_if_incomplete()
        if not verdicts:
            raise UserError(_("There is no test to check."))
        raise click.exceptions.Exit(max(CHECK_CODES[verdict] for verdict in verdicts))


def _print_one(session: Session, name: str, at: str | None, as_json: bool) -> str:
    log = session.find(name)
    result = assess(log, parse_at(at, log.zone))
    if as_json:
        from fieldlog.views.status_json import status_json

        print_json(status_json(result))
    else:
        from fieldlog.cli.status_report import print_report

        print_report(result)
    return result.verdict
