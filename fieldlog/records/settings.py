"""What the parties agreed when the test began."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from fieldlog.i18n import N_
from fieldlog.records.base import MAX_HOURS, Count, Hours, Instant, Name, Record, Shape, Text
from fieldlog.records.declaration import FieldSpec, Logged, shown, spec_of
from fieldlog.text.numbers import LEAST_LIKELY_MTTF

INDICATOR_LABELS = {
    "detection": N_("Request delay"),
    "arrival": N_("Crew arrival (MTTA)"),
    "restoration": N_("Restoration (MTTR)"),
    "supply": N_("Spares supply"),
    "maintenance_period": N_("Maintenance period"),
}
INDICATORS = tuple(INDICATOR_LABELS)
CLOCKS = {
    "uptime": N_("uptime: outages and pauses do not count"),
    "calendar": N_("calendar: only pauses do not count"),
}
MIN_MTTF = 0.001
# The id of the installation that every test has.
FIRST_INSTALLATION = "first"

Positive = Annotated[float, Field(gt=0)]
Risk = Annotated[float, Field(gt=0, lt=1)]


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


def _limit(indicator: str, least_likely: float = 0) -> FieldSpec:
    return shown(INDICATOR_LABELS[indicator], "hours", takes_months=True, least_likely=least_likely)


class Settings(Record):
    """The test itself. Its record id is the test's id."""

    KIND = "test"
    LABEL = N_("Test")
    SIGNIFICANT_BLANKS = frozenset({"not_counted", *(f"max_{key}" for key in INDICATORS)})

    name: Annotated[Name, shown(N_("Name"))]
    mttf: Annotated[
        float,
        Field(ge=MIN_MTTF, le=MAX_HOURS),
        shown(N_("Design MTTF, h"), "number", least_likely=LEAST_LIKELY_MTTF),
    ]
    start: Annotated[Instant, shown(N_("Start"), "time")]
    # Any name loads, because a newer computer may know a zone that this one does not.
    zone: Annotated[Name, shown(N_("Time zone"), "zone")]
    plan: Annotated[AgreedPlan, shown(N_("Plan"), typed=False)]
    clock: Annotated[
        Literal["uptime", "calendar"], shown(N_("Clock"), "choice", required=True, choices=CLOCKS)
    ] = "uptime"
    first_installation: Annotated[Name, shown(N_("First installation"))] = "1"
    max_detection: Annotated[Hours | None, _limit("detection")] = None
    max_arrival: Annotated[Hours | None, _limit("arrival")] = None
    max_restoration: Annotated[Hours | None, _limit("restoration")] = None
    max_supply: Annotated[Hours | None, _limit("supply", least_likely=10)] = None
    max_maintenance_period: Annotated[Hours | None, _limit("maintenance_period", least_likely=24)] = None
    not_counted: Annotated[
        Text,
        shown(
            N_("Not counted"),
            repeatable=True,
            hint=N_(
                "Elements whose failures are shown and never counted, such as the mains. Put ; between names."
            ),
        ),
    ] = ""
    closed: Annotated[Instant | None, shown(N_("Closed"), "time")] = None

    @property
    def uncounted_elements(self) -> list[str]:
        return [name.strip() for name in self.not_counted.split(";") if name.strip()]

    def limit(self, indicator: str) -> float | None:
        limit: float | None = getattr(self, f"max_{indicator}")
        return limit


LIMIT_FIELDS = tuple(spec_of(Settings, f"max_{key}") for key in INDICATORS)


class Installation(Record):
    """A further identical installation that shares the test."""

    KIND = "installation"
    LABEL = N_("Installation")
    LOGGED = Logged(
        command="installation",
        command_help=N_("Add an identical installation to a test."),
        table="installations",
        table_label=N_("Installations"),
        form_title=N_("New installation"),
        first_asked="name",
        now="start",
        anchors=("name",),
    )
    SIGNIFICANT_BLANKS = frozenset({"end"})

    name: Annotated[Name, shown(N_("Name"))]
    start: Annotated[Instant, shown(N_("Start"), "time", header="installation_start")]
    end: Annotated[
        Instant | None, shown(N_("End"), "time", header="installation_end", blank=N_("not yet"))
    ] = None

    @property
    def when(self) -> datetime:
        return self.start
