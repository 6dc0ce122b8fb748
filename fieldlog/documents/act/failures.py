"""The act's failures, counted and excluded, and its pauses."""

from collections.abc import Iterator
from datetime import datetime

from fieldlog.assessment.result import Assessment, FailurePoint
from fieldlog.documents.act.cells import hours_text, number_column, table
from fieldlog.documents.content import Block, Column, Heading, Paragraph
from fieldlog.i18n import _, pgettext
from fieldlog.records.base import Record
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import EXCLUSIONS, Pause
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_date, format_time


def counted_failures(result: Assessment) -> Iterator[Block]:
    if not result.counted:
        yield Paragraph(_("No failures were counted."))
        return
    log = result.log
    columns = [
        number_column(),
        Column(_("Date/time")),
        Column(_("Request delay (h)"), "right"),
        Column(_("Crew arrival delay (h)"), "right"),
        Column(_("Repair time (h)"), "right"),
        Column(_("Operating time (h)"), "right"),
        *_subject_columns(log),
    ]
    rows = [
        [
            str(point.number),
            format_time(point.entry.record.when, log.zone),
            hours_text(point.request_hours),
            hours_text(point.arrival_hours),
            _unless_open(point, point.repair_hours),
            format_number(point.operating_hours, 1, trim=False),
            *_subject(point, log),
        ]
        for point in result.counted
    ]
    decided = result.decided
    deciding = [
        point.number - 1
        for point in result.counted
        if point.number and decided and (point.number, point.r) == (decided.failures, decided.r)
    ]
    legend = _(
        "Each delay follows on from the one before: from the failure to the request, from the request to "
        "the crew's arrival, and from arrival to restoration. A dash is a time that was not logged."
    )
    if deciding:
        legend += " " + _("The failure that decided the test is in bold.")
    yield from table(columns, rows, deciding)
    yield Paragraph(legend, "note")


def excluded_failures(result: Assessment) -> Iterator[Block]:
    log, rows = result.log, []
    for point in result.points:
        failure = point.entry.record
        if failure.excluded:
            given = [
                each.reason
                for each in point.entry.revisions
                if each.values.get("excluded") == failure.excluded
            ]
            reason = "\n".join(filter(None, (_(EXCLUSIONS[failure.excluded]), *given[-1:], failure.note)))
            outage = _unless_open(point, point.restoration_hours)
            rows.append([format_time(failure.when, log.zone), outage, *_subject(point, log), reason])
    if rows:
        yield Heading(_("Excluded failures (not counted)"), 2)
        columns = [
            number_column(),
            Column(_("Date/time")),
            Column(_("Outage (h)"), "right"),
            *_subject_columns(log),
            Column(_("Reason for exclusion")),
        ]
        yield from table(columns, [[str(number), *row] for number, row in enumerate(rows, 1)])


def pauses(result: Assessment) -> Iterator[Block]:
    log = result.log
    begun = log.until(Pause, result.at)
    if not begun:
        return
    yield Heading(_("Pauses (not counted as operating time)"), 2)
    columns = [
        number_column(),
        Column(_("Start")),
        Column(_("End")),
        *installation_column(log),
        Column(_("Note")),
        Column(_("Entered")),
    ]
    rows = [
        [
            str(number),
            format_time(pause.start, log.zone),
            format_time(pause.end, log.zone) if pause.end and pause.end <= result.at else _("not ended"),
            *installation_cell(pause.installation, log),
            pause.note,
            entered(entry, log),
        ]
        for number, entry in enumerate(begun, 1)
        for pause in [entry.record]
    ]
    yield from table(columns, rows)


def entered(entry: Entry[Record], log: Log) -> str:
    """A pause or an installation that is entered long afterwards can move the decision, so the act shows when."""
    first = entry.revisions[0]
    return f"{format_date(datetime.fromisoformat(first.written), log.zone)}\n{first.author}"


def installation_column(log: Log) -> list[Column]:
    return [Column(_("Installation"))] if len(log.installations) > 1 else []


def installation_cell(key: str | None, log: Log) -> list[str]:
    if len(log.installations) < 2:
        return []
    if key is None:
        return [pgettext("installations", "all")]
    return [log.installations[key].name if key in log.installations else "—"]


def _subject_columns(log: Log) -> list[Column]:
    return [*installation_column(log), Column(_("Element")), Column(_("Cause"))]


def _subject(point: FailurePoint, log: Log) -> list[str]:
    failure = point.entry.record
    return [*installation_cell(failure.installation, log), failure.element or "—", failure.cause or "—"]


def _unless_open(point: FailurePoint, hours: float | None) -> str:
    return pgettext("act repair", "open") if point.is_open else hours_text(hours)
