"""Numbers and durations: strict to read, and written in the language in force."""

import math
import re
from contextlib import suppress
from decimal import Decimal

from fieldlog.errors import UserError
from fieldlog.i18n import _, language, ngettext
from fieldlog.text.layouts import in_any_layout
from fieldlog.text.units import UNIT_HOURS

# In hours. No installation is designed to fail every four days.
LEAST_LIKELY_MTTF = 100
# Nor is a whole installation designed to run for over twenty years between failures.
MOST_LIKELY_MTTF = 200_000
# The longest month, so that visits on the same date of each month always meet a limit of one month.
MONTH_HOURS = 31 * 24
MEAN_MONTH_HOURS = 365.25 * 24 / 12

DECIMAL_OR_THOUSANDS = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})(?: ?[^\W\d]+\.?)?")
_MONTHS = re.compile(
    r"([0-9]{1,4}(?:[.,][0-9]+)?)? ?(?:mo|mos|months?|мес|месяц(?:а|ев)?|міс|місяц(?:ь|і|я|ів))\.?"
)
_GROUPED = re.compile(r"[+-]?\d{1,3}(?:[ \u00a0\u202f\u2009']\d{3})+(?:[.,]\d*)?", re.ASCII)
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:(\d{1,5})\.(?=\d\d:\d\d:))?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?", re.ASCII
)
_ISO_DURATION = re.compile(
    r"p(?=t?\d)(?:(\d{1,5})d)?(?:t(?:(\d{1,7})h)?(?:(\d{1,7})m)?(?:(\d{1,9}(?:\.\d{1,9})?)s)?)?", re.ASCII
)
_AMOUNT = re.compile(
    r"\s*([0-9]{1,15}(?:[ \u00a0\u202f][0-9]{3}){0,4}(?:[.,][0-9]+)?)\s*([^\W\d]+(?:[. ]+[^\W\d]+)?)\.?"
)


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or comma and optional spaces between thousands."""
    cleaned = text.strip().replace("−", "-")
    if _GROUPED.fullmatch(cleaned):
        cleaned = re.sub(r"[\s']", "", cleaned)
    cleaned = cleaned.replace(",", ".")
    if not _NUMBER.fullmatch(cleaned) or not math.isfinite(number := float(cleaned)):
        raise UserError(_("“{text}” is not a number. Type it like 3458 or 1,5.").format(text=text))
    return number


def refuse_thousands_mark(text: str, least_likely: float) -> None:
    """Refuses a number such as `3,458` if, read as a decimal, it is below `least_likely`."""
    if not least_likely or not (found := DECIMAL_OR_THOUSANDS.fullmatch(text.strip())):
        return
    whole, rest = found.groups()
    # Where hundreds of thousands are possible, 250,000 is hardly 250 with needless zeros.
    if int(whole) < least_likely or (least_likely >= LEAST_LIKELY_MTTF and rest.endswith("00")):
        decimal = f"{whole}.{rest}".rstrip("0").rstrip(".")
        message = _(
            "“{text}” could be {thousands} or {decimal}. Type {thousands}, or {safe} for the smaller one."
        )
        safe = decimal + "0" if len(rest.rstrip("0")) == 3 else decimal
        raise UserError(message.format(text=text.strip(), thousands=whole + rest, decimal=decimal, safe=safe))


def parse_mttf(text: str) -> float:
    """Returns an MTTF in hours, from `5000` or `5000 h`."""
    amount = _AMOUNT.fullmatch(text.strip())
    in_hours = amount and any(UNIT_HOURS.get(unit) == 1 for unit in in_any_layout(amount[2]))
    return parse_number(amount[1] if amount and in_hours else text)


def parse_fraction(text: str) -> float:
    """A number, which may be given in per cent: `0,2` or `20%`."""
    number = text.strip()
    if not number.endswith("%"):
        return parse_number(text)
    # In decimal, because 99.9 / 100 is not the float 0.999, and an agreed figure is printed unrounded.
    return float(Decimal(repr(parse_number(number[:-1]))) / 100)


def parse_count(text: str) -> int:
    refuse_thousands_mark(text, math.inf)
    number = parse_number(text)
    if not number.is_integer():
        raise UserError(_("“{text}” is not a whole number. Type it like 3.").format(text=text))
    return int(number)


def parse_hours(text: str) -> float:
    """A duration in hours, from `1,5`, `1:30`, `90 min`, `1 ч 30 мин`, `1 day, 2:20:00` or `PT2H20M`."""
    cleaned = text.strip().lower()
    if iso := _ISO_DURATION.fullmatch(cleaned):
        return sum(
            float(part or 0) * unit
            for part, unit in zip(iso.groups(), (24, 1, 1 / 60, 1 / 3600), strict=True)
        )
    hours, end = 0.0, 0
    while (amount := _AMOUNT.match(cleaned, end)) and (
        unit := UNIT_HOURS.get(re.sub(r"[. ]+", " ", amount[2]))
    ):
        hours += parse_number(amount[1]) * unit
        end = amount.end()
    # Whole days may stand before a clock: `1 day, 2:20:00`, or `1.02:20:00` as .NET writes it.
    if hours % 24 == 0 and (clock := _CLOCK.fullmatch(cleaned[end:].lstrip(", ") if end else cleaned)):
        days, whole, minutes, seconds = (float(part or 0) for part in clock.groups())
        return hours + days * 24 + whole + minutes / 60 + seconds / 3600
    if end and end == len(cleaned) and math.isfinite(hours):
        return hours
    try:
        return parse_number(cleaned)
    except UserError:
        message = _("“{text}” is not a duration. Type hours like 1,5 or 1:30, or 90 min.")
        raise UserError(message.format(text=text)) from None


def parse_limit(text: str) -> float:
    """Returns hours from whatever `parse_hours` takes, or from months, as in `1 month` or `3 мес`."""
    for reading in in_any_layout(text.strip()):
        if months := _MONTHS.fullmatch(reading):
            return parse_number(months[1] or "1") * MONTH_HOURS
    return parse_hours(text)


def format_months(hours: float | None) -> str:
    """Returns `1 month` for a whole number of months, and otherwise an empty string."""
    if not hours or hours % MONTH_HOURS:
        return ""
    count = int(hours // MONTH_HOURS)
    return ngettext("{count} month", "{count} months", count).format(count=count)


def format_limit(hours: float | None, decimals: int = 2) -> str:
    """Returns `48 h`, or `744 h (1 month)`; a dash for no limit."""
    months = format_months(hours)
    return format_hours(hours, decimals) + (f" ({months})" if months else "")


def format_number(value: float | None, decimals: int = 2, *, trim: bool = True) -> str:
    """Rounded, with the language's decimal mark; a dash for what is unknown."""
    if value is None:
        return "—"
    text = f"{value:z.{decimals}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return _with_decimal_mark(text)


