"""Times as people type them. Everything returned is in UTC, so subtraction is real elapsed time."""

import re
from collections.abc import Container
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _, language
from fieldlog.text.calendar_words import MONTH_NUMBERS, WEEKDAY_NUMBERS
from fieldlog.text.layouts import in_any_layout
from fieldlog.text.numbers import parse_hours
from fieldlog.text.units import UNIT_HOURS

YEARS = range(1900, 9000)

_WEEKDAY_LABELS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))
_NOW = {"now", "сейчас", "зараз"}
_DAYS_AGO = {
    word: days
    for days, words in enumerate(
        (
            "today, сегодня, сьогодні",
            "yesterday, вчера, вчора, учора",
            "day before yesterday, позавчера, позавчора",
        )
    )
    for word in words.split(", ")
}
_WORDS = {*_NOW, *_DAYS_AGO, *WEEKDAY_NUMBERS, *MONTH_NUMBERS}
_NAMED_MONTH = re.compile(r"(\d\d?) ?([^\W\d]+)\.?(?: ((?:19|20)\d\d)(?: ?[гр]\.?)?)?(?=,? |$)")
# A time of day written 0830. Alone it needs its zero, since 1500 is more likely hours typed into the wrong field.
_PACKED_CLOCK = re.compile(r"(?:^(?=0\d{3})|(?<= ))([01]?\d|2[0-3])()([0-5]\d)$")
# A time of day written 8.30, 8,30 or 8-30, or with what the colon's key types in the other layout.
_LOOSE_CLOCK = re.compile(r"(?:^|(?<= ))(\d\d?)([-.,ж^])(\d\d)$")
_TIME = re.compile(
    r"(?:(?P<iso>\d{4}-\d\d?-\d\d?)|(?P<dotted>\d\d?[.,]\d\d?[.,](?:\d{4}|\d\d)|\d\d?[.,]\d\d(?= ))"
    rf"|(?P<word>{'|'.join((*_DAYS_AGO, *WEEKDAY_NUMBERS))}))?"
    r"(?:(?:^|t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r" ?(?P<offset>z|[+-]\d\d(?::?[0-5]\d)?)?)?"
)


class RepeatedTime(UserError):
    """A local time that happened twice. `choices` are its two instants, earlier first."""

    def __init__(self, first: datetime, second: datetime) -> None:
        self.choices = (first.astimezone(UTC), second.astimezone(UTC))
        message = _(
            "That time happened twice, because the clocks went back. "
            "Say which: “{first}” (the first) or “{second}” (the second)."
        )
        super().__init__(
            message.format(first=first.isoformat(" ", "minutes"), second=second.isoformat(" ", "minutes"))
        )


def utc_now() -> datetime:
    """The one place that reads the clock. Call it as `times.utc_now()`, so that tests can stop it."""
    return datetime.now(UTC)


def localize(wall: datetime, zone: tzinfo) -> datetime:
    """The instant of a naive local time. A skipped one is refused; a repeated one raises RepeatedTime."""
    first, second = wall.replace(tzinfo=zone, fold=0), wall.replace(tzinfo=zone, fold=1)
    instant = first.astimezone(UTC)
    if first.utcoffset() == second.utcoffset():
        return instant
    if instant < second.astimezone(UTC):
        raise RepeatedTime(first, second)
    message = _(
        "{time} never happened in {zone}: the clocks went forward. Give a time before or after the change."
    )
    raise UserError(message.format(time=wall.isoformat(" ", "minutes"), zone=zone))


def parse_time(text: str, zone: tzinfo, now: datetime | None = None) -> datetime:
    """Reads `now`, `-2h`, or a day and a time of day, of which one may be left out.

    The day is `yesterday`, `Mon` (the latest), `1 November`, `05.03.2024` (day first) or ISO; by default, today.
    The time of day is `14:30`, `14.30` or `1430`.
    """
    # Whole minutes, as a technician would type them, so that the two kinds of entry stay in order.
    now = (now or utc_now()).replace(second=0, microsecond=0)
    cleaned = _cleaned(text, now.astimezone(zone).year)
    try:
        if cleaned in _NOW:
            return now
        if cleaned[:1] in ("-", "−") and cleaned[1:].lstrip()[:1].isdigit() and cleaned[-1].isalpha():
            return _in_range(now - timedelta(seconds=round(parse_hours(cleaned[1:]) * 3600)))
        if cleaned and (parts := _TIME.fullmatch(cleaned)):
            wall = _in_range(datetime.combine(_day(parts, now.astimezone(zone).date()), _time_of_day(parts)))
            return localize(wall, _offset(parts["offset"]) if parts["offset"] else zone)
    except (ValueError, OverflowError):
        message = _("“{text}” is not a date or time that can be used. Check the day, month, year and hour.")
        raise UserError(message.format(text=text)) from None
    message = _("“{text}” is not a time. Type it like 14:30, 05.03.2024 14:30, 2024-03-05 14:30 or -2h.")
    raise UserError(message.format(text=text))


