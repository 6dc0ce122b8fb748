"""What a user may tell an import, and the questions that it may have to ask."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.spreadsheets.kinds import KINDS

DateOrder = Literal["dmy", "mdy", "ymd"]
DATE_ORDERS = {"dmy": N_("day, month, year"), "mdy": N_("month, day, year"), "ymd": N_("year, month, day")}
# Takes the stage's name, then the rows done and in all; 0 in all where the stage cannot be counted.
# It may raise a UserError to stop the import, and then nothing is saved.
Progress = Callable[[str, int, int], None]
TICK_ROWS = 2000

SEPARATORS = {"semicolon": ";", "tab": "\t", "comma": ",", "bar": "|"}
ALL_SHEETS = "*"


def no_progress(_stage: str, _done: int, _total: int) -> None:
    pass


class Filter(NamedTuple):
    column: str
    value: str
    wanted: bool = True


@dataclass(frozen=True)
class Options:
    """Whatever is left out is worked out from the file."""

    kind: str | None = None
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None  # 0 where the table has no header
    # Field and column. With no column the field is not read; with no field the column is not.
    mapping: tuple[tuple[str, str], ...] = ()
    defaults: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    filters: tuple[Filter, ...] = ()
    date_order: DateOrder | None = None
    decimal: Literal["point", "comma"] | None = None
    zone: str | None = None
    repeated_time: Literal["first", "second"] | None = None
    on_conflict: Literal["keep", "replace", "add"] | None = None
    hidden_rows: Literal["read", "skip"] | None = None
    struck_rows: Literal["read", "skip"] | None = None
    hours_of: Literal["installation", "test"] | None = None
    skip_bad_rows: bool = False

    def overlaid(self, other: "Options") -> "Options":
        """Returns these options with whatever `other` sets. Fields that it does not mention stay mapped."""
        given = {name: value for name, value in vars(other).items() if value != getattr(_NONE, name)}
        remapped = {name for name, _column in other.mapping if name}
        given["mapping"] = (*(pair for pair in self.mapping if pair[0] not in remapped), *other.mapping)
        given["filters"] = (*self.filters, *(each for each in other.filters if each not in self.filters))
        given["defaults"], given["units"] = {**self.defaults, **other.defaults}, {**self.units, **other.units}
        return replace(self, **given)

    def arguments(self) -> list[str]:
        """Returns the options as the command line takes them."""
        words = []
        for name, usage in FLAGS.items():
            for text in _texts(name, getattr(self, name)):
                words += [usage.split()[0], text]
        return words + ["--skip-bad-rows"] * self.skip_bad_rows


_NONE = Options()

# How each of the options is typed on the command line.
FLAGS = {
    "kind": "--kind " + "|".join(KINDS),
    "sheets": "--sheet NAME",
    "encoding": "--encoding NAME",
    "separator": "--separator semicolon|tab|comma|bar",
    "header_row": "--header-row N",
    "mapping": "--map FIELD=COLUMN",
    "defaults": "--set FIELD=VALUE",
    "units": "--unit FIELD=UNIT",
    "filters": "--where COLUMN=VALUE",
    "date_order": "--date-order dmy|mdy|ymd",
    "decimal": "--decimal point|comma",
    "zone": "--tz ZONE",
    "repeated_time": "--repeated-time first|second",
    "on_conflict": "--on-conflict keep|replace|add",
    "hidden_rows": "--hidden-rows read|skip",
    "struck_rows": "--struck-rows read|skip",
    "hours_of": "--hours-of installation|test",
}


def _texts(name: str, value: Any) -> list[str]:
    match name:
        case "sheets":
            return list(value)
        case "mapping" | "defaults" | "units":
            return ["=".join(pair) for pair in (value if name == "mapping" else value.items())]
        case "filters":
            return [f"{each.column}{'=' if each.wanted else '!='}{each.value}" for each in value]
        case "separator" if value:
            return [next((word for word, sign in SEPARATORS.items() if sign == value), value)]
    return [] if value is None else [str(value)]


class Unsettled(UserError):
    """A doubt that one of the options settles. The wizard shows `question` and points at its own control.

    `likely` is a value of that option to suggest, if the file points to one.
    """

    def __init__(self, question: str, option: str, likely: Any = None) -> None:
        self.question, self.option, self.likely = question, option, likely
        super().__init__(f"{question} {flag_hint(option)}")


def flag_hint(option: str) -> str:
    return _("Settle it with {option}.").format(option=FLAGS[option])


def parse_pair(text: str, option: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not equals:
        raise Unsettled(_("“{text}” lacks the sign =.").format(text=text), option)
    return left.strip(), right.strip()


def parse_filter(text: str) -> Filter:
    column, value = parse_pair(text, "filters")
    return Filter(column.removesuffix("!").strip(), value, not column.endswith("!"))


def parse_separator(text: str) -> str:
    separator = SEPARATORS.get(text.lower(), "\t" if text == r"\t" else text)
    if len(separator) != 1 or separator in '"\r\n' or separator.isalnum():
        raise Unsettled(_("“{text}” is not a separator.").format(text=text), "separator")
    return separator
