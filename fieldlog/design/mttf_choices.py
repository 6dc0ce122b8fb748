"""The two MTTFs that a design model offers a test, and how long a test of each would take."""

from dataclasses import dataclass

from engine.errors import DomainError
from engine.sequential.figures import figures
from fieldlog.design.handover import Handover
from fieldlog.i18n import _
from fieldlog.plans.agreed import engine_plan
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.numbers import MEAN_MONTH_HOURS, format_hours, format_number


@dataclass(frozen=True, slots=True)
class ExpectedLength:
    """How long a test takes if the installation just has the tested MTTF, with no outage or pause."""

    mean_months: float
    longest_months: float
    # Without a deadline there is no longest test, so the length that 95% of tests stay within stands in.
    has_deadline: bool


def length_in_months(mttf: float, plan: AgreedPlan, installations: int = 1) -> ExpectedLength | None:
    """Returns None for a plan too vast to work out."""
    try:
        length = figures(engine_plan(plan)).at_accept_level
    except DomainError:
        return None
    months = mttf / installations / MEAN_MONTH_HOURS
    return ExpectedLength(length.mean * months, (plan.max_r or length.p95) * months, plan.max_r is not None)


def choices_text(design: Handover, plan: AgreedPlan, installations: int = 1) -> str:
    """Returns both choices, a line each, with the recommended one first. Empty if spares change nothing."""
    if not design.overstates(design.mttf):
        return ""
    choices = (
        (_("Every replacement (recommended)"), design.mttf_without_spares),
        (_("With credit for spares"), design.mttf),
    )
    return "\n".join(
        f"{name}, {format_hours(mttf, 0)}{_length_text(length_in_months(mttf, plan, installations))}."
        for name, mttf in choices
    )


def _length_text(length: ExpectedLength | None) -> str:
    if length is None:
        return ""
    message = (
        _("{mean} months on average, {longest} at the longest")
        if length.has_deadline
        else _("{mean} months on average, 1 test in 20 over {longest}")
    )
    return ": " + message.format(
        mean=format_number(length.mean_months, 1), longest=format_number(length.longest_months, 1)
    )
