"""What a model asks for, and reading it from text."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from fieldlog.errors import UserError
from fieldlog.i18n import _, ngettext
from fieldlog.text.names import name_key
from fieldlog.text.numbers import (
    format_significant,
    parse_count,
    parse_fraction,
    parse_hours,
    parse_number,
    refuse_thousands_mark,
)
from fieldlog.text.yes_no import NO_WORDS, YES_NO, YES_WORDS

Scalar = bool | int | float | str
Source = Literal["observed", "given", "default"]

LARGEST = 1e9
SMALLEST = 1e-3

_SWITCH_WORDS = dict.fromkeys(YES_WORDS, True) | dict.fromkeys(NO_WORDS, False)


@dataclass(frozen=True, slots=True)
class Input:
    """One input of a model. `name` is its key in files and JSON; its texts are translated when shown."""

    name: str
    label: str
    default: Scalar | None = None
    kind: Literal["number", "hours", "chance", "count", "choice", "switch", "text"] = "number"
    hint: str = ""
    least: float = 0.0
    most: float = LARGEST
    choices: Mapping[str, str] = field(default_factory=dict)
    required: bool = False
    logged: bool = False  # a test's log can supply it
    default_from: "Input | None" = None  # the earlier input whose value is this one's default
    example: Scalar | None = None  # for `--example`, if not the default
    in_example: bool = True  # False leaves its line a comment

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def title(self) -> str:
        """Returns the label with its flag, for messages that both forms and commands show."""
        return f"{_(self.label)} ({self.flag})"

    @property
    def options(self) -> Mapping[str, str]:
        return YES_NO if self.kind == "switch" else self.choices

    @property
    def bounds(self) -> tuple[float, float]:
        return self.least, min(self.most, 1.0) if self.kind == "chance" else self.most

    def parse(self, text: str) -> Scalar:
        text = text.strip()
        if self.kind == "text":
            return text
        if self.kind == "switch" and text.lower() in _SWITCH_WORDS:
            return _SWITCH_WORDS[text.lower()]
        if self.kind in ("choice", "switch"):
            return self._choose(text)
        value, (least, most) = self._number(text), self.bounds
        if not least <= value <= most:
            message = _("{value} is impossible. Give a value from {least} to {most}.")
            raise UserError(
                message.format(value=text, least=format_significant(least), most=format_significant(most))
            )
        return value

    def show(self, value: Scalar | None) -> str:
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, str):
            return _(self.choices[value]) if self.choices else value
        return format_significant(value, 6)

    def _number(self, text: str) -> float:
        # A price or an MTTF may be of any size, so a comma before three digits is always doubtful here.
        refuse_thousands_mark(text, math.inf if "," in text else 0)
        if self.kind == "chance":
            return parse_fraction(text)
        if self.kind == "count":
            return parse_count(text)
        return parse_hours(text) if self.kind == "hours" else parse_number(text)

    def _choose(self, text: str) -> str:
        for key, label in self.choices.items():
            if name_key(text) in (name_key(key), name_key(_(label))):
                return key
        message = _("“{text}” is not known here. Use one of: {options}.")
        raise UserError(message.format(text=text, options=", ".join(self.options)))


def without_flags(text: str, inputs: Iterable[Input]) -> str:
    """Returns the text without the inputs' flags, for a screen or an act."""
    for each in inputs:
        text = text.replace(each.title, _(each.label))
    return text


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    inputs: tuple[Input, ...]


@dataclass(frozen=True, slots=True)
class Value:
    """An input as it was used, and where it came from."""

    input: Input
    value: Any
    source: Source
    records: int | None = None
    from_design: bool = False  # a default that the test's design supplied

    @property
    def shown(self) -> str:
        return self.input.show(self.value)

    @property
    def mark(self) -> str:
        if self.source == "observed":
            count = self.records or 0
            return ngettext("observed, {count} record", "observed, {count} records", count).format(
                count=count
            )
        if self.source == "given":
            return _("given")
        return _("default, from the design") if self.from_design else _("default")
