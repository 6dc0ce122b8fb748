"""Advice on a limit or an MTTF as it is typed."""

from fieldlog.i18n import _
from fieldlog.text.numbers import (
    LEAST_LIKELY_MTTF,
    MEAN_MONTH_HOURS,
    MONTH_HOURS,
    MOST_LIKELY_MTTF,
    format_hours,
    format_months,
    format_number,
)

_THIRTY_DAYS, _WEEK = 720, 168


def unlikely_mttf_warning(mttf: float | None) -> str:
    """Returns a warning if no design would promise this, as when a date lands in the field; else nothing."""
    if mttf is None or LEAST_LIKELY_MTTF <= mttf <= MOST_LIKELY_MTTF:
        return ""
    message = _(
        "A design MTTF of {hours} is unlikely: designs promise hundreds or thousands of hours between failures. "
        "Check the figure, since the decision depends on it."
    )
    return message.format(hours=format_hours(mttf, 2))


def unlikely_period_warning(period: float | None) -> str:
    """Returns a warning if a maintenance period is so short that its number was likely meant as days or months."""
    if period is None or period >= _WEEK:
        return ""
    message = _(
        "A maintenance period of {hours} is under a week. For days or months, type like 14 d or 1 month."
    )
    return message.format(hours=format_hours(period, 2))


def as_whole_months(period: float | None) -> float | None:
    """Returns the limit in whole months that a maintenance period of 720 h, or a multiple, likely means."""
    if not period or period % _THIRTY_DAYS or not period % MONTH_HOURS:
        return None
    return period / _THIRTY_DAYS * MONTH_HOURS


def short_month_warning(period: float | None) -> str:
    """Returns why visits by the calendar would fail this maintenance period; empty if they would not."""
    if not period or not (months := as_whole_months(period)):
        return ""
    message = _(
        "Maintenance by the calendar, on the same date each time, averages {mean} h and would fail the limit of {limit} h. "
        "A limit of {months} ({hours} h) allows it."
    )
    return message.format(
        mean=format_number(period / _THIRTY_DAYS * MEAN_MONTH_HOURS),
        limit=format_number(period),
        months=format_months(months),
        hours=format_number(months),
    )
