"""Which act the parties last agreed on, and what has arrived since.

An act lists the revisions that it covered, so none of this depends on the clock of whoever wrote a record.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from fieldlog.assessment.edits import Edit, ancestry
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text import times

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


def agreed_acts(log: Log) -> list[Entry[IssuedAct]]:
    """Returns `acts_in_order` without those that were printed for a time before an earlier act's.

    Such an act shows only part of what it covers, so it cannot replace the earlier one.
    """
    agreed: list[Entry[IssuedAct]] = []
    for act in acts_in_order(log):
        written = datetime.fromisoformat(act.revisions[0].written)
        reach = act.record.at + _MINUTE
        if not (agreed and reach < end_of(log, agreed[-1]) <= written):
            agreed.append(act)
    return agreed


def last_act(log: Log) -> Entry[IssuedAct] | None:
    """Returns the act that the parties last agreed on, or None if none was issued."""
    acts = agreed_acts(log)
    return acts[-1] if acts else None


def end_of(log: Log, act: Entry[IssuedAct]) -> datetime:
    """Returns the end of the time in which anything could happen that the act reports."""
    return min(act.record.at, log.settings.closed or act.record.at)


def covered(log: Log, act: Entry[IssuedAct]) -> set[str]:
    """Returns the ids of the revisions that the act was made from."""
    heads = set(act.record.heads)
    for entry in log.entries.values():
        if len(entry.revisions) > 1:
            heads |= ancestry(entry, (each.id for each in entry.revisions if each.id in heads))
    return heads


def not_covered(log: Log, act: Entry[IssuedAct] | None) -> list[Edit]:
    """Returns the edits that the act did not know of, parents first; with no act, all of them."""
    known = covered(log, act) if act else set()
    return [
        Edit(entry, revision)
        for entry in log.entries.values()
        for revision in entry.revisions
        if revision.id not in known and revision.kind != IssuedAct.KIND
    ]


def behind(log: Log, act: Entry[IssuedAct], at: datetime, verdict: str) -> tuple[Edit, ...]:
    """Returns the edits that the act did not know of, and that concern its time, or `at` if that is earlier.

    Finishing a repair or a pause that was open at the act is ordinary work. It is included only if `verdict`
    overturns a final one, since it can then be the cause. An interim act expects the verdict to change.
    """
    overturned = act.record.verdict not in ("pending", verdict)
    return tuple(concerning(not_covered(log, act), min(act.record.at, at), later_stages=overturned))


def issuer(act: Entry[IssuedAct]) -> str:
    return act.revisions[0].author


def self_approved(
    log: Log, last: Entry[IssuedAct], at: datetime
) -> tuple[Entry[IssuedAct] | None, tuple[Edit, ...]]:
    """Returns another person's act, and what the issuer of the last act changed behind it; or None and nothing.

    Anyone can print an act, so one's own act must not end the warning about one's own changes.
    """
    others = [act for act in agreed_acts(log) if issuer(act) != issuer(last)]
    if not others:
        return None, ()
    known = covered(log, last)
    edits = tuple(
        edit
        for edit in behind(log, others[-1], at, last.record.verdict)
        if edit.revision.author == issuer(last) and edit.revision.id in known
    )
    return others[-1] if edits else None, edits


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
