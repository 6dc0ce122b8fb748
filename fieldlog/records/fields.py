"""From typed text to a record's values, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import FieldSpec, label_of
from fieldlog.records.log import Log, R
from fieldlog.records.logged import Failure
from fieldlog.text.layouts import search_keys
from fieldlog.text.names import name_key
from fieldlog.text.numbers import (
    format_exact,
    format_months,
    format_number,
    parse_count,
    parse_fraction,
    parse_hours,
    parse_limit,
    parse_mttf,
    parse_number,
    refuse_thousands_mark,
)
from fieldlog.text.times import format_time, format_time_exact, parse_time
from fieldlog.text.zones import parse_zone


@dataclass(frozen=True, slots=True)
class Scope:
    """What is needed from a test to read or show a field: its time zone and its installations."""

    zone: tzinfo = UTC
    installations: Mapping[str, str] = field(default_factory=dict)  # names by id

    @classmethod
    def of(cls, log: Log) -> "Scope":
        return cls(log.zone, {key: installation.name for key, installation in log.installations.items()})


def parse_field(spec: FieldSpec, text: str, scope: Scope) -> Any:
    """Returns the value that the typed text stands for, or raises UserError."""
    text = text.strip()
    if not text:
        if spec.required:
            raise UserError(_("This is needed. Fill it in."))
        return "" if spec.type in ("text", "element") else None
    refuse_thousands_mark(text, spec.least_likely)
    match spec.type:
        case "time":
            return parse_time(text, scope.zone)
        case "hours":
            return parse_limit(text) if spec.takes_months else parse_hours(text)
        case "number":
            return parse_mttf(text) if spec.least_likely else parse_number(text)
        case "fraction":
            return parse_fraction(text)
        case "count":
            return parse_count(text)
        case "zone":
            return parse_zone(text).key
        case "choice":
            return _choose(text, {key: _(label) for key, label in spec.choices.items()}, spec.choices)
        case "installation":
            return _choose(text, scope.installations, scope.installations.values())
    return text


def parse_fields(specs: Iterable[FieldSpec], texts: Mapping[str, str | None], scope: Scope) -> dict[str, Any]:
    """Returns the value of each field that was given, even as empty text. One error names every bad field."""
    values, problems = {}, []
    for spec in specs:
        if (text := texts.get(spec.name)) is not None:
            try:
                values[spec.name] = parse_field(spec, text, scope)
            except UserError as error:
                problems.append(Problem(spec.name, f"{_(spec.label)}: {error}"))
    if problems:
        raise InvalidInput(problems)
    return values


def field_text(spec: FieldSpec, value: Any, scope: Scope) -> str:
    """Returns the text to edit, which `parse_field` reads back as the same value."""
    if isinstance(value, datetime):
        return format_time_exact(value, scope.zone)
    if isinstance(value, float):
        return format_exact(value)
    return "" if value is None else str(value)


def show_field(spec: FieldSpec, value: Any, scope: Scope) -> str:
    """Returns the text to show, for a value as a record holds it or as it is stored."""
    if value is None:
        return ""
    if spec.type == "time":
        return format_time(datetime.fromisoformat(value) if isinstance(value, str) else value, scope.zone)
    if spec.type == "choice":
        return _(spec.choices[value])
    if spec.type == "installation":
        return scope.installations.get(value, str(value))
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if spec.takes_months and (months := format_months(value)):
        return f"{format_exact(value)} ({months})"
    if spec.type == "hours" and value != round(value, 7):  # as 40 minutes are
        return format_number(value, 3)
    return field_text(spec, value, scope)


def build(model: type[R], values: Mapping[str, Any]) -> R:
    """Returns a record with these values, or raises InvalidInput in the user's words."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InvalidInput(_problem(model, details) for details in error.errors()) from None


def restored_after(values: Mapping[str, Any], repair_hours: float) -> datetime:
    """Returns when a repair of this length ended, counted from its logged start or else the crew's arrival."""
    began: datetime | None = values.get("repair_started") or values.get("arrived")
    if began is None:
        message = _("To use the repair's length, also give when the crew arrived or the repair began.")
        raise InvalidInput.at("repair_hours", message)
    if not 0 <= repair_hours <= 1_000_000:
        raise InvalidInput.at("repair_hours", _("A repair takes from 0 to 1000000 hours. Check its length."))
    return began + timedelta(seconds=round(repair_hours * 3600))


def _choose(text: str, options: Mapping[str, str], shown: Iterable[str]) -> str:
    for typed in search_keys(text):
        for key, label in options.items():
            if typed in (name_key(key), name_key(label)):
                return key
    raise UserError(
        _("“{text}” is not known here. Use one of: {options}.").format(text=text, options=", ".join(shown))
    )


def _problem(model: type[Record], details: ErrorDetails) -> Problem:
    if not details["loc"] and model is Failure:
        return Problem("detected", _("Give the time when the failure occurred or was detected."))
    name = str(details["loc"][0]) if details["loc"] else ""
    limit = next(iter(details.get("ctx", {}).values()), None)
    bound = format_exact(limit) if isinstance(limit, int | float) else limit
    if details["type"] == "missing" or details["input"] in (None, ""):
        cause = _("This is needed. Fill it in.")
    else:
        cause = {
            "greater_than": _("It must be more than {limit}."),
            "greater_than_equal": _("It must be at least {limit}."),
            "less_than": _("It must be less than {limit}."),
            "less_than_equal": _("It must be at most {limit}."),
            "string_too_long": _("It is too long. Shorten it to {limit} characters."),
            "finite_number": _("It must be a finite number."),
            "string_unicode": _("It holds bytes that are not text. Type it again."),
        }.get(details["type"], _("This value cannot be used ({cause}).")).format(
            limit=bound, cause=details["msg"]
        )
    return Problem(name, f"{label_of(model, name)}: {cause}" if name else cause)
