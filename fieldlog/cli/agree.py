"""`fieldlog reservations`, `agree` and `dissent`: what a verdict rests on, and what the commission says to that."""

from collections.abc import Iterable

import click

from fieldlog import lifecycle
from fieldlog.assessment.assess import as_if_closed, assess
from fieldlog.cli.output import to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.records.revision import short_id
from fieldlog.reservations.standing import LABELS, Reservation, agreements
from fieldlog.views.reservations import dissent_lines, ground_line, reservation_line
from fieldlog.views.sentences import verdict_sentence


@click.command()
@click.argument("name")
@pass_session
def reservations(session: Session, name: str) -> None:
    result = assess(session.find(name))
    to_stdout(verdict_sentence(result))
    for line in _with_records(result.reservations, result.log) or [_("No reservation stands.")]:
        to_stdout(line)
    for line in dissent_lines(result.log):
        to_stdout(line)


@click.command(
    help=_(
        "Agree to these reservations, or to all, as the log stands now. `fieldlog reservations` shows their "
        "records first. A later record of the same kind opens a reservation again."
    ),
    epilog=f"CODE: {', '.join(LABELS)}",
)
@click.argument("name")
@click.argument("codes", metavar="[CODE]...", nargs=-1)
@click.option("--reason", required=True, help=_("Why. The act prints it, with your name."))
@pass_session
def agree(session: Session, name: str, codes: tuple[str, ...], reason: str) -> None:
    log = session.find(name)
    result = assess(log)
    if changes := agreements(result.reservations, codes, reason):
        log = session.journal().save(log.id, changes, based_on=log)
    elif not result.closed and as_if_closed(result).reserved:
        to_stderr(
            _("There is nothing to agree to until the test is closed. Close it first. Nothing was changed.")
        )
    else:
        to_stderr(_("There is nothing to agree to. Nothing was changed."))
    result, saved = assess(log), {change.record_id for change in changes}
    told = (each for each in result.reservations if not each.agreed or each.agreed.entry.id in saved)
    for line in (*_with_records(told, log), verdict_sentence(result)):
        to_stderr(line)


@click.command()
@click.argument("name")
@click.option("--text", required=True, help=_("The opinion. The act prints it, with your name."))
@pass_session
def dissent(session: Session, name: str, text: str) -> None:
    to_stdout(short_id(lifecycle.add_dissent(session.journal(), session.find(name), text)))
    to_stderr(_("Saved. The next act will print it."))


def _with_records(standing: Iterable[Reservation], log: Log) -> list[str]:
    lines = []
    for each in standing:
        lines += ["", f"[{each.code}] {reservation_line(each, log)}"]
        lines += (f"  {line}" for ground in each.grounds if (line := ground_line(ground, log)))
    return lines
