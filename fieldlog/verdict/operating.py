"""A test's operating time, and the place of each failure in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import chain

from engine.clock import Clock, Span, running_spans
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Pause
from fieldlog.verdict.measurement import FailurePoint, InstallationRun

HOUR = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class OperatingTime:
    """The clock counts seconds from `start`: whole numbers as a rule, so that sums are exact."""

    start: datetime
    clock: Clock
    runs: tuple[InstallationRun, ...]
    spans: Mapping[str, Sequence[Span]]  # when each installation ran, by its id

    def alone(self, run: InstallationRun) -> "OperatingTime":
        spans = self.spans[run.id]
        return OperatingTime(self.start, Clock.of(spans), (run,), {run.id: spans})

    def hours_at(self, time: datetime) -> float:
        return self.clock.total_at((time - self.start).total_seconds()) / 3600

    def time_of(self, hours: float) -> datetime:
        return self.start + timedelta(seconds=self.clock.time_of(hours * 3600))


def operating_time(
    log: Log,
    failures: Sequence[Entry[Failure]],
    at: datetime,
    *,
    always_uptime: bool = False,
    until: Mapping[str, datetime] | None = None,
) -> OperatingTime:
    """Returns the test's clock up to `at`. Under the uptime clock, the outages of `failures` are deducted.

    `until` stops installations earlier, by their ids.
    """
    settings = log.settings
    start, uptime = settings.start, always_uptime or settings.clock == "uptime"
    pauses = [entry.record for entry in log.until(Pause, at)]
    by_installation: dict[str, list[Failure]] = {}
    for entry in failures:
        by_installation.setdefault(entry.record.installation, []).append(entry.record)

    def span(begin: datetime, end: datetime) -> Span:
        return (begin - start).total_seconds(), (end - start).total_seconds()

    spans: dict[str, list[Span]] = {}
    runs = []
    for key, installation in log.installations.items():
        own_pauses = [pause for pause in pauses if pause.installation in (None, key)]
        own_failures = by_installation.get(key, [])
        stops = [span(pause.start, pause.end or at) for pause in own_pauses]
        if uptime:
            stops += [span(failure.when, failure.restored) for failure in own_failures if failure.restored]
        ends = [end for end in (installation.end, settings.closed) if end and end <= at]
        last = min(*ends, at, (until or {}).get(key, at))
        running = list(running_spans(*span(max(start, installation.start), last), stops))
        spans[key] = running
        runs.append(
            InstallationRun(
                id=key,
                name=installation.name,
                operating_hours=sum(end - begin for begin, end in running) / 3600,
                failures=sum(log.counts_failure(failure) for failure in own_failures),
                paused=any(pause.end is None or pause.end > at for pause in own_pauses),
                in_test=installation.start <= at and not ends,
            )
        )
    return OperatingTime(start, Clock.of(chain(*spans.values())), tuple(runs), spans)


def failure_points(
    log: Log, failures: Sequence[Entry[Failure]], operating: OperatingTime, at: datetime
) -> tuple[FailurePoint, ...]:
    """Returns each failure's number, operating time and delays as of `at`."""

    def between(begin: datetime | None, end: datetime | None) -> float | None:
        # Times fall out of order only through a merge. That is warned of, and is not a delay.
        return (end - begin).total_seconds() / 3600 if begin and end and begin <= end <= at else None

    points, counted = [], 0
    for entry in failures:
        failure = entry.record
        when, reported, arrived, restored = failure.when, failure.reported, failure.arrived, failure.restored
        is_counted = log.counts_failure(failure)
        counted += is_counted
        hours = operating.hours_at(when)
        points.append(
            FailurePoint(
                entry,
                counted if is_counted else None,
                hours,
                hours / log.settings.mttf,
                restored > at if restored else not failure.no_downtime,
                between(when, reported),
                between(reported, arrived),
                between(arrived, restored),
                between(when, restored),
            )
        )
    return tuple(points)
