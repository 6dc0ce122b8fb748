"""Advice on a limit as it is typed."""

from fieldlog.i18n import _
from fieldlog.text.numbers import MEAN_MONTH_HOURS, MONTH_HOURS, format_months, format_number

_THIRTY_DAYS = 720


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
