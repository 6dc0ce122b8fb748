"""`fieldlog log`: one command for each kind of record that people log."""

from collections.abc import Iterator
from typing import Any

import click

from fieldlog.cli.entering import (
    asked_changes,
    parse_parts,
    repairs_option,
    report_saved,
    spare_option,
)
from fieldlog.cli.options import field_options, time_help
from fieldlog.cli.output import to_stdout, warn
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.actions import TAKE_SPARES, asked_fields, false_alarm_to_failure
from fieldlog.records.base import Record
from fieldlog.records.devices import device_counts
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Work
from fieldlog.records.places import open_failures, under_repair
from fieldlog.records.revision import short_id
from fieldlog.text.names import name_key


@click.group()
def log() -> None:
    pass


def _declare_command(model: type[Record]) -> None:
    specs = asked_fields(model)

    @log.command(
        model.LOGGED.command,
        help=_(model.LOGGED.command_help),
        epilog=time_help() if model.LOGGED.now else None,
    )
    @click.argument("test", metavar="NAME")
    @field_options(specs, required=[spec.name for spec in specs if spec.required])
    @pass_session
    def command(session: Session, test: str, **options: Any) -> None:
        _add(session, session.find(test), model, options)

    if model in TAKE_SPARES:
        spare_option(command)
    if model is Work:
        repairs_option(command)
    if model is Failure:
        help_text = _("Make it from this false alarm, whose device proved faulty.")
        click.option("--from-false-alarm", metavar="ID", help=help_text)(command)


for _model in LOGGED_KINDS:
    _declare_command(_model)


def _add(session: Session, test: Log, model: type[Record], options: dict[str, Any]) -> None:
    scope = Scope.of(test)
    values = parse_fields(asked_fields(model), options, scope)
    given = {key: value for key, value in values.items() if value is not None}
    if alarm := options.get("from_false_alarm"):
        changes = false_alarm_to_failure(_false_alarm(test, alarm), given, spares=parse_parts(options))
    else:
        if model in (Failure, FalseAlarm) and len(scope.installations) > 1 and not options["installation"]:
            message = _("This test has several installations. Say which failed with --installation: {names}.")
            raise UserError(message.format(names=", ".join(scope.installations.values())))
        changes = asked_changes(test, model, given, options)
    saved = session.journal().save(test.id, changes)
    to_stdout(short_id(changes[0].record_id))
    report_saved(test, saved, changes)
    warn(*_likely_slips(test, saved, saved.entries[changes[0].record_id]))


def _false_alarm(test: Log, reference: str) -> Entry[FalseAlarm]:
    entry: Entry[Any] = test.find(reference)
    if not isinstance(entry.record, FalseAlarm):
        message = _("{id} is not a false alarm. `fieldlog list NAME false-alarms` shows them.")
        raise UserError(message.format(id=reference))
    return entry


def _likely_slips(before: Log, saved: Log, entry: Entry[Record]) -> Iterator[str]:
    """A command never prompts, so it says afterwards what a form would have asked first."""
    record = entry.record
    if isinstance(record, Failure):
        if earlier := [each for each in under_repair(before, record) if each.record.when <= record.when]:
            message = _(
                "Failure {other} of this device is not repaired yet. If this is the same fault again, void {id}."
            )
            yield message.format(other=short_id(earlier[-1].id), id=short_id(entry.id))
    elif isinstance(record, Work) and record.kind == "repair":
        if waiting := [
            short_id(each.id) for each in open_failures(saved) if each.record.when <= record.arrived
        ]:
            message = _("These failures are still open: {ids}. If this visit repaired one, run: {command}")
            hours = "" if record.hours is not None else " --ended TIME"
            command = f'fieldlog complete "{saved.name}" {short_id(entry.id)} --repairs {waiting[0]}{hours}'
            yield message.format(ids=", ".join(waiting), command=command)
    elif isinstance(record, DeviceCount):
        known = device_counts(before).get(name_key(record.element))
        if known and known.installed != record.count:
            yield _("This replaces the earlier count of {count}. The two are not added.").format(
                count=known.installed
            )