def days_it_may_mean(text: str, zone: tzinfo, after: datetime) -> list[datetime]:
    """Returns each instant from `after` until now that a time typed without its day may mean, earliest first.

    After a request on Tuesday at 9:00, `10.00` typed on Thursday at noon may be on any of the three days.
    The list is empty if the text names its day.
    """
    now = utc_now()
    first, today = after.astimezone(zone).date(), now.astimezone(zone).date()
    parts = _TIME.fullmatch(_cleaned(text, today.year))
    if not parts or parts.start("hour") != 0 or parts["offset"]:
        return []
    days = (first + timedelta(days=count) for count in range((today - first).days + 1))
    instants = (datetime.combine(day, _time_of_day(parts), zone).astimezone(UTC) for day in days)
    return [instant for instant in instants if after <= instant <= now]


def format_weekday(instant: datetime, zone: tzinfo) -> str:
    """Returns the time with its day of the week, which shows a wrong day at a glance."""
    return f"{_(_WEEKDAY_LABELS[instant.astimezone(zone).weekday()])} {format_time(instant, zone)}"


def format_date(instant: datetime | None, zone: tzinfo) -> str:
    if instant is None:
        return "—"
    return instant.astimezone(zone).strftime("%Y-%m-%d" if language() == "en" else "%d.%m.%Y")


def format_month(instant: datetime, zone: tzinfo) -> str:
    return instant.astimezone(zone).strftime("%Y-%m" if language() == "en" else "%m.%Y")


def format_time(instant: datetime | None, zone: tzinfo) -> str:
    return "—" if instant is None else f"{format_date(instant, zone)} {instant.astimezone(zone):%H:%M}"


def format_time_exact(instant: datetime, zone: tzinfo) -> str:
    """For a field that will be edited: `parse_time` reads it back as the same instant."""
    local = instant.astimezone(zone)
    text = format_time(instant, zone)
    if local.second or local.microsecond:
        text += f":{local:%S}" + (f".{local:%f}" if local.microsecond else "")
    if local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset():
        text += local.isoformat()[-6:]
    return text


def iso_time(instant: datetime | None, zone: tzinfo) -> str | None:
    """For JSON."""
    return None if instant is None else instant.astimezone(zone).isoformat()


def _cleaned(text: str, year: int) -> str:
    """Returns the text in the few forms that `_TIME` reads."""
    text = _in_the_right_layout(" ".join(text.lower().split()))
    if (named := _NAMED_MONTH.match(text)) and named[2] in MONTH_NUMBERS:
        text = f"{named[1]}.{MONTH_NUMBERS[named[2]]}.{named[3] or year}{text[named.end() :]}"
    return _with_a_colon(re.sub(r" (?:at|в|о|об) ", " ", text), year)


def _in_the_right_layout(text: str) -> str:
    """Returns the text with its words, or the units of `-2h`, as they were meant."""

    def known(typed: str, words: Container[str]) -> str:
        return next((word for word in in_any_layout(typed) if word in words), typed)

    if text[:1] in ("-", "−"):
        return re.sub(r"[^\W\d]+", lambda unit: known(unit[0], UNIT_HOURS), text)
    return " ".join(known(word, _WORDS) for word in text.split(" "))


def _with_a_colon(text: str, year: int) -> str:
    """Returns `8.30` as `8:30`. What may also be a date, as `10.05` and `22.12 2024` may, is refused."""
    if not (clock := _LOOSE_CLOCK.search(text) or _PACKED_CLOCK.search(text)):
        return text
    day, (left, mark, right) = text[: clock.start()], clock.groups()
    if not day and mark in (".", ",") and 1 <= int(left) <= 31 and 1 <= int(right) <= 12:
        as_date = f"{left}.{right}.{year}"
    elif not mark and left in ("19", "20") and re.fullmatch(r"\d\d?[.,]\d\d ", day):
        as_date = f"{day.strip()}.{left}{right}"
    else:
        return f"{day}{left}:{right}"
    message = _("“{text}” is not a clear time: it may be an hour or a date. Type {clock} or {date}.")
    raise UserError(message.format(text=text, clock=f"{day}{left}:{right}", date=as_date))


def _in_range(moment: datetime) -> datetime:
    if moment.year not in YEARS:
        raise ValueError(moment.year)
    return moment


def _day(parts: re.Match[str], today: date) -> date:
    if parts["iso"]:
        return date(*map(int, parts["iso"].split("-")))
    if parts["dotted"]:
        day, month, *year = re.split("[.,]", parts["dotted"])
        digits = year[0] if year else str(today.year)
        return date(int(digits) + (2000 if len(digits) == 2 else 0), int(month), int(day))
    if parts["word"] in WEEKDAY_NUMBERS:
        return today - timedelta(days=(today.weekday() - WEEKDAY_NUMBERS[parts["word"]]) % 7)
    return today - timedelta(days=_DAYS_AGO.get(parts["word"], 0))


def _time_of_day(parts: re.Match[str]) -> time:
    microsecond = int((parts["fraction"] or "").ljust(6, "0")[:6])
    return time(int(parts["hour"] or 0), int(parts["minute"] or 0), int(parts["second"] or 0), microsecond)


def _offset(text: str) -> tzinfo:
    if text == "z":
        return UTC
    digits = text[1:].replace(":", "")
    size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
    return timezone(-size if text[0] == "-" else size)
