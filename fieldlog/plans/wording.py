"""A plan in plain words and tables, for the commands, the UI and the documents."""

from collections.abc import Sequence
from dataclasses import asdict

from engine.sequential.plan import Plan
from fieldlog.i18n import N_, _, pgettext
from fieldlog.plans.agreed import exact_figures
from fieldlog.plans.comparison import Option
from fieldlog.plans.spans import YEAR_HOURS, format_span
from fieldlog.text.numbers import format_hours, format_number

Table = tuple[list[str], list[list[str]]]

_RULE_SENTENCES = {
    "at-failure": N_(
        "The test rejects at a failure on or above the reject line, and accepts at a failure on or below the accept line."
    ),
    "continuous": N_(
        "The test rejects at a failure on or above the reject line, and accepts as soon as the path touches the accept line."
    ),
    "calibrated": N_(
        "The test rejects at a failure on or above the reject line, and accepts as soon as the path touches the accept line; the lines are set to keep the agreed risks."
    ),
    "optimal": N_(
        "Each count of failures has a time by which it rejects and a time at which it accepts, chosen for the shortest test that keeps the agreed risks."
    ),
    "table": N_(
        "Each count of failures has a time by which it rejects and a time at which it accepts, from the agreed table."
    ),
    "fixed": N_("The test has a fixed length."),
}
EXACT_RULES = ("calibrated", "optimal")
# A true risk is worth a remark once it is off the agreed one by this share of it.
_NOTABLE = {"inexact": 1e-4, "exceeded": 0.02}


def rule_name(rule: str) -> str:
    """Returns the rule's name. In English it is the word that `--rule` takes."""
    return {
        "at-failure": pgettext("rule", "at-failure"),
        "continuous": pgettext("rule", "continuous"),
        "calibrated": pgettext("rule", "calibrated"),
        "optimal": pgettext("rule", "optimal"),
        "fixed": pgettext("rule", "fixed"),
        "table": pgettext("rule", "table"),
    }[rule]


def rule_sentence(plan: Plan, mttf: float | None = None) -> str:
    """Returns how the plan decides, with its deadline and any hold until Rmin."""
    parts = [_(_RULE_SENTENCES[plan.rule])]
    if not plan.accepts_between_failures:
        parts.append(_("Once the next failure could only accept, closing the test accepts it too."))
    if plan.max_r is not None:
        if plan.rule == "fixed":
            message = _("Failure number {count} rejects; with fewer, the test accepts at {span}.")
        else:
            message = _("Failure number {count} always rejects; with fewer, the test accepts by {span}.")
        parts.append(message.format(count=plan.max_failures, span=format_span(plan.max_r, mttf)))
    if plan.hold_until_rmin and plan.rmin < (plan.max_r or float("inf")):
        parts.append(_("Acceptance is held until Rmin: {span}.").format(span=format_span(plan.rmin, mttf)))
    return " ".join(parts)


def risks_sentence(plan: Plan) -> str:
    """Returns the true risks beside the agreed ones."""
    if (figures := exact_figures(plan)) is None:
        return _("The true risks are unknown: this plan needs too many failures to compute them.")
    message = _(
        "True risks: {alpha} of rejecting an installation as good as promised (agreed {agreed_alpha}), "
        "{beta} of accepting one at the reject level (agreed {agreed_beta})."
    )
    return message.format(
        alpha=percent(figures.risks.alpha),
        beta=percent(figures.risks.beta),
        agreed_alpha=percent(plan.alpha),
        agreed_beta=percent(plan.beta),
    )


def length_sentences(plan: Plan, mttf: float) -> list[str]:
    """Returns how long the test is likely to take; nothing if that cannot be computed."""
    if (figures := exact_figures(plan)) is None:
        return []
    message = _(
        "If the MTTF is as promised, this plan decides after {mean} of operation on average; half of all tests end by {median}, and 95% by {p95}."
    )
    lengths = asdict(figures.at_accept_level) | {"closed": figures.mean_if_closed}
    if not plan.accepts_between_failures:
        message += " " + _("Closing it as soon as acceptance is assured shortens the mean to {closed}.")
    return [
        message.format(
            **{name: format_hours(r * mttf, 0 if mttf >= 100 else 2) for name, r in lengths.items()}
        )
    ]


def risks_remark(plan: Plan) -> str:
    """Returns a remark if the true risks differ from the agreed ones by enough to matter; otherwise empty."""
    if (figures := exact_figures(plan)) is None:
        return ""
    alpha, beta = figures.risks
    misses = alpha / plan.alpha - 1, beta / plan.beta - 1
    if plan.rule in EXACT_RULES and min(misses) < -_NOTABLE["inexact"]:
        message = _(
            "No plan of this rule has exactly the agreed risks. This is the nearest on the safe side: α = {alpha}, β = {beta}."
        )
    elif max(misses) > _NOTABLE["exceeded"]:
        message = _(
            "A true risk exceeds the agreed one: α = {alpha}, β = {beta}. The calibrated rule keeps both."
        )
    else:
        return ""
    return message.format(alpha=percent(alpha), beta=percent(beta))


def percent(chance: float) -> str:
    """Returns a chance to a tenth of a per cent, or finer where that would read as zero."""
    decimals = next((places for places in range(1, 9) if chance * 10 ** (places + 1) >= 0.5), 1)
    return format_number(100 * chance, decimals) + "%"


def comparison_caption(mttf: float | None) -> str:
    return (
        _("True risks, and length in years of operation")
        if mttf
        else _("True risks, and length in design MTTFs (R)")
    )


def comparison_table(options: Sequence[Option], mttf: float | None) -> Table:
    """Returns a row of risks and lengths for each rule."""
    headers = [
        _("Rule"),
        "α",
        "β",
        pgettext("length", "Mean"),
        _("Median"),
        _("95% by"),
        _("Deadline"),
        _("If poor"),
    ]
    return headers, [[rule_name(option.rule), *_cells(option, mttf)] for option in options]


def comparison_legend() -> str:
    return _("Lengths are for an installation as designed. “If poor” is the mean at the reject level.")


def boundary_table(plan: Plan, mttf: float | None) -> Table:
    """Returns the rows of a tabulated plan, in hours if the MTTF is known."""

    def time(r: float) -> str:
        is_time = 0 <= r < float("inf")
        return format_number(
            r * (mttf or 1) if is_time else None, 0 if mttf and mttf >= 100 else 3, trim=False
        )

    unit = _("hours") if mttf else "R"
    headers = [
        _("Failures"),
        _("Reject by, {unit}").format(unit=unit),
        _("Accept at, {unit}").format(unit=unit),
    ]
    rows = [
        [str(count), time(plan.reject_r(count)), time(plan.accept_r(count))]
        for count in range(len(plan.steps))
    ]
    return headers, [*rows, [str(len(plan.steps)), _("always"), "—"]]


def _cells(option: Option, mttf: float | None) -> list[str]:
    figures = option.figures
    if option.plan is None or figures is None:
        return ["—"] * 7
    sound = figures.at_accept_level
    lengths = (sound.mean, sound.median, sound.p95, option.plan.max_r, figures.at_reject_level.mean)
    scale = mttf / YEAR_HOURS if mttf else 1.0
    decimals = 2 if sound.mean * scale >= 0.1 else 4
    return [
        *map(percent, figures.risks),
        *(
            pgettext("deadline", "none") if r is None else format_number(r * scale, decimals, trim=False)
            for r in lengths
        ),
    ]