def format_exact(value: float) -> str:
    """Unrounded, for a value that was agreed or will be edited: it reads back as the same number."""
    return _with_decimal_mark(repr(float(value)).removesuffix(".0"))


def format_hours(hours: float | None, decimals: int = 1) -> str:
    return "—" if hours is None else _("{hours} h").format(hours=format_number(hours, decimals))


def _with_decimal_mark(text: str) -> str:
    return text if language() == "en" else text.replace(".", ",")


def parse_chance(text: str) -> float:
    """Returns a probability above 0 and below 1, from `0,8` or `80%`."""
    with suppress(UserError):
        if 0 < (chance := parse_fraction(text)) < 1:
            return chance
    raise UserError(not_a_chance(text))


def not_a_chance(text: str) -> str:
    return _("“{text}” must be between 0 and 1, such as 0.8 or 80%.").format(text=text)


def format_significant(value: float | None, digits: int = 4) -> str:
    """Formats a number with as many decimals as its size needs. Very small values read like 2.3e-5."""
    if not value:
        return format_number(value)
    if not 1e-4 <= abs(value) < 1e15:
        mantissa, exponent = f"{value:.{min(digits, 3) - 1}e}".split("e")
        return f"{format_number(float(mantissa))}e{int(exponent)}"
    return format_number(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))


def format_chance(value: float) -> str:
    """Formats a probability with enough decimals that it is never rounded up to 1."""
    return format_number(value, _decimals(value), trim=False)


def format_percent(value: float) -> str:
    return format_number(100 * value, _decimals(value) - 2) + "%"


def format_significant_hours(value: float) -> str:
    return _("{hours} h").format(hours=format_significant(value))


def format_signed(value: float, digits: int = 3) -> str:
    return ("+" if value > 0 else "") + format_significant(value, digits)


def _decimals(chance: float) -> int:
    return 4 if chance >= 1 else min(12, max(4, 1 - math.floor(math.log10(1 - chance))))
