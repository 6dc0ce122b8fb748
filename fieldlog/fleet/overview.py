"""One test as a row of the manager's list, and the list's orders and filters. A row keeps no records."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from math import inf
from typing import Any
from zoneinfo import ZoneInfo

from engine.sequential.plan import Plan
from fieldlog.assessment.outlook import forecast, observed_forecast
from fieldlog.assessment.result import Assessment
from fieldlog.fleet.concerns import CONCERNS, Concern, Group, concerns
from fieldlog.i18n import N_, _
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.names import alphabetical
from fieldlog.text.times import format_date, format_month
from fieldlog.verdict.outcome import DECISIONS, Decision, Verdict, verdict_words
from fieldlog.views import sentences
from fieldlog.views.outlook import forecast_sentence
from fieldlog.views.plot import Plot, result_plot
from fieldlog.views.reservations import dissent_lines, reservation_line


@dataclass(frozen=True, slots=True)
class Overview:
    id: str
    name: str
    contractor: str
    zone: ZoneInfo
    at: datetime
    decision: Decision
    verdict: Verdict
    reserved: bool  # a reservation is open
    remarks: tuple[str, ...]  # the agreed reservations and dissenting opinions
    last_heard: datetime | None
    silent: bool
    assured: bool
    closed: bool
    paused: bool
    failures: int
    r: float
    progress: float  # the share of the operating time that acceptance needs with no further failure
    sentence: str
    decided_on: datetime | None  # or the time from which it is assured
    likely_on: datetime | None
    chance: float | None
    forecast: str
    open_repairs: int
    to_reorder: int
    concerns: tuple[Concern, ...]
    gravity: tuple[float, ...]  # its place in the order "urgency": the greater comes first
    plan: Plan
    plot: Plot

    @property
    def state(self) -> str:
        """The decision, with ? while a reservation is open, or * if one was agreed to or a member dissents."""
        word = _(DECISIONS[self.decision])
        if self.decision == "continue" and (self.closed or self.paused or self.assured):
            word = _("closed") if self.closed else _("paused") if self.paused else _("ASSURED")
        return word + ("?" if self.reserved else "*" * bool(self.remarks))

    @property
    def verdict_text(self) -> str:
        return verdict_words(self.verdict, self.reserved)

    @property
    def heard(self) -> str:
        return format_date(self.last_heard, self.zone) if self.last_heard else _("never")

    @property
    def percent(self) -> str:
        return "" if self.decided_on else str(int(100 * self.progress))

    @property
    def when(self) -> str:
        """The day on which it was decided or assured, or the month in which a decision is likely."""
        if self.decided_on:
            return format_date(self.decided_on, self.zone)
        return f"~{format_month(self.likely_on, self.zone)}" if self.likely_on else "—"

    @property
    def briefly(self) -> str:
        return ", ".join(concern.brief for concern in self.concerns)

    @property
    def group(self) -> Group | None:
        """Who should act first; None if nothing needs attention."""
        return self.concerns[0].group if self.concerns else None

    def needs(self, *groups: Group) -> bool:
        return any(concern.group in groups for concern in self.concerns)


def overview(result: Assessment) -> Overview:
    """Returns the test's row."""
    log, prospect = result.log, result.prospect
    goal = min(filter(None, (prospect.accept_r, prospect.assured_r)), default=None) if prospect else None
    # A manager asks when this site will be decided, and a poor site does not run at its design MTTF.
    ahead = None if result.assured else observed_forecast(result) or forecast(result)
    found = tuple(concerns(result))
    return Overview(
        id=log.id,
        name=log.name,
        contractor=details_of(log).contractor,
        zone=log.zone,
        at=result.at,
        decision=result.decision,
        verdict=result.verdict,
        reserved=result.reserved,
        remarks=(
            *(reservation_line(each, log) for each in result.reservations if each.agreed),
            *dissent_lines(log),
        ),
        last_heard=result.last_heard,
        silent=result.silent,
        assured=result.assured,
        closed=result.closed,
        paused=result.paused,
        failures=result.failures,
        r=result.r,
        progress=1.0
        if result.decided
        else min(1.0, result.r / (goal or result.plan.accept_r(result.failures))),
        sentence=_sentence(result),
        decided_on=result.decided.time if result.decided else result.assured_since,
        likely_on=ahead.median.time if ahead else None,
        chance=ahead.chance if ahead else 1.0 if result.assured else None,
        forecast=forecast_sentence(result, ahead) if ahead else "",
        open_repairs=len(result.open_repairs),
        to_reorder=len(result.to_reorder),
        concerns=found,
        gravity=_gravity(result, found),
        plan=result.plan,
        plot=result_plot(result),
    )


