"""What the parties agreed when the test began."""

from datetime import datetime
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field

from fieldlog.records.base import MAX_HOURS, Count, Hours, Instant, Name, Record, Shape, Text

INDICATORS = ("detection", "arrival", "restoration", "supply", "maintenance_period")
MIN_MTTF = 0.001
# The id of the installation that every test has.
FIRST_INSTALLATION = "first"

Positive = Annotated[float, Field(gt=0)]
Risk = Annotated[float, Field(gt=0, lt=1)]


def _known_zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, OSError):
        raise ValueError("unknown time zone") from None


class AgreedStep(Shape):
    reject_r: float | None
    accept_r: Positive | None


class AgreedPlan(Shape):
    """The boundaries themselves are stored, so that no later version can move them."""

    rule: Literal["at-failure", "continuous", "calibrated", "optimal", "table", "fixed"]
    ratio: Annotated[float, Field(gt=1)]
    alpha: Risk
    beta: Risk
    a: Positive
    l0: float
    r0: Positive
    rmin: float
    hold_until_rmin: bool = False
    max_r: Positive | None = None
    max_failures: Count | None = None
    steps: tuple[AgreedStep, ...] = ()
    source: Text = ""


class Settings(Record):
    """The test itself. Its record id is the test's id."""

    KIND = "test"
    SIGNIFICANT_BLANKS = frozenset(f"max_{key}" for key in INDICATORS)

    name: Name
    mttf: Annotated[float, Field(ge=MIN_MTTF, le=MAX_HOURS)]
    start: Instant
    zone: Annotated[str, AfterValidator(_known_zone)]
    plan: AgreedPlan
    clock: Literal["uptime", "calendar"] = "uptime"
    first_installation: Name = "1"
    max_detection: Hours | None = None
    max_arrival: Hours | None = None
    max_restoration: Hours | None = None
    max_supply: Hours | None = None
    max_maintenance_period: Hours | None = None
    closed: Instant | None = None

    def limit(self, indicator: str) -> float | None:
        limit: float | None = getattr(self, f"max_{indicator}")
        return limit


class Installation(Record):
    """A further identical installation that shares the test."""

    KIND = "installation"
    SIGNIFICANT_BLANKS = frozenset({"end"})

    name: Name
    start: Instant
    end: Instant | None = None

    @property
    def when(self) -> datetime:
        return self.start
