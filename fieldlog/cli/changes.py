"""`fieldlog changes`: what was added, completed, corrected or voided since an act or a time."""

from collections.abc import Iterable, Sequence
from datetime import datetime

import click

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.listing import Listed, changes_in, withdrawals
from fieldlog.cli.options import json_option, time_help
from fieldlog.cli.output import print_json, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.text.names import name_key
from fieldlog.text.times import format_time, parse_time
from fieldlog.views import edits as words
from fieldlog.views.edits_json import changes_json

_SINCE_ACT = ("act", "акт")


@click.command(epilog=time_help())
@click.argument("name", required=False)
@click.option(
    "--since",
    metavar="act|TIME",
    default="act",
    help=_("Since the last issued act (the default), or entered since this time."),
)
@json_option
@pass_session
def changes(session: Session, name: str | None, since: str, as_json: bool) -> None:
    listed: list[Listed] = []
    shown = 0
    for log in session.journal().every_log() if name is None else _named(session, name):
        time, result = _parse_since(since, log), assess(log)
        found = changes_in(log, result.review, time)
        # In the list of all tests, a replaced test has its own place.
        listed += (*(withdrawals(log, time) if name else ()), *found)
        if not as_json and (name or found or (time is None and words.alerts(result))):
            if shown:
                to_stdout()
            _print_test(result, found, time, in_full=name is not None)
            shown += 1
    if as_json:
        print_json(changes_json(listed))
    elif not shown:
        to_stdout(_("Nothing has changed in any test."))


def print_listed(listed: Iterable[Listed]) -> None:
    for each in listed:
        to_stdout(f"  {words.signature(each)}")
        for line in words.listed_lines(each):
            to_stdout(f"    {line}")


def _named(session: Session, name: str) -> list[Log]:
    """A voided test is found by its name too, unless another has taken it."""
    journal = session.journal()
    same = [test.id for test in journal.tests(voided=True) if name_key(test.record.name) == name_key(name)]
    return list(journal.logs(same)) if same and not journal.matching(name) else [journal.find(name)]


def _parse_since(text: str, log: Log) -> datetime | None:
    try:
        return None if text.strip().lower() in _SINCE_ACT else parse_time(text, log.zone)
    except UserError as error:
        raise UserError(_("--since takes “act” or a time. {problem}").format(problem=error)) from None


def _print_test(
    result: Assessment, found: Sequence[Listed], since: datetime | None, *, in_full: bool
) -> None:
    log, effect = result.log, result.review.effect if result.review else None
    to_stdout(log.name)
    to_stdout(words.last_act_sentence(result))
    for message in words.alerts(result):
        to_stdout(_("Warning: {message}").format(message=message))
    if log.settings_entry.voided and not any(each.before_act for each in found):
        return
    later = [each for each in found if not each.before_act]
    _print_section(_("Concerning the time that the act covers:"), [each for each in found if each.before_act])
    if effect and sum(each.before_act for each in found) > 1:
        to_stdout(words.joint_effect_sentence(effect))
    if not found:
        to_stdout(_("Nothing has changed."))
    elif since:
        _print_section(_("Entered since {time}:").format(time=format_time(since, log.zone)), later)
    elif result.last_act:
        _print_section(_("Since the act:"), later)
    elif in_full:
        _print_section(_("Since the test began:"), later)
    else:
        message = _("Entries so far: {count}. Give the test's name, or --since TIME, to list them.")
        to_stdout(message.format(count=len(later)))


def _print_section(title: str, listed: Sequence[Listed]) -> None:
    if listed:
        to_stdout(title)
        print_listed(listed)
