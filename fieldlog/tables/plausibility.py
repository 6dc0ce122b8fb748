"""What is allowed but often a slip: minutes typed as hours, a wrong month, a column left unread."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import short_id
from fieldlog.tables import vocabulary
from fieldlog.tables.columns import shape_of
from fieldlog.tables.findings import Draft, Findings
from fieldlog.tables.kinds import FAILURES, WORKS, Kind
from fieldlog.tables.layout import Layout

_LONG_WORK_HOURS = 48
_LONG_STAGES = (
    (
        None,
        "reported",
        168,
        N_("The request came over {hours} h after the failure. Check the times and units."),
    ),
    (
        "reported",
        "arrived",
        720,
        N_("The crew came over {hours} h after the request. Check the times and units."),
    ),
    ("arrived", "restored", 168, N_("The repair took over {hours} h. Check the times and units.")),
    (None, "restored", 720, N_("The outage lasted over {hours} h. Check the times and units.")),
)
_IDS_SHOWN = 10
_DAY_AND_MONTH = re.compile(r"(\d\d?)[./-](\d\d?)[./-]\d")


def warn_of_durations(drafts: Sequence[Draft], kind: Kind, findings: Findings) -> None:
    if kind is WORKS:
        message = _("The work took over {hours} h. Check the unit.").format(hours=_LONG_WORK_HOURS)
        for draft in drafts:
            if draft.values.get("hours", 0) > _LONG_WORK_HOURS:
                findings.warn(message, draft)
    for begin, end, hours, message in _LONG_STAGES if kind is FAILURES else ():
        longest, message = timedelta(hours=hours), _(message).format(hours=hours)
        for draft in drafts:
            values = draft.values
            began = values.get(begin) if begin else values.get("occurred") or values.get("detected")
            if began and end in values and values[end] - began > longest:
                findings.warn(message, draft)


def warn_of_unread_columns(layout: Layout, findings: Findings) -> None:
    for column in layout.ignored:
        if shape_of(layout.table, column) in ("moments", "clocks"):
            message = _("The column “{name}” holds times but was not read. Map it if it matters.")
            findings.warn(message.format(name=layout.table.label(column)))
        elif layout.kind is FAILURES and re.match(
            vocabulary.COUNTED, layout.table.label(column).lower().replace("ё", "е")
        ):
            message = _(
                "The column “{name}” was not read, so every failure counts. "
                "Give the ground for leaving one out in a column “excluded”."
            )
            findings.warn(message.format(name=layout.table.label(column)))


def warn_of_swapped_dates(layout: Layout, findings: Findings) -> None:
    """A spreadsheet set to the other order converts only the dates that it can, and those wrongly."""
    for name, columns in layout.columns.items():
        cells = layout.table.sample(columns[0]) if layout.kind.specs[name].type == "time" else ()
        days = [cell.day for cell in cells if isinstance(cell, date)]
        texts = [found for cell in cells if isinstance(cell, str) and (found := _DAY_AND_MONTH.match(cell))]
        if days and max(days) <= 12 and texts and all(max(map(int, found.groups())) > 12 for found in texts):
            message = _(
                "In “{name}” only days up to the 12th are date cells. Check that the spreadsheet has not swapped their day and month."
            )
            findings.warn(message.format(name=layout.label(name)))


def warn_of_twins(added: Sequence[Draft], others: Sequence[Entry[Record]], findings: Findings) -> None:
    """A new failure in the same minute as one that the file does not list may be the same one, renamed."""
    minutes = {entry.record.when.replace(second=0, microsecond=0) for entry in others if entry.record.when}
    for draft in added if minutes else ():
        times = (draft.values[name] for name in FAILURES.anchors if name in draft.values)
        if any(time.replace(second=0, microsecond=0) in minutes for time in times):
            findings.warn(
                _("The test has another failure in this minute. Both count; void one if they are the same."),
                draft,
            )


def warn_of_missing(file_name: str, others: Sequence[Entry[Record]], log: Log, findings: Findings) -> None:
    """A row whose time was corrected in the file comes in as new, and its old record would count too."""
    batches = {entry.revisions[0].batch for entry in log.of(Import) if entry.record.file_name == file_name}
    if missing := [short_id(entry.id) for entry in others if entry.revisions[0].batch in batches]:
        message = _(
            "Records that came from a file of this name are no longer in it, and still count: {ids}. "
            "Void them if their rows were deleted or their times changed."
        )
        findings.warn(message.format(ids=", ".join(missing[:_IDS_SHOWN]) + "…" * (len(missing) > _IDS_SHOWN)))
