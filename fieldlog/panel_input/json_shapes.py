"""What `fieldlog events --json` prints."""

from collections.abc import Sequence

from typing_extensions import TypedDict

from fieldlog.panel.episodes import instant, merge_hours
from fieldlog.panel.failure_times import time_offers
from fieldlog.panel.findings import Finding, State
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.tally import tally
from fieldlog.panel_input.storing import ReadResult
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.text.times import iso_time


class EpisodeJson(TypedDict):
    id: str
    device: str
    start: str | None
    end: str | None
    failure: str | None
    false_alarm: str | None
    state: State
    candidates: list[str]
    faults: int
    event: str
    place: str
    installation: str
    marks: list[str]


class CoverageGapJson(TypedDict):
    start: str | None
    end: str | None
    cause: str


class CoverageJson(TypedDict):
    installation: str
    start: str | None
    end: str | None
    gaps: list[CoverageGapJson]


class FileJson(TypedDict):
    name: str
    vocabularies: list[str]
    rows: int
    rows_by_fate: dict[str, int]
    unknown_events: dict[str, int]


class EventsJson(TypedDict):
    faults: int
    episodes: list[EpisodeJson]
    fire_signals: list[EpisodeJson]
    merge_hours: float
    waiting: int
    unknown_to_panel: list[str]
    offered_times: dict[str, str | None]
    periods: list[CoverageJson]
    file: FileJson | None


SCHEMAS = {"events": EventsJson}


def events_json(log: Log, found: Sequence[Finding], result: ReadResult | None = None) -> EventsJson:
    """Returns these findings, and the counts and periods of the whole test."""
    marks, counts = PanelLog.of(log).marks, tally(log)

    def time(seconds: int | None) -> str | None:
        return None if seconds is None else iso_time(instant(seconds), log.zone)

    def shape(finding: Finding) -> EpisodeJson:
        episode, entry = finding.episode, finding.record
        return EpisodeJson(
            id=episode.id,
            device=episode.address,
            start=time(episode.start),
            end=time(episode.end),
            failure=entry.id if entry and isinstance(entry.record, Failure) else None,
            false_alarm=entry.id if entry and not isinstance(entry.record, Failure) else None,
            state=finding.state,
            candidates=[each.id for each in finding.records] if finding.waits else [],
            faults=len(episode.starts),
            event=episode.text,
            place=episode.place,
            installation=episode.installation,
            marks=marks.of(finding),
        )

    periods = [
        CoverageJson(
            installation=key,
            start=iso_time(coverage.first, log.zone),
            end=iso_time(coverage.last, log.zone),
            gaps=[
                CoverageGapJson(
                    start=iso_time(gap.first, log.zone), end=iso_time(gap.last, log.zone), cause=gap.cause
                )
                for gap in coverage.gaps
            ],
        )
        for key, coverage in PanelLog.of(log).coverage.items()
    ]
    episodes = [shape(each) for each in found if not each.episode.fire]
    return EventsJson(
        faults=sum(each["faults"] for each in episodes),
        episodes=episodes,
        fire_signals=[shape(each) for each in found if each.episode.fire],
        merge_hours=merge_hours(log),
        waiting=counts.waiting,
        unknown_to_panel=[entry.id for entry in counts.unknown],
        offered_times={each.entry.id: iso_time(each.occurred, log.zone) for each in time_offers(log)},
        periods=periods,
        file=_file_json(result) if result else None,
    )


def _file_json(result: ReadResult) -> FileJson:
    export = result.export
    return FileJson(
        name=export.source.file_name,
        vocabularies=export.vocabularies,
        rows=export.rows,
        rows_by_fate={fate: len(lines) for fate, lines in export.fates.items()},
        unknown_events=dict(export.unknown.most_common()),
    )
