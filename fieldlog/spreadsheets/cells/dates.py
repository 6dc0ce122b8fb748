"""Dates and times of day in cells. Unlike a typed time, a cell is never relative to today."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.options import DateOrder, Unsettled
from fieldlog.spreadsheets.readers.number_formats import DATE_SERIALS, DAYS_TO_1904, EPOCH
from fieldlog.spreadsheets.sheets import DATED, Cell, Number, cell_text
from fieldlog.text.calendar_words import MONTH_NUMBERS
from fieldlog.text.times import YEARS

_LONGEST = 80

_CLOCK = re.compile(
    r"(?<![\d:+])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9})(?![\d.]))?)?(?!\d) ?(?:([ap])\.?m\b\.?)? ?"
    r"(z\b|(?:utc|gmt)? ?[+-]\d\d?(?::?[0-5]\d)?(?![\d./-])|utc|gmt)?"
)
# 14.30, 14-30, 14 ч 30 мин and 2 pm are times only at the end of a cell.
_LOOSE_CLOCK = re.compile(
    r"(?:^|(?<=[\dгр.,воt] ))(\d\d?)(?:(?:[.-]| ?(?:ч|час|год|h)\.? ?)(\d\d)(?:\.(\d\d)(?<= .{8}))?(?: ?(?:мин|хв|min)\.?)?|(?= ?[ap]m))"
    r"() ?(?:([ap])m)?()$"
)
_PLAIN_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_NUMERIC = re.compile(r"(\d{1,4}) ?([./,-]) ?(\d\d?) ?\2 ?(\d{1,4})|(\d{4})(\d\d)(\d\d)")
_SERIAL = re.compile(r"\d{5}(?:[.,](\d+))?")
# What databases and spreadsheets write where there is no date: their first or last day, or an empty mask.
_NO_DATE = re.compile(
    r"(?:0?[01][./-]0?[01][./-](?:0000|0001|1753|1900|1904|1970)|(?:0000|0001|1753|1900|1904|1970)-0[01]-0[01]"
    r"|00\.0[01]\.00|1/0/00|3[01][./]12[./]1899|12/3[01]/1899|1899-12-3[01])(?:[ T]\d\d?:00(?::00(?:\.0+)?)?(?: ?AM|Z|\+00:00)?)?"
    r"|(?:9999-12-31|31[./]12[./]9999|12/31/9999).*|[ _]*[./][ _]*[./][ _:]*|0"
)
_ZONE_WORD = re.compile(rf" ?\(?\b({'|'.join(vocabulary.ZONE_OFFSETS)})\)?$")
_NOON = re.compile(r"(?:(?<= )12(?:[:.]00)? ?)?(?:noon|midday|полдень|опівдні)$")
_HOURS_WORD = re.compile(r"(?<=\d:\d\d) ?(?:h|hrs|ч|год)\.?$|(?<=00:00) ?midnight$")
_FILLERS = frozenset(vocabulary.DATE_FILLERS.split())


class CellTime(NamedTuple):
    """What a cell says of a time. Either half may be missing."""

    day: date | None
    clock: timedelta | None
    offset: tzinfo | None = None


def read_moment(cell: Cell, order: DateOrder | None = None) -> CellTime:
    """Returns the date and time of day in a cell.

    Without an `order`, dotted dates are day first, and any other must read only one way.
    """
    if isinstance(cell, Number) and DATED.search(cell.shown) and not is_serial(cell.shown.replace(" ", "")):
        cell = cell.shown  # 1430 in the format 00\\:00
    if isinstance(cell, str):
        return _from_text(cell, order)
    if isinstance(cell, date) and cell.year not in YEARS:
        raise _unreal()
    if isinstance(cell, datetime):
        # Spreadsheets hold times as fractions of a day, which drift by milliseconds.
        return _halves(cell + timedelta(milliseconds=500) if cell.microsecond else cell)
    if isinstance(cell, date):
        return CellTime(cell, timedelta(0))
    if isinstance(cell, time):
        return CellTime(None, timedelta(seconds=round(clock_seconds(cell))))
    if isinstance(cell, timedelta) and timedelta(0) <= cell <= timedelta(days=1):
        return CellTime(None, timedelta(seconds=round(cell.total_seconds())))
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return _from_serial(cell + DAYS_TO_1904 * (isinstance(cell, Number) and cell.counts_from_1904), 1)
    raise _not_a_time()


def read_clock(cell: Cell) -> CellTime:
    """As `read_moment`, in a column of times of day. There a number below 1 is a fraction of a day."""
    if isinstance(cell, str) and re.fullmatch(r"0[.,]\d{3,}", cell):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, float | int) and not isinstance(cell, bool) and 0 <= cell < 1:
        return CellTime(None, timedelta(seconds=round(cell * 86400)))
    return read_moment(cell)


def is_zero_date(cell: Cell) -> bool:
    """Returns whether the cell is a stand-in for no date, such as 01.01.0001 or a formula's 00.01.1900."""
    return cell == 0 or bool(_NO_DATE.fullmatch(cell_text(cell)[:_LONGEST]))


