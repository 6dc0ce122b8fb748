"""One test in a manager's list. It keeps no records, so a thousand of them take little memory."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from engine.sequential.plan import Plan
from fieldlog.assessment.outlook import forecast, observed_forecast
from fieldlog.assessment.result import Assessment, Decision, Verdict
from fieldlog.i18n import N_, _
from fieldlog.text.names import alphabetical
from fieldlog.text.times import format_date, format_month
from fieldlog.views import sentences
from fieldlog.views.concerns import CONCERNS, Concern, concerns
from fieldlog.views.outlook import forecast_sentence
from fieldlog.views.plot import Plot, result_plot


@dataclass(frozen=True, slots=True)
class Overview:
    id: str
    name: str
    zone: ZoneInfo
    at: datetime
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
    def percent(self) -> str:
        return "" if self.decided_on else str(int(100 * self.progress))

    @property
    def when(self) -> str:
        """The day of the decision, or the month in which it is likely."""
        if self.decided_on:
            return format_date(self.decided_on, self.zone)
        return f"~{format_month(self.likely_on, self.zone)}" if self.likely_on else "—"

    @property
    def briefly(self) -> str:
        briefs = [concern.brief for concern in self.concerns]
        # Beside REJECT, "fails" would only push the other concerns out of sight.
        said = self.decision == "reject" and self.concerns and self.concerns[0].code == "fails"
        return ", ".join(briefs[1:] if said and briefs[1:] else briefs)


def overview(result: Assessment) -> Overview:
    log, prospect = result.log, result.prospect
    goal = min(filter(None, (prospect.accept_r, prospect.assured_r)), default=None) if prospect else None
    # A manager asks when this site will be decided, and a poor site does not run at its design MTTF.
    ahead = observed_forecast(result) or forecast(result)
    return Overview(
        id=log.id,
        name=log.name,
        zone=log.zone,
        at=result.at,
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
    "pending": (N_("verdict pending"), lambda row: row.verdict == "pending"),
    "conforms": (N_("conform"), lambda row: row.verdict == "conforms"),
    "repairs": (N_("with open repairs"), lambda row: bool(row.open_repairs)),
    "reorder": (N_("need spares"), lambda row: bool(row.to_reorder)),
}


def sort_key(order: str) -> Callable[[Overview], Any]:
    rank = ORDERS[order][1]
    return lambda row: (rank(row), alphabetical(row.name), row.id)


def arranged(rows: Iterable[Overview], order: str = "urgency", only: str = "all") -> list[Overview]:
    return sorted(filter(FILTERS[only][1], rows), key=sort_key(order))


def tally(rows: Iterable[Overview]) -> str:
    rows = list(rows)
    counts = {name: sum(map(keeps, rows)) for name, (_label, keeps) in FILTERS.items()}
    return _(
        "Tests: {all}. Need attention: {attention}. Fail: {fails}. Pending: {pending}. Conform: {conforms}."
    ).format(**counts)
