"""Giving a time to failures that are known only by their operating hours."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from math import fsum, isclose

from fieldlog.assessment.operating import operating_time
from fieldlog.i18n import _
from fieldlog.records.imports import Import
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.text import times
from fieldlog.text.numbers import format_hours


def place_by_hours(
    drafts: Sequence[Draft], unread: set[int], log: Log, findings: Findings
) -> dict[Draft, float]:
    """Sets `occurred` to when the test's own clock, with its pauses, outages and installations, showed the hours.

    `unread` holds the lines that were refused. Returns the cumulative hours of the drafts that were placed.
    """
    now = times.utc_now()
    operating = operating_time(log, [entry for entry in log.of(Failure) if entry.record.when <= now], now)
    reached = operating.hours_at(now)
    earlier = _placed_earlier(log)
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
        occurred = earlier.get(hours) or (operating.time_of(hours) if hours else log.settings.start)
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
                findings.refuse(draft, name, Unsettled(message, "mapping"))
                continue
            total = Decimal(hours)
        elif first_gap is not None and draft.line > first_gap:
            if findings.skipping:
                message = _("It is counted from line {line}, which cannot be read. Correct that line.")
                findings.refuse(draft, name, message.format(line=first_gap))
            continue
        else:
            total += Decimal(repr(hours))
        found.append((draft, float(total)))
    return found


def _placed_earlier(log: Log) -> dict[float, datetime]:
    return {
        hours: datetime.fromisoformat(log.entries[key].revisions[0].values["occurred"])
        for entry in log.of(Import)
        for key, hours in entry.record.operating_hours
        if key in log.entries
    }