def _sentence(result: Assessment) -> str:
    """A closed test has no concerns to say why an accepted installation does not conform, so this does."""
    sentence = sentences.decision_sentence(result)
    if result.closed and result.decision == "accept" and result.verdict != "conforms":
        reason = sentences.verdict_reason(result)
        return f"{sentence} {reason[:1].upper()}{reason[1:]}."
    return sentence


def _gravity(result: Assessment, found: Iterable[Concern]) -> tuple[float, ...]:
    """Scripts that read `status --json` rely on the order that this gives."""
    by_code = {concern.code: concern for concern in found}

    def days(code: str) -> int:
        since = by_code[code].since if code in by_code else None
        return (result.at - since).days + 1 if since else 0

    return (
        (not result.closed and result.verdict == "fails") * (2 if result.decision == "reject" else 1),
        "near-reject" in by_code,
        any(notice.code.who == "commission" for notice in result.warnings),
        days("open-repairs"),
        len(result.breached) * ("breached" in by_code),
        days("maintenance"),
        len(result.to_reorder) * ("reorder" in by_code),
        "unmeasured" in by_code,
        "pattern" in by_code,
    )


def _urgency(row: Overview) -> tuple[Any, ...]:
    ranked = (-weight for weight in row.gravity)
    return *ranked, row.closed, row.decision != "continue", 1 if row.chance is None else row.chance


def _today(row: Overview) -> tuple[Any, ...]:
    """By the first concern, and among equals the longest wait first."""
    if not row.concerns:
        return len(CONCERNS), 0, *_urgency(row)
    first = row.concerns[0]
    return list(CONCERNS).index(first.code), first.since.timestamp() if first.since else inf, *_urgency(row)


ORDERS: Mapping[str, tuple[str, Callable[[Overview], Any]]] = {
    "today": (N_("what to do today first"), _today),
    "name": (N_("by name"), lambda row: 0),
    "progress": (N_("furthest on first"), lambda row: -row.progress),
    "failures": (N_("most failures first"), lambda row: -row.failures),
    "date": (N_("next to be decided first"), lambda row: (row.likely_on is None, row.likely_on or 0)),
    "contractor": (
        N_("by contractor"),
        lambda row: (not row.contractor, alphabetical(row.contractor), _today(row)),
    ),
    "urgency": (N_("worst verdict first"), _urgency),
}
FILTERS: Mapping[str, tuple[str, Callable[[Overview], bool]]] = {
    "all": (N_("all tests"), lambda row: True),
    "attention": (N_("with any remark"), lambda row: bool(row.concerns)),
    "fails": (N_("fail"), lambda row: row.verdict == "fails"),
    "pending": (N_("verdict pending"), lambda row: row.verdict == "pending"),
    "conforms": (N_("conform, reservations or not"), lambda row: row.verdict == "conforms"),
    "repairs": (N_("with open repairs"), lambda row: bool(row.open_repairs)),
    "reorder": (N_("need spares"), lambda row: bool(row.to_reorder)),
    "now": (N_("need a crew or an order"), lambda row: row.needs("crew", "order")),
    "commission": (N_("await the commission"), lambda row: row.needs("commission")),
    "reserved": (N_("with reservations"), lambda row: row.reserved),
    "silent": (N_("silent"), lambda row: row.silent),
}


def sort_key(order: str) -> Callable[[Overview], Any]:
    rank = ORDERS[order][1]
    return lambda row: (rank(row), alphabetical(row.name), row.id)


def arranged(rows: Iterable[Overview], order: str = "today", only: str = "all") -> list[Overview]:
    """Returns the rows that pass one of FILTERS, in one of ORDERS."""
    return sorted(filter(FILTERS[only][1], rows), key=sort_key(order))


def tally(rows: Iterable[Overview]) -> str:
    """Returns one line that counts the tests by who should act, and by verdict."""
    rows = list(rows)
    counts = {name: sum(map(keeps, rows)) for name, (_label, keeps) in FILTERS.items()}
    message = _(
        "Tests: {all}. Need a crew or spares: {now}. Await the commission: {commission}. Fail: {fails}. Conform: {conforms}."
    )
    if reserved := sum(row.reserved and row.verdict == "conforms" for row in rows):
        with_reserved = _("{count} ({reserved} with reservations)").format(
            count=counts["conforms"], reserved=reserved
        )
        return message.format(**{**counts, "conforms": with_reserved})
    return message.format(**counts)
