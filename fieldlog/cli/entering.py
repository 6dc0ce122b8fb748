"""What `log`, `complete` and `correct` share: from their options to changes, and the report of a save."""

from collections.abc import Mapping, Sequence
from typing import Any

import click

from fieldlog.assessment.aftermath import aftermath
from fieldlog.assessment.assess import assess
from fieldlog.changes.selection import added_to
from fieldlog.cli.options import Callback
from fieldlog.cli.output import to_stderr, warn
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.actions import Part, record_changes, repair_visit
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.places import open_failures
from fieldlog.records.repairs import unexplained_parts
from fieldlog.records.revision import short_id
from fieldlog.text.numbers import parse_count
from fieldlog.views.records import describe
from fieldlog.views.sentences import decision_sentence, decision_word


def spare_option(callback: Callback) -> Callback:
    help_text = _("A spare that was taken, saved in the same step. May be repeated.")
    outside = _("A part that the crew brought from outside the kit. May be repeated.")
    planned = _("A spare that replaced a working device, for its age or by a schedule. May be repeated.")
    callback = click.option("--planned-spare", multiple=True, metavar="ELEMENT[=N]", help=planned)(callback)
    callback = click.option("--outside-part", multiple=True, metavar="ELEMENT[=N]", help=outside)(callback)
    return click.option("--spare", multiple=True, metavar="ELEMENT[=N]", help=help_text)(callback)


def repairs_option(callback: Callback) -> Callback:
    help_text = _("An open failure that this visit repaired, or `all`. May be repeated.")
    return click.option("--repairs", multiple=True, metavar="ID", help=help_text)(callback)


def parse_parts(options: Mapping[str, Any]) -> list[Part]:
    """Returns the parts that --spare, --planned-spare and --outside-part name."""
    parts = []
    for name in ("spare", "planned_spare", "outside_part"):
        for text in options.get(name, ()):
            element, equals, quantity = text.rpartition("=") if "=" in text else (text, "", "")
            try:
                count = parse_count(quantity) if equals else 1
                parts.append(Part(element.strip(), count, name == "outside_part", name == "planned_spare"))
            except UserError as error:
                raise UserError(f"--{name.replace('_', '-')}: {error}") from None
    return parts


def asked_changes(
    log: Log,
    model: type[Record],
    values: Mapping[str, Any],
    options: Mapping[str, Any],
    entry: Entry[Any] | None = None,
    reason: str = "",
) -> list[Change]:
    """Returns the new or revised record first, then the parts that it used and the failures that it repaired."""
    parts, repairs = parse_parts(options), options.get("repairs", ())
    if model is Work:
        return repair_visit(values, _repaired(log, repairs), entry, reason=reason, spares=parts)
    if repairs:
        raise UserError(_("--repairs is for a work. Give the id of the visit that repaired them."))
    return record_changes(model, values, entry, reason=reason, spares=parts)


def report_saved(before: Log, saved: Log, changes: Sequence[Change]) -> None:
    """Shows the records as they were understood, and where the test now stands."""
    result, scope = assess(saved), Scope.of(saved)
    for change in changes:
        if change is changes[0] or change.model is not Movement:
            to_stderr(_("Saved. {record}").format(record=describe(saved.entries[change.record_id], scope)))
    to_stderr(f"{decision_word(result)}. {decision_sentence(result)}")
    warn(*aftermath(added_to(before, saved), result))
    touched = {change.record_id for change in changes}
    for notice in result.warnings_on("log", "dispute"):
        if notice.code.who != "crew" and touched.intersection(notice.record_ids):
            warn(notice.message)
    for part, count in (
        unexplained_parts(saved, result.at) if Movement in [each.model for each in changes] else ()
    ):
        if part.id in touched:
            message = _(
                "“{element}” × {count}: no failure is logged for this. Log the failure or, if it was a planned replacement, run: {command}"
            )
            command = f'fieldlog correct "{saved.name}" {short_id(part.id)} --planned yes --reason "…"'
            warn(message.format(element=part.record.element, count=count, command=command))
    for spare in result.to_reorder:
        to_stderr(_("Reorder “{element}”: {stock} left.").format(element=spare.element, stock=spare.stock))


def _repaired(log: Log, references: Sequence[str]) -> list[Entry[Failure]]:
    if "all" in references:
        return open_failures(log)
    found: dict[str, Entry[Any]] = {entry.id: entry for entry in map(log.find, references)}
    if others := [short_id(key) for key, entry in found.items() if not isinstance(entry.record, Failure)]:
        message = _("--repairs takes failures, and {id} is not one. `fieldlog list NAME --open` shows them.")
        raise UserError(message.format(id=others[0]))
    return list(found.values())
