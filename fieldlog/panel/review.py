"""Sets a test's episodes against its log and people's answers. Nothing here is stored."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple, cast
from weakref import WeakKeyDictionary

from fieldlog.panel.answers import Answer, in_force
from fieldlog.panel.episodes import Episode, episodes_of, merge_hours, reads_of, seconds_of
from fieldlog.panel.matching import Incident, Matcher, matchers
from fieldlog.records.duplicates import Pairing
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.records.panel import RECORDS
from fieldlog.records.revision import VOIDED

State = Literal[
    "waiting",
    "doubtful",  # it waits, and a logged record may be this episode
    "doubled",  # it waits, because several failures count for it
    "logged",
    "dismissed",
    "voided",  # someone voided the record that it was made or joined to, giving a reason
    "outside",  # before the test began or after it ended
]
WAITING = ("waiting", "doubtful", "doubled")


class Finding(NamedTuple):
    episode: Episode
    state: State
    # Those that stand for it; if it is doubtful, those that may; if it is voided, those that did.
    records: Sequence[Entry[Incident]] = ()
    answers: Sequence[Answer] = ()  # in force

    @property
    def waits(self) -> bool:
        return self.state in WAITING

    @property
    def is_answered(self) -> bool:
        return any(map(_decides, self.answers))

    @property
    def record(self) -> Entry[Incident] | None:
        """The logged failure or false alarm that matches."""
        return self.records[0] if self.state in ("logged", "doubled") else None

    def made(self, entry: Entry[Incident]) -> bool:
        """Whether this record was made from the episode."""
        return any(answer.made_record and answer.subject.record == entry.id for answer in self.answers)


_reviews: WeakKeyDictionary[Log, list[Finding]] = WeakKeyDictionary()


def review(log: Log) -> list[Finding]:
    """Returns a finding for each episode and fire signal, in order of their start."""
    if log not in _reviews:
        _reviews[log] = findings(log, episodes_of(reads_of(log), merge_hours(log)), merge_hours(log))
    return _reviews[log]


def findings(log: Log, episodes: Sequence[Episode], hours: float) -> list[Finding]:
    """Returns what `review` would, if these were the test's episodes and this its window."""
    held, links, periods = in_force(log, episodes), _Links(log), Periods(log)
    linked = {
        index: links.standing(own) for index, own in held.items() if len(own) != 1 or own[0].subject.record
    }
    inside = {index for index, episode in enumerate(episodes) if periods.first_start(episode) is not None}
    sure, doubts = _matches(log, episodes, sorted(inside), held, linked)
    found = []
    for index, episode in enumerate(episodes):
        own = held.get(index, ())
        if index in sure or linked.get(index):
            records = _in_order([*linked.get(index, ()), *sure.get(index, ())])
            finding = Finding(episode, "logged", records, own)
            found.append(finding._replace(state="doubled") if _is_doubled(finding, hours) else finding)
        elif index not in inside:
            found.append(Finding(episode, "outside", (), own))
        elif own and (closed := _closed(episode, own, links)):
            found.append(closed)
        else:
            found.append(
                Finding(episode, "doubtful" if index in doubts else "waiting", doubts.get(index, ()), own)
            )
    return found


def own_saves(log: Log) -> set[str]:
    """Returns the batches that read, answered or undid something. Any other edit is a person's own."""
    entries = (entry for model in RECORDS for entry in log.of(model, voided=True))
    return {revision.batch for entry in entries for revision in entry.revisions}


class Periods:
    """When each installation is under test."""

    def __init__(self, log: Log) -> None:
        self.of: dict[str, tuple[datetime, datetime | None]] = {
            key: (each.start, min(filter(None, (each.end, log.settings.closed)), default=None))
            for key, each in log.installations.items()
        }
        self._seconds = {
            key: (start.timestamp(), end.timestamp() if end else float("inf"))
            for key, (start, end) in self.of.items()
        }

    def first_start(self, episode: Episode) -> int | None:
        """Returns when the first of its faults within the test began, or None if it has none there."""
        first, last = self._seconds.get(episode.installation, (1, 0))
        for start in episode.starts:
            if first <= start <= last:
                return start
        return None


