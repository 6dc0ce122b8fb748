"""Warnings as an act states them: the finding, without the screen's advice on what to do."""

from collections.abc import Iterator

from fieldlog.assessment import trust
from fieldlog.assessment.result import Assessment, Notice
from fieldlog.assessment.review import Later
from fieldlog.documents.act.describing import Describer
from fieldlog.i18n import N_, _
from fieldlog.text.times import format_time
from fieldlog.views.sentences import VERDICTS

# By the warning's code. The records that it concerns are listed after the finding.
FINDINGS = {
    "open-failure": N_("Failures with no repair logged, for which no outage is deducted"),
    "open-pause": N_("A pause has not ended, so the clock stands still"),
    "failure-in-pause": N_("Counted failures that fall inside a pause"),
    "maintenance-overdue": N_("Scheduled maintenance is overdue"),
    "conflict": N_(
        "Records that were changed differently on two computers, with no choice made between the values"
    ),
    "imported-twice": N_("The same rows were imported on two computers, and are counted twice"),
    "likely-duplicate": N_("Records that seem to be logged twice, and are counted twice"),
    "voided-twice": N_("Records that were voided as duplicates of each other, so that none is counted"),
    "negative-stock": N_("More spares were taken than the kit held"),
    "same-name": N_("The journal holds another test of the same name"),
    "invalid-record": N_("Records that contradict the rest of the log after a sync"),
    "future-status": N_("The act's time is in the future: its figures assume that nothing more happens"),
    "future-record": N_("Records dated in the future, which are not counted"),
    "clock-ahead": N_("Records entered on a computer whose clock was ahead of the one that printed this act"),
    "unknown-zone": N_(
        "The computer that printed this act does not know the test's time zone, so times are in UTC"
    ),
    "not-started": N_("The test had not begun at the act's time"),
    "unreviewed-events": N_(
        "The panel's event log shows faults that nobody has reviewed, and they are not counted"
    ),
    "trend": N_("The rate of failures changes over time, while the test assumes that it is constant"),
    "not-exponential": N_("The intervals between failures do not look random, as the test assumes"),
    "installations-differ": N_(
        "The installations fail at clearly different rates, so one decision may not suit them all"
    ),
}
_MOST_NAMED = 5


def findings(result: Assessment) -> Iterator[str]:
    """Yields a sentence for each warning, except those that `log_changes` reports in full."""
    words = Describer(result)
    for notice in result.warnings:
        if notice.code not in trust.CODES:
            yield _finding(notice, result, words)


def later_sentence(later: Later) -> str:
    """Returns what an act as of an earlier time must say about the present."""
    message = _(
        "This act shows the test as of an earlier time. Later records exist: {count}. The present verdict is: {verdict}."
    )
    if not later.count:
        message = _("This act shows the test as of an earlier time. The present verdict is: {verdict}.")
    return message.format(count=later.count, verdict=_(VERDICTS[later.present.verdict]))


def clock_sentence(today: str) -> str:
    message = _(
        "The clock of the computer that printed this act read {today}, which is far from the dates on which "
        "the journal's last entries were made. The act holds only if that date is right."
    )
    return message.format(today=today)


def _finding(notice: Notice, result: Assessment, words: Describer) -> str:
    if notice.code not in FINDINGS or (notice.code == "maintenance-overdue" and result.closed):
        return notice.message
    entries = [result.log.entries[key] for key in notice.record_ids if key in result.log.entries]
    named = [words.subject(entry, ", ") for entry in entries[:_MOST_NAMED] if notice.code != "same-name"]
    if len(entries) > _MOST_NAMED:
        named.append(_("and {count} more").format(count=len(entries) - _MOST_NAMED))
    if notice.code == "maintenance-overdue":
        named = [_("it was due on {time}").format(time=format_time(result.maintenance_due, result.log.zone))]
    return _(FINDINGS[notice.code]) + (f": {'; '.join(named)}." if named else ".")
