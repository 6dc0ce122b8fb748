"""Words what syncs brought into a database."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime

from fieldlog.assessment.aftermath import aftermath
from fieldlog.assessment.assess import assess
from fieldlog.changes.selection import saves, with_ids
from fieldlog.i18n import _, ngettext
from fieldlog.journal.local import revisions_of
from fieldlog.journal.store import Journal
from fieldlog.journal.tables import Arrival
from fieldlog.records.history import Edit
from fieldlog.records.log import Log
from fieldlog.records.revision import ids_by_test
from fieldlog.text.names import one_line
from fieldlog.text.times import format_time
from fieldlog.views.edits import save_lines

_SYNCS_NAMED = 3
_TESTS_LISTED = 6
_LINES_LISTED = 10
_LINE_LENGTH = 150


def described(journal: Journal, arrivals: Sequence[Arrival]) -> str:
    """Returns the news as lines of text. Every alert is given, but only the first of the records."""
    brought = ids_by_test(revisions_of(journal.database, arrivals))
    if not brought:  # the rows were removed, which `verify` reports
        return ""
    room = max(1, _LINES_LISTED // len(brought))
    alerted: list[str] = []
    listed: list[str] = []
    for index, log in enumerate(journal.logs(brought)):
        edits = with_ids(log, brought[log.id])
        alerted += aftermath(edits, assess(log))
        if index < _TESTS_LISTED:
            listed += _listing(log, edits, room)
    if len(brought) > _TESTS_LISTED:
        listed.append(_("Other tests that changed: {count}.").format(count=len(brought) - _TESTS_LISTED))
    heading = ngettext(
        "{count} sync added to this database since you last looked: {who}.",
        "{count} syncs added to this database since you last looked: {who}.",
        len(arrivals),
    ).format(count=len(arrivals), who=_who(arrivals))
    return "\n".join((heading, *alerted, *listed))


def _who(arrivals: Sequence[Arrival]) -> str:
    """Names each person once, with their last sync, the latest first."""
    latest = {(each.author, each.computer): each for each in arrivals}
    named = sorted(latest.values(), reverse=True)[:_SYNCS_NAMED]
    parts = [f"{each.author} ({each.computer}), {_local_time(each.written)}" for each in named]
    return one_line("; ".join(parts + ["…"] * (len(latest) > _SYNCS_NAMED)))


def _local_time(written: str) -> str:
    with suppress(ValueError, TypeError, OverflowError, OSError):
        local = datetime.fromisoformat(written).astimezone()
        return format_time(local, local.tzinfo or UTC)
    return "?"


def _listing(log: Log, edits: list[Edit], room: int) -> Iterator[str]:
    if any(edit.starts_the_test for edit in edits):
        records = len({edit.entry.id for edit in edits}) - 1
        yield _("{name}: a new test. Records in it: {count}.").format(name=log.name, count=records)
        return
    lines = [
        one_line(f"{save.author}: {line}") for save in saves(log, edits) for line in save_lines(save, log)
    ]
    yield f"{log.name}:"
    for line in lines[:room]:
        yield f"  {line}" if len(line) <= _LINE_LENGTH else f"  {line[:_LINE_LENGTH]}…"
    if len(lines) > room:
        yield "  " + _("And {count} more: see `fieldlog changes`.").format(count=len(lines) - room)
