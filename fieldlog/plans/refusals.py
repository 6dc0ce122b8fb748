"""The engine's refusals of a plan, in the user's words."""

from engine.errors import DomainError
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.plans.spans import format_span

_MESSAGES = {
    "above-one": N_("The ratio d must be more than 1; the usual values are 1.5, 2 and 3."),
    "probability": N_("A risk must be between 0 and 1; the usual value is 0.2."),
    "risks-sum": N_("The risks α and β must add up to less than 1. Lower one of them."),
    "too-large": N_(
        "This plan needs too many failures to be computed. Raise the ratio d or the risks, or choose another rule."
    ),
    "too-short": N_(
        "The deadline is too short for these risks under this rule: the shortest is {shortest}. Allow more time, or raise the risks or the ratio d."
    ),
    "cut-too-short": N_(
        "The deadline is too short: the shortest is {shortest}. This rule may exceed the agreed risks even then; the calibrated and optimal rules keep them. Allow more time, or raise the risks or the ratio d."
    ),
    "too-long": N_("The deadline is too far off to be computed. Shorten it, or check its unit."),
    "count": N_("The failure that rejects must be number 1 to {most}."),
    "no-end": N_(
        "Row for failure {failures}: the table must end with the count that always rejects. Leave its accept time empty, and its reject time empty or the test's longest."
    ),
    "rejects-at-zero": N_(
        "Row for failure 0: a test cannot reject without a failure. Clear its reject time."
    ),
    "no-accept": N_("Row for failure {failures}: every row but the last needs an accept time above 0."),
    "falls": N_(
        "Row for failure {failures}: a time is missing or earlier than in the row above. Check both rows for a misprint."
    ),
    "overlap": N_(
        "Row for failure {failures}: the reject time must be earlier than the accept time. Check for a misprint or swapped columns."
    ),
}


def refusal(error: DomainError, mttf: float | None) -> InvalidInput:
    """Returns the error to show, naming the field at fault."""
    details: dict[str, object] = dict(error.details)
    if "shortest" in details:
        details["shortest"] = format_span(error.details["shortest"], mttf, round_up=True)
    field = "ratio" if error.parameter == "plan" else error.parameter
    return InvalidInput.at(field, _(_MESSAGES[error.code]).format(**details))
