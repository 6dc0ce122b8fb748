"""`fieldlog status`."""

import click

from fieldlog.assessment.assess import assess
from fieldlog.cli.options import at_option, json_option, parse_at, time_help
from fieldlog.cli.output import print_json, print_table, tell
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.status_report import print_report
from fieldlog.i18n import _
from fieldlog.journal.sqlite import MissingDatabase
from fieldlog.views.sentences import VERDICTS, decision_word
from fieldlog.views.status_json import status_json


@click.command(epilog=time_help())
@click.argument("name", required=False)
@at_option
@json_option
@pass_session
def status(session: Session, name: str | None, at: str | None, as_json: bool) -> None:
    if name is not None:
        log = session.find(name)
        result = assess(log, parse_at(at, log.zone))
        if as_json:
            print_json(status_json(result))
        else:
            print_report(result)
        return
    try:
        logs = session.journal().logs()
    except MissingDatabase as error:
        tell(str(error))
        logs = iter(())
    results = (assess(log, parse_at(at, log.zone)) for log in logs)
    if as_json:
        print_json([status_json(result) for result in results])
    else:
        print_table(
            (_("Test"), _("Decision"), _("Verdict")),
            ((result.log.name, decision_word(result), _(VERDICTS[result.verdict])) for result in results),
        )
