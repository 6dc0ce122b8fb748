"""Reads a plan's boundaries from CSV. The headers carry the unit, because standards differ in it."""

import csv
import io
import re
from pathlib import Path

from engine.sequential.plan import PlanRow
from fieldlog.errors import UserError
from fieldlog.files import read_bytes
from fieldlog.i18n import _
from fieldlog.text.encodings import decode_leniently
from fieldlog.text.numbers import parse_count, parse_number

_MOST_BYTES = 2**20
_MOST_ROWS = 1000
_UNITS = ("r", "lower", "hours")
_BLANKS = {"", "-", "–", "—", "n/a", "na"}
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2},\d{3}")

Rows = list[tuple[int, list[str]]]


def read_table(path: Path, ratio: float, mttf: float | None) -> tuple[PlanRow, ...]:
    """Returns the file's rows in R, indexed by failure count."""
    unit, rows = _columns(path, decode_leniently(read_bytes(path, _MOST_BYTES), "cp1251"))
    if unit == "hours" and mttf is None:
        raise UserError(_("{path} is in hours, so it needs the design MTTF. Give it.").format(path=path))
    scale = {"r": 1.0, "lower": ratio, "hours": mttf or 1.0}[unit]

    def time(text: str) -> float | None:
        if text.lower() in _BLANKS:
            return None
        if unit == "hours" and _THOUSANDS_OR_FRACTION.fullmatch(text):
            raise UserError(_("“{text}” can be read two ways. Write it without a comma.").format(text=text))
        if (number := parse_number(text)) < 0:
            raise UserError(_("A time cannot be negative. Leave it empty if this count cannot reject."))
        return number / scale

    steps: dict[int, PlanRow] = {}
    for line, (failures, reject, accept) in rows:
        try:
            if (count := parse_count(failures)) in steps:
                message = _("The count {count} comes twice. Keep one plan in the file, with one row a count.")
                raise UserError(message.format(count=count))
            steps[count] = PlanRow(time(reject), time(accept))
        except UserError as error:
            raise UserError(
                _("{path}, line {line}: {cause}").format(path=path, line=line, cause=error)
            ) from None
    if not 2 <= len(steps) <= _MOST_ROWS:
        raise UserError(_("{path} must have from 2 to {most} rows.").format(path=path, most=_MOST_ROWS))
    if missing := [count for count in range(len(steps)) if count not in steps]:
        message = _("{path} has no row for the count {count}. Give every count from 0 on.")
        raise UserError(message.format(path=path, count=missing[0]))
    return tuple(steps[count] for count in range(len(steps)))


def _columns(path: Path, text: str) -> tuple[str, Rows]:
    """The unit, and each row's line with its count, reject time and accept time."""
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            lines = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error:
            continue
        for index, (_line, cells) in enumerate(lines):
            headers = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in cells]
            for unit in _UNITS:
                wanted = ("failures", f"reject_{unit}", f"accept_{unit}")
                if all(headers.count(name) == 1 for name in wanted):
                    return unit, _picked(path, lines[index + 1 :], headers, wanted)
    message = _(
        "{path} needs the CSV columns failures, reject_r and accept_r, in multiples of the design MTTF. "
        "For multiples of the reject level, name them reject_lower and accept_lower; for hours, reject_hours and accept_hours."
    )
    raise UserError(message.format(path=path))


def _picked(path: Path, lines: Rows, headers: list[str], wanted: tuple[str, ...]) -> Rows:
    rows = []
    for line, cells in lines:
        if any(cells[len(headers) :]):
            cause = _("It has more cells than the header. Use a decimal point, or semicolons between cells.")
            raise UserError(_("{path}, line {line}: {cause}").format(path=path, line=line, cause=cause))
        by_header = dict(zip(headers, cells, strict=False))
        if any(picked := [by_header.get(name, "") for name in wanted]):
            rows.append((line, picked))
    return rows
