"""A test's figures at one time."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from engine.sequential.plan import Plan
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm, Work
from fieldlog.records.stock import Line
from fieldlog.verdict.outcome import Decision, Outcome, Verdict, verdict_words

# `undecided`: an unfinished wait would put the mean over. `untimed`: there are cases, but none has its times.
IndicatorState = Literal["no-limit", "no-case", "met", "exceeded", "undecided", "untimed"]


class FailurePoint(NamedTuple):
    """A failure's place on the plot. Its delays follow on from each other, and are None if not yet known."""

    entry: Entry[Failure]
    number: int | None  # among counted failures; None if excluded, or of an uncounted element
    operating_hours: float
    r: float
    is_open: bool
    request_hours: float | None  # reported − occurred
    arrival_hours: float | None  # arrived − reported
    repair_hours: float | None  # restored − arrived
    restoration_hours: float | None  # restored − occurred


@dataclass(frozen=True, slots=True)
class Decided:
    failures: int
    operating_hours: float
    r: float
    time: datetime
    # For a test that was accepted by closing it: when its acceptance became assured.
    assured_time: datetime | None = None

    @property
    def by_closing(self) -> bool:
        return self.assured_time is not None


@dataclass(frozen=True, slots=True)
class Prospect:
    """What would decide a running test, if the installations now in it run on without a break."""

    failures_to_reject: int
    # Where it accepts with no further failure; None if acceptance must wait for a failure.
    accept_r: float | None
    accept_time: datetime | None
    # From where the next failure can only accept; None for rules that do not wait for one.
    assured_r: float | None
    assured_time: datetime | None


@dataclass(frozen=True, slots=True)
class Indicator:
    mean: float | None
    worst: float | None
    count: int
    limit: float | None
    state: IndicatorState

    @property
    def ok(self) -> bool | None:
        return {"met": True, "exceeded": False}.get(self.state)


@dataclass(frozen=True, slots=True)
class Spare:
    element: str
    stock: int
    size: int | None
    threshold: int | None
    reorder: bool  # at or below the threshold, with no order open
    to_order: int  # what would fill the kit
    on_order: int
    ordered: datetime | None
    low_since: datetime | None
    waiting_since: datetime | None  # for a receipt, which a new kit does not replace
    kit_added: int


@dataclass(frozen=True, slots=True)
class InstallationRun:
    id: str
    name: str
    operating_hours: float
    failures: int
    paused: bool
    in_test: bool


@dataclass(frozen=True, eq=False)
class Measurement:
    log: Log
    at: datetime
    plan: Plan
    operating_hours: float
    r: float
    installations: tuple[InstallationRun, ...]
    points: tuple[FailurePoint, ...]  # every failure up to `at`, oldest first
    counted: tuple[FailurePoint, ...]
    open_repairs: tuple[FailurePoint, ...]
    works: tuple[Entry[Work], ...]
    decision: Decision
    decided: Decided | None
    # Since when the next failure can only accept, so that closing accepts too. None once decided.
    assured_since: datetime | None
    prospect: Prospect | None  # None once decided or closed
    indicators: Mapping[str, Indicator]
    maintenance_due: datetime | None
    spares: tuple[Spare, ...]
    ledger: tuple[Line, ...]
    verdict: Verdict
    reserved: bool = False  # whether a reservation is open; `measure` alone does not look for them
    false_alarms: tuple[Entry[FalseAlarm], ...] = ()
    false_alarm_rate: float | None = None  # a year, for 100 detectors; None if their count is unknown

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.decision, self.assured, self.verdict)

    @property
    def verdict_text(self) -> str:
        return verdict_words(self.verdict, self.reserved)

    @property
    def outcome_text(self) -> str:
        return self.outcome.text(self.reserved)

    @property
    def end(self) -> datetime:
        """The end of the time that it covers: `at`, or the closing if that is earlier."""
        return min(self.at, self.log.settings.closed or self.at)

    @property
    def assured(self) -> bool:
        return self.assured_since is not None

    @property
    def failures(self) -> int:
        return len(self.counted)

    @property
    def excluded(self) -> int:
        return len(self.points) - len(self.counted)

    @property
    def closed(self) -> bool:
        closed = self.log.settings.closed
        return closed is not None and closed <= self.at

    @property
    def paused(self) -> bool:
        running = [run for run in self.installations if run.in_test]
        return bool(running) and all(run.paused for run in running)

    @property
    def maintenance_overdue(self) -> bool:
        return self.maintenance_due is not None and self.maintenance_due < self.at

    @property
    def breached(self) -> list[str]:
        return [key for key, indicator in self.indicators.items() if indicator.ok is False]

    @property
    def unmeasured(self) -> list[str]:
        """The indicators that keep the verdict pending."""
        return [key for key, each in self.indicators.items() if each.state in ("undecided", "untimed")]

    @property
    def to_reorder(self) -> list[Spare]:
        return [spare for spare in self.spares if spare.reorder]
