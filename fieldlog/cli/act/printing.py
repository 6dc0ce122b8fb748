"""`fieldlog act`."""

from functools import partial
from pathlib import Path

import click

from fieldlog import i18n
from fieldlog.changes.acts import act_verdict, acts_in_order
from fieldlog.cli.options import at_option, parse_at, time_help
from fieldlog.cli.output import print_table, to_stderr, warn
from fieldlog.cli.session import Session, pass_session
from fieldlog.documents.act import issuing
from fieldlog.documents.act.log_changes import replacement_sentence
from fieldlog.documents.act.mttf import DesignFigures
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.design import Design
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import EarlierAct, PrintedAct
from fieldlog.records.revision import short_id
from fieldlog.text.times import format_time

_DIGEST_SHOWN = 12


@click.command(
    help=_(
        "Print the test act as PDF, DOCX or HTML. Issuing it is recorded, so that it can be verified and printed again."
    ),
    epilog=time_help(),
)
@click.argument("name")
@click.option("-o", "--output", type=Path, metavar="FILE", help=_("The file to write: .pdf, .docx or .html."))
@at_option
@click.option(
    "--lang",
    type=click.Choice(i18n.LANGUAGES, case_sensitive=False),
    help=_("The act's language, if it differs from that of the messages."),
)
@click.option("--draft", is_flag=True, help=_("Mark it as a draft, and record nothing."))
@click.option(
    "--reprint", metavar="ID", help=_("Print an issued act again, with the same content; last is the latest.")
)
@click.option("--list", "listing", is_flag=True, help=_("List the issued acts with their ids."))
@pass_session
def act(
    session: Session,
    name: str,
    output: Path | None,
    at: str | None,
    lang: str | None,
    draft: bool,
    reprint: str | None,
    listing: bool,
) -> None:
    shaping = at is not None or lang or draft
    if listing and (output or shaping or reprint is not None):
        raise UserError(_("--list prints no act. Give it alone."))
    if reprint is not None and shaping:
        raise UserError(
            _("A reprint keeps its time, language and content. Leave out --at, --lang and --draft.")
        )
    log = session.find(name)
    if listing:
        _list(log)
        return
    if output is None:
        raise UserError(_("Name the file to write, such as -o act.pdf."))
    language = lang or i18n.language()
    if reprint is not None:
        printed = issuing.reprint(log, _issued(log, reprint), output)
    else:
        write = issuing.print_draft if draft else partial(issuing.issue, session.journal())
        printed = write(log, output, language, parse_at(at, log.zone), design=_design(log))
    warn(*session.unsaid(*printed.cautions))
    to_stderr(printed.message)


def _design(log: Log) -> DesignFigures | None:
    if not log.of(Design):
        return None
    # The design's mathematics is slow to load.
    from fieldlog.design.handover import stored_handover

    return stored_handover(log)


def _issued(log: Log, reference: str) -> Entry[PrintedAct]:
    acts = issuing.printed_acts(log)
    if reference == "last" and (own := acts_in_order(log)):
        return own[-1]
    found = [entry for entry in acts if reference.strip().lower() in (entry.id, short_id(entry.id))]
    if len(found) != 1:
        message = _("“{test}” has no issued act “{id}”. `fieldlog act NAME --list` shows the ids.")
        raise UserError(message.format(test=log.name, id=reference))
    return found[0]


def _list(log: Log) -> None:
    warn(*(replacement_sentence(replaced, log) for replaced in log.replaced))
    if not (acts := issuing.printed_acts(log)):
        to_stderr(_("No act has been issued for “{name}”.").format(name=log.name))
        return

    def issuer(entry: Entry[PrintedAct]) -> str:
        if isinstance(entry.record, EarlierAct):
            return _("earlier test")
        author = entry.revisions[0].author
        return author if entry.id in log.entries else _("{author} (replaced test)").format(author=author)

    rows = (
        (
            short_id(entry.id),
            record.number,
            format_time(issuing.covers_until(entry, log), log.zone),
            act_verdict(record),
            record.language,
            record.digest[:_DIGEST_SHOWN],
            issuer(entry),
        )
        for entry in acts
        for record in [entry.record]
    )
    print_table(
        ("ID", _("No."), _("Data as of"), _("Verdict"), _("Language"), _("Digest"), _("Issued by")), rows
    )
