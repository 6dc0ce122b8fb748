"""Compares this computer's clock with the times at which a database's latest entries were written."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from fieldlog.i18n import _
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.text import times

# A wrong time zone puts a clock out by up to a day.
TOLERANCE = timedelta(days=1)
# An installation is serviced at least once a year, so a longer silence is more likely a wrong clock.
LONGEST_SILENCE = timedelta(days=400)
# Entries this recent may have been written by the same wrong clock, so they do not confirm it.
RECENT = timedelta(days=7)
_ENTRIES_COMPARED = 500


def doubt(database: Database) -> str | None:
    """Returns a warning if the clock is behind the latest entries, or implausibly far ahead of them."""
    with database.transaction() as connection:
        written = list(_instants(rows.latest_written(connection, _ENTRIES_COMPARED)))
    now = times.utc_now()
    future = [time for time in written if time - now > TOLERANCE]
    earlier = [time for time in written if now - time > RECENT]
    # A few old entries from a computer whose clock was ahead say nothing about this one.
    if future and (future[0] == written[0] or 2 * len(future) > len(written)):
        other = future[0]
        message = _(
            "This computer's date is {today}, but the database has entries written on {other}. "
            "Check this computer's clock; if it is right, the other one's was wrong."
        )
    elif earlier and now - max(earlier) > LONGEST_SILENCE:
        other = max(earlier)
        message = _(
            "This computer's date is {today}, over a year after the database's previous entry ({other}). "
            "Check the clock: operating time is counted up to it."
        )
    else:
        return None
    return message.format(today=now.date().isoformat(), other=other.date().isoformat())


def _instants(texts: Iterable[str]) -> Iterator[datetime]:
    for text in texts:
        with suppress(ValueError, TypeError, OverflowError):  # `verify` reports a damaged row
            yield datetime.fromisoformat(text).astimezone(UTC)
