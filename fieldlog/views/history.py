"""A record's revisions as people read them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import RULES
from fieldlog.records.base import Record
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import is_hidden, spec_of
from fieldlog.records.fields import Scope, show_field
from fieldlog.records.log import Entry
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.text.numbers import format_number

_PLAN_TERMS = {
    "ratio": "d",
    "alpha": "α",
    "beta": "β",
    "rmin": "Rmin",
    "max_r": "Rmax",
    "max_failures": "Lmax",
    "rule": N_("Rule"),
    "hold_until_rmin": N_("Hold until Rmin"),
}


@dataclass(frozen=True, slots=True)
class FieldChange:
    name: str
    label: str
    old: str
    new: str

    def __str__(self) -> str:
        return (
            f"{self.label}: {self.old} → {self.new or '—'}"
            if self.old
            else f"{self.label}: {self.new or '—'}"
        )


@dataclass(frozen=True, slots=True)
class Step:
    revision: Revision
    action: str
    changes: tuple[FieldChange, ...]

    @property
    def written(self) -> datetime:
        return datetime.fromisoformat(self.revision.written)


def history(entry: Entry[Record], scope: Scope) -> Iterator[Step]:
    model = type(entry.record)
    states: dict[str, dict[str, Any]] = {}
    for revision in entry.revisions:
        before = {name: value for parent in revision.parent_ids for name, value in states[parent].items()}
        values = revision.values
        states[revision.id] = before | values
        # A revision that settles a conflict replaces the rival that it did not choose.
        for state in (states[parent] for parent in revision.parent_ids):
            before |= {name: state[name] for name in values if state.get(name, values[name]) != values[name]}
        changes = tuple(
            FieldChange(
                name,
                _(spec_of(model, name).label),
                show_value(model, name, before.get(name), scope),
                show_value(model, name, values[name], scope),
            )
            for name in model.model_fields
            if name in values and not is_hidden(model, name) and _worth_showing(name, revision, scope)
        )
        yield Step(revision, _action(revision, before), changes)


def show_value(model: type[Record], name: str, stored: Any, scope: Scope) -> str:
    """One stored value of any field of any kind."""
    if isinstance(stored, dict) and "text" in stored:
        return str(stored["text"])
    if isinstance(stored, dict):
        if stored.get("rule") in RULES:
            stored = stored | {"rule": _(RULES[stored["rule"]])}
        parts = (
            (
                key,
                format_number(value, 5) if isinstance(value, float) else show_value(model, "", value, scope),
            )
            for key, value in stored.items()
            if not is_blank(value)
        )
        return ", ".join(f"{_(_PLAN_TERMS.get(key, str(key)))} = {text}" for key, text in parts)
    if isinstance(stored, list):
        return "; ".join(show_value(model, "", item, scope) for item in stored)
    return show_field(spec_of(model, name), stored, scope)


def _worth_showing(name: str, revision: Revision, scope: Scope) -> bool:
    only_installation = name in ("installation", "first_installation") and len(scope.installations) < 2
    return not (only_installation and not revision.parents)


def _action(revision: Revision, before: dict[str, Any]) -> str:
    values = revision.values
    if not revision.parents:
        return _("logged")
    if VOIDED in values:
        return _("voided") if values[VOIDED] else _("put back")
    return (
        _("corrected")
        if revision.reason or any(not is_blank(before.get(name)) for name in values)
        else _("completed")
    )
