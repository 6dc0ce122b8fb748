"""The command's tables: episodes, failures to look at, and reads."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.cli.output import print_table, to_stderr, to_stdout
from fieldlog.i18n import _
from fieldlog.panel.failure_times import time_offers
from fieldlog.panel.findings import Finding
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.tally import length_text, state_text, tally
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead
from fieldlog.records.revision import short_id
from fieldlog.text.times import format_time
from fieldlog.views.sentences import failure_name

_SHOWN_AFTER_A_READ = 20


def print_after_read(log: Log, *, is_saved: bool) -> None:
    """Prints the first of what waits, and how to go on."""
    waiting = [each for each in PanelLog.of(log).findings if each.waits]
    print_findings(log, waiting[:_SHOWN_AFTER_A_READ])
    print_failures(log, _SHOWN_AFTER_A_READ)
    if waiting and is_saved:
        message = _(
            "`fieldlog events NAME` lists all that wait ({count}). Settle them in the UI, or choose some with "
            "--id or --mark and give --accept, --exclude, --join, --dismiss or --false-alarm."
        )
        to_stderr(message.format(count=len(waiting)))


def print_findings(log: Log, found: Sequence[Finding]) -> None:
    if not found:
        return
    marks = PanelLog.of(log).marks
    rows = (
        (
            each.episode.short_id,
            each.episode.start_text(log.zone),
            length_text(each.episode),
            each.episode.name,
            each.episode.text,
            ", ".join(filter(None, (state_text(each), marks.text(each)))),
        )
        for each in found
    )
    to_stdout()
    print_table(("ID", _("Began"), _("Hours"), _("Device"), _("Event"), _("State")), rows, right=(2,))


def print_failures(log: Log, most: int | None = None) -> None:
    """Prints the logged failures that the panel does not know, and those to which it offers a time."""
    notes = [(entry, _("unknown to the panel")) for entry in tally(log).unknown]
    for offer in time_offers(log):
        note = _("occurred at {time}; --take-times fills it in").format(
            time=format_time(offer.occurred, log.zone)
        )
        notes.append((offer.entry, note))
    if notes:
        rows = (
            (short_id(entry.id), format_time(entry.record.when, log.zone), failure_name(entry.record), note)
            for entry, note in notes[:most]
        )
        to_stdout()
        print_table(("ID", _("Time"), _("Logged failure"), _("By the panel")), rows)


def print_reads(log: Log) -> None:
    if not (reads := log.of(PanelRead, voided=True)):
        to_stderr(_("No panel log has been read for “{name}”. Name the file to read.").format(name=log.name))
        return
    rows = (
        (
            short_id(entry.id),
            format_time(datetime.fromisoformat(entry.revisions[0].written), log.zone),
            entry.revisions[0].author,
            entry.record.file_name,
            f"{format_time(entry.record.first, log.zone)} – {format_time(entry.record.last, log.zone)}",
            str(entry.record.rows),
            _("undone") if entry.voided else "",
        )
        for entry in reads
    )
    print_table(("ID", _("Time"), _("Author"), _("File"), _("Period"), _("Rows"), ""), rows, right=(5,))
