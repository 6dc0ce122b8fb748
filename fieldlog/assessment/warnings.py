"""What the reader of a result should know about the records behind it."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from fieldlog.assessment.disputes import dispute_warnings
from fieldlog.assessment.fit import fit_warnings
from fieldlog.assessment.result import Assessment
from fieldlog.changes.warnings import change_warnings
from fieldlog.i18n import _, ngettext
from fieldlog.notices import Code, Notice
from fieldlog.panel.waiting import ended_message, waiting_message
from fieldlog.records.logged import Failure, Pause
from fieldlog.text.times import format_date, format_time
from fieldlog.verdict.indicators import maintenance_due


def warnings(result: Assessment, now: datetime) -> Iterator[Notice]:
    """Yields every warning, those that put the verdict in doubt first."""
    yield from change_warnings(result, result.review, now)
    if unagreed := result.open_reservations:
        yield Notice(Code.RESERVATIONS, " ".join(each.sentence for each in unagreed))
    if result.silent:
        message = _("Nothing has been heard from the site since {date}. Log a visit, or sync.")
        since = format_date(result.last_heard or result.log.settings.start, result.log.zone)
        yield Notice(Code.SILENT, message.format(date=since))
    yield from dispute_warnings(result)
    if result.unreviewed_events:
        yield Notice(Code.UNREVIEWED_EVENTS, waiting_message(result.unreviewed_events))
    yield from _open_failures(result)
    yield from _pauses(result)
    yield from _times(result, now)
    yield from fit_warnings(result)
    yield from _maintenance(result)


def _maintenance(result: Assessment) -> Iterator[Notice]:
    log, due = result.log, result.maintenance_due
    if result.maintenance_overdue:
        message = _("Scheduled maintenance was due on {time}. Carry it out, or log it.")
        yield Notice(Code.MAINTENANCE_OVERDUE, message.format(time=format_time(due, log.zone)))
    elif (
        result.closed
        and (due := maintenance_due(log, result.end - timedelta.resolution))
        and due < result.end
    ):
        message = _("When the test was closed, scheduled maintenance had been overdue since {time}.")
        yield Notice(Code.MAINTENANCE_OVERDUE, message.format(time=format_time(due, log.zone)))


def _open_failures(result: Assessment) -> Iterator[Notice]:
    unrestored = [point.entry for point in result.open_repairs if point.entry.record.restored is None]
    if not unrestored:
        return
    count = len(unrestored)
    message = ngettext(
        "{count} failure is open since {time}. Log its repair: until then no downtime is counted for it.",
        "{count} failures are open, the oldest since {time}. Log their repairs: until then no downtime is counted for them.",
        count,
    ).format(count=count, time=format_time(unrestored[0].record.when, result.log.zone))
    message = f"{message} {ended_message(result.log)}".rstrip()
    yield Notice(Code.OPEN_FAILURE, message, tuple(entry.id for entry in unrestored))


def _pauses(result: Assessment) -> Iterator[Notice]:
    pauses = result.log.until(Pause, result.at)
    if not pauses:
        return
    if not result.closed and (endless := [entry for entry in pauses if entry.record.end is None]):
        message = _("A pause has stopped the clock since {time}. End it when the installation runs again.")
        since = format_time(endless[0].record.start, result.log.zone)
        yield Notice(Code.OPEN_PAUSE, message.format(time=since), tuple(entry.id for entry in endless))
    inside = [
        point.entry.id
        for point in result.counted
        if any(_interrupts(entry.record, point.entry.record) for entry in pauses)
    ]
    if inside:
        message = ngettext(
            "{count} counted failure falls inside a pause. Check its time and the pause.",
            "{count} counted failures fall inside a pause. Check their times and the pause.",
            len(inside),
        )
        yield Notice(Code.FAILURE_IN_PAUSE, message.format(count=len(inside)), tuple(inside))


def _interrupts(pause: Pause, failure: Failure) -> bool:
    when = failure.when
    return (
        pause.start < when
        and (pause.end is None or when < pause.end)
        and pause.installation in (None, failure.installation)
    )


def _times(result: Assessment, now: datetime) -> Iterator[Notice]:
    log = result.log
    if result.at > now:
        yield Notice(
            Code.FUTURE_STATUS, _("This time is in the future: the figures assume that nothing more happens.")
        )
    if result.at < log.settings.start:
        message = _("The test had not begun at this time: it starts on {time}.")
        yield Notice(Code.NOT_STARTED, message.format(time=format_time(log.settings.start, log.zone)))
    if not log.zone_is_known:
        message = _(
            "This computer does not know the time zone “{zone}”, so times are shown in UTC. Update fieldlog."
        )
        yield Notice(Code.UNKNOWN_ZONE, message.format(zone=log.settings.zone))
