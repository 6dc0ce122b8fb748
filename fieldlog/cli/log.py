"""`fieldlog log`: new records."""

from collections.abc import Sequence
from typing import Any

import click

from fieldlog.assessment.assess import assess
from fieldlog.cli.options import field_options, parse_spares, spare_option, time_help
from fieldlog.cli.output import to_stderr, to_stdout, warn
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.actions import TAKE_SPARES, asked_fields, record_changes
from fieldlog.records.base import Record
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.revision import short_id
from fieldlog.views.records import describe
from fieldlog.views.sentences import decision_sentence, decision_word


@click.group()
def log() -> None:
    pass


def _command(model: type[Record]) -> None:
    specs = asked_fields(model)

    @log.command(model.LOGGED.command, help=_(model.LOGGED.command_help), epilog=time_help())
    @click.argument("test", metavar="NAME")
    @field_options(specs, required=[spec.name for spec in specs if spec.required])
    @pass_session
    def command(session: Session, test: str, spares: tuple[str, ...] = (), **texts: Any) -> None:
        _add(session, test, model, texts, spares)

    if model in TAKE_SPARES:
        spare_option(command)


for _model in LOGGED_KINDS:
    _command(_model)


def report_saved(before: Log, saved: Log, record_id: str) -> None:
    """Shows the record as it was understood, and where the test now stands."""
    result = assess(saved)
    to_stderr(_("Saved. {record}").format(record=describe(saved.entries[record_id], Scope.of(saved))))
    to_stderr(f"{decision_word(result)}. {decision_sentence(result)}")
    if (
        not isinstance(saved.entries[record_id].record, Work | Movement)
        and (was := assess(before)).decision != result.decision
    ):
        to_stderr(_("This changed the decision, which was {decision}.").format(decision=decision_word(was)))
    for notice in result.warnings:
        if record_id in notice.record_ids and notice.code != "open-failure":
            warn(notice.message)
    for spare in result.to_reorder:
        to_stderr(_("Reorder “{element}”: {stock} left.").format(element=spare.element, stock=spare.stock))


def _add(
    session: Session, name: str, model: type[Record], texts: dict[str, Any], taken: Sequence[str] = ()
) -> None:
    test = session.find(name)
    scope = Scope.of(test)
    if model is Failure and len(scope.installations) > 1 and not texts["installation"]:
        message = _("This test has several installations. Say which failed with --installation: {names}.")
        raise UserError(message.format(names=", ".join(scope.installations.values())))
    values = parse_fields(asked_fields(model), texts, scope)
    given = {key: value for key, value in values.items() if value is not None}
    changes = record_changes(model, given, spares=parse_spares(taken))
    saved = session.journal().save(test.id, changes)
    to_stdout(short_id(changes[0].record_id))
    report_saved(test, saved, changes[0].record_id)
