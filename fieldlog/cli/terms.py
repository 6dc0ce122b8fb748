"""A test's agreed terms, shown back by the commands that set them."""

from collections.abc import Iterator

from fieldlog.i18n import _
from fieldlog.plans.agreed import RULES
from fieldlog.records.limits import (
    as_whole_months,
    short_month_warning,
    unlikely_mttf_warning,
    unlikely_period_warning,
)
from fieldlog.records.settings import INDICATOR_LABELS, Settings
from fieldlog.text.numbers import MONTH_HOURS, format_hours, format_limit, format_number
from fieldlog.views.sentences import uncounted_sentence


def terms_lines(settings: Settings) -> Iterator[str]:
    """Yields the MTTF, the plan and the limits as they were understood."""
    plan = settings.plan
    yield _("MTTF under test: {mttf}. Reject level: {level}.").format(
        mttf=format_hours(settings.mttf, 3), level=format_hours(settings.mttf / plan.ratio)
    )
    figures = {"d": plan.ratio, "α": plan.alpha, "β": plan.beta, "Rmax": plan.max_r}
    shown = "; ".join(f"{name} = {format_number(value, 3)}" for name, value in figures.items() if value)
    yield _("Plan: {rule}; {figures}.").format(rule=_(RULES[plan.rule]), figures=shown)
    limits = [
        f"\n  {_(label)}: {format_limit(limit)}"
        for key, label in INDICATOR_LABELS.items()
        if (limit := settings.limit(key)) is not None
    ]
    yield _("Limits of the means:") + "".join(limits) if limits else _("No limits are set.")
    if settings.uncounted_elements:
        yield uncounted_sentence(settings)


def slip_warnings(name: str, mttf: float | None, period: float | None) -> tuple[str, ...]:
    """Returns what `new` and `amend` say of a typed MTTF and maintenance period. Some may be empty."""
    return unlikely_mttf_warning(mttf), unlikely_period_warning(period), _month_offer(name, period)


def _month_offer(name: str, period: float | None) -> str:
    """Returns a warning of a maintenance period of 720 h, with the command that makes it a month; else nothing."""
    if not (hours := as_whole_months(period)):
        return ""
    months = round(hours / MONTH_HOURS)
    limit = "1 month" if months == 1 else f"{months} months"
    reason = _("maintenance is by the calendar")
    command = f'fieldlog amend "{name}" --max-maintenance-period "{limit}" --reason "{reason}"'
    return f"{short_month_warning(period)} " + _("If that is what was agreed, run: {command}").format(
        command=command
    )
