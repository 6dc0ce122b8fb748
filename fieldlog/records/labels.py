"""The fields that users fill in, and what they are called. Forms, commands and histories share them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.duplicates import Pairing
from fieldlog.records.events import Failure, Movement, Pause, Work
from fieldlog.records.paperwork import DETAIL_LABELS, PAPERWORK_KIND_LABELS
from fieldlog.records.settings import Installation, Settings

FieldType = Literal[
    "text", "element", "time", "hours", "number", "fraction", "count", "choice", "installation", "zone"
]


@dataclass(frozen=True, slots=True)
class FieldSpec:
    """Its label and choices are in English, to be translated where they are shown."""

    name: str
    label: str
    type: FieldType = "text"
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)


EXCLUSIONS = {
    "dependent": N_("dependent on another failure"),
    "external": N_("outside influence"),
    "personnel": N_("staff broke the instructions"),
}
WORK_KINDS = {"maintenance": N_("scheduled maintenance"), "repair": N_("repair"), "other": N_("other")}
MOVEMENTS = {"kit": N_("kit"), "withdrawal": N_("withdrawal"), "order": N_("order"), "receipt": N_("receipt")}
CLOCKS = {
    "uptime": N_("uptime: outages and pauses do not count"),
    "calendar": N_("calendar: only pauses do not count"),
}
INDICATOR_LABELS = {
    "detection": N_("Request delay"),
    "arrival": N_("Crew arrival (MTTA)"),
    "restoration": N_("Restoration (MTTR)"),
    "supply": N_("Spares supply"),
    "maintenance_period": N_("Maintenance period"),
}
KIND_LABELS = {
    Settings.KIND: N_("Test"),
    Installation.KIND: N_("Installation"),
    Failure.KIND: N_("Failure"),
    Work.KIND: N_("Work"),
    Movement.KIND: N_("Spares movement"),
    Pause.KIND: N_("Pause"),
    Pairing.KIND: N_("Ruling on a duplicate"),
    "design": N_("Design model"),
    "import": N_("Import"),
    **PAPERWORK_KIND_LABELS,
}
VOIDABLE = (Settings, Installation, Failure, Work, Movement, Pause, Pairing)

_NOTE = FieldSpec("note", N_("Note"))
_INSTALLATION = FieldSpec("installation", N_("Installation"), "installation")
LIMIT_FIELDS = tuple(FieldSpec(f"max_{key}", label, "hours") for key, label in INDICATOR_LABELS.items())
REPAIR_HOURS = FieldSpec("repair_hours", N_("Repair took, h"), "hours")

FIELDS: dict[type[Record], tuple[FieldSpec, ...]] = {
    Settings: (
        FieldSpec("name", N_("Name"), required=True),
        FieldSpec("mttf", N_("Design MTTF, h"), "number", required=True),
        FieldSpec("start", N_("Start"), "time", required=True),
        FieldSpec("zone", N_("Time zone"), "zone", required=True),
        FieldSpec("clock", N_("Clock"), "choice", required=True, choices=CLOCKS),
        FieldSpec("first_installation", N_("First installation")),
        *LIMIT_FIELDS,
        FieldSpec("closed", N_("Closed"), "time"),
    ),
    Installation: (
        FieldSpec("name", N_("Name"), required=True),
        FieldSpec("start", N_("Start"), "time", required=True),
        FieldSpec("end", N_("End"), "time"),
    ),
    Failure: (
        FieldSpec("occurred", N_("Occurred"), "time"),
        FieldSpec("detected", N_("Detected"), "time"),
        FieldSpec("reported", N_("Reported"), "time"),
        FieldSpec("arrived", N_("Crew arrived"), "time"),
        FieldSpec("repair_started", N_("Repair began"), "time"),
        FieldSpec("restored", N_("Repaired"), "time"),
        FieldSpec("element", N_("Element"), "element"),
        FieldSpec("cause", N_("Cause")),
        FieldSpec("excluded", N_("Excluded"), "choice", choices=EXCLUSIONS),
        _NOTE,
        _INSTALLATION,
    ),
    Work: (
        FieldSpec("arrived", N_("Crew arrived"), "time", required=True),
        FieldSpec("kind", N_("Kind"), "choice", required=True, choices=WORK_KINDS),
        FieldSpec("hours", N_("Duration, h"), "hours"),
        _NOTE,
        _INSTALLATION,
    ),
    Movement: (
        FieldSpec("time", N_("Time"), "time", required=True),
        FieldSpec("movement", N_("Movement"), "choice", required=True, choices=MOVEMENTS),
        FieldSpec("element", N_("Element"), "element", required=True),
        FieldSpec("quantity", N_("Quantity"), "count", required=True),
        FieldSpec("threshold", N_("Reorder at"), "count"),
        _NOTE,
    ),
    Pause: (
        FieldSpec("start", N_("Start"), "time", required=True),
        FieldSpec("end", N_("End"), "time"),
        _NOTE,
        _INSTALLATION,
    ),
}

_OTHER_LABELS = {
    **DETAIL_LABELS,
    "plan": N_("Plan"),
    "voided": N_("Voided"),
    "no_downtime": N_("Timed by operating hours"),
}


def spec_of(model: type[Record], name: str) -> FieldSpec:
    """The field's spec; a plain one for a field that users do not fill in."""
    known = (spec for spec in FIELDS.get(model, ()) if spec.name == name)
    return next(known, None) or FieldSpec(name, _OTHER_LABELS.get(name, name))


def label_of(model: type[Record], name: str) -> str:
    return _(spec_of(model, name).label)
