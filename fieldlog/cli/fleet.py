"""`fieldlog fleet`: a manager's five questions across all tests."""

from collections.abc import Iterable
from pathlib import Path

import click

from fieldlog.changes.replaced import voided_test_warnings
from fieldlog.cli.options import at_option, json_option, time_help
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.overviews import assess_all, parse_since, search_option, since_option
from fieldlog.cli.session import Session, pass_session
from fieldlog.fleet import json_shapes
from fieldlog.fleet.answer import Answer
from fieldlog.fleet.bulletin import bulletin, news_answer, news_of, period_of
from fieldlog.fleet.concerns import GROUPS
from fieldlog.fleet.contractors import compare_contractors, contractors_answer, service_of
from fieldlog.fleet.device_table import devices_answer
from fieldlog.fleet.devices import exposure_of, pool_devices
from fieldlog.fleet.orders import needs_of, order_list, orders_answer
from fieldlog.fleet.questions import QUESTIONS
from fieldlog.fleet.today import agenda, errands_of, today_answer
from fieldlog.fleet.voided import voided_tests
from fieldlog.i18n import _
from fieldlog.text import times


class Questions(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=Questions)
def fleet() -> None:
    pass


@fleet.command(help=_(QUESTIONS["today"].title), epilog=time_help())
@click.option("--all", "everything", is_flag=True, help=_("Also list what is known and needs no action."))
@search_option
@at_option
@json_option
@pass_session
def today(session: Session, everything: bool, search: str, at: str | None, as_json: bool) -> None:
    groups = [group for group in GROUPS if everything or group != "known"]
    results = assess_all(session.journal(), at, search)
    errands = agenda(errand for result in results for errand in errands_of(result))
    answer = today_answer(errands, groups, voided_test_warnings(session.journal(), search))
    if as_json:
        _print_json((json_shapes.errand_json(each) for each in errands if each.group in groups), answer)
    else:
        _print(answer)


@fleet.command(help=_(QUESTIONS["changes"].title))
@since_option
@search_option
@json_option
@pass_session
def changes(session: Session, since: str | None, search: str, as_json: bool) -> None:
    journal, start = session.journal(), parse_since(since, times.utc_now())
    period = period_of(journal, start)
    found = [news for result in assess_all(journal, None, search) for news in news_of(result, period)]
    news = bulletin([*found, *voided_tests(journal, period, search).news])
    if as_json:
        print_json([json_shapes.news_json(each) for each in news if each.happening.kind != "routine"])
    else:
        _print(news_answer(news, start))


@fleet.command(help=_(QUESTIONS["contractors"].title), epilog=time_help())
@search_option
@at_option
@json_option
@pass_session
def contractors(session: Session, search: str, at: str | None, as_json: bool) -> None:
    comparison = compare_contractors(map(service_of, assess_all(session.journal(), at, search)))
    answer = contractors_answer(comparison)
    if as_json:
        _print_json(map(json_shapes.contractor_json, comparison.contractors), answer)
    else:
        _print(answer)


@fleet.command(help=_(QUESTIONS["devices"].title), epilog=time_help())
@search_option
@at_option
@json_option
@pass_session
def devices(session: Session, search: str, at: str | None, as_json: bool) -> None:
    from fieldlog.design.catalogue import mean_lives

    pool = pool_devices(map(exposure_of, assess_all(session.journal(), at, search)), mean_lives())
    answer = devices_answer(pool)
    if as_json:
        _print_json(map(json_shapes.device_json, pool.devices), answer)
    else:
        _print(answer)


@fleet.command(help=_(QUESTIONS["orders"].title), epilog=time_help())
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=_("Also save the list, as .xlsx or .csv."),
)
@search_option
@at_option
@json_option
@pass_session
def orders(session: Session, output: Path | None, search: str, at: str | None, as_json: bool) -> None:
    results = assess_all(session.journal(), at, search)
    wanted = order_list(need for result in results for need in needs_of(result))
    if output:
        from fieldlog.spreadsheets.export.all_tests import save_orders

        save_orders(wanted, output)
        to_stderr(_("Written: {path}").format(path=output))
    if as_json:
        print_json([json_shapes.order_json(order) for order in wanted])
    else:
        _print(orders_answer(wanted))


def _print(answer: Answer) -> None:
    to_stdout(answer.summary)
    if answer.lines:
        to_stdout()
        columns = answer.filled_columns
        print_table(
            [answer.headings[column].label for column in columns],
            ([line.cells[column] for column in columns] for line in answer.lines),
            right=[place for place, column in enumerate(columns) if answer.headings[column].kind == "number"],
        )
    for note in filter(None, (*answer.notes, *answer.left_out, answer.remedy)):
        to_stdout(f"\n{note}")


def _print_json(rows: Iterable[object], answer: Answer) -> None:
    print_json(list(rows))
    for note in answer.left_out:
        to_stderr(note)