class _Links:
    """Follows answers to the records that they name."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._kept = {each.record.other: each.record.kept for each in log.of(Pairing) if each.record.same}
        self._own_saves = own_saves(log)

    def standing(self, answers: Sequence[Answer]) -> list[Entry[Incident]]:
        entries = (self._followed(answer.subject.record) for answer in answers)
        return [entry for entry in entries if entry and not entry.voided]

    def voided_by_hand(self, answer: Answer) -> Entry[Incident] | None:
        """Returns its record if that was voided for its own sake, and not by undoing a read or an answer."""
        entry = self._followed(answer.subject.record)
        voidings = [each for each in entry.revisions if each.values.get(VOIDED)] if entry else []
        return entry if voidings and voidings[-1].batch not in self._own_saves else None

    def _followed(self, key: str) -> Entry[Incident] | None:
        """A record that was voided as a duplicate gives way to the one that was kept."""
        entry = self._log.entries.get(key)
        for _step in self._kept:  # rulings made apart can form a ring
            if not (entry and entry.voided and entry.id in self._kept):
                break
            entry = self._log.entries.get(self._kept[entry.id])
        return cast(Entry[Incident], entry) if entry and isinstance(entry.record, Incident) else None


_ByEpisode = dict[int, list[Entry[Incident]]]


def _matches(
    log: Log,
    episodes: Sequence[Episode],
    inside: list[int],
    held: dict[int, list[Answer]],
    linked: _ByEpisode,
) -> tuple[_ByEpisode, _ByEpisode]:
    """Returns the records that surely match each episode, and those that may."""
    sure: _ByEpisode = {}
    doubts: _ByEpisode = {}
    incidents: list[Entry[Incident]] = [*log.of(Failure), *log.of(FalseAlarm)]
    by_source = matchers(episodes, inside if incidents else ())

    def matcher_for(record: Incident) -> Matcher | None:
        return by_source.get((record.installation, isinstance(record, FalseAlarm)))

    answered, within = set(), set(inside)
    for index, entries in linked.items():
        for entry in entries:
            answered.add(entry.id)
            episode = episodes[index]
            if index in within:
                by_source[episode.installation, episode.fire].learn(entry.record.location, episode)
    unplaced = []
    for entry in incidents:
        if not (matcher := matcher_for(entry.record)):
            continue
        if entry.id in answered:
            found = [index for index in matcher.during_outage(entry.record) if not linked.get(index)]
        elif match := matcher.at_its_place(entry.record):
            found = match.sure
            for index in match.doubtful:
                doubts.setdefault(index, []).append(entry)
        else:
            unplaced.append((entry, matcher))
            continue
        for index in found:
            sure.setdefault(index, []).append(entry)
    # Whoever answered an episode has seen what it was doubted for.
    taken = {*sure, *(index for index, own in held.items() if any(map(_decides, own)))} if unplaced else ()
    for entry, matcher in unplaced:
        for index in matcher.by_time_alone(entry.record, taken):
            doubts.setdefault(index, []).append(entry)
    return sure, doubts


def _decides(answer: Answer) -> bool:
    return answer.entry.record.answer != "reopened"


def _in_order(entries: list[Entry[Incident]]) -> list[Entry[Incident]]:
    once = {entry.id: entry for entry in entries}
    return sorted(once.values(), key=lambda entry: (seconds_of(entry.record.when), entry.id))


def _is_doubled(finding: Finding, hours: float) -> bool:
    """Whether a failure was made from the episode although another stands for it, and nobody has said to keep both.

    That happens when two computers saw different parts of it, or a technician logged it afterwards.
    Failures that were made apart under a narrower window were meant to be several.
    """
    if len(finding.records) < 2 or any(each.entry.record.answer == "dismissed" for each in finding.answers):
        return False
    standing = {entry.id for entry in finding.records}
    made = [each for each in finding.answers if each.made_record and each.subject.record in standing]
    return any(each.entry.record.merge_hours >= hours for each in made)


def _closed(episode: Episode, answers: Sequence[Answer], links: _Links) -> Finding | None:
    """Returns the finding if it was dismissed or its record voided, unless it has since grown well beyond that."""
    closing, voided = [], {}
    for answer in answers:
        if entry := links.voided_by_hand(answer) if answer.subject.record else None:
            voided[entry.id] = entry
        if entry or answer.entry.record.answer == "dismissed":
            closing.append(answer)
    if not closing or (closing[0].subject.starts != episode.starts and _has_grown(episode, closing)):
        return None
    return Finding(episode, "voided" if voided else "dismissed", tuple(voided.values()), answers)


def _has_grown(episode: Episode, answers: Sequence[Answer]) -> bool:
    seen = {start for answer in answers for start in answer.subject.starts}
    return not all(start in seen or any(each.reaches(start) for each in answers) for start in episode.starts)
