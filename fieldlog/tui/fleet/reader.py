"""Keeps one value for each test up to date, reading only the tests that were written to."""

import asyncio
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.journal.store import Journal
from fieldlog.records.log import Log
from fieldlog.text import times

T = TypeVar("T")

# Values arrive in batches of this length, so that a long list is usable while it fills.
_FIRST_BATCH_SECONDS, _BATCH_SECONDS = 0.06, 0.4
# The passing of time changes little, so every test is read again only often enough to use this share of the time.
_IDLE_SHARE = 0.002


class Reader(Generic[T]):
    def __init__(self, value_of: Callable[[Assessment], T]) -> None:
        self.values: dict[str, T] = {}  # by the test's id
        self._value_of = value_of
        self._version: int | None = None
        self._stale_at: datetime | None = None
        self._passed_over = False

    async def catch_up(self, journal: Journal, progress: Callable[[int], object]) -> bool:
        """Returns whether anything was read. During the first reading, `progress` gets the number of tests to go."""
        now, began = times.utc_now(), time.perf_counter()
        version = await asyncio.to_thread(journal.version)
        everything = self._stale_at is None or now >= self._stale_at or version < (self._version or 0)
        # A restore can mend a damaged test without adding a row.
        if version == self._version and not everything and not self._passed_over:
            return False
        tests = [test.id for test in await asyncio.to_thread(journal.tests)]
        self.values = {test: self.values[test] for test in tests if test in self.values}
        if not everything:
            changed = await asyncio.to_thread(journal.changed_since, self._version or 0)
            tests = [test for test in tests if test in changed or test not in self.values]
        logs, waiting = journal.sound_logs(tests), len(tests)
        while waiting:
            seconds = _BATCH_SECONDS if self.values else _FIRST_BATCH_SECONDS
            batch = await asyncio.to_thread(self._next_batch, logs, seconds)
            waiting = waiting - len(batch) if batch else 0
            self.values |= batch
            if waiting and self._version is None:
                progress(waiting)
        self._version, self._passed_over = version, bool(journal.left_out())
        if everything:
            self._stale_at = now + timedelta(seconds=(time.perf_counter() - began) / _IDLE_SHARE)
        return True

    def _next_batch(self, logs: Iterator[Log], seconds: float) -> dict[str, T]:
        batch, deadline = {}, time.perf_counter() + seconds
        for log in logs:
            batch[log.id] = self._value_of(assess(log))
            if time.perf_counter() > deadline:
                break
        return batch