def clock_seconds(clock: time) -> float:
    return clock.hour * 3600 + clock.minute * 60 + clock.second + clock.microsecond / 1e6


def is_serial(cell: Cell) -> bool:
    return (
        " " not in cell and bool(_SERIAL.fullmatch(cell))
        if isinstance(cell, str)
        else isinstance(cell, float | int)
    )


def names_month(text: str) -> bool:
    return any(word in MONTH_NUMBERS for word in re.findall(r"[^\W\d]+", text.lower()))


def settle_order(cells: Iterable[tuple[int, str]], chosen: DateOrder | None) -> DateOrder | None:
    """Returns the one order that fits the dates on all these lines, or None if no date depends on it."""
    possible: set[DateOrder] = {"dmy", "mdy", "ymd"}
    proof = doubt = None
    dotted, seen = False, set()
    for line, text in cells:
        head, _space, tail = text.rpartition(" ")
        if head in seen or is_zero_date(text) or (text[4:5] == "-" and text[:4].isdigit()):
            continue
        if head and _plain_clock(tail) is not None:
            seen.add(head)
        day_text = _split(text)[0]
        readings = _readings(day_text)
        if not readings or None in readings:
            continue
        if chosen:
            return chosen
        if "." in day_text or "," in day_text:
            dotted = True
            continue
        if proof and not possible & readings.keys():
            message = _(
                "The dates disagree on whether the day or the month comes first: "
                "“{first}” on line {first_line} and “{second}” on line {second_line}."
            ).format(first=proof[1], first_line=proof[0], second=text, second_line=line)
            raise Unsettled(message, "date_order")
        if not possible <= readings.keys():
            possible, proof = possible & readings.keys(), (line, text)
        if len({readings[order] for order in possible}) > 1 and not (doubt and _differ(doubt[2], possible)):
            doubt = line, text, readings
    if doubt and _differ(doubt[2], possible):
        days = " / ".join(f"{doubt[2][order]} ({order})" for order in sorted(possible))
        message = _(
            "Nothing in the table tells the order of day and month: “{text}” on line {line} could be {days}."
        )
        raise Unsettled(message.format(text=doubt[1], line=doubt[0], days=days), "date_order")
    if dotted and "dmy" not in possible and proof:
        message = _(
            "The table has dotted dates, which put the day first, but “{text}” on line {line} does not."
        )
        raise Unsettled(message.format(text=proof[1], line=proof[0]), "date_order")
    return min(possible) if proof or dotted else None


def _differ(readings: dict[DateOrder | None, date], orders: set[DateOrder]) -> bool:
    return len({readings[order] for order in orders}) > 1


def _from_text(text: str, order: DateOrder | None) -> CellTime:
    # Most cells are a date, a space and a plain time, and each half recurs down a column.
    head, _space, tail = text.rpartition(" ")
    if (plain := _plain_clock(tail)) is not None and (day := _plain_day(head, order)):
        return CellTime(day, plain)
    return _from_any_text(text, order)


@lru_cache(maxsize=2**17)
def _plain_clock(text: str) -> timedelta | None:
    found = _PLAIN_CLOCK.fullmatch(text)
    return found and timedelta(0, int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0))


@lru_cache(maxsize=2**15)
def _plain_day(text: str, order: DateOrder | None) -> date | None:
    try:
        moment = _from_any_text(text, order)
    except UserError:
        return None
    return moment.day if moment.clock is None else None


def _from_any_text(text: str, order: DateOrder | None) -> CellTime:
    if serial := _SERIAL.fullmatch(text):
        # Four or five decimals of a day can hold minutes, but not seconds.
        return _from_serial(float(text.replace(",", ".")), 60 if len(serial[1] or "") < 6 else 1)
    day_text, clock_parts = _split(text)
    clock, offset = _clock(clock_parts) if clock_parts else (None, None)
    if not day_text:
        if clock is None:
            raise _not_a_time()
        return CellTime(None, clock, offset)
    readings = _readings(day_text)
    if readings is None:
        raise _not_a_time()
    if not readings:
        raise _unreal()
    if order is None and len(set(readings.values())) == 1 and "." not in day_text:
        return CellTime(next(iter(readings.values())), clock, offset)
    if order is None and None not in readings and not re.search("[.,]", day_text):
        raise Unsettled(_("The day and the month could be either way round."), "date_order")
    if day := readings.get(None) or readings.get(order or "dmy"):
        return CellTime(day, clock, offset)
    message = _("There is no such date in the order {order}.").format(order=order or "dmy")
    raise Unsettled(message, "date_order")


