"""The act's failures, counted and excluded, and its false alarms."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import hours_text, installation_cell, installation_column, numbered_table
from fieldlog.documents.content import Block, Column, Heading, Paragraph
from fieldlog.i18n import _, pgettext
from fieldlog.records.log import Log
from fieldlog.records.logged import EXCLUSIONS, Failure, FalseAlarm
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_time
from fieldlog.verdict.measurement import FailurePoint
from fieldlog.verdict.operating import HOUR


def counted_failures(result: Assessment) -> Iterator[Block]:
    if not result.counted:
        yield Paragraph(_("No failures were counted."))
        return
    log = result.log
    device_columns, devices = _devices([point.entry.record for point in result.counted], log)
    columns = [
        Column(_("Date/time")),
        Column(_("Request delay (h)"), "right"),
        Column(_("Crew arrival delay (h)"), "right"),
        Column(_("Repair time (h)"), "right"),
        *device_columns,
    ]
    rows = [
        [
            format_time(point.entry.record.when, log.zone),
            hours_text(point.request_hours),
            hours_text(point.arrival_hours),
            _unless_open(point, point.repair_hours),
            *device,
        ]
        for point, device in zip(result.counted, devices, strict=True)
    ]
    legend = _(
        "Each delay follows on from the one before: from the failure to the request, from the request to "
        "the crew's arrival, and from arrival to restoration. A dash is a time that was not logged."
    )
    if deciding := _deciding_row(result):
        legend += " " + _("The failure that decided the test is in bold.")
    yield from numbered_table(columns, rows, deciding)
    yield Paragraph(legend, "note")


def excluded_failures(result: Assessment) -> Iterator[Block]:
    log, points = result.log, [point for point in result.points if point.number is None]
    if not points:
        return
    yield Heading(_("Excluded failures (not counted)"), 2)
    device_columns, devices = _devices([point.entry.record for point in points], log)
    columns = [
        Column(_("Date/time")),
        Column(_("Outage (h)"), "right"),
        *device_columns,
        Column(_("Reason for exclusion")),
    ]
    rows = [
        [
            format_time(point.entry.record.when, log.zone),
            _unless_open(point, point.restoration_hours),
            *device,
            _exclusion(point),
        ]
        for point, device in zip(points, devices, strict=True)
    ]
    yield from numbered_table(columns, rows)


def failure_figures(result: Assessment) -> Iterator[Block]:
    """Yields what the form's table has no room for, under the same numbers."""
    if not result.counted:
        return

    def between(begin: datetime | None, end: datetime | None) -> str:
        return hours_text((end - begin) / HOUR if begin and end and begin <= end <= result.at else None)

    yield Heading(_("Operating time and outage at each counted failure"), 2)
    noted = any(point.entry.record.note for point in result.counted)
    headers = (
        _("Operating time (h)"),
        "R",
        _("Undetected for (h)"),
        _("Work on the device (h)"),
        _("Outage (h)"),
    )
    rows = [
        [
            format_number(point.operating_hours, 1, trim=False),
            format_number(point.r, 3, trim=False),
            between(failure.occurred, failure.detected),
            between(failure.repair_started, failure.restored),
            _unless_open(point, point.restoration_hours),
            *[failure.note] * noted,
        ]
        for point in result.counted
        for failure in [point.entry.record]
    ]
    columns = [*(Column(header, "right") for header in headers), *[Column(_("Note"))] * noted]
    yield from numbered_table(columns, rows, _deciding_row(result))


def false_alarms(result: Assessment) -> Iterator[Block]:
    log = result.log
    if not (alarms := [entry.record for entry in result.false_alarms]):
        return
    yield Heading(_("False alarms (not counted)"), 2)
    device_columns, devices = _devices(alarms, log)
    noted = any(alarm.note for alarm in alarms)
    columns = [Column(_("Date/time of false alarm")), *device_columns, *[Column(_("Note"))] * noted]
    rows = [
        [format_time(alarm.time, log.zone), *device, *[alarm.note] * noted]
        for alarm, device in zip(alarms, devices, strict=True)
    ]
    yield from numbered_table(columns, rows)


def _devices(records: Sequence[Failure | FalseAlarm], log: Log) -> tuple[list[Column], list[list[str]]]:
    """Returns the columns that say which device it was and why, and each record's cells for them."""
    located = any(record.location for record in records)
    columns = [
        *installation_column(log),
        Column(_("Element")),
        *[Column(_("Location"))] * located,
        Column(_("Cause")),
    ]
    return columns, [
        [
            *installation_cell(record.installation, log),
            record.element or "—",
            *[record.location or "—"] * located,
            record.cause or "—",
        ]
        for record in records
    ]


def _deciding_row(result: Assessment) -> list[int]:
    decided = result.decided
    return [
        index
        for index, point in enumerate(result.counted)
        if decided and (point.number, point.r) == (decided.failures, decided.r)
    ]


def _exclusion(point: FailurePoint) -> str:
    failure = point.entry.record
    if failure.excluded is None:
        return "\n".join(filter(None, (_("not counted by the terms"), failure.note)))
    given = [each.reason for each in point.entry.revisions if each.values.get("excluded") == failure.excluded]
    return "\n".join(filter(None, (_(EXCLUSIONS[failure.excluded]), *given[-1:], failure.note)))


def _unless_open(point: FailurePoint, hours: float | None) -> str:
    return pgettext("act repair", "open") if point.is_open else hours_text(hours)
