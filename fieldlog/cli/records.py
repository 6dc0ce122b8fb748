"""`list` and `history`: reading the records."""

import click

from fieldlog.cli.options import json_option
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.i18n import _
from fieldlog.records.fields import Scope
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.logged import Failure
from fieldlog.records.revision import short_id
from fieldlog.text.layouts import search_keys
from fieldlog.text.names import name_key
from fieldlog.views import history as histories
from fieldlog.views.records import describe, filled_fields, history_json, record_json, title

_LISTS = {model.LOGGED.table: model for model in LOGGED_KINDS}


@click.command("list")
@click.argument("name")
@click.argument("kind", type=click.Choice(list(_LISTS)), required=False)
@click.option("--search", metavar="TEXT", default="", help=_("Only records that hold this text."))
@click.option("--open", "only_open", is_flag=True, help=_("Only failures that await repair."))
@click.option("--voided", is_flag=True, help=_("Voided records too."))
@json_option
@pass_session
def list_records(
    session: Session, name: str, kind: str | None, search: str, only_open: bool, voided: bool, as_json: bool
) -> None:
    log = session.find(name)
    scope = Scope.of(log)
    entries = [
        entry
        for model in ([_LISTS[kind]] if kind else _LISTS.values())
        for entry in log.of(model, voided=voided)
        if not only_open or (isinstance(entry.record, Failure) and entry.record.is_open)
    ]
    if search:
        texts = [name_key(describe(entry, scope)) for entry in entries]
        key = next(
            (key for key in search_keys(search) if any(key in text for text in texts)), name_key(search)
        )
        entries = [entry for entry, text in zip(entries, texts, strict=True) if key in text]
    entries.sort(key=lambda entry: entry.record.when or log.settings.start)
    if as_json:
        print_json([record_json(entry, scope) for entry in entries])
    elif not entries:
        to_stderr(_("No records."))
    else:
        print_table(
            ("ID", _("Kind"), _("Details")),
            (
                (
                    short_id(entry.id),
                    _(entry.record.LABEL) + (f" ({_('voided')})" if entry.voided else ""),
                    " · ".join(f"{label}: {text}" for label, text in filled_fields(entry.record, scope)),
                )
                for entry in entries
            ),
        )


@click.command(help=_("Show who changed a record, when and why. Without an ID, the test's own settings."))
@click.argument("name")
@click.argument("record", metavar="[ID]", required=False)
@json_option
@pass_session
def history(session: Session, name: str, record: str | None, as_json: bool) -> None:
    log = session.find(name)
    entry = log.settings_entry if record is None else log.find(record)
    if as_json:
        print_json(history_json(entry))
        return
    to_stdout(title(entry))
    for heading, changes in histories.history(entry, Scope.of(log)):
        to_stdout(heading)
        for change in changes:
            to_stdout(f"    {change}")
