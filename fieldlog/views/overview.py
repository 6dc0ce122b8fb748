"""One test in a manager's list. It keeps no records, so a thousand of them take little memory."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from engine.sequential.plan import Plan
from fieldlog.assessment.outlook import forecast, observed_forecast
from fieldlog.assessment.result import Assessment, Decision, Verdict
from fieldlog.i18n import N_, _, ngettext
from fieldlog.records.labels import INDICATOR_LABELS
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_date
from fieldlog.views import sentences
from fieldlog.views.outlook import forecast_sentence
from fieldlog.views.plot import Plot, result_plot

# What needs a manager, the most urgent first.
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


@dataclass(frozen=True, slots=True)
class Overview:
    id: str
    name: str
    zone: ZoneInfo
    decision: Decision
    verdict: Verdict
    assured: bool
    closed: bool
    paused: bool
    failures: int
    r: float
    progress: float  # the share of the operating time that acceptance needs with no further failure
    sentence: str
    verdict_sentence: str
    decided_on: datetime | None
    likely_on: datetime | None
    chance: float | None
    forecast: str
    open_repairs: int
    to_reorder: int
    concerns: tuple[Concern, ...]
    plan: Plan
    plot: Plot

    @property
    def state(self) -> str:
        if self.decision == "continue" and (self.closed or self.paused or self.assured):
            return _("closed") if self.closed else _("paused") if self.paused else _("ASSURED")
        return _(sentences.DECISIONS[self.decision])

    @property
    def when(self) -> str:
        """The day of the decision, or the month in which it is likely."""
        if self.decided_on:
            return format_date(self.decided_on, self.zone)
        return f"~{self.likely_on.astimezone(self.zone):%m.%Y}" if self.likely_on else "—"

    @property
    def briefly(self) -> str:
        return ", ".join(concern.brief for concern in self.concerns)


def overview(result: Assessment) -> Overview:
    log, prospect = result.log, result.prospect
    goal = min(filter(None, (prospect.accept_r, prospect.assured_r)), default=None) if prospect else None
    # A manager asks when this site will be decided, and a poor site does not run at its design MTTF.
    ahead = observed_forecast(result) or forecast(result)
    return Overview(
        id=log.id,
        name=log.name,
        zone=log.zone,
        decision=result.decision,
        verdict=result.verdict,
        assured=result.assured,
        closed=result.closed,
        paused=result.paused,
        failures=result.failures,
        r=result.r,
        progress=1.0
        if result.decided
        else min(1.0, result.r / (goal or result.plan.accept_r(result.failures))),
        sentence=sentences.decision_sentence(result),
        verdict_sentence=sentences.verdict_sentence(result),
        decided_on=result.decided.time if result.decided else None,
        likely_on=ahead.median.time if ahead else None,
        chance=ahead.chance if ahead else None,
        forecast=forecast_sentence(result, ahead) if ahead else "",
        open_repairs=len(result.open_repairs),
        to_reorder=len(result.to_reorder),
        concerns=tuple(concerns(result)),
        plan=result.plan,
        plot=result_plot(result),
    )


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


def _urgency(row: Overview) -> tuple[Any, ...]:
    weights = {concern.code: concern.weight for concern in row.concerns}
    ranked = tuple(-weights.get(code, 0) for code in CONCERNS)
    return *ranked, row.closed, row.decision != "continue", 1 if row.chance is None else row.chance


ORDERS: Mapping[str, tuple[str, Callable[[Overview], Any]]] = {
    "urgency": (N_("most urgent first"), _urgency),
    "name": (N_("by name"), lambda row: 0),
    "progress": (N_("furthest on first"), lambda row: -row.progress),
    "failures": (N_("most failures first"), lambda row: -row.failures),
    "date": (N_("next to be decided first"), lambda row: (row.likely_on is None, row.likely_on or 0)),
}
FILTERS: Mapping[str, tuple[str, Callable[[Overview], bool]]] = {
    "all": (N_("all tests"), lambda row: True),
    "attention": (N_("need attention"), lambda row: bool(row.concerns)),
    "fails": (N_("fail"), lambda row: row.verdict == "fails"),
    "pending": (N_("are pending"), lambda row: row.verdict == "pending"),
    "conforms": (N_("conform"), lambda row: row.verdict == "conforms"),
    "repairs": (N_("have open repairs"), lambda row: bool(row.open_repairs)),
    "reorder": (N_("need spares"), lambda row: bool(row.to_reorder)),
}


def sort_key(order: str) -> Callable[[Overview], Any]:
    rank = ORDERS[order][1]
    return lambda row: (rank(row), row.name.casefold(), row.id)


def arranged(rows: Iterable[Overview], order: str = "urgency", only: str = "all") -> list[Overview]:
    return sorted(filter(FILTERS[only][1], rows), key=sort_key(order))


def tally(rows: Iterable[Overview]) -> str:
    rows = list(rows)
    counts = {name: sum(map(keeps, rows)) for name, (_label, keeps) in FILTERS.items()}
    return _(
        "Tests: {all}. Need attention: {attention}. Fail: {fails}. Pending: {pending}. Conform: {conforms}."
    ).format(**counts)
