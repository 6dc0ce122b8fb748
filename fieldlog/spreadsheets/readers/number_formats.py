"""What a workbook's number stands for under its format: a date, a duration, or a number shown in some way."""

import math
import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from fieldlog.spreadsheets.sheets import Cell, ErrorCell, Number, cell_text

# The formats that a workbook names only by number. Regions spell the dates differently.
BUILT_IN = {
    **dict.fromkeys((1, 3, 37, 38), "0"),
    **dict.fromkeys((2, 4, 39, 40), "0.00"),
    9: "0%",
    10: "0.00%",
    **dict.fromkeys((14, 15, 16, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    17: "mmm-yy",
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h:mm"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm",
}
EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
DAYS_TO_1904 = 1462
# From 1954 to 2119. A smaller number of days is a duration, even in a date's column.
DATE_SERIALS = (20_000, 80_000)

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]")
_DIGITS = ("0", "#", "?")
_TOO_LARGE = ErrorCell("#####")


class Style(NamedTuple):
    code: str = ""  # the number format
    is_struck: bool = False


def formatted(number: float, code: str, *, is_1904: bool = False) -> Cell:
    """Returns the cell that a number with this format is."""
    if not math.isfinite(number):
        return _TOO_LARGE
    sections, meaning = _parsed(code[:255])
    if number == 0 and len(sections) > 2 and not any(token in _DIGITS for token in sections[2]):
        return ""  # the format hides a zero, or shows a dash for it
    if meaning == "number":
        return shown_number(number, _rendered(number, sections[0]), is_1904=is_1904)
    try:
        return _time_cell(number, meaning, is_1904, shows_clock="h" in map(str.lower, sections[0]))
    except OverflowError:
        return _TOO_LARGE


def shown_number(number: float, shown: str, *, is_1904: bool = False) -> float:
    """Returns the plain number, unless it is shown in some other way or would be another date."""
    plain = cell_text(number)
    return (
        Number(number, shown or plain, counts_from_1904=is_1904)
        if is_1904 or shown not in ("", plain)
        else number
    )


def _time_cell(days: float, meaning: str, is_1904: bool, *, shows_clock: bool) -> Cell:
    length = timedelta(milliseconds=round(days * 86_400_000))
    if days < 0:
        return length
    if days == 0 and meaning in ("date", "month"):
        return EPOCH.date()
    if days < 1:
        return length if meaning == "elapsed" or length.days else (EPOCH + length).time()
    if meaning == "elapsed" or (meaning == "clock" and days < DATE_SERIALS[0]):
        return length
    if days < 60:
        # A duration in a date's format. Excel shows it in January 1900, and `read_hours` takes it so.
        return EPOCH + length + timedelta(days=1)
    moment = EPOCH + length + timedelta(days=DAYS_TO_1904 * is_1904)
    if shows_clock or length % timedelta(days=1):
        return moment
    return month_text(moment.date()) if meaning == "month" and moment.day == 1 else moment.date()


def month_text(day: date) -> str:
    """A cell that shows only a month and a year is a heading, and must not pass for the first of that month."""
    return f"{day:%m.%Y}"


@lru_cache(maxsize=1024)
def _parsed(code: str) -> tuple[list[list[str]], Literal["number", "elapsed", "clock", "month", "date"]]:
    """Returns the tokens of each section (positive, negative, zero), and what the format shows."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    tokens = [token.lower() for token in sections[0]]
    letters = set(tokens)
    if any(map(_ELAPSED.fullmatch, tokens)):
        return sections, "elapsed"
    if letters & {"h", "s"} and "y" not in letters:
        return sections, "clock"
    if "d" in letters:
        return sections, "date"
    return sections, "month" if letters & {"y", "m"} else "number"


def _rendered(number: float, tokens: list[str]) -> str:
    """Returns the number with the format's zeros and words, but no thousands marks. Empty for other formats."""
    if any(token.lower() in ("e", "/", "@") or token[:2] in ("[<", "[>", "[=") for token in tokens):
        return ""
    if not any(token in _DIGITS for token in tokens):
        words = (cell_text(number) if token.lower() == "general" else _literal(token) for token in tokens)
        return "".join(words).strip() if "general" in map(str.lower, tokens) else ""
    point = tokens.index(".") if "." in tokens else len(tokens)
    places = [token for token in tokens[point:] if token in _DIGITS]
    whole, _point, fraction = f"{abs(number) * 100 ** tokens.count('%'):.{len(places)}f}".partition(".")
    fraction = fraction.rstrip("0").ljust(places.count("0"), "0")
    digits, decimals = list(whole.lstrip("0")), iter(fraction)
    first = next((index for index, token in enumerate(tokens[:point]) if token in _DIGITS), None)
    left = []
    for index, token in reversed(list(enumerate(tokens[:point]))):
        if token not in _DIGITS:
            left.append(_literal(token))
        elif digits:
            left.append("".join(digits) if index == first else digits.pop())
        elif token == "0":
            left.append("0")
    right = [next(decimals, "") if token in _DIGITS else _literal(token) for token in tokens[point + 1 :]]
    lead = "".join(digits) if first is None else ""
    return (
        "-" * (number < 0) + "".join(reversed(left)) + lead + "." * bool(fraction) + "".join(right)
    ).strip()


def _literal(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    return "" if token[0] in "_*[," else token
