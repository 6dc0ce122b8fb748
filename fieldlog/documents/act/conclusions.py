"""The act's verdict and conclusions. The commission's own text is used until the outcome changes."""

from collections.abc import Mapping
from typing import Any

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.figures import PARAMETERS
from fieldlog.i18n import _
from fieldlog.records.paperwork import Conclusions, Findings
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.numbers import format_hours
from fieldlog.text.times import format_time
from fieldlog.views.sentences import decision_sentence


def outcome_of(result: Assessment) -> Findings:
    return Findings(decision=result.decision, verdict=result.verdict, breached=tuple(result.breached))


def verdict_statement(result: Assessment) -> str:
    """Returns the verdict and its reason. Unlike the screen's sentence, it tells nobody what to do."""
    if result.decision == "continue":
        reason = (
            _("the test was closed without a decision")
            if result.closed
            else _("the test has not decided yet")
        )
    elif result.decision == "reject":
        reason = _("the MTTF under test was rejected")
    elif result.breached:
        reason = _("the MTTF was confirmed, but these exceed their limits: {names}").format(
            names=_names(result.breached)
        )
    elif undecided := _in_state(result, "undecided"):
        reason = _("the MTTF was confirmed, but a wait that has not ended may exceed: {names}").format(
            names=_names(undecided)
        )
    elif result.unmeasured:
        reason = _("the MTTF was confirmed, but there is no data for: {names}").format(
            names=_names(result.unmeasured)
        )
    else:
        reason = _("the MTTF was confirmed, and no limit is exceeded")
    return _("Verdict: {verdict} ({reason}).").format(verdict=result.verdict_text, reason=reason)


def decision_statement(result: Assessment) -> str:
    """Returns when and how the plan decided, or what would still decide it."""
    zone = result.log.zone
    if (decided := result.decided) is None:
        if not result.assured:
            return decision_sentence(result)
        message = _(
            "Acceptance has been assured since {time}: the next failure, or closing the test, can only accept it."
        )
        return message.format(time=format_time(result.assured_since, zone))
    if decided.by_closing:
        message = _(
            "The MTTF was accepted on closing the test, on {time}, after {hours} of operation; failures counted by "
            "then: {count}. The rule accepts at a failure, and since {assured} the next failure could only have "
            "accepted. The outcome was therefore certain, and closing did not change the agreed risks."
        )
    elif result.decision == "reject":
        message = _("The MTTF was rejected on {time}, at failure {count}, after {hours} of operation.")
    else:
        message = _(
            "The MTTF was accepted on {time}, after {hours} of operation; failures counted by then: {count}."
        )
    statement = message.format(
        time=format_time(decided.time, zone),
        count=decided.failures,
        hours=format_hours(decided.operating_hours),
        assured=format_time(decided.assured_time, zone),
    )
    if result.failures > decided.failures:
        statement += " " + _("Later failures do not change the decision.")
    return statement


def drafted_conclusions(result: Assessment) -> str:
    """Returns conclusions for this outcome. They quote no figure, so an edited copy stays true as records arrive."""
    sentences = [_mttf_sentence(result)]
    if result.breached:
        sentences.append(
            _("These indicators exceed their limits: {names}.").format(names=_names(result.breached))
        )
    if untimed := _in_state(result, "untimed"):
        sentences.append(_("There is no data for: {names}.").format(names=_names(untimed)))
    if undecided := _in_state(result, "undecided"):
        sentences.append(_("A wait that has not ended may exceed: {names}.").format(names=_names(undecided)))
    if untried := _in_state(result, "no-case"):
        sentences.append(
            _("No case has put these limits to the test: {names}.").format(names=_names(untried))
        )
    if result.verdict == "conforms":
        if _in_state(result, "met"):
            sentences.append(
                _("The other limits are met.") if untried else _("Every indicator that has a limit meets it.")
            )
        sentences.append(
            _(
                "The installation conforms to the reliability requirements of its design, with the reservations above."
            )
            if result.reserved
            else _("The installation conforms to the reliability requirements of its design.")
        )
    elif result.verdict == "fails":
        sentences.append(
            _(
                "The installation does not conform to the reliability requirements of its design. "
                "The commission may allow the design to be corrected and the test to be repeated."
            )
        )
    elif result.decision == "accept":
        sentences.append(
            _("Conformity cannot be stated until the data is logged or the commission lifts the limit.")
        )
    else:
        sentences.append(_("Conformity is neither confirmed nor refuted."))
    return " ".join(sentences)


def stale_conclusions(result: Assessment) -> Conclusions | None:
    """Returns the commission's text, if it was written for another outcome."""
    stored = details_of(result.log).conclusions
    return stored if stored and stored.written_for != outcome_of(result) else None


def conclusions_text(result: Assessment) -> str:
    stored = details_of(result.log).conclusions
    return stored.text if stored and not stale_conclusions(result) else drafted_conclusions(result)


def stale_warning() -> str:
    return _(
        "The commission's own conclusions were written for a different outcome and are left out. "
        "The act gives conclusions drafted from the present verdict."
    )


def with_outcome(values: Mapping[str, Any], result: Assessment) -> dict[str, Any]:
    """Returns the details with their conclusions tied to this outcome. Empty or unedited ones are not stored."""
    if "conclusions" not in values:
        return dict(values)
    text = values["conclusions"]
    own = text and text != drafted_conclusions(result)
    return {**values, "conclusions": {"text": text, "written_for": outcome_of(result)} if own else None}


def _mttf_sentence(result: Assessment) -> str:
    if result.decision == "accept":
        return _("The test confirmed the MTTF under test.")
    if result.decision == "reject":
        return _("The test did not confirm the MTTF under test.")
    if result.closed:
        return _("The test was closed before it reached a decision on the MTTF under test.")
    return _("The test has not yet reached a decision on the MTTF under test, and continues.")


def _in_state(result: Assessment, state: str) -> list[str]:
    return [key for key, indicator in result.indicators.items() if indicator.state == state]


def _names(indicators: list[str]) -> str:
    return ", ".join(_("“{name}”").format(name=_(PARAMETERS[key])) for key in indicators)
