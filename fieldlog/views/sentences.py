"""A result in plain words."""

from collections.abc import Iterable
from datetime import datetime

from engine.sequential.plan import Plan
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _, ngettext
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.records.settings import INDICATOR_LABELS, Settings
from fieldlog.text.names import name_key, one_line
from fieldlog.text.numbers import format_hours, format_months, format_number
from fieldlog.text.times import format_date, format_time
from fieldlog.verdict.measurement import Indicator, Prospect, Spare
from fieldlog.verdict.outcome import DECISIONS, VERDICTS

_INDICATOR_STATES = {
    "no-limit": N_("no limit"),
    "no-case": N_("no case"),
    "met": N_("met"),
    "exceeded": N_("EXCEEDED"),
    "undecided": N_("undecided"),
    "untimed": N_("no data"),
}


def decision_word(result: Assessment) -> str:
    return _(DECISIONS[result.decision])


def decision_sentence(result: Assessment) -> str:
    """Returns what decided the test, or what would decide it and when."""
    if decided := result.decided:
        if decided.by_closing:
            return _(
                "The design MTTF was accepted when the test was closed on {time}, after {hours}; acceptance had been assured since {date}."
            ).format(
                time=format_time(decided.time, result.log.zone),
                hours=format_hours(decided.operating_hours),
                date=format_date(decided.assured_time, result.log.zone),
            )
        if result.decision == "reject":
            message = _(
                "Failure {count} on {time}, after {hours}, rejected the design MTTF; the decision is final."
            )
        else:
            message = ngettext(
                "The design MTTF was accepted on {time}, after {hours} and {count} failure; later failures do not change that.",
                "The design MTTF was accepted on {time}, after {hours} and {count} failures; later failures do not change that.",
                decided.failures,
            )
        time = format_time(decided.time, result.log.zone)
        return message.format(count=decided.failures, time=time, hours=format_hours(decided.operating_hours))
    if result.prospect is None:
        return _("The test was closed on {time} without a decision.").format(
            time=format_time(result.log.settings.closed, result.log.zone)
        )
    return _prospect_sentence(result, result.prospect)


def closing_advice(result: Assessment) -> str:
    """Returns what to do with a test that is accepted or assured, and still running."""
    if result.rests_on_silence:
        return _("But that rests on time with no word from the site.")
    if result.closing_verdict not in (None, "conforms"):
        return _("But closing it now would give the verdict “{verdict}”.").format(
            verdict=_(VERDICTS[result.closing_verdict or ""])
        )
    return _("Before closing it, log a visit.") if result.silent else _("Close the test to accept it.")


def unmeasured_names(result: Assessment, state: str) -> str:
    return indicator_names([key for key in result.unmeasured if result.indicators[key].state == state])


def verdict_reason(result: Assessment) -> str:
    """Returns why the verdict is what it is, as a clause."""
    if result.assured and result.rests_on_silence:
        return _("only time with no word from the site assures acceptance")
    if result.assured:
        return _("acceptance is assured, and takes effect when the test is closed")
    if result.decision == "continue":
        return (
            _("the test was closed without a decision")
            if result.closed
            else _("the test has not decided yet")
        )
    if result.decision == "reject":
        return _("the design MTTF was rejected")
    if result.breached:
        return _("the MTTF was accepted, but these exceed their limits: {names}").format(
            names=indicator_names(result.breached)
        )
    if names := unmeasured_names(result, "undecided"):
        message = _(
            "the MTTF was accepted, but a wait that has not ended may exceed: {names}; log the repair, maintenance or receipt"
        )
        return message.format(names=names)
    if result.unmeasured:
        message = _(
            "the MTTF was accepted, but there is no data for: {names}; log it, or have the commission lift the limit"
        )
        return message.format(names=indicator_names(result.unmeasured))
    return _("the MTTF was accepted and no limit is exceeded")


def verdict_sentence(result: Assessment) -> str:
    return _("Verdict: {verdict} ({reason}).").format(
        verdict=result.verdict_text, reason=verdict_reason(result)
    )


def uncounted_sentence(settings: Settings) -> str:
    message = _("By the terms, failures of these elements are shown and not counted: {names}.")
    return message.format(names=one_line("; ".join(settings.uncounted_elements)))


def unknown_uncounted(log: Log, names: Iterable[str]) -> str:
    """Returns a warning if the log has elements and one of these names is none of them, since it may be a slip."""
    known = set(map(name_key, log.elements))
    if not (known and (unknown := [name for name in names if name_key(name) not in known])):
        return ""
    message = _(
        "No element in the log is called “{name}”. Only failures with exactly that name will not count."
    )
    return message.format(name=one_line(unknown[0]))


def failure_name(record: Failure | FalseAlarm) -> str:
    """Returns the device and its place, as far as they were logged."""
    return one_line(", ".join(filter(None, (record.element, record.location))))


def false_alarms_sentence(result: Assessment) -> str:
    count = len(result.false_alarms)
    if result.false_alarm_rate is None:
        return _("False alarms: {count}, not counted as failures.").format(count=count)
    message = _("False alarms: {count}, not counted as failures; {rate} a year per 100 detectors.")
    return message.format(count=count, rate=format_number(result.false_alarm_rate))


def indicator_names(keys: list[str]) -> str:
    return ", ".join(_(INDICATOR_LABELS[key]) for key in keys)


def limit_text(hours: float | None) -> str:
    """Returns a limit for a column of hours: `48`, or `744 (1 month)`."""
    months = format_months(hours)
    return format_number(hours, 4) + (f" ({months})" if months else "")


def indicator_state(indicator: Indicator) -> str:
    """Returns whether the limit is met, in a word or two."""
    return _(_INDICATOR_STATES[indicator.state])


def spare_state(spare: Spare, result: Assessment) -> str:
    """Returns what is on order or should be ordered; empty if the stock is sufficient."""
    if spare.ordered:
        return _("{count} ordered {date}").format(
            count=spare.on_order, date=format_date(spare.ordered, result.log.zone)
        )
    return _("REORDER {count}").format(count=spare.to_order) if spare.reorder else ""


def plan_figures(plan: Plan) -> list[tuple[str, str]]:
    """Returns the name and value of a, l0, r0 and Rmin."""
    figures = (("a", plan.a), ("l0", plan.l0), ("r0", plan.r0), ("Rmin", plan.rmin))
    return [(name, format_number(value, 3, trim=False)) for name, value in figures]


def _prospect_sentence(result: Assessment, prospect: Prospect) -> str:
    def when(r: float, time: datetime | None) -> str:
        if time:
            return format_date(time, result.log.zone)
        return _("{hours} of operation").format(hours=format_hours(r * result.log.settings.mttf, 0))

    if result.assured:
        message = _("Acceptance is assured since {date}: no later failure can reject.")
        return f"{message.format(date=format_date(result.assured_since, result.log.zone))} {closing_advice(result)}"
    count = prospect.failures_to_reject
    reject = ngettext(
        "{count} more failure now would reject", "{count} more failures now would reject", count
    ).format(count=count)
    if prospect.assured_r is not None and (
        prospect.accept_r is None or prospect.assured_r < prospect.accept_r
    ):
        message = _("If no failure comes before {when}, the test can be closed as accepted; {reject}.")
        return message.format(when=when(prospect.assured_r, prospect.assured_time), reject=reject)
    if prospect.accept_r is not None:
        message = _("If no failure comes before {when}, the test will accept; {reject}.")
        return message.format(when=when(prospect.accept_r, prospect.accept_time), reject=reject)
    return _("This plan can no longer accept; {reject}.").format(reject=reject)
