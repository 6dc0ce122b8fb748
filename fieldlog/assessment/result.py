"""What is known about a test at one time: its figures, with what to do and what to doubt."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from fieldlog.changes.review import Review
from fieldlog.notices import Notice, Topic
from fieldlog.records.base import Record
from fieldlog.records.log import Entry
from fieldlog.records.paperwork import IssuedAct
from fieldlog.reservations.standing import Reservation
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Verdict

TaskStep = Literal[
    "visit", "report", "arrival", "repair", "maintenance", "order", "receipt", "resume", "review", "close"
]


@dataclass(frozen=True, slots=True)
class Task:
    """One thing to do now. Its age is counted from `since`, and it is due when that reaches the limit."""

    step: TaskStep
    since: datetime | None
    age_hours: float | None
    limit_hours: float | None
    due: datetime | None
    overdue: bool
    entry: Entry[Record] | None = None  # the failure or pause to complete
    field: str = ""  # the field of `entry` that the step fills
    element: str = ""
    location: str = ""
    quantity: int | None = None  # of spares, or of events to review


@dataclass(frozen=True, eq=False)
class Assessment(Measurement):
    unreviewed_events: int = 0
    reservations: tuple[Reservation, ...] = ()  # those that stand, agreed or not
    last_heard: datetime | None = None
    silent: bool = False
    # What closing now would give, for a running test that is accepted or assured.
    closing_verdict: Verdict | None = None
    review: Review | None = None  # of the act in force
    todo: tuple[Task, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def open_reservations(self) -> list[Reservation]:
        return [each for each in self.reservations if not each.agreed]

    @property
    def rests_on_silence(self) -> bool:
        """Whether a running test has an open reservation for silence."""
        return not self.closed and any(each.code == "silence" for each in self.open_reservations)

    @property
    def needs_a_visit(self) -> bool:
        return self.silent or self.rests_on_silence

    @property
    def may_be_closed(self) -> bool:
        """Whether closing is the next step. Unless the test is rejected, a needed visit comes first."""
        return self.decision == "reject" or (
            (self.assured or self.decision == "accept") and not self.needs_a_visit
        )

    @property
    def last_act(self) -> Entry[IssuedAct] | None:
        return self.review.act if self.review else None

    def warnings_on(self, *topics: Topic) -> list[Notice]:
        return [notice for notice in self.warnings if notice.code.topic in topics]
