"""What technicians log. Each kind and field is declared here and nowhere else."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldlog.i18n import N_
from fieldlog.records.base import Count, Hours, Instant, Name, Record, Text
from fieldlog.records.declaration import HIDDEN, FieldSpec, Logged, shown, time_fields
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.text.yes_no import YES_NO

EXCLUSIONS = {
    "dependent": N_("dependent on another failure"),
    "external": N_("outside influence"),
    "personnel": N_("staff broke the instructions"),
}
WORK_KINDS = {"maintenance": N_("scheduled maintenance"), "repair": N_("repair"), "other": N_("other")}
MOVEMENTS = {
    "kit": N_("kit"),
    "withdrawal": N_("withdrawal"),
    "order": N_("order"),
    "receipt": N_("receipt"),
    "outside": N_("from outside the kit"),
}
# Not stored: forms, commands and tables take it in place of a failure's `restored`.
REPAIR_HOURS = FieldSpec("repair_hours", N_("Repair took, h"), "hours")
# Likewise in place of a work's `hours`.
VISIT_END = FieldSpec("ended", N_("Visit ended"), "time")
# The longest that a crew is taken to be on site in one visit.
VISIT_HOURS = 8

_NOTE = shown(N_("Note"))
_LOCATION = shown(N_("Location"), hint=N_("Where the device is: a room, loop or address."), occasional=True)
_INSTALLATION = shown(N_("Installation"), "installation", occasional=True)


class Failure(Record):
    KIND = "failure"
    LABEL = N_("Failure")
    LOGGED = Logged(
        command="failure",
        command_help=N_("Record a failure. Give --detected, --occurred or both."),
        table="failures",
        table_label=N_("Failures"),
        form_title=N_("New failure"),
        first_asked="element",
        now="detected",
        anchors=("occurred", "detected"),
        identity=("element", "location", "installation"),
    )
    SIGNIFICANT_BLANKS = frozenset({"excluded"})

    occurred: Annotated[Instant | None, shown(N_("Occurred"), "time", blank=N_("if known"))] = None
    detected: Annotated[Instant | None, shown(N_("Detected"), "time")] = None
    reported: Annotated[Instant | None, shown(N_("Reported"), "time")] = None
    arrived: Annotated[Instant | None, shown(N_("Crew arrived"), "time")] = None
    repair_started: Annotated[Instant | None, shown(N_("Repair began"), "time")] = None
    restored: Annotated[Instant | None, shown(N_("Repaired"), "time")] = None
    element: Annotated[Text, shown(N_("Element"), "element")] = ""
    location: Annotated[Text, _LOCATION] = ""
    cause: Annotated[Text, shown(N_("Cause"))] = ""
    excluded: Annotated[
        Literal["dependent", "external", "personnel"] | None,
        shown(N_("Excluded"), "choice", choices=EXCLUSIONS, blank=N_("no, it counts")),
    ] = None
    note: Annotated[Text, _NOTE] = ""
    installation: Annotated[Name, _INSTALLATION] = FIRST_INSTALLATION
    # Known only by its operating hours: no repair is awaited, and no delay is taken to be zero.
    no_downtime: Annotated[bool, shown(N_("Timed by operating hours"), typed=False)] = False
    # The id of the work whose visit repaired it, where one visit was logged for several failures.
    repaired_by: Annotated[str | None, HIDDEN] = None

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


STAGES = time_fields(Failure)


class FalseAlarm(Record):
    """A fire signal with no fire and no faulty device. It is shown, and never counted as a failure."""

    KIND = "false-alarm"
    LABEL = N_("False alarm")
    LOGGED = Logged(
        command="false-alarm",
        command_help=N_("Record a false alarm. It is shown, and not counted as a failure."),
        table="false-alarms",
        table_label=N_("False alarms"),
        form_title=N_("New false alarm"),
        first_asked="element",
        now="time",
        anchors=("time",),
        identity=("element", "location", "installation"),
    )

    time: Annotated[Instant, shown(N_("Time"), "time", header="false_alarm")]
    element: Annotated[Text, shown(N_("Element"), "element")] = ""
    location: Annotated[Text, _LOCATION] = ""
    cause: Annotated[Text, shown(N_("Cause"))] = ""
    note: Annotated[Text, _NOTE] = ""
    installation: Annotated[Name, _INSTALLATION] = FIRST_INSTALLATION

    @property
    def when(self) -> datetime:
        return self.time


class Work(Record):
    """A crew's visit. Without an installation it is for all of them."""

    KIND = "work"
    LABEL = N_("Work")
    LOGGED = Logged(
        command="work",
        command_help=N_("Record a crew's visit."),
        table="works",
        table_label=N_("Works"),
        form_title=N_("New work"),
        first_asked="kind",
        now="arrived",
        anchors=("arrived",),
        identity=("kind", "installation"),
    )

    arrived: Annotated[Instant, shown(N_("Crew arrived"), "time")]
    kind: Annotated[
        Literal["maintenance", "repair", "other"], shown(N_("Kind"), "choice", choices=WORK_KINDS)
    ]
    hours: Annotated[Hours | None, shown(N_("Duration, h"), "hours")] = None
    note: Annotated[Text, _NOTE] = ""
    installation: Annotated[Name | None, _INSTALLATION] = None

    @property
    def when(self) -> datetime:
        return self.arrived


