"""The kinds of table, and the fields that their columns can hold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.declaration import FieldSpec, fields_of, spec_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.logged import REPAIR_HOURS, Failure, Movement, Work
from fieldlog.records.settings import Installation
from fieldlog.text.yes_no import YES_NO

HOURS_FIELDS = ("operating_hours", "interval_hours")
# Each delay, and the time that it leads to. Where a row has both, the outage gives the end, not the repair.
DELAYS = {
    "request_hours": "reported",
    "arrival_hours": "arrived",
    "downtime_hours": "restored",
    "repair_hours": "restored",
}
YES_FIELDS = ("no_downtime", "first")
_YES = {"yes": YES_NO["yes"]}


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
        """Returns the field's key, as options take it, after its label if that is translated."""
        label = self.specs[field].label
        if _(label) == label:
            return f"{field} ({unit})" if unit else field
        return f"{_(label).partition(',')[0]} ({', '.join(filter(None, (field, unit)))})"


# Columns that a table may have besides the fields that users type.
_MORE_COLUMNS: dict[type[Record], tuple[FieldSpec, ...]] = {
    Failure: (
        FieldSpec("request_hours", N_("Request delay, h"), "hours"),
        FieldSpec("arrival_hours", N_("Crew arrival delay, h"), "hours"),
        REPAIR_HOURS,
        FieldSpec("downtime_hours", N_("Whole outage, h"), "hours"),
        FieldSpec("operating_hours", N_("Operating hours since the start"), "hours"),
        FieldSpec("interval_hours", N_("Hours between failures"), "hours"),
        replace(spec_of(Failure, "no_downtime"), type="choice", choices=_YES, occasional=True),
        FieldSpec("repaired_by", N_("Repaired in the visit"), occasional=True),
    ),
    Work: (FieldSpec("spares_taken", N_("Spares taken")),),
    Movement: (
        FieldSpec("used_for", N_("Used for"), occasional=True),
        FieldSpec("stock", N_("Stock after"), "count"),
    ),
    Installation: (FieldSpec("first", N_("First installation"), "choice", choices=_YES),),
}


def _kind(model: type[Record]) -> Kind:
    logged = model.LOGGED
    specs = {spec.name: spec for spec in (*fields_of(model), *_MORE_COLUMNS.get(model, ()))}
    return Kind(logged.table, logged.table_label, model, specs, logged.anchors, logged.identity)


KINDS = {model.LOGGED.table: _kind(model) for model in LOGGED_KINDS}
FAILURES, WORKS, SPARES = KINDS["failures"], KINDS["works"], KINDS["spares"]
PAUSES, INSTALLATIONS = KINDS["pauses"], KINDS["installations"]
FALSE_ALARMS, DEVICES = KINDS["false-alarms"], KINDS["devices"]
# The field by which a kind's records name a failure or a work. `links` says how a table writes it.
LINKS = {FAILURES: "repaired_by", SPARES: "used_for"}
# Each kind may refer to those before it.
IMPORT_ORDER = tuple(dict.fromkeys((INSTALLATIONS, PAUSES, WORKS, *KINDS.values())))
ALL_FIELDS = frozenset(name for kind in KINDS.values() for name in kind.specs)
