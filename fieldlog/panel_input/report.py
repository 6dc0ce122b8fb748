"""What a read did, in words."""

from collections.abc import Iterator, Sequence

from fieldlog.i18n import N_, _
from fieldlog.panel.episodes import merge_hours
from fieldlog.panel.failure_times import time_offers
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.tally import further_counts, headline, tally
from fieldlog.panel.waiting import ended_message
from fieldlog.panel_input.export_rows import Export
from fieldlog.panel_input.storing import ReadResult
from fieldlog.panel_input.undoing import UndoneRead
from fieldlog.records.log import Log
from fieldlog.records.revision import short_id
from fieldlog.spreadsheets.importer.findings import listed_lines
from fieldlog.text.numbers import format_exact
from fieldlog.text.times import format_time

FATES = {
    "raise": N_("began a fault"),
    "clear": N_("ended one"),
    "repeat": N_("repeats"),
    "stray": N_("ends with no beginning"),
    "fire": N_("fire signals"),
    "test": N_("tests"),
    "log-lost": N_("log lost"),
    "clock-set": N_("clock set"),
    "ignore": N_("routine"),
    "unknown": N_("not known"),
    "unset-clock": N_("clock not set"),
    "future": N_("in the future"),
    "bad": N_("bad"),
    "filtered": N_("filtered out"),
    "other": N_("not events"),
}
_WARNED_FATES = {
    "stray": N_("These rows end a fault that did not begin in this file: {lines}."),
    "unset-clock": N_(
        "These rows were left out, because the panel's clock showed a year long past: {lines}."
    ),
    "future": N_(
        "These rows were left out, because their time is in the future. Check the zone and the clocks: {lines}."
    ),
    "bad": N_("These rows were left out, because they cannot be read: {lines}."),
    "other": N_("These rows were passed over as headings or footers: {lines}."),
}
_REMARKS = {
    "pc-clock": N_("The panel's time cannot be right, so the computer's was taken: {lines}."),
    "no-clock": N_("A date has no time of day, and was taken as 00:00: {lines}."),
    "skipped": N_("The clocks went forward over these times, so they were read as winter time: {lines}."),
    "repeated": N_("These times happened twice, and the order of the rows settled which is meant: {lines}."),
}
_MOST_LISTED = 10


def summary(log: Log) -> Iterator[str]:
    """Returns how the test's log compares with all the exports that it has read."""
    counts = tally(log)
    yield headline(counts)
    if more := " ".join(further_counts(counts)):
        yield more
    if offered := time_offers(log):
        message = _("Logged failures that lack the time of occurrence, which the panel has: {count}.")
        yield message.format(count=len(offered))
    if ended := ended_message(log):
        yield ended
    for key, coverage in PanelLog.of(log).coverage.items():
        line = _("Period checked: {first} – {last}. Merge window: {hours} h.").format(
            first=format_time(coverage.first, log.zone),
            last=format_time(coverage.last, log.zone),
            hours=format_exact(merge_hours(log)),
        )
        is_named = len(log.installations) > 1 and key in log.installations
        yield f"{log.installations[key].name}. {line}" if is_named else line
        for gap in coverage.gaps[:_MOST_LISTED]:
            yield _("Gap: {gap}.").format(gap=gap.text(log))
        if len(coverage.gaps) > _MOST_LISTED:
            yield _("More gaps: {count}.").format(count=len(coverage.gaps) - _MOST_LISTED)


def understood(result: ReadResult) -> Iterator[str]:
    """Returns how the file was read, and what became of every row."""
    export, source = result.export, result.export.source
    form = ", ".join(filter(None, (source.format, source.encoding)))
    yield _("{file} ({format}). Vocabulary: {names}.").format(
        file=source.file_name, format=form, names=result.read.vocabulary
    )
    for layout in export.layouts:
        columns = ", ".join(f"{field} = {layout.label(field)}" for field in layout.columns)
        sheet = f"“{name}”. " if (name := layout.table.sheet.name) else ""
        yield sheet + _("Columns: {columns}.").format(columns=columns)
    parts = "; ".join(
        f"{_(label)}: {export.count(fate)}" for fate, label in FATES.items() if export.count(fate)
    )
    yield _("Rows: {count} ({parts}).").format(count=export.rows, parts=parts)
    if export.unknown:
        yield _(
            "Events that are not known, and so count for nothing. A vocabulary file can say what they mean:"
        )
        yield from (f"  {count} × {text}" for text, count in export.unknown.most_common())


def outcome(result: ReadResult) -> Iterator[str]:
    """Returns what the read changed."""
    if not result.is_new:
        yield _("This export had already been read, so it adds no episode.")
    if result.accepted:
        yield _("Failures made from waiting episodes: {count}.").format(count=result.accepted)
    if result.retimed:
        yield _("Failures that the panel's log closed or gave new times: {count}.").format(
            count=result.retimed
        )


def warnings(result: ReadResult) -> Iterator[str]:
    export = result.export
    for lines, messages in ((export.fates, _WARNED_FATES), (export.remarks, _REMARKS)):
        for key, message in messages.items():
            if key in lines:
                yield _(message).format(lines=listed_lines(lines[key]))
    if export.count("stray") > export.count("clear") and any(
        "detail" in each.columns for each in export.layouts
    ):
        yield _(
            "A fault ends only at a row with the same detail, or with none. If the details are free text, "
            "undo the read and give --map detail= to leave them out."
        )
    if export.stated_zone:
        yield _("The times were read in the zone that the file names: {zone}.").format(
            zone=export.stated_zone
        )
    sheets = (layout.table.sheet for layout in export.layouts)
    if unseen := [line for sheet in sheets for line in (*sheet.hidden_lines, *sheet.struck)]:
        yield _("Hidden and struck-out rows were read like any other: {lines}.").format(
            lines=listed_lines(unseen)
        )
    if export.other_sheets:
        yield _("These sheets were not read: {sheets}.").format(sheets=", ".join(export.other_sheets))
    yield from _several_sites(export)
    yield from result.warnings


def undone_lines(undone: UndoneRead) -> Iterator[str]:
    message = _("The read of {file} is undone. Failures and false alarms voided with it: {count}.")
    yield message.format(file=undone.file_name, count=undone.voided)
    if undone.kept:
        message = _(
            "These stay, because someone has worked on them since. Void any that should not count: {ids}."
        )
        yield message.format(ids=", ".join(map(short_id, undone.kept)))


def _several_sites(export: Export) -> Iterator[str]:
    if len(panels := export.accounts) > 1:
        message = _(
            "The file holds several accounts or panels, and all were read: {panels}. "
            "If only one is this test's, undo the read and choose it, as with --where {example}."
        )
        yield message.format(
            panels=_listed(panels), example=f"{export.layouts[0].label('panel')}={panels[0]}"
        )


def _listed(items: Sequence[object]) -> str:
    shown, more = ", ".join(map(str, items[:_MOST_LISTED])), len(items) - _MOST_LISTED
    return _("{items} and {count} more").format(items=shown, count=more) if more > 0 else shown