class Movement(Record):
    """A movement of spares. `kit` sets the size and threshold, and the stock to full.

    `outside` is a part that the crew brought and fitted. It leaves the stock as it is.
    """

    KIND = "movement"
    LABEL = N_("Spares movement")
    LOGGED = Logged(
        command="spares",
        command_help=N_("Record a kit, or a withdrawal, order or receipt of spares."),
        table="spares",
        table_label=N_("Spares"),
        form_title=N_("New spares movement"),
        first_asked="element",
        now="time",
        anchors=("time",),
        identity=("movement", "element"),
    )
    SIGNIFICANT_BLANKS = frozenset({"planned"})

    time: Annotated[Instant, shown(N_("Time"), "time")]
    movement: Annotated[
        Literal["kit", "withdrawal", "order", "receipt", "outside"],
        shown(
            N_("Movement"),
            "choice",
            choices=MOVEMENTS,
            hint=N_("← and → change it. A kit sets an element's size and fills its stock."),
        ),
    ]
    element: Annotated[Name, shown(N_("Element"), "element")]
    quantity: Annotated[Count, shown(N_("Quantity"), "count")]
    threshold: Annotated[
        Count | None,
        shown(
            N_("Reorder at"),
            "count",
            hint=N_("When the stock falls to this, you are told to order. Often half the kit."),
        ),
    ] = None
    note: Annotated[Text, shown(N_("Note"), occasional=True)] = ""
    planned: Annotated[
        Literal["yes", "no"] | None,
        shown(
            N_("Planned replacement"),
            "choice",
            choices=YES_NO,
            blank=N_("no"),
            hint=N_("Yes if the old device still worked, and was replaced for its age or by a schedule."),
            header="planned_replacement",
            occasional=True,
        ),
    ] = None
    # The id of the failure or work that took these spares.
    used_for: Annotated[str | None, HIDDEN] = None

    @property
    def when(self) -> datetime:
        return self.time


class Pause(Record):
    """Time that does not count. Without an installation it stops all of them."""

    KIND = "pause"
    LABEL = N_("Pause")
    LOGGED = Logged(
        command="pause",
        command_help=N_("Record time that does not count. Without --end it lasts until completed."),
        table="pauses",
        table_label=N_("Pauses"),
        form_title=N_("New pause"),
        first_asked="start",
        now="start",
        anchors=("start",),
        identity=("installation",),
    )

    start: Annotated[Instant, shown(N_("Start"), "time", header="pause_start")]
    end: Annotated[Instant | None, shown(N_("End"), "time", header="pause_end", blank=N_("not yet"))] = None
    note: Annotated[Text, _NOTE] = ""
    installation: Annotated[Name | None, _INSTALLATION] = None

    @property
    def when(self) -> datetime:
        return self.start


class DeviceCount(Record):
    """How many devices of one type each installation has. The count logged last is in force."""

    KIND = "devices"
    LABEL = N_("Device count")
    LOGGED = Logged(
        command="devices",
        command_help=N_("Record how many devices of one type an installation has."),
        table="devices",
        table_label=N_("Device counts"),
        form_title=N_("New device count"),
        first_asked="element",
        now="",
        anchors=("element",),
    )

    element: Annotated[Name, shown(N_("Element"), "element")]
    count: Annotated[Count, shown(N_("Number installed"), "count", header="installed")]
    detector: Annotated[
        Literal["yes", "no"] | None,
        shown(
            N_("Fire detector"),
            "choice",
            choices=YES_NO,
            blank=N_("as its name suggests"),
            hint=N_("False alarms are given per 100 fire detectors."),
            occasional=True,
        ),
    ] = None
