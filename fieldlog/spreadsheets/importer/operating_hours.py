"""Gives a time to failures that are known only by their operating hours."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from math import fsum, isclose

from fieldlog.i18n import _
from fieldlog.records.imports import Import
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.options import Options, Unsettled, flag_hint
from fieldlog.text import times
from fieldlog.text.numbers import format_hours
from fieldlog.verdict.operating import OperatingTime, operating_time


def place_by_hours(
    drafts: Sequence[Draft], unread: set[int], log: Log, options: Options, findings: Findings
) -> dict[Draft, float]:
    """Sets `occurred` to when the clock showed each draft's hours, allowing for pauses and outages.

    Beside a column of installations, the clock is that installation's own; otherwise it is the whole test's.
    `unread` holds the lines that were refused. Returns the cumulative hours of the drafts that were placed.
    """
    now = times.utc_now()
    operating = operating_time(log, [entry for entry in log.of(Failure) if entry.record.when <= now], now)
    has_column = any("installation" in draft.layout.columns for draft in drafts[:1])
    if len(operating.runs) < 2 or (options.hours_of or ("installation" if has_column else "test")) == "test":
        return _place(drafts, unread, operating, log, findings)
    if not options.hours_of:
        message = _(
            "The hours were taken as each installation's own. If they are the sum for the whole test, say so."
        )
        findings.warn(f"{message} {flag_hint('hours_of')}")
    placed: dict[Draft, float] = {}
    for run in operating.runs:
        own = [draft for draft in drafts if draft.values["installation"] == run.id]
        placed |= _place(own, unread, operating.alone(run), log, findings)
    return placed


def _place(
    drafts: Sequence[Draft], unread: set[int], operating: OperatingTime, log: Log, findings: Findings
) -> dict[Draft, float]:
    reached, earlier = operating.hours_at(times.utc_now()), _placed_earlier(log)
    start = min(log.installations[run.id].start for run in operating.runs)
    placed = {}
    for draft, hours in _cumulative(drafts, unread, findings):
        if hours > reached:
            message = _(
                "The test has run for only {reached} since its start, not {hours}. Check the start and the unit."
            )
            findings.refuse(
                draft, "occurred", message.format(reached=format_hours(reached), hours=format_hours(hours))
            )
            continue
        occurred = earlier.get((draft.values["installation"], hours)) or (
            operating.time_of(hours) if hours else start
        )
        draft.values.update(occurred=occurred, no_downtime=True)
        placed[draft] = hours
    return placed


def _cumulative(drafts: Sequence[Draft], unread: set[int], findings: Findings) -> list[tuple[Draft, float]]:
    if not drafts:
        return []
    name = drafts[0].layout.hours_field or ""
    given = [draft.values.pop(name) for draft in drafts]
    if len(given) > 3 and isclose(fsum(given[:-1]), given[-1]):
        findings.warn(
            _("The last row is the sum of the others. If it is a total, undo this and delete it."), drafts[-1]
        )
    first_gap = min(unread, default=None)
    # Decimal sums keep 0.1 + 0.2 the same hours as 0.3 in a cumulative table.
    total, found = Decimal(0), []
    for draft, hours in zip(drafts, given, strict=True):
        if name == "operating_hours":
            if hours < total:
                message = _(
                    "Operating hours cannot fall. Sort the rows or, if these are hours between failures, read them as interval_hours."
                )
                column = draft.layout.table.reference(draft.layout.columns[name][0])
                findings.refuse(draft, name, Unsettled(message, "mapping", (("interval_hours", column),)))
                continue
            total = Decimal(hours)
        elif first_gap is not None and draft.line > first_gap:
            message = _("It is counted from line {line}, which cannot be read. Correct that line.")
            findings.refuse(draft, name, message.format(line=first_gap))
            continue
        else:
            total += Decimal(repr(hours))
        found.append((draft, float(total)))
    return found


def _placed_earlier(log: Log) -> dict[tuple[str, float], datetime]:
    """Returns the time that earlier imports gave to each installation's hours."""
    return {
        (first.get("installation", FIRST_INSTALLATION), hours): datetime.fromisoformat(first["occurred"])
        for entry in log.of(Import)
        for key, hours in entry.record.operating_hours
        if key in log.entries and (first := log.entries[key].revisions[0].values)
    }
