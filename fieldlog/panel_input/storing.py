"""Storing an export in a test, in one save or not at all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.panel.episodes import (
    basis_of,
    instant,
    merge_hours,
    reads_of,
    seconds_of,
    signals_of,
    stored_episodes,
)
from fieldlog.panel.failure_times import follow_episodes
from fieldlog.panel.findings import Finding
from fieldlog.panel.packing import fingerprint, pack
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.signals import identity, stored_form
from fieldlog.panel_input import answering, taking_times
from fieldlog.panel_input.export_rows import Export
from fieldlog.panel_input.own_vocabulary import kept_entries
from fieldlog.records.changes import Change, add
from fieldlog.records.fields import build
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead, PanelWindow
from fieldlog.records.revision import VOIDED, short_id
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.text import times

_LONGEST_WINDOW = 8784
_BAD_ROWS_SHOWN = 10


@dataclass(frozen=True, slots=True)
class ReadRequest:
    """What a user may say of a read, apart from how the file is laid out."""

    hours: float | None = None  # the merge window; None keeps the test's
    installation: str | None = None
    first: datetime | None = None  # the period that was exported, where it is wider than the rows show
    last: datetime | None = None
    accept_all: bool = False
    take_times: bool = False
    skip_bad_rows: bool = False


@dataclass(frozen=True, slots=True)
class ReadResult:
    export: Export
    read: PanelRead
    log: Log  # as it is, or would be, afterwards
    is_new: bool  # False if the test already had this export
    accepted: int
    retimed: int
    warnings: Sequence[str]

    @property
    def findings(self) -> list[Finding]:
        """The findings of the episodes that overlap the export's period."""
        first, last = self.export.times[0], self.export.times[-1]
        return [
            each
            for each in PanelLog.of(self.log).findings
            if each.episode.installation == self.read.installation
            and each.episode.start <= last
            and (each.episode.end is None or each.episode.end >= first)
        ]


def store_export(
    journal: Journal, log: Log, export: Export, request: ReadRequest, *, dry_run: bool = False
) -> ReadResult:
    """Adds the export to the test's panel log, and returns what that did."""
    _refuse_unusable(export, request)
    hours = merge_hours(log) if request.hours is None else request.hours
    window = window_change(log, hours, _("Given when {file} was read").format(file=export.source.file_name))
    read, earlier = _record(export, request, log), reads_of(log)
    before = (PanelLog(log, earlier, hours) if window else PanelLog.of(log)).findings
    panel = PanelLog(log, [*earlier, read], hours)
    after = panel.findings
    taken = answering.taken_by_accept_all(after) if request.accept_all else []
    answers = answering.accept(log, taken, hours=hours)
    voided = {change.record_id for change in answers if change.values.get(VOIDED)}
    reason = _("The panel's log {file} shows more of this fault").format(file=read.file_name)
    matched = (each for each in after if each.records)
    staying = [
        each._replace(records=[one for one in each.records if one.id not in voided]) for each in matched
    ]
    retimed = list(follow_episodes(log, before, staying, reason))
    if request.take_times:
        retimed += taking_times.fill_occurred(log, after)
    changes = [*window, *retimed, *answers]
    is_new = not any(_adds_nothing_to(read, other) for other in earlier)
    if is_new or changes or _changes_vocabulary(read, earlier):
        # Whatever a read changes shares its save, so that undoing the read takes it back.
        ready = {"episodes": stored_episodes(panel.episodes), "basis": basis_of(panel.reads, hours)}
        changes.insert(0, add(read.model_copy(update=ready)))
    saved = journal.save(log.id, changes, dry_run=dry_run, based_on=log) if changes else log
    accepted = sum(each.state == "waiting" for each in taken)
    return ReadResult(
        export, read, saved, is_new, accepted, len(retimed), list(_reread_warnings(log, read, export))
    )


