"""Operating time: how long the installations have run, added together, by any instant."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

Span = tuple[float, float]


def running_spans(start: float, end: float, stops: Iterable[Span]) -> Iterator[Span]:
    """Yields the parts of start..end that none of `stops` covers."""
    cursor = start
    for stop_start, stop_end in sorted(stops):
        if stop_start >= end:
            break
        if stop_end <= cursor or stop_end <= stop_start:
            continue
        if stop_start > cursor:
            yield cursor, stop_start
        cursor = stop_end
    if cursor < end:
        yield cursor, end


@dataclass(frozen=True, slots=True)
class Clock:
    """A piecewise linear total. From `times[i]` it grows from `totals[i]` at `rates[i]`."""

    times: tuple[float, ...]
    totals: tuple[float, ...]
    rates: tuple[int, ...]

    @classmethod
    def of(cls, spans: Iterable[Span]) -> "Clock":
        """Returns the clock that runs during these spans.

        Overlapping spans are different installations', so each counts.
        """
        events = sorted(event for start, end in spans for event in ((start, 1), (end, -1)))
        times, totals, rates = [], [], []
        total, rate, previous = 0.0, 0, 0.0
        for time, step in events:
            total += rate * (time - previous)
            rate, previous = rate + step, time
            times.append(time)
            totals.append(total)
            rates.append(rate)
        return cls(tuple(times), tuple(totals), tuple(rates))

    def total_at(self, time: float) -> float:
        index = bisect_right(self.times, time) - 1
        return 0.0 if index < 0 else self.totals[index] + self.rates[index] * (time - self.times[index])

    def time_of(self, total: float) -> float:
        """Returns the first instant at which a positive `total` was reached; the last instant if it never was."""
        index = bisect_left(self.totals, total)
        if index == len(self.totals):
            return self.times[-1]
        return self.times[index] - (self.totals[index] - total) / self.rates[index - 1]
