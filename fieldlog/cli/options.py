"""Options made from the records' own field lists."""

from collections.abc import Callable, Iterable
from datetime import datetime, tzinfo
from typing import Any, TypeVar

import click

from fieldlog.i18n import _
from fieldlog.records.declaration import FieldSpec
from fieldlog.text.times import parse_time

Callback = TypeVar("Callback", bound=Callable[..., Any])

_METAVARS = {
    "time": "TIME",
    "hours": "HOURS",
    "number": "NUMBER",
    "fraction": "0..1",
    "count": "N",
    "installation": "NAME",
    "zone": "ZONE",
}
_FLAGS = {"zone": "--tz"}


def flag(spec: FieldSpec) -> str:
    return _FLAGS.get(spec.name, "--" + spec.name.replace("_", "-"))


def field_options(
    specs: Iterable[FieldSpec], *, required: Iterable[str] = ()
) -> Callable[[Callback], Callback]:
    """One text option for each field, passed to the command under the field's name."""
    needed = set(required)

    def decorate(callback: Callback) -> Callback:
        for spec in reversed(list(specs)):
            metavar = f"[{'|'.join(spec.choices)}]" if spec.choices else _METAVARS.get(spec.type, "TEXT")
            label = _(spec.label)
            if spec.takes_months:
                label = _("Limit of the mean: {name}").format(name=label)
            more: dict[str, Any] = {"metavar": metavar, "help": label}
            if spec.repeatable:
                help_text = _("An element whose failures are shown and never counted. May be repeated.")
                more = {"metavar": "ELEMENT", "help": help_text, "multiple": True, "callback": _joined}
            callback = click.option(flag(spec), spec.name, required=spec.name in needed, **more)(callback)
        return callback

    return decorate


def _joined(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> str | None:
    return "; ".join(filter(None, map(str.strip, texts))) if texts else None


def json_option(callback: Callback) -> Callback:
    return click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))(callback)


def at_option(callback: Callback) -> Callback:
    return click.option("--at", metavar="TIME", help=_("As of this time; by default, now."))(callback)


def parse_at(text: str | None, zone: tzinfo) -> datetime | None:
    return None if text is None else parse_time(text, zone)


def time_help() -> str:
    return _(
        "A TIME is 14:30, 05.03.2024 14:30, 2024-03-05T14:30+02:00, -2h or now. Without an offset it is in the test's zone."
    )
