"""The check of the log against the panel's own: its period, gaps and window, and what was dismissed by whom."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.content import Block, Bullets, Column, Heading, Paragraph
from fieldlog.i18n import _
from fieldlog.panel.coverage import Coverage, CoverageGap
from fieldlog.panel.episodes import Episode, merge_hours
from fieldlog.panel.findings import Finding
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.tally import further_counts, headline, tally
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead, PanelWindow
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.text.numbers import format_exact
from fieldlog.text.times import format_time
from fieldlog.views.sentences import failure_name

# An answer on more episodes than this takes one row, and a longer list ends in a count.
_MOST_ROWS, _MOST_LISTED = 10, 30


def panel_check(result: Assessment) -> Iterator[Block]:
    """Returns the section, or nothing if no panel log was ever read."""
    log = result.log
    if not log.of(PanelRead, voided=True):
        return
    yield Heading(_("Check against the panel's event log"), 2)
    if log.of(PanelRead):
        counts = tally(log, result.at)
        yield Paragraph(
            " ".join((headline(counts), *further_counts(counts))), "strong" if counts.waiting else "plain"
        )
        yield from _periods(log, result.at)
        yield Paragraph(" ".join(_window(log)))
        if counts.unknown:
            yield Paragraph(_("Logged failures that the panel does not show:"))
            yield _bullets(
                [
                    f"{format_time(each.record.when, log.zone)} {failure_name(each.record)}"
                    for each in counts.unknown
                ]
            )
        yield from _dismissed(log, PanelLog.of(log).findings_until(result.at))
    yield from _reads(log)


def _periods(log: Log, at: datetime) -> Iterator[Block]:
    panel = PanelLog.of(log)
    for key, (start, end) in panel.periods.of.items():
        name = f"{log.installations[key].name}. " if len(log.installations) > 1 else ""
        coverage, end = panel.coverage.get(key), min(end or at, at)
        if coverage is None or coverage.last < start or coverage.first > end:
            yield Paragraph(name + _("No part of the test was checked."))
            continue
        text = _("Period checked: {first} – {last}.").format(
            first=format_time(max(start, coverage.first), log.zone),
            last=format_time(min(end, coverage.last), log.zone),
        )
        gaps = [gap.text(log) for gap in _gaps(coverage, start, end)]
        yield Paragraph(f"{name}{text} " + (_("Not checked:") if gaps else _("It has no gaps.")))
        if gaps:
            yield _bullets(gaps)
        for cause, message in (
            ("clock", _("Times when the panel's clock was set: {count}.")),
            ("lost", _("Other times when the panel reported a loss of its log: {count}.")),
        ):
            if count := sum(mark.cause == cause and start <= mark.first <= end for mark in coverage.moments):
                yield Paragraph(message.format(count=count), "note")


def _gaps(coverage: Coverage, start: datetime, end: datetime) -> Iterator[CoverageGap]:
    """Returns the parts of the test that no export covers, those before and after the exports too."""
    for gap in (
        CoverageGap(start, coverage.first, "unread"),
        *coverage.gaps,
        CoverageGap(coverage.last, end, "unread"),
    ):
        if max(start, gap.first) < min(end, gap.last):
            yield CoverageGap(max(start, gap.first), min(end, gap.last), gap.cause)


def _window(log: Log) -> Iterator[str]:
    message = _("Merge window: {hours} h. One device's faults that are no further apart are taken as one.")
    yield message.format(hours=format_exact(merge_hours(log)))
    for entry in log.of(PanelWindow, voided=True):
        for revision in entry.revisions:
            if "merge_hours" in revision.values:
                yield _("Set to {hours} h by {author} on {time}.").format(
                    hours=format_exact(revision.values["merge_hours"]),
                    author=revision.author,
                    time=_written(revision, log),
                )


def _dismissed(log: Log, found: Sequence[Finding]) -> Iterator[Block]:
    groups: dict[tuple[str, Revision], list[Episode]] = {}
    for finding in found:
        for key in _dismissals(finding):
            groups.setdefault(key, []).append(finding.episode)
    if not groups:
        yield Paragraph(_("Nothing that the panel shows was dismissed."), "note")
        return
    rows = [
        [*described, reason, entered(revision, log)]
        for (reason, revision), episodes in groups.items()
        for described in _described(episodes, log)
    ]
    labels = _("Began"), _("Dismissed events"), _("Reason"), _("When and by whom")
    yield from numbered_table([Column(label) for label in labels], rows)


def _dismissals(finding: Finding) -> Iterator[tuple[str, Revision]]:
    """Returns each reason for which the episode does not count, with the revision that gave it."""
    if finding.state in ("dismissed", "voided"):
        for entry in (answer.entry for answer in finding.answers):
            if entry.record.answer == "dismissed":
                yield entry.record.reason, entry.revisions[0]
        for record in finding.records:
            voiding = [each for each in record.revisions if each.values.get(VOIDED)][-1]
            yield voiding.reason, voiding


def _described(episodes: list[Episode], log: Log) -> Iterator[tuple[str, str]]:
    if len(episodes) <= _MOST_ROWS:
        yield from ((each.start_text(log.zone), f"{each.name}: {each.text}") for each in episodes)
        return
    devices = list(dict.fromkeys(each.name for each in episodes))
    text = _("Episodes: {count}. Devices ({devices}): {names}").format(
        count=len(episodes),
        devices=len(devices),
        names=", ".join(devices[:_MOST_LISTED]) + "…" * (len(devices) > _MOST_LISTED),
    )
    yield f"{episodes[0].start_text(log.zone)} –\n{episodes[-1].start_text(log.zone)}", text


def _reads(log: Log) -> Iterator[Block]:
    """An undone read is named, since undoing one would otherwise hide what it showed."""
    if names := list(dict.fromkeys(entry.record.file_name for entry in log.of(PanelRead))):
        text = _("Exports read: {files}.").format(files=", ".join(names))
        if unread := sum(
            {each.record.fingerprint: each.record.unread for each in log.of(PanelRead)}.values()
        ):
            text += " " + _("Their rows that were not understood, and count for nothing: {count}.").format(
                count=unread
            )
        yield Paragraph(text, "note")
    for entry in log.of(PanelRead, voided=True):
        if entry.voided:
            undoing = entry.revisions[-1]
            message = _("The read of {file} was undone by {author} on {time}.")
            yield Paragraph(
                message.format(
                    file=entry.record.file_name, author=undoing.author, time=_written(undoing, log)
                ),
                "note",
            )


def _bullets(items: list[str]) -> Bullets:
    more = _("and {count} more").format(count=len(items) - _MOST_LISTED)
    return Bullets([*items[:_MOST_LISTED], more] if len(items) > _MOST_LISTED else items)


def _written(revision: Revision, log: Log) -> str:
    return format_time(datetime.fromisoformat(revision.written), log.zone)
