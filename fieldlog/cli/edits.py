"""`complete`, `correct`, `void` and `amend`: new revisions of what is already recorded."""

from collections.abc import Sequence
from typing import Any

import click

from fieldlog.cli.entering import asked_changes, repairs_option, report_saved, spare_option
from fieldlog.cli.options import field_options, flag, time_help
from fieldlog.cli.output import to_stderr, warn
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.terms import slip_warnings
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.plans.spans import Schedule
from fieldlog.records import changes
from fieldlog.records.actions import asked_fields
from fieldlog.records.base import Record
from fieldlog.records.declaration import fields_of
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.places import open_failures
from fieldlog.records.revision import short_id
from fieldlog.records.settings import Settings
from fieldlog.text.zones import parse_zone
from fieldlog.views.sentences import uncounted_sentence, unknown_uncounted

_EDITABLE = {model: asked_fields(model) for model in LOGGED_KINDS}
_ANY_FIELD = {spec.name: spec for specs in _EDITABLE.values() for spec in specs}
_SETTINGS = [spec for spec in fields_of(Settings) if spec.name != "closed"]

_reason = click.option("--reason", required=True, help=_("Why. It is kept in the history."))


@click.command(
    help=_("Add what has since become known to a record. Without an ID, to the one open failure."),
    epilog=time_help(),
)
@click.argument("test", metavar="NAME")
@click.argument("record", metavar="[ID]", required=False)
@field_options(_ANY_FIELD.values())
@spare_option
@repairs_option
@pass_session
def complete(session: Session, test: str, record: str | None, **texts: Any) -> None:
    log = session.find(test)
    entry = _only_open_failure(log) if record is None else log.find(record)
    asked = _edit(log, entry, texts)
    if changes.needs_reason(entry, asked[0].values):
        message = _("This changes what was already recorded. Use `fieldlog correct` on {id}, with --reason.")
        raise UserError(message.format(id=short_id(entry.id)))
    _save(session, log, asked)


@click.command(help=_("Change a record, giving a reason. An empty value clears a field."), epilog=time_help())
@click.argument("test", metavar="NAME")
@click.argument("record", metavar="ID")
@_reason
@field_options(_ANY_FIELD.values())
@spare_option
@repairs_option
@pass_session
def correct(session: Session, test: str, record: str, reason: str, **texts: Any) -> None:
    log = session.find(test)
    _save(session, log, _edit(log, log.find(record), texts, reason))


@click.command(
    help=_("Take a record out of the count. Nothing is erased. The test's own id voids the whole test.")
)
@click.argument("name")
@click.argument("record", metavar="ID")
@_reason
@click.option("--undo", is_flag=True, help=_("Put a voided record back."))
@pass_session
def void(session: Session, name: str, record: str, reason: str, undo: bool) -> None:
    log = session.find(name)
    entry = log.find(record)
    if not entry.record.VOIDABLE:
        raise UserError(_("This kind of record cannot be voided."))
    _save(session, log, [changes.void(entry, reason, voided=not undo)])
    if not undo and (
        taken := [short_id(each.id) for each in log.of(Movement) if each.record.used_for == entry.id]
    ):
        to_stderr(
            _("The spares that it took stay withdrawn. If they were not, void these too: {ids}.").format(
                ids=", ".join(taken)
            )
        )
    if not undo and (
        repaired := [short_id(each.id) for each in log.of(Failure) if each.record.repaired_by == entry.id]
    ):
        message = _(
            "The failures that it repaired keep their times. If they were not repaired, correct these too: {ids}."
        )
        to_stderr(message.format(ids=", ".join(repaired)))


@click.command(
    help=_("Change a test's limits, plan or name. An empty limit lifts it. The act lists every such change.")
)
@click.argument("test", metavar="NAME")
@_reason
@field_options(_SETTINGS)
@plan_options
@pass_session
def amend(session: Session, test: str, reason: str, **options: Any) -> None:
    log = session.find(test)
    values = parse_fields(
        _SETTINGS, options, Scope(parse_zone(options["zone"]) if options["zone"] else log.zone)
    )
    schedule = Schedule.of(log, values.get("start"))
    values["plan"] = chosen_plan(options, values.get("mttf", log.settings.mttf), log.settings.plan, schedule)
    _save(session, log, [changes.revise(log.settings_entry, values, reason)])
    if values.get("not_counted"):
        settings = session.journal().load(log.id).settings
        to_stderr(uncounted_sentence(settings))
        warn(unknown_uncounted(log, settings.uncounted_elements))
    warn(
        *slip_warnings(values.get("name", log.name), values.get("mttf"), values.get("max_maintenance_period"))
    )


def _only_open_failure(log: Log) -> Entry[Failure]:
    found = open_failures(log)
    if len(found) != 1:
        message = _("Open failures: {count}. Give the record's ID; `fieldlog list` shows them.")
        raise UserError(message.format(count=len(found)))
    return found[0]


def _edit(log: Log, entry: Entry[Record], texts: dict[str, Any], reason: str = "") -> list[changes.Change]:
    model = type(entry.record)
    if model not in _EDITABLE:
        raise UserError(
            _("This record is changed with its own command, such as `fieldlog amend` or `fieldlog details`.")
        )
    specs = _EDITABLE[model]
    own = {spec.name for spec in specs}
    if foreign := [
        flag(_ANY_FIELD[name])
        for name, text in texts.items()
        if text is not None and name in _ANY_FIELD.keys() - own
    ]:
        message = _("{options}: this record ({kind}) has no such field. It takes {known}.")
        raise UserError(
            message.format(options=", ".join(foreign), kind=_(model.LABEL), known=", ".join(map(flag, specs)))
        )
    values = parse_fields(specs, texts, Scope.of(log))
    if not values and not any(texts.values()):
        raise UserError(
            _("Nothing to change. Give one of: {options}.").format(options=", ".join(map(flag, specs)))
        )
    return asked_changes(log, model, values, texts, entry, reason)


def _save(session: Session, log: Log, asked: Sequence[changes.Change]) -> None:
    saved = session.journal().save(log.id, asked)
    if saved.digest == log.digest:
        to_stderr(_("It already says that. Nothing was changed."))
    else:
        report_saved(log, saved, asked)
