"""What a user may tell an import, and the questions that it may have to ask."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.kinds import KINDS

DateOrder = Literal["dmy", "mdy", "ymd"]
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
    skip_bad_rows: bool = False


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
}


class Unsettled(UserError):
    """A doubt that one of the options settles. The wizard shows `question` and points at its own control."""

    def __init__(self, question: str, option: str, example: str = "") -> None:
        self.question, self.option = question, option
        hint = flag_hint(option) + (" " + _("For example: {flags}").format(flags=example) if example else "")
        super().__init__(f"{question} {hint}")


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
