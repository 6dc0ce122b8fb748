"""What in a test needs someone's attention."""

from collections.abc import Iterable
from dataclasses import dataclass

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _, ngettext
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_date
from fieldlog.views import sentences

# The most urgent first.
CONCERNS = (
    "fails",
    "near-reject",
    "records",
    "open-repairs",
    "breached",
    "maintenance",
    "reorder",
    "unmeasured",
    "pattern",
)
_PATTERN_WARNINGS = {"trend", "not-exponential", "installations-differ"}
# Every other warning doubts the records.
_NOT_ABOUT_RECORDS = {
    "open-failure",
    "maintenance-overdue",
    "future-status",
    "not-started",
    "open-pause",
    *_PATTERN_WARNINGS,
}


@dataclass(frozen=True, slots=True)
class Concern:
    code: str
    brief: str
    detail: str
    weight: float = 1.0  # orders tests that share this concern


def concerns(result: Assessment) -> Iterable[Concern]:
    """In the order of CONCERNS. A closed test needs nothing more, unless its records are in doubt."""
    zone, running = result.log.zone, not result.closed
    if running and result.verdict == "fails":
        yield Concern(
            "fails", _("fails"), sentences.verdict_sentence(result), 2 if result.decision == "reject" else 1
        )
    if result.prospect and result.prospect.failures_to_reject == 1 and not result.assured:
        yield Concern("near-reject", _("near rejection"), _("One more failure now would reject."))
    if doubts := [notice.message for notice in result.warnings if notice.code not in _NOT_ABOUT_RECORDS]:
        yield Concern("records", _("check records"), " ".join(doubts))
    if not running:
        return
    if count := len(result.open_repairs):
        oldest = result.open_repairs[0].entry.record
        brief = ngettext("{count} open repair", "{count} open repairs", count).format(count=count)
        detail = _("Open repairs: {count}, the oldest since {date}.").format(
            count=count, date=format_date(oldest.when, zone)
        )
        yield Concern("open-repairs", brief, detail, (result.at - oldest.when).days + 1)
    if result.breached:
        exceeded = (
            _("{name} {mean} h, limit {limit} h").format(
                name=_(INDICATOR_LABELS[key]), mean=format_number(each.mean), limit=format_number(each.limit)
            )
            for key, each in result.indicators.items()
            if each.ok is False
        )
        yield Concern(
            "breached",
            _("limit exceeded"),
            _("Exceeded: {list}.").format(list="; ".join(exceeded)),
            len(result.breached),
        )
    if result.maintenance_overdue and (due := result.maintenance_due):
        detail = _("Maintenance overdue since {date}.").format(date=format_date(due, zone))
        yield Concern("maintenance", _("maintenance overdue"), detail, (result.at - due).days + 1)
    if low := result.to_reorder:
        wanted = "; ".join(f"{spare.element} × {spare.to_order}" for spare in low)
        yield Concern("reorder", _("reorder spares"), _("Reorder: {list}.").format(list=wanted), len(low))
    if result.decision == "accept" and result.verdict == "pending":
        yield Concern("unmeasured", _("no data for a limit"), sentences.verdict_sentence(result))
    if patterns := [notice.message for notice in result.warnings if notice.code in _PATTERN_WARNINGS]:
        yield Concern("pattern", _("unusual failure pattern"), " ".join(patterns))
