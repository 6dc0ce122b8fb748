"""Choosing and assessing many tests, for `status` without a name, `board` and `fleet`."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime

import click

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.cli.options import Callback, parse_at
from fieldlog.cli.output import print_json, print_table, to_stdout
from fieldlog.cli.session import Session
from fieldlog.errors import UserError
from fieldlog.fleet.overview import FILTERS, ORDERS, Overview, arranged, overview, sort_key, tally
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.names import name_key
from fieldlog.text.times import parse_time


def search_option(callback: Callback) -> Callback:
    help_text = _("Only tests whose name or contractor holds this text.")
    return click.option("--search", metavar="TEXT", default="", help=help_text)(callback)


def since_option(callback: Callback) -> Callback:
    help_text = _("Show the changes from this time, such as -30d or 01.03.2026; by default, a week's.")
    return click.option("--since", metavar="TIME", help=help_text)(callback)


def parse_since(text: str | None, end: datetime) -> datetime:
    """Returns the start of the period that ends at `end`. The tests share it, so it is in this computer's zone."""
    from fieldlog.fleet.bulletin import WEEK, office_zone

    since = end - WEEK if text is None else parse_time(text, office_zone())
    if since > end:
        raise UserError(_("--since is later than the end of the period. Give an earlier time, such as -7d."))
    return since


def arranging_options(callback: Callback) -> Callback:
    """Adds --search, --only and --sort. `order` is None unless it was given."""
    options: tuple[Callable[[Callback], Callback], ...] = (
        search_option,
        click.option("--only", type=click.Choice(list(FILTERS)), default="all", help=_("Only these tests.")),
        click.option(
            "--sort",
            "order",
            type=click.Choice(list(ORDERS)),
            help=_("The order of the tests; by default `today`, and `urgency` in JSON."),
        ),
    )
    for option in options:
        callback = option(callback)
    return callback


def assess_all(journal: Journal, at: str | None = None, search: str = "") -> Iterator[Assessment]:
    """Yields the assessment of each test that the search finds, by name, except the damaged ones."""
    logs = journal.sound_logs(_found(journal, search) if search.strip() else None)
    return (assess(log, parse_at(at, log.zone)) for log in logs)


def print_all(
    session: Session,
    at: str | None = None,
    as_json: bool = False,
    order: str | None = None,
    only: str = "all",
    search: str = "",
) -> list[Overview]:
    """Prints the list of tests, and returns its rows."""
    results = assess_all(session.journal(), at, search)
    if as_json:
        return _print_json_list(results, order or "urgency", only)
    rows = arranged(map(overview, results), order or "today", only)
    if rows:
        _print_rows(rows)
    to_stdout(tally(rows))
    return rows


def _found(journal: Journal, search: str) -> list[str]:
    """Returns the ids of the tests found by the search as typed or, failing that, in another keyboard layout."""
    from fieldlog.text.layouts import search_keys

    texts = {log.id: name_key(f"{log.name}|{details_of(log).contractor}") for log in journal.sound_logs()}
    finds = ([test for test, text in texts.items() if key in text] for key in search_keys(search))
    return next(filter(None, finds), [])


def _print_rows(rows: list[Overview]) -> None:
    columns: dict[str, Callable[[Overview], str]] = {
        _("Test"): lambda row: row.name,
        _("Contractor"): lambda row: row.contractor,
        _("Decision"): lambda row: row.state,
        _("Verdict"): lambda row: row.verdict_text,
        "L": lambda row: str(row.failures),
        "%": lambda row: row.percent,
        _("When"): lambda row: row.when,
        _("Last heard"): lambda row: row.heard,
        _("Needs attention"): lambda row: row.briefly,
    }
    if not any(row.contractor for row in rows):
        del columns[_("Contractor")]
    headers = list(columns)
    cells = ([text(row) for text in columns.values()] for row in rows)
    print_table(headers, cells, right=(headers.index("L"), headers.index("%")))
    to_stdout()
    to_stdout(
        _("L: counted failures. %: how much of the time needed to accept has run. ~: the likely month.")
    )
    if any(row.reserved for row in rows):
        to_stdout(_("?: a reservation is open. `fieldlog reservations NAME` shows it."))
    if any(row.remarks and not row.reserved for row in rows):
        to_stdout(_("*: the commission agreed to a reservation, or a member dissents."))


def _print_json_list(results: Iterable[Assessment], order: str, only: str) -> list[Overview]:
    from fieldlog.views.status_json import status_json

    keeps, rank = FILTERS[only][1], sort_key(order)
    pairs = [(row, status_json(result)) for result in results if keeps(row := overview(result))]
    pairs.sort(key=lambda pair: rank(pair[0]))
    print_json([document for _row, document in pairs])
    return [row for row, _document in pairs]
