"""The JSON of changes and of the account of time. Keys and enumerated values are fixed, and never translated."""

from collections.abc import Iterable
from typing import Any

from typing_extensions import TypedDict

from fieldlog.assessment.result import Assessment
from fieldlog.assessment.time_spent import Gap, time_spent
from fieldlog.changes.listing import Listed
from fieldlog.records.declaration import is_hidden
from fieldlog.records.history import Action
from fieldlog.records.log import Log
from fieldlog.text.times import iso_time
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Decision, Verdict


class FiguresJson(TypedDict):
    verdict: Verdict
    decision: Decision
    failures: int
    operating_hours: float
    indicators: dict[str, float | None]


class EffectJson(TypedDict):
    before: FiguresJson
    after: FiguresJson


class ChangeJson(TypedDict):
    test: str
    test_id: str
    record: str
    kind: str
    action: Action
    author: str
    written: str | None
    reason: str
    values: dict[str, Any]
    imported_from: str | None
    late: bool
    before_act: bool
    effect: EffectJson | None


class GapJson(TypedDict):
    record: str
    kind: str
    start: str | None
    end: str | None
    hours: float
    author: str
    written: str | None
    late: bool


class TimeJson(TypedDict):
    elapsed_hours: float
    pause_hours: float
    outage_hours: float
    operating_hours: float
    largest: list[GapJson]
    backdated_closing: GapJson | None


def changes_json(listed: Iterable[Listed]) -> list[ChangeJson]:
    """Returns one object for each revision. Those of one save all give that save's effect."""
    return [
        ChangeJson(
            test=each.log.name,
            test_id=each.log.id,
            record=edit.entry.id,
            kind=edit.revision.kind,
            action=edit.action,
            author=edit.revision.author,
            written=iso_time(edit.written, each.log.zone),
            reason=edit.revision.reason,
            values={
                name: value
                for name, value in edit.revision.values.items()
                if not is_hidden(type(edit.entry.record), name)
            },
            imported_from=each.save.imported or None,
            late=edit.days_late > 0,
            before_act=each.before_act,
            effect=EffectJson(before=_figures(each.effect.before), after=_figures(each.effect.after))
            if each.effect
            else None,
        )
        for each in listed
        for edit in each.save.edits
    ]


def time_json(result: Assessment) -> TimeJson:
    spent = time_spent(result)
    return TimeJson(
        elapsed_hours=spent.elapsed,
        pause_hours=spent.pauses,
        outage_hours=spent.outages,
        operating_hours=spent.operating,
        largest=[_gap(gap, result.log) for gap in spent.largest],
        backdated_closing=_gap(spent.closing, result.log) if spent.closing else None,
    )


def _figures(figures: Measurement) -> FiguresJson:
    return FiguresJson(
        verdict=figures.verdict,
        decision=figures.decision,
        failures=figures.failures,
        operating_hours=figures.operating_hours,
        indicators={key: each.mean for key, each in figures.indicators.items()},
    )


def _gap(gap: Gap, log: Log) -> GapJson:
    return GapJson(
        record=gap.entry.id,
        kind=gap.entry.record.KIND,
        start=iso_time(gap.start, log.zone),
        end=iso_time(gap.end, log.zone),
        hours=gap.hours,
        author=gap.entered.revision.author,
        written=iso_time(gap.entered.written, log.zone),
        late=gap.is_late,
    )
