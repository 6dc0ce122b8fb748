"""Conclusions: drafted from the verdict, or the commission's own for as long as that verdict stands."""

from collections.abc import Mapping
from typing import Any

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _
from fieldlog.records.paperwork import Conclusions, Outcome
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.numbers import format_hours
from fieldlog.text.times import format_time
from fieldlog.views.sentences import decision_sentence, indicator_names, verdict_sentence


def outcome_of(result: Assessment) -> Outcome:
    return Outcome(decision=result.decision, verdict=result.verdict, breached=tuple(result.breached))


def verdict_statement(result: Assessment) -> str:
    """An act states findings, where the screen also tells its user what to do."""
    if result.decision == "accept" and result.verdict == "pending":
        message = _("Verdict: pending (the MTTF was accepted, but there is no data for: {names}).")
        return message.format(names=indicator_names(result.unmeasured))
    return verdict_sentence(result)


def decision_statement(result: Assessment) -> str:
    if (decided := result.decided) is None:
        return decision_sentence(result)
    if result.decision == "reject":
        message = _("The design MTTF was rejected on {time}, at failure {count}, after {hours} of operation.")
    else:
        message = _(
            "The design MTTF was accepted on {time}, after {hours} of operation; failures counted by then: {count}."
        )
    statement = message.format(
        time=format_time(decided.time, result.log.zone),
        count=decided.failures,
        hours=format_hours(decided.operating_hours),
    )
    if result.failures > decided.failures:
        statement += " " + _("Later failures do not change the decision.")
    return statement


def drafted_conclusions(result: Assessment) -> str:
    """It quotes no figure, so that an edited copy cannot go out of date while the outcome stands."""
    sentences = [_mttf_sentence(result)]
    if result.breached:
        sentences.append(
            _("These indicators exceed their limits: {names}.").format(names=indicator_names(result.breached))
        )
    if result.unmeasured:
        sentences.append(_("There is no data for: {names}.").format(names=indicator_names(result.unmeasured)))
    if result.verdict == "conforms":
        if any(indicator.limit is not None for indicator in result.indicators.values()):
            sentences.append(_("Every indicator that has a limit meets it."))
        sentences.append(_("The installation conforms to the reliability requirements of its design."))
    elif result.verdict == "fails":
        sentences.append(
            _(
                "The installation does not conform to the reliability requirements of its design. "
                "A repeat test may be run once the causes have been removed."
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
    """The commission's text, if it was written for another outcome."""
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
    """Details as typed, with conclusions tied to this outcome. An empty or unedited text follows the verdict."""
    if "conclusions" not in values:
        return dict(values)
    text = values["conclusions"]
    own = text and text != drafted_conclusions(result)
    return {**values, "conclusions": {"text": text, "written_for": outcome_of(result)} if own else None}


def _mttf_sentence(result: Assessment) -> str:
    if result.decision == "accept":
        return _("The test confirmed the design MTTF.")
    if result.decision == "reject":
        return _("The test did not confirm the design MTTF.")
    if result.closed:
        return _("The test was closed before it reached a decision on the design MTTF.")
    return _("The test has not yet reached a decision on the design MTTF, and continues.")