def _split(text: str) -> tuple[str, tuple[str | None, ...] | None]:
    """Returns the text of the date, and the parts of the time of day."""
    if len(text) > _LONGEST:
        return "?", None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    text = " ".join(text.lower().split())
    text = _ZONE_WORD.sub(lambda zone: f" utc+{vocabulary.ZONE_OFFSETS[zone[1]]}", text)
    text = _HOURS_WORD.sub("", _NOON.sub("12:00", text))
    found = _CLOCK.search(text) or _LOOSE_CLOCK.search(text)
    if not found:
        return text, None
    day_text = f"{text[: found.start()]} {text[found.end() :]}".strip(" ,-")
    offset = found[6] or ""
    # In "05.03.2024 10:00-11:00" the second half is the end of a period, not an offset.
    is_period = re.fullmatch(r"-\d\d?:\d\d", offset) and (
        int(offset[1:-3]) >= int(found[1]) or (not found[3] and f" {offset}" not in text)
    )
    return "?" if is_period and not day_text[:4].isdigit() else day_text, found.groups()


@lru_cache(maxsize=4096)
def _clock(parts: tuple[str | None, ...]) -> tuple[timedelta, tzinfo | None]:
    hour, minute, second = (int(part or 0) for part in parts[:3])
    fraction, half, offset = parts[3:]
    if half:
        if not 1 <= hour <= 12:
            raise _unreal()
        hour = hour % 12 + 12 * (half == "p")
    microsecond = int((fraction or "").ljust(6, "0")[:6])
    clock = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microsecond)
    if minute > 59 or second > 59 or clock > timedelta(days=1):
        raise _unreal()
    if not offset:
        return clock, None
    if not (shift := re.search(r"([+-])(\d\d?):?(\d\d)?$", offset)):
        return clock, UTC
    size = timedelta(hours=int(shift[2]), minutes=int(shift[3] or 0))
    if size > timedelta(hours=14):
        raise _unreal()
    return clock, timezone(-size if shift[1] == "-" else size)


@lru_cache(maxsize=8192)
def _readings(text: str) -> dict[DateOrder | None, date] | None:
    """Returns the date that the text is in each order, or under None if it has only one. None if it is no date."""
    words = [word for word in re.findall(r"[^\W\d]+", text) if word not in _FILLERS]
    numbers = re.findall(r"\d+", text)
    options: dict[DateOrder | None, tuple[str, str | int, str]]
    if len(words) == 1 and words[0] in MONTH_NUMBERS and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        options = {None: (year, MONTH_NUMBERS[words[0]], day)}
    elif words or not (found := _NUMERIC.fullmatch(re.sub(r"[^\W\d]+", "", text).strip(" .,"))):
        return None
    elif found[5]:
        options = {None: (found[5], found[6], found[7])}
    elif len(found[1]) == 4:
        options = {None: (found[1], found[3], found[4])}
    else:
        options = {"dmy": (found[4], found[3], found[1]), "mdy": (found[4], found[1], found[3])}
        if len(found[4]) == 2 and found[2] == "-":
            options["ymd"] = (found[1], found[3], found[4])
    return {order: real for order, parts in options.items() if (real := _real_date(*parts))}


def _real_date(year: str, month: str | int, day: str) -> date | None:
    number = int(year) + (0 if len(year) != 2 else 1900 if int(year) >= 70 else 2000)
    try:
        return date(number, int(month), int(day)) if number in YEARS else None
    except (ValueError, OverflowError):
        return None


def _from_serial(days: float, step_seconds: int) -> CellTime:
    if not DATE_SERIALS[0] <= days <= DATE_SERIALS[1]:
        raise _not_a_time()
    return _halves(EPOCH + timedelta(seconds=round(days * 86400 / step_seconds) * step_seconds))


def _halves(moment: datetime) -> CellTime:
    clock = timedelta(0, moment.hour * 3600 + moment.minute * 60 + moment.second)
    return CellTime(moment.date(), clock, moment.tzinfo)


def _not_a_time() -> UserError:
    return UserError(_("This is not a date and time. Write it like 05.03.2024 14:30 or 2024-03-05 14:30."))


def _unreal() -> UserError:
    return UserError(_("There is no such date or time. Check the day, month, year and hour."))
