"""The command's options, and which of its jobs they ask for."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fieldlog.assessment.aftermath import outcome_change_of_save
from fieldlog.cli.events import answering, listing
from fieldlog.cli.options import Callback, json_option, parse_at
from fieldlog.cli.output import print_json, to_stderr, to_stdout, warn
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.spreadsheets.options import chosen_options, table_options
from fieldlog.cli.spreadsheets.progress import shown_progress
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.panel.marks import MARKS
from fieldlog.panel.vocabulary import BUILT_IN
from fieldlog.panel_input import report
from fieldlog.panel_input.export_rows import read_export
from fieldlog.panel_input.json_shapes import events_json
from fieldlog.panel_input.storing import ReadRequest, store_export
from fieldlog.panel_input.undoing import find_read, undo_read
from fieldlog.records.declaration import declared
from fieldlog.records.fields import Scope, parse_field
from fieldlog.records.log import Log
from fieldlog.records.logged import EXCLUSIONS
from fieldlog.records.panel import PanelRead
from fieldlog.spreadsheets.readers.sources import file_name, read_source
from fieldlog.text.numbers import parse_hours

# Those of `import`'s options that an event log has a use for.
_LAYOUT_OPTIONS = ("sheets", "header_row", "encoding", "separator", "mapping", "filters")
_TABLE_OPTIONS = (*_LAYOUT_OPTIONS, "date_order", "repeated_time", "zone", "skip_bad_rows")
_FILE_OPTIONS = (*_TABLE_OPTIONS, "vocabularies", "installation", "covers_from", "covers_to")


def _flag(flag: str, help_text: str, name: str | None = None) -> Callable[[Callback], Callback]:
    return click.option(flag, *filter(None, [name]), is_flag=True, help=help_text)


def _event_table_options(callback: Callback) -> Callback:
    borrowed = table_options(lambda: None).__click_params__  # type: ignore[attr-defined]
    callback.__click_params__ = [  # type: ignore[attr-defined]
        *getattr(callback, "__click_params__", ()),
        *(option for option in borrowed if option.name in _TABLE_OPTIONS),
    ]
    return callback


@click.command(
    help=_(
        "Read a panel's or monitoring station's event log, and compare it with the logged failures. "
        "Without FILE, list the episodes that wait, or settle those that you choose."
    )
)
@click.argument("name")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option(
    "--merge",
    metavar="HOURS",
    help=_("Join a device's faults that are no further apart. It is kept with the test; at first, 24."),
)
@_flag("--dry-run", _("Check and report, but save nothing."))
@_flag("--accept-all", _("Make every waiting episode a failure, unless it may already be logged."))
@_flag("--take-times", _("Give logged failures the panel's time of occurrence, where they have none."))
@json_option
@click.option(
    "--vocabulary",
    "vocabularies",
    multiple=True,
    metavar="FILE|NAME",
    help=_("Your own entries, or a built-in vocabulary: {names}. May be repeated.").format(
        names=", ".join(BUILT_IN)
    ),
)
@click.option("--installation", metavar="NAME", help=_("The panel's installation, if the test has several."))
@click.option(
    "--covers-from", metavar="TIME", help=_("When the exported period began, if before its first row.")
)
@click.option("--covers-to", metavar="TIME", help=_("When the exported period ended, if after its last row."))
@_event_table_options
@click.option("--id", "ids", multiple=True, metavar="ID[,ID]", help=_("Choose these episodes."))
@click.option("--device", metavar="TEXT", help=_("Choose the episodes of this device."))
@click.option("--mark", type=click.Choice([*MARKS, "fire"]), help=_("Choose the episodes with this mark."))
@click.option(
    "--from", "first", metavar="TIME", help=_("Choose the episodes that began at this time or later.")
)
@click.option(
    "--to", "last", metavar="TIME", help=_("Choose the episodes that began at this time or earlier.")
)
@_flag("--all", _("Choose every waiting episode."), "every")
@_flag("--accept", _("Make each chosen episode a failure."))
@click.option("--exclude", type=click.Choice(list(EXCLUSIONS)), help=_("Make each an excluded failure."))
@click.option("--join", metavar="RECORD", help=_("Say that they are this logged failure or false alarm."))
@_flag("--dismiss", _("Set them aside. This needs --reason."))
@_flag("--false-alarm", _("Log each chosen fire signal as a false alarm."))
@_flag("--reopen", _("Take back their answers."))
@click.option("--reason", default="", help=_("Why. It is kept in the history."))
@click.option("--element", default="", help=_("The type of device, for the records that are made."))
@_flag("--list", _("List the settled episodes too."), "settled")
@_flag("--reads", _("List the exports that were read."))
@_flag("--undo", _("Undo the last read, or the one that FILE names or is the id of."))
@pass_session
def events(session: Session, name: str, file: Path | None, **given: Any) -> None:
    _refuse_mixed_jobs(file, given)
    log = session.find(name)
    hours = None if given["merge"] is None else parse_hours(given["merge"])
    if given["reads"]:
        listing.print_reads(log)
        return
    if given["undo"]:
        read = find_read(log, file_name(file) if file else None)
        undone = undo_read(session.journal(), log, read, dry_run=given["dry_run"])
        after = undone.log
        for line in report.undone_lines(undone):
            to_stdout(line)
    elif file:
        after = _read(session, log, file, hours, given)
    else:
        after = answering.answer(session.journal(), log, hours, given)
    warn(*outcome_change_of_save(log, after))
    if given["dry_run"]:
        to_stderr(_("This was a dry run: nothing was saved."))


def _read(session: Session, log: Log, file: Path, hours: float | None, given: dict[str, Any]) -> Log:
    options = chosen_options({name: given[name] for name in _TABLE_OPTIONS})
    installation = parse_field(
        declared(PanelRead)["installation"], given["installation"] or "", Scope.of(log)
    )
    request = ReadRequest(
        hours=hours,
        installation=installation,
        first=parse_at(given["covers_from"], log.zone),
        last=parse_at(given["covers_to"], log.zone),
        accept_all=given["accept_all"],
        take_times=given["take_times"],
        skip_bad_rows=given["skip_bad_rows"],
    )
    with shown_progress() as progress:
        progress(_("Opening the file"), 0, 0)
        source = read_source(file, options)
        export = read_export(source, options, log, given["vocabularies"], progress, installation)
        progress(_("Comparing"), 0, 0)
        result = store_export(session.journal(), log, export, request, dry_run=given["dry_run"])
    if given["as_json"]:
        print_json(events_json(result.log, result.findings, result))
    else:
        for line in (*report.summary(result.log), *report.outcome(result), "", *report.understood(result)):
            to_stdout(line)
        listing.print_after_read(result.log, is_saved=not given["dry_run"])
    warn(*report.warnings(result))
    return result.log


def _refuse_mixed_jobs(file: Path | None, given: dict[str, Any]) -> None:
    """An option that would do nothing is refused, so that nobody thinks that it did."""

    def used(*names: str) -> list[str]:
        return [
            option.opts[0]
            for option in events.params
            if option.name in names
            and given[option.name] not in (None, "", ())
            and given[option.name] is not False
        ]

    answers, choices = used(*answering.ANSWERS), used(*answering.CHOICES)
    whole = used("accept_all", "take_times", "merge")
    if alone := used("undo", "reads"):
        others = used(*_FILE_OPTIONS, "settled", "as_json")
        clash = [*alone, *answers, *choices, *whole, *others]
    elif file:
        clash = ["FILE", *answers, *choices, *used("settled", "reason", "element")]
    elif needing := used(*_FILE_OPTIONS):
        raise UserError(_("{options}: name the file to read.").format(options=", ".join(needing)))
    elif given["accept_all"]:
        clash = ["--accept-all", *answers, *choices]
    else:
        clash = [*answers, *whole] if answers else []
    if len(clash) > 1:
        raise UserError(
            _("These do not go together: {options}. Give them in turn.").format(options=", ".join(clash))
        )
    if answers and not choices:
        message = _("Choose the episodes for {option} with --id, --device, --mark, --from, --to or --all.")
        raise UserError(message.format(option=answers[0]))
