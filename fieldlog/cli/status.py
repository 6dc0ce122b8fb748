"""`fieldlog status`: one test, or all of them."""

from collections.abc import Callable, Iterable

import click

from fieldlog.assessment.assess import assess
from fieldlog.assessment.replaced import replacement, voided_with_acts
from fieldlog.assessment.result import Assessment
from fieldlog.assessment.trust import replacement_message
from fieldlog.cli.options import Callback, at_option, json_option, parse_at, time_help
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout, warn
from fieldlog.cli.overviews import assessments, matching, overviews
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.sqlite import MissingDatabase
from fieldlog.views.overview import FILTERS, ORDERS, Overview, arranged, overview, sort_key, tally
from fieldlog.views.sentences import VERDICTS

# 1 and 2 mean an error. A higher code is worse news.
CHECK_CODES = {"conforms": 0, "pending": 3, "fails": 4}


def arranging_options(callback: Callback) -> Callback:
    options: tuple[Callable[[Callback], Callback], ...] = (
        click.option(
            "--search", metavar="TEXT", default="", help=_("Only tests whose name holds this text.")
        ),
        click.option("--only", type=click.Choice(list(FILTERS)), default="all", help=_("Only these tests.")),
        click.option(
            "--sort",
            "order",
            type=click.Choice(list(ORDERS)),
            default="urgency",
            help=_("The order of the tests."),
        ),
    )
    for option in options:
        callback = option(callback)
    return callback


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
    order: str,
    only: str,
    search: str,
) -> None:
    if name is not None:
        verdicts = [_print_one(session, name, at, as_json)]
    else:
        try:
            verdicts = [row.verdict for row in print_all(session, at, as_json, order, only, search)]
            warn(
                *(
                    replacement_message(replacement(log))
                    for log in voided_with_acts(session.journal(), search)
                )
            )
        except MissingDatabase as error:
            if check:
                raise
            to_stderr(str(error))
            verdicts = []
            if as_json:
                print_json([])
    if check:
        if not verdicts:
            raise UserError(_("There is no test to check."))
        raise click.exceptions.Exit(max(CHECK_CODES[verdict] for verdict in verdicts))


def print_all(
    session: Session,
    at: str | None = None,
    as_json: bool = False,
    order: str = "urgency",
    only: str = "all",
    search: str = "",
) -> list[Overview]:
    if as_json:
        return _print_json_list(assessments(session.journal(), matching(session, search), at), order, only)
    rows = arranged(overviews(session, at, search), order, only)
    if rows:
        print_table(
            (_("Test"), _("Decision"), _("Verdict"), "L", "%", _("When"), _("Needs attention")),
            (
                (
                    row.name,
                    row.state,
                    _(VERDICTS[row.verdict]),
                    str(row.failures),
                    row.percent,
                    row.when,
                    row.briefly,
                )
                for row in rows
            ),
            right=(3, 4),
        )
        to_stdout()
        to_stdout(
            _("L: counted failures. %: how much of the time needed to accept has run. ~: the likely month.")
        )
    to_stdout(tally(rows))
    return rows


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


def _print_json_list(results: Iterable[Assessment], order: str, only: str) -> list[Overview]:
    from fieldlog.views.status_json import status_json

    keeps, rank = FILTERS[only][1], sort_key(order)
    pairs = [(row, status_json(result)) for result in results if keeps(row := overview(result))]
    pairs.sort(key=lambda pair: rank(pair[0]))
    print_json([document for _row, document in pairs])
    return [row for row, _document in pairs]
