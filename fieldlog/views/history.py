"""A record's revisions as people read them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import RULES
from fieldlog.records.base import Record
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import is_hidden, spec_of
from fieldlog.records.fields import Scope, show_field
from fieldlog.records.history import Edit, edits_of
from fieldlog.records.log import Entry
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.records.settings import Settings
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_time

_ACTIONS = {
    "added": N_("added"),
    "completed": N_("completed"),
    "corrected": N_("corrected"),
    "voided": N_("voided"),
}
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


def field_changes(edit: Edit, scope: Scope) -> list[FieldChange]:
    """Returns each field that the edit set, with its old and new value."""
    model, values, replaced = type(edit.entry.record), edit.revision.values, edit.replaced
    return [
        FieldChange(
            name,
            _(spec_of(model, name).label),
            show_value(model, name, replaced.get(name), scope),
            show_value(model, name, values[name], scope),
        )
        for name in model.model_fields
        if name in values and not is_hidden(model, name) and _worth_showing(name, edit.revision, scope)
    ]


def action_word(edit: Edit) -> str:
    values = edit.revision.values
    if edit.revision.kind == Settings.KIND and edit.revision.parents and values.keys() == {"closed"}:
        return _("closed") if values["closed"] else _("reopened")
    return _("put back") if values.get(VOIDED) is False else _(_ACTIONS[edit.action])


def history(entry: Entry[Record], scope: Scope) -> Iterator[tuple[str, list[FieldChange]]]:
    """Yields for each revision a heading (when, who, what and why) and the fields that it set."""
    for edit in edits_of(entry):
        action = action_word(edit) if edit.revision.parents else _("logged")
        reason = f": {edit.revision.reason}" if edit.revision.reason else ""
        yield (
            f"{format_time(edit.written, scope.zone)}  {edit.revision.author}  {action}{reason}",
            field_changes(edit, scope),
        )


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
