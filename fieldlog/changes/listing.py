"""What `fieldlog changes` and its screen list for a test."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from fieldlog.changes.acts import edits_not_seen_by_act, last_act
from fieldlog.changes.effect import Effect
from fieldlog.changes.replaced import withdrawal
from fieldlog.changes.review import Review
from fieldlog.changes.selection import Save, saves, written_since
from fieldlog.records.log import Log


class Listed(NamedTuple):
    """One save in a list of changes."""

    log: Log
    save: Save
    before_act: bool = False  # it arrived after the last act, and concerns the time that the act covers
    effect: Effect | None = None


def changes_in(log: Log, review: Review | None, since: datetime | None = None) -> list[Listed]:
    """Returns what was entered since a time, or else what the last act did not see, oldest first.

    With no act that is everything; but for a voided test, only its voiding.
    """
    if since:
        edits = written_since(log, since)
    elif review:
        edits = edits_not_seen_by_act(log, review.act)
    else:
        edits = [withdrawal(log)] if log.settings_entry.voided else edits_not_seen_by_act(log, None)
    effects = {save.batch: effect for save, effect in review.changes} if review and edits else {}
    return [Listed(log, save, save.batch in effects, effects.get(save.batch)) for save in saves(log, edits)]


def changes_under(review: Review | None) -> list[Listed]:
    """Returns only what arrived since the act and concerns the time that it covers."""
    return (
        [Listed(review.result.log, save, True, effect) for save, effect in review.changes] if review else []
    )


def withdrawals(log: Log, since: datetime | None = None) -> Iterator[Listed]:
    """Yields the voiding or renaming of each test that this one replaced."""
    for old in log.replaced:
        edit = withdrawal(old)
        if since is None or edit.written >= since:
            yield Listed(old, Save((edit,)), before_act=last_act(old) is not None)
