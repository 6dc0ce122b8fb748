"""How a kind of record declares its fields, once, for everything that shows or reads them.

Forms, flags, import, export, history, conflicts and the act's corrections are built from these
declarations. Labels are in English, and are translated where they are shown.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel

from fieldlog.i18n import N_, _
from fieldlog.records.revision import VOIDED

FieldType = Literal[
    "text", "element", "time", "hours", "number", "fraction", "count", "choice", "installation", "zone"
]


@dataclass(frozen=True, slots=True)
class FieldSpec:
    """One field of a record, or any other value that a form or command asks for."""

    name: str
    label: str
    type: FieldType = "text"
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    # False for a field that the program sets: no form or flag offers it, but the history shows it.
    typed: bool = True
    # What a form shows in the empty field, and under it.
    blank: str = ""
    hint: str = ""
    # Its column's header in an export, where the name alone would not tell what it holds.
    header: str = ""
    # An export has this column only if some record fills it.
    occasional: bool = False
    # Its flag may be repeated. The values are stored as one text, with “; ” between them.
    repeatable: bool = False
    # Whether a duration may be typed in months.
    takes_months: bool = False
    # A value below this is absurd, so `3,458` is refused as a likely thousands mark.
    least_likely: float = 0


@dataclass(frozen=True, slots=True)
class Logged:
    """The names of a kind that people log. It gets a command, a form, a list and a table."""

    command: str  # after `fieldlog log`
    command_help: str
    table: str  # for `list`, `--kind` and the sheet of a workbook
    table_label: str
    form_title: str
    first_asked: str  # the field that has the cursor in a new form
    now: str  # the field that a new form fills with the present time; empty if the kind has no time
    # An imported row needs one of these. They also recognise the record when it is imported again.
    anchors: tuple[str, ...]
    # Records at one time that differ in one of these are different records, not two versions of one.
    identity: tuple[str, ...] = ()


def shown(label: str, type: FieldType = "text", **more: Any) -> FieldSpec:
    """Declares a field, as in `cause: Annotated[Text, shown(N_("Cause"))] = ""`.

    `more` sets the other attributes of FieldSpec. A field with no default is required.
    """
    return FieldSpec("", label, type, **more)


# Declares a link or a stored document, which would tell a reader nothing.
HIDDEN = FieldSpec("", "", typed=False)


@cache
def declared(model: type[BaseModel]) -> dict[str, FieldSpec]:
    """Returns the declared fields by name, in the model's order."""
    return {
        name: replace(spec, name=name, required=spec.required or info.is_required())
        for name, info in model.model_fields.items()
        for spec in info.metadata
        if isinstance(spec, FieldSpec)
    }


@cache
def fields_of(model: type[BaseModel]) -> tuple[FieldSpec, ...]:
    """Returns the fields that users fill in."""
    return tuple(spec for spec in declared(model).values() if spec.typed)


@cache
def time_fields(model: type[BaseModel]) -> tuple[str, ...]:
    """Returns the names of the times that users fill in. They must happen in this order."""
    return tuple(spec.name for spec in fields_of(model) if spec.type == "time")


def is_hidden(model: type[BaseModel], name: str) -> bool:
    return name in declared(model) and not declared(model)[name].label


def spec_of(model: type[BaseModel], name: str) -> FieldSpec:
    """Returns the field's declaration, or a plain one labelled with its name."""
    spec = declared(model).get(name)
    return spec if spec and spec.label else FieldSpec(name, N_("Voided") if name == VOIDED else name)


def label_of(model: type[BaseModel], name: str) -> str:
    return _(spec_of(model, name).label)
