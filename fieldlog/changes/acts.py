"""Which act is in force, and which edits it did not see.

An act lists the revisions that it covered, so none of this depends on the clock of whoever wrote a record.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from fieldlog.i18n import _
from fieldlog.records.history import Edit, ancestry, edits_of
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct, PrintedAct
from fieldlog.records.revision import short_id
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.verdict.outcome import verdict_words

# A laptop that is set to the wrong zone is off by less than this.
CLOCK_TOLERANCE = timedelta(days=1)
_MINUTE = timedelta(minutes=1)


def acts_in_order(log: Log) -> list[Entry[IssuedAct]]:
    """Returns the issued acts, first to last. An act that covers more revisions is the later one."""
    acts = log.of(IssuedAct)
    if len(acts) < 2:
        return acts
    latest = times.utc_now() + CLOCK_TOLERANCE

    def place(act: Entry[IssuedAct]) -> tuple[int, bool, datetime, str, str]:
        at = act.record.at
        return len(covered(log, act)), at <= latest, at, act.revisions[0].written, act.id

    return sorted(acts, key=place)


def successive_acts(log: Log) -> list[Entry[IssuedAct]]:
    """Returns the acts that each took the place of the one before. The last is in force.

    An act printed in June `--at` January is left out if there is one of May, since it shows less than that one.
    """
    found: list[Entry[IssuedAct]] = []
    for act in acts_in_order(log):
        written = datetime.fromisoformat(act.revisions[0].written)
        if not (found and act.record.at + _MINUTE < end_of(log, found[-1]) <= written):
            found.append(act)
    return found


def last_act(log: Log) -> Entry[IssuedAct] | None:
    """Returns the act in force, or None if none was issued."""
    return next(reversed(successive_acts(log)), None)


def act_name(act: Entry[IssuedAct], log: Log) -> str:
    """Returns the words that follow “act”: its number, or else its id, and its date."""
    number, date = one_line(act.record.number), times.format_date(act.record.at, log.zone)
    if number:
        return _("No. {number} of {date}").format(number=number, date=date)
    return _("{id} of {date}").format(id=short_id(act.id), date=date)


def act_verdict(act: PrintedAct) -> str:
    return verdict_words(act.verdict, act.reserved)


def end_of(log: Log, act: Entry[IssuedAct]) -> datetime:
    """Returns the end of the time that the act covers: its own time, or the closing if that is earlier."""
    return min(act.record.at, log.settings.closed or act.record.at)


def covered(log: Log, act: Entry[IssuedAct]) -> set[str]:
    """Returns the ids of the revisions that the act was made from."""
    heads = set(act.record.heads)
    for entry in log.entries.values():
        if len(entry.revisions) > 1:
            own = (each.id for each in entry.revisions if each.id in heads)
            heads.update(each.id for each in ancestry(entry, own))
    return heads


def edits_not_seen_by_act(log: Log, act: Entry[IssuedAct] | None) -> list[Edit]:
    """Returns the edits that the act was not made from, parents first; with no act, all of them."""
    known = covered(log, act) if act else set()
    return [edit for edit in edits_of(*log.digested) if edit.revision.id not in known]


def concerning(edits: Iterable[Edit], until: datetime, *, later_stages: bool = False) -> Iterator[Edit]:
    """Yields the edits that say something about the time up to `until`.

    `later_stages` also yields those that finish a repair or a pause which was open then.
    """
    for edit in edits:
        concerns = edit.concerns
        if later_stages and concerns:
            concerns = min(concerns, edit.entry.record.when or concerns)
        if concerns is None or concerns > until:
            continue
        # “Now” is stored as a whole minute, which can fall just before an act of the same minute.
        if edit.action in ("added", "completed") and max(until, edit.written) - concerns < _MINUTE:
            continue
        yield edit
