"""Compares each episode with the logged records and people's answers, and gives its state."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, cast

from fieldlog.panel.answers import EpisodeAnswer
from fieldlog.panel.coverage import Periods
from fieldlog.panel.episodes import Episode, seconds_of
from fieldlog.panel.matching import Incident, matchers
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
    "voided",  # someone voided the record that it was made into or joined to, giving a reason
    "outside",  # before the test began or after it ended
]
WAITING = ("waiting", "doubtful", "doubled")


class Finding(NamedTuple):
    episode: Episode
    state: State
    # The records that match it. If it is doubtful, those that may match; if it is voided, the voided ones.
    records: Sequence[Entry[Incident]] = ()
    answers: Sequence[EpisodeAnswer] = ()  # in force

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


def compare(
    log: Log, episodes: Sequence[Episode], in_force: dict[int, list[EpisodeAnswer]], hours: float
) -> list[Finding]:
    """Returns a finding for each episode. `in_force` is by the episode's index, and `hours` is the merge window."""
    links, periods = _AnsweredRecords(log), Periods(log)
    linked = {
        index: links.standing(own)
        for index, own in in_force.items()
        if len(own) != 1 or own[0].subject.record
    }
    inside = {index for index, episode in enumerate(episodes) if periods.first_start(episode) is not None}
    sure, doubts = _matches(log, episodes, sorted(inside), in_force, linked)
    found = []
    for index, episode in enumerate(episodes):
        own = in_force.get(index, ())
        if index in sure or linked.get(index):
            records = _in_order([*linked.get(index, ()), *sure.get(index, ())])
            finding = Finding(episode, "logged", records, own)
            found.append(finding._replace(state="doubled") if _is_doubled(finding, hours) else finding)
        elif index not in inside:
            found.append(Finding(episode, "outside", (), own))
        elif own and (closed := _set_aside(episode, own, links)):
            found.append(closed)
        else:
            found.append(
                Finding(episode, "doubtful" if index in doubts else "waiting", doubts.get(index, ()), own)
            )
    return found


def panel_batches(log: Log) -> set[str]:
    """Returns the saves that stored or undid a read, an answer or the window. Any other save is an edit by hand."""
    entries = (entry for model in RECORDS for entry in log.of(model, voided=True))
    return {revision.batch for entry in entries for revision in entry.revisions}


class _AnsweredRecords:
    """Follows answers to the records that they name."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._kept = {each.record.other: each.record.kept for each in log.of(Pairing) if each.record.same}
        self._panel_batches = panel_batches(log)

    def standing(self, answers: Sequence[EpisodeAnswer]) -> list[Entry[Incident]]:
        entries = (self._followed(answer.subject.record) for answer in answers)
        return [entry for entry in entries if entry and not entry.voided]

    def voided_by_hand(self, answer: EpisodeAnswer) -> Entry[Incident] | None:
        """Returns the answer's record if a person voided it directly, and not by undoing a read or an answer."""
        entry = self._followed(answer.subject.record)
        voidings = [each for each in entry.revisions if each.values.get(VOIDED)] if entry else []
        return entry if voidings and voidings[-1].batch not in self._panel_batches else None

    def _followed(self, key: str) -> Entry[Incident] | None:
        """Returns the record with this id or, if it was voided as a duplicate, the one that was kept."""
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
    in_force: dict[int, list[EpisodeAnswer]],
    linked: _ByEpisode,
) -> tuple[_ByEpisode, _ByEpisode]:
    """Returns the records that surely match each episode, and those that may."""
    sure: _ByEpisode = {}
    doubts: _ByEpisode = {}
    incidents: list[Entry[Incident]] = [*log.of(Failure), *log.of(FalseAlarm)]
    by_source = matchers(episodes, inside if incidents else ())
    answered = {entry.id for entries in linked.values() for entry in entries}
    # Joining a failure at "Kitchen" to an episode of device 17 teaches that "Kitchen" is device 17.
    for index in linked.keys() & inside:
        episode = episodes[index]
        for entry in linked[index]:
            by_source[episode.installation, episode.fire].learn(entry.record.location, episode)
    unplaced = []
    for entry in incidents:
        if not (matcher := by_source.get((entry.record.installation, isinstance(entry.record, FalseAlarm)))):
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
    # An answered episode is not doubted again: whoever answered it was shown the likely records.
    taken = (
        {*sure, *(index for index, own in in_force.items() if any(map(_decides, own)))} if unplaced else ()
    )
    for entry, matcher in unplaced:
        for index in matcher.by_time_alone(entry.record, taken):
            doubts.setdefault(index, []).append(entry)
    return sure, doubts


def _decides(answer: EpisodeAnswer) -> bool:
    return answer.entry.record.answer != "reopened"


def _in_order(entries: list[Entry[Incident]]) -> list[Entry[Incident]]:
    once = {entry.id: entry for entry in entries}
    return sorted(once.values(), key=lambda entry: (seconds_of(entry.record.when), entry.id))


def _is_doubled(finding: Finding, hours: float) -> bool:
    """Whether a failure was made from the episode although another matches it, and nobody has kept both.

    An episode is accepted on Monday, and a technician logs the same fault on Tuesday: it is counted twice.
    Two episodes are accepted under a 1 h window, and a 24 h window then joins them: both failures were meant.
    """
    if len(finding.records) < 2 or any(each.entry.record.answer == "dismissed" for each in finding.answers):
        return False
    standing = {entry.id for entry in finding.records}
    made = [each for each in finding.answers if each.made_record and each.subject.record in standing]
    return any(each.entry.record.merge_hours >= hours for each in made)


def _set_aside(episode: Episode, answers: Sequence[EpisodeAnswer], links: _AnsweredRecords) -> Finding | None:
    """Returns the finding if the episode was dismissed or its record voided, unless it has grown since.

    Faults up to 1 May are dismissed under a 24 h window. If a later export adds one on 2 May, the episode
    stays dismissed. If the faults go on to 5 May, it waits again.
    """
    closing, voided = [], {}
    for answer in answers:
        if entry := links.voided_by_hand(answer) if answer.subject.record else None:
            voided[entry.id] = entry
        if entry or answer.entry.record.answer == "dismissed":
            closing.append(answer)
    if not closing or (closing[0].subject.starts != episode.starts and _has_grown(episode, closing)):
        return None
    return Finding(episode, "voided" if voided else "dismissed", tuple(voided.values()), answers)


def _has_grown(episode: Episode, answers: Sequence[EpisodeAnswer]) -> bool:
    seen = {start for answer in answers for start in answer.subject.starts}
    return not all(start in seen or any(each.reaches(start) for each in answers) for start in episode.starts)