def window_change(log: Log, hours: float, reason: str) -> list[Change]:
    """Returns the change that gives the test this merge window, or none if it has it."""
    if not 0 <= hours <= _LONGEST_WINDOW:
        message = _("The merge window is from 0 to {limit} hours. Check it.")
        raise InvalidInput.at("merge_hours", message.format(limit=_LONGEST_WINDOW))
    if hours == merge_hours(log):
        return []
    key = fingerprint(log.id, PanelWindow.KIND)
    entry = log.entries.get(key)
    values = {"merge_hours": float(hours)} | ({VOIDED: False} if entry and entry.voided else {})
    return [Change(key, PanelWindow, values, entry, reason)]


def _refuse_unusable(export: Export, request: ReadRequest) -> None:
    if export.bad and not (request.skip_bad_rows and export.times):
        lines = [
            _("Line {line}, “{value}”: {problem}").format(line=row.line, value=row.value, problem=row.message)
            for row in export.bad[:_BAD_ROWS_SHOWN]
        ]
        message = _(
            "Nothing was read. Bad rows: {count}. Correct them, or leave them out with --skip-bad-rows."
        )
        raise UserError("\n".join([message.format(count=len(export.bad)), *lines]))
    if not export.times:
        message = _(
            "No row of {file} has a time that can be right. Check the panel's clock, and this computer's."
        )
        raise UserError(message.format(file=export.source.file_name))


def _record(export: Export, request: ReadRequest, log: Log) -> PanelRead:
    if request.installation is None and len(log.installations) > 1:
        message = _("Say which installation this panel belongs to, with --installation: {names}.")
        names = ", ".join(each.name for each in log.installations.values())
        raise InvalidInput.at("installation", message.format(names=names))
    first, last = instant(export.times[0]), instant(export.times[-1])
    if (request.first or first) > first or not last <= (request.last or last) <= times.utc_now():
        message = _(
            "The period must hold all the file's rows, from {first} to {last}, and end by now. Check it."
        )
        shown = {
            "first": times.format_time_exact(first, log.zone),
            "last": times.format_time_exact(last, log.zone),
        }
        raise InvalidInput.at("first", message.format(**shown))
    stored = stored_form(export.signals)
    values = {
        "file_name": export.source.file_name,
        "vocabulary": ", ".join(export.vocabularies),
        "own_entries": pack(export.own_entries) if export.own_entries else "",
        "installation": request.installation or FIRST_INSTALLATION,
        "first": request.first or first,
        "last": request.last or last,
        "last_event": last,
        "rows": export.rows - export.count("filtered", "other"),
        "unread": export.count("unknown", "bad", "unset-clock", "future"),
        "gaps": [(instant(start), instant(end), cause) for start, end, cause in sorted(set(export.gaps))],
        "signals": pack(stored),
        "fingerprint": fingerprint(stored),
    }
    return build(PanelRead, values)


def _adds_nothing_to(read: PanelRead, other: PanelRead) -> bool:
    is_within = other.first <= read.first and read.last <= other.last
    is_heard = (read.last_event or read.last) <= (other.last_event or other.last)
    return is_within and is_heard and _agree(read, other, "installation", "fingerprint", "gaps")


def _agree(read: PanelRead, other: PanelRead, *fields: str) -> bool:
    return all(getattr(read, name) == getattr(other, name) for name in fields)


def _changes_vocabulary(read: PanelRead, earlier: Sequence[PanelRead]) -> bool:
    """Whether it changes the user's own entries, or their order, for later reads."""
    before = kept_entries(earlier, read.installation)
    return list(before.items()) != list(kept_entries([*earlier, read], read.installation).items())


def _reread_warnings(log: Log, read: PanelRead, export: Export) -> Iterator[str]:
    """Warns if this file was read before under another zone or vocabulary, since both readings then count."""
    for entry in log.of(PanelRead):
        other = entry.record
        is_twin = _agree(read, other, "file_name", "rows", "installation")
        overlaps = seconds_of(other.first) <= export.times[-1] and read.first <= other.last
        if is_twin and overlaps and other.fingerprint != read.fingerprint:
            identify = cache(identity)
            present = {(time, identify(said)) for time, said in export.signals}
            if any((time, identify(said)) not in present for time, said in signals_of(other)):
                message = _(
                    "{file} was read before and understood differently, and both readings now count. "
                    "If the earlier one was wrong, undo the read {id}."
                )
                yield message.format(file=read.file_name, id=short_id(entry.id))
