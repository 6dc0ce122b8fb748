"""What technicians log."""

from datetime import datetime
from typing import Literal, Self

from pydantic import model_validator

from fieldlog.records.base import Count, Hours, Instant, Name, Record, Text
from fieldlog.records.settings import FIRST_INSTALLATION

STAGES = ("occurred", "detected", "reported", "arrived", "repair_started", "restored")


class Failure(Record):
    KIND = "failure"
    SIGNIFICANT_BLANKS = frozenset({"excluded"})

    occurred: Instant | None = None
    detected: Instant | None = None
    reported: Instant | None = None
    arrived: Instant | None = None
    repair_started: Instant | None = None
    restored: Instant | None = None
    element: Text = ""
    cause: Text = ""
    excluded: Literal["dependent", "external", "personnel"] | None = None
    note: Text = ""
    installation: Name = FIRST_INSTALLATION
    # Known only by its operating hours: no repair is awaited, and no delay is taken to be zero.
    no_downtime: bool = False

    @model_validator(mode="after")
    def _has_a_time(self) -> Self:
        if self.occurred is None and self.detected is None:
            raise ValueError("a failure needs the time when it occurred or was detected")
        return self

    @property
    def when(self) -> datetime:
        """When it occurred or, if that is unknown, was detected."""
        return self.occurred or self.detected  # type: ignore[return-value]

    @property
    def is_open(self) -> bool:
        return self.restored is None and not self.no_downtime


class Work(Record):
    """A crew's visit. Without an installation it is for all of them."""

    KIND = "work"

    arrived: Instant
    kind: Literal["maintenance", "repair", "other"]
    hours: Hours | None = None
    note: Text = ""
    installation: Name | None = None

    @property
    def when(self) -> datetime:
        return self.arrived


class Movement(Record):
    """A movement of spares. `kit` sets the size and threshold, and the stock to full."""

    KIND = "movement"

    time: Instant
    movement: Literal["kit", "withdrawal", "order", "receipt"]
    element: Name
    quantity: Count
    threshold: Count | None = None
    note: Text = ""
    # The id of the failure or work that took these spares.
    used_for: str | None = None

    @property
    def when(self) -> datetime:
        return self.time


class Pause(Record):
    """Time that does not count. Without an installation it stops all of them."""

    KIND = "pause"

    start: Instant
    end: Instant | None = None
    note: Text = ""
    installation: Name | None = None

    @property
    def when(self) -> datetime:
        return self.start
