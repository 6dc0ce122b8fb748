"""The sheet of an exported workbook that says how its test was set up."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from math import isclose

from fieldlog.i18n import _
from fieldlog.records.log import zone_or_utc
from fieldlog.records.settings import Settings
from fieldlog.spreadsheets.sheets import Sheet, Source, cell_at, cell_text

SHEET = "test"
HEADER = ("setting", "value")
# A workbook's installations have a sheet of their own, and a name changes no result.
_NOT_COMPARED = ("name", "first_installation", "digest", "source")


def settings_rows(settings: Settings) -> Iterator[tuple[str, str | float]]:
    values = {**dict(settings), **dict(settings.plan)}
    del values["plan"]
    values["zone"] = zone_or_utc(settings.zone).key  # the zone that the exported times are in
    values["steps"] = " ".join(f"{step.reject_r}/{step.accept_r}" for step in settings.plan.steps)
    for name, value in values.items():
        if isinstance(value, datetime):
            yield name, value.astimezone(zone_or_utc(settings.zone)).isoformat(" ")
        elif isinstance(value, bool):
            yield name, "yes" if value else ""
        else:
            yield name, float(value) if isinstance(value, int | float) else str(value or "")


def is_settings_sheet(sheet: Sheet) -> bool:
    return sheet.name == SHEET and bool(sheet.rows) and tuple(sheet.rows[0][:2]) == HEADER


def stated_settings(source: Source) -> dict[str, str]:
    sheets = filter(is_settings_sheet, source.sheets)
    return {cell_text(row[0]): cell_text(cell_at(row, 1)) for sheet in sheets for row in sheet.rows[1:]}


def differences(stated: Mapping[str, str], settings: Settings) -> str:
    """Returns a text that lists the settings in which the file differs from the test. It is empty if none do."""
    found = []
    for name, value in settings_rows(settings):
        here, there = cell_text(value), stated.get(name)
        if there is not None and name not in _NOT_COMPARED and not _is_same(here, there):
            found.append(
                _("{name} is {there} in the file and {here} here").format(
                    name=name, there=there[:40] or "—", here=here[:40] or "—"
                )
            )
    return "; ".join(found)


def _is_same(here: str, there: str) -> bool:
    try:
        return isclose(float(here), float(there), rel_tol=1e-12)
    except ValueError:
        return here == there
