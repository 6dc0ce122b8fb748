"""Warnings as an act states them: the finding, without the screen's advice on what to do."""

from collections.abc import Iterator

from fieldlog.assessment.hindsight import Later
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.describing import Describer
from fieldlog.i18n import _
from fieldlog.notices import Code, Notice
from fieldlog.text.times import format_time

_MOST_NAMED = 5


def findings(result: Assessment) -> Iterator[str]:
    """Yields a sentence for each warning, except those that the first page reports in full."""
    words = Describer(result)
    for notice in result.warnings:
        if notice.code.topic not in ("verdict", "reservation"):
            yield _finding(notice, result, words)


def never_repaired(result: Assessment) -> Iterator[str]:
    """With no limit on restoration, nothing else on the first page would tell of devices that are still broken."""
    if count := sum(point.is_open for point in result.counted):
        yield _("Counted failures with no repair logged: {count}.").format(count=count)


def later_sentence(later: Later) -> str:
    """Returns what an act as of an earlier time must say about the present."""
    message = _(
        "This act shows the test as of an earlier time. Later records exist: {count}. The present verdict is: {verdict}."
    )
    if not later.count:
        message = _("This act shows the test as of an earlier time. The present verdict is: {verdict}.")
    return message.format(count=later.count, verdict=later.present.verdict_text)


def clock_sentence(today: str) -> str:
    message = _(
        "The clock of the computer that printed this act read {today}, which is far from the dates on which "
        "the journal's earlier entries were made. The act holds only if that date is right."
    )
    return message.format(today=today)


def _finding(notice: Notice, result: Assessment, words: Describer) -> str:
    if notice.code is Code.MAINTENANCE_OVERDUE and result.closed:
        return notice.message
    entries = [result.log.entries[key] for key in notice.record_ids if key in result.log.entries]
    named = [
        words.subject(entry, ", ") for entry in entries[:_MOST_NAMED] if notice.code is not Code.SAME_NAME
    ]
    if len(entries) > _MOST_NAMED:
        named.append(_("and {count} more").format(count=len(entries) - _MOST_NAMED))
    if notice.code is Code.MAINTENANCE_OVERDUE:
        named = [_("it was due on {time}").format(time=format_time(result.maintenance_due, result.log.zone))]
    return _(notice.code.finding) + (f": {'; '.join(named)}." if named else ".")
