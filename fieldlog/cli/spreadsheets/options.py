"""The options that tell `import` how to read a table."""

from collections.abc import Callable, Mapping
from typing import Any

import click

from fieldlog.cli.options import Callback
from fieldlog.i18n import _
from fieldlog.spreadsheets.kinds import KINDS
from fieldlog.spreadsheets.options import Options, parse_filter, parse_pair, parse_separator
from fieldlog.text.zones import parse_zone


def kind_option(help_text: str) -> Callable[[Callback], Callback]:
    return click.option("--kind", type=click.Choice(list(KINDS)), help=help_text)


def separator_option(help_text: str) -> Callable[[Callback], Callback]:
    return click.option("--separator", metavar="[comma|semicolon|tab|bar]", help=help_text)


def table_options(callback: Callback) -> Callback:
    def repeated(flag: str, name: str, metavar: str, help_text: str) -> Callable[[Callback], Callback]:
        return click.option(flag, name, multiple=True, metavar=metavar, help=help_text)

    def among(flag: str, choices: str, help_text: str) -> Callable[[Callback], Callback]:
        return click.option(flag, type=click.Choice(choices.split(), case_sensitive=False), help=help_text)

    options: list[Callable[[Callback], Callback]] = [
        kind_option(_("What the table lists, if its headers do not tell.")),
        repeated(
            "--map",
            "mapping",
            "FIELD=COLUMN",
            _("Read a field from a column, given by header or number. May be repeated."),
        ),
        repeated(
            "--where",
            "filters",
            "COLUMN=VALUE",
            _("Only rows with this value; with != only the others. May be repeated."),
        ),
        repeated(
            "--set", "defaults", "FIELD=VALUE", _("A value for the rows that give none. May be repeated.")
        ),
        repeated(
            "--unit", "units", "FIELD=UNIT", _("The unit of a duration: s, min, h, d or kh. May be repeated.")
        ),
        repeated("--sheet", "sheets", "NAME", _("Read this sheet; * reads all. May be repeated.")),
        click.option(
            "--header-row",
            type=click.IntRange(min=0),
            metavar="N",
            help=_("The line of the header; 0 if there is none."),
        ),
        click.option("--encoding", metavar="NAME", help=_("Such as cp1251, cp866, koi8-r or cp1252.")),
        separator_option(_("What separates the cells of a text file.")),
        among("--date-order", "dmy mdy ymd", _("The order of day, month and year.")),
        among("--decimal", "point comma", _("The decimal mark, in numbers like 1,234.")),
        click.option(
            "--tz", "zone", metavar="ZONE", help=_("The zone of the file's times, if not the test's.")
        ),
        among("--repeated-time", "first second", _("Which is meant by a time that happened twice.")),
        among(
            "--on-conflict",
            "keep replace add",
            _(
                "Where a row differs from its record: keep the record, replace its values, or add the row as another."
            ),
        ),
        click.option("--skip-bad-rows", is_flag=True, help=_("Import the good rows, and list the bad ones.")),
    ]
    for option in reversed(options):
        callback = option(callback)
    return callback


def row_options(callback: Callback) -> Callback:
    """The options that only `import` has."""
    for flag, choices, help_text in (
        (
            "--hours-of",
            "installation test",
            _("Whose operating hours the table gives, where the test has several installations."),
        ),
        ("--struck-rows", "read skip", _("Whether rows that are struck out in a workbook count.")),
        ("--hidden-rows", "read skip", _("Whether rows that are hidden in a workbook count.")),
    ):
        callback = click.option(
            flag, type=click.Choice(choices.split(), case_sensitive=False), help=help_text
        )(callback)
    return callback


def chosen_options(given: Mapping[str, Any]) -> Options:
    parsed = {
        "mapping": tuple(parse_pair(text, "mapping") for text in given["mapping"]),
        "filters": tuple(map(parse_filter, given["filters"])),
        "defaults": dict(parse_pair(text, "defaults") for text in given.get("defaults", ())),
        "units": dict(parse_pair(text, "units") for text in given.get("units", ())),
        "separator": given["separator"] and parse_separator(given["separator"]),
        "zone": given["zone"] and parse_zone(given["zone"]).key,
    }
    return Options(**{**given, **parsed})
