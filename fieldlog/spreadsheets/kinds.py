"""The kinds of table, and the fields that their columns can hold."""

from collections.abc import Mapping
from dataclasses import dataclass

from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.events import Failure, Movement, Pause, Work
from fieldlog.records.labels import FIELDS, REPAIR_HOURS, FieldSpec
from fieldlog.records.settings import Installation

HOURS_FIELDS = ("operating_hours", "interval_hours")
# Each delay, and the time that it leads to.
DELAYS = {
    "request_hours": "reported",
    "arrival_hours": "arrived",
    "repair_hours": "restored",
    "downtime_hours": "restored",
}
YES_FIELDS = ("no_downtime", "first")
_YES = {"yes": N_("yes")}


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    name: str
    label: str
    model: type[Record]
    specs: Mapping[str, FieldSpec]
    # A row needs one of these. They are also what a record is recognised by when it is imported again.
    anchors: tuple[str, ...]
    # Records at one time that differ in one of these are different records, not two versions of one.
    identity: tuple[str, ...]

    def named(self, field: str, unit: str = "") -> str:
        """A field as messages name it: by the key that options take, after its label if that is translated."""
        label = self.specs[field].label
        if _(label) == label:
            return f"{field} ({unit})" if unit else field
        return f"{_(label).partition(',')[0]} ({', '.join(filter(None, (field, unit)))})"


def _specs(model: type[Record], *more: FieldSpec) -> dict[str, FieldSpec]:
    return {spec.name: spec for spec in (*FIELDS[model], *more)}


FAILURES = Kind(
    "failures",
    N_("Failures"),
    Failure,
    _specs(
        Failure,
        FieldSpec("request_hours", N_("Request delay, h"), "hours"),
        FieldSpec("arrival_hours", N_("Crew arrival delay, h"), "hours"),
        REPAIR_HOURS,
        FieldSpec("downtime_hours", N_("Whole outage, h"), "hours"),
        FieldSpec("operating_hours", N_("Operating hours since the start"), "hours"),
        FieldSpec("interval_hours", N_("Hours between failures"), "hours"),
        FieldSpec("no_downtime", N_("Timed by operating hours"), "choice", choices=_YES),
    ),
    ("occurred", "detected"),
    ("element", "installation"),
)
WORKS = Kind("works", N_("Works"), Work, _specs(Work), ("arrived",), ("kind", "installation"))
SPARES = Kind(
    "spares",
    N_("Spares"),
    Movement,
    _specs(Movement, FieldSpec("used_for", N_("Used for"))),
    ("time",),
    ("movement", "element"),
)
PAUSES = Kind("pauses", N_("Pauses"), Pause, _specs(Pause), ("start",), ("installation",))
INSTALLATIONS = Kind(
    "installations",
    N_("Installations"),
    Installation,
    _specs(Installation, FieldSpec("first", N_("First installation"), "choice", choices=_YES)),
    ("name",),
    (),
)

KINDS = {kind.name: kind for kind in (FAILURES, WORKS, SPARES, PAUSES, INSTALLATIONS)}
# Each may refer to those before it.
IMPORT_ORDER = (INSTALLATIONS, PAUSES, FAILURES, WORKS, SPARES)
ALL_FIELDS = frozenset(name for kind in KINDS.values() for name in kind.specs)
