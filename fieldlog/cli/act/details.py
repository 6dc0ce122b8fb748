"""`fieldlog details`."""

from typing import Any

import click

from fieldlog.assessment.assess import assess
from fieldlog.cli.options import field_options
from fieldlog.cli.output import to_stderr, to_stdout, warn
from fieldlog.cli.session import Session, pass_session
from fieldlog.documents.act.conclusions import (
    conclusions_text,
    stale_conclusions,
    stale_warning,
    with_outcome,
)
from fieldlog.i18n import _
from fieldlog.records.fields import Scope, parse_fields, show_field
from fieldlog.records.log import Log
from fieldlog.records.paperwork_edits import DETAIL_FIELDS, details_of, set_details
from fieldlog.text.times import format_date

_OPTIONS = [spec for spec in DETAIL_FIELDS if spec.name != "other_members"]


@click.command(
    help=_(
        "Show or set what the act needs besides the log. An empty value clears a field, which then prints "
        "as a line to fill in by pen. Empty conclusions are drafted from the verdict."
    )
)
@click.argument("name")
@field_options(_OPTIONS)
@click.option(
    "--member",
    "members",
    multiple=True,
    metavar="TEXT",
    help=_("A further member of the commission. Repeat it to give the whole list."),
)
@pass_session
def details(session: Session, name: str, members: tuple[str, ...], **texts: Any) -> None:
    log = session.find(name)
    texts["other_members"] = "\n".join(members) if members else None
    values = parse_fields(DETAIL_FIELDS, texts, Scope.of(log))
    if not values:
        _show(log)
    elif changes := set_details(log, with_outcome(values, assess(log))):
        session.journal().save(log.id, changes)
        to_stderr(_("Saved the details for the act."))
    else:
        to_stderr(_("It already says that. Nothing was changed."))


def _show(log: Log) -> None:
    result, record, scope = assess(log), details_of(log), Scope.of(log)
    texts = {spec.name: show_field(spec, getattr(record, spec.name), scope) for spec in DETAIL_FIELDS}
    texts.update(date=format_date(record.date, log.zone), conclusions=conclusions_text(result))
    for spec in DETAIL_FIELDS:
        to_stdout(f"{_(spec.label)}: " + (texts[spec.name] or "—").replace("\n", "\n  "))
    if stale := stale_conclusions(result):
        warn(stale_warning())
        to_stderr(_("They read: {text}").format(text=stale.text))
