"""Which of people's answers hold for an episode."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fieldlog.panel.episodes import Device, Episode
from fieldlog.panel.packing import unpack
from fieldlog.panel.signals import device_key
from fieldlog.records.log import Entry, Log
from fieldlog.records.panel import PanelAnswer


class Subject(NamedTuple):
    """An episode as it was when it was answered."""

    installation: str
    device: str
    fire: bool
    starts: Sequence[int]
    end: int | None
    record: str  # the id of the failure or false alarm that stands for it, or empty

    @classmethod
    def of(cls, episode: Episode, record: str = "") -> "Subject":
        return cls(episode.installation, episode.device, episode.fire, episode.starts, episode.end, record)


class Answer(NamedTuple):
    entry: Entry[PanelAnswer]
    subject: Subject

    @property
    def made_record(self) -> bool:
        """Whether its record was made from the episode, and not logged by someone."""
        return self.entry.record.answer in ("failure", "excluded", "false-alarm")

    def reaches(self, time: int) -> bool:
        """Whether a fault that began then is one that was answered, or within the window of those."""
        subject, window = self.subject, self.entry.record.merge_hours * 3600
        return subject.starts[0] - window <= time <= (subject.end or subject.starts[-1]) + window


_last: tuple[Sequence[Episode], object, dict[int, list[Answer]]] | None = None


class Answers:
    """A test's answers, found by the faults that they were given for."""

    def __init__(self, log: Log) -> None:
        self.every = [
            Answer(entry, subject) for entry in log.of(PanelAnswer) for subject in subjects_of(entry)
        ]
        self._by_device: dict[Device, list[tuple[int, int]]] = {}
        for number, (_entry, subject) in enumerate(self.every):
            own = self._by_device.setdefault(
                (subject.installation, device_key(subject.device), subject.fire), []
            )
            own += ((start, number) for start in subject.starts)
        for own in self._by_device.values():
            own.sort()

    def about(self, episode: Episode) -> list[Answer]:
        """Returns every answer that was given for one of the episode's faults, the replaced ones too."""
        if not self.every or not (own := self._by_device.get(episode.source)):
            return []
        first = bisect_left(own, (episode.start, 0))
        # An earlier export can show that what was taken for a fault's start only repeated a standing one.
        last = len(own) if episode.end is None else bisect_left(own, (episode.end + 1, 0))
        return [self.every[number] for number in dict.fromkeys(number for _start, number in own[first:last])]


def in_force(log: Log, episodes: Sequence[Episode]) -> dict[int, list[Answer]]:
    """Returns the answers that hold, by the index of their episode. No clock is consulted."""
    global _last
    key = [entry.revisions for entry in log.of(PanelAnswer)]
    # Most saves change neither the episodes nor the answers.
    if (last := _last) and last[0] is episodes and last[1] == key:
        return last[2]
    answers, held = Answers(log), {}
    for index, episode in enumerate(episodes if key else ()):
        if len(about := answers.about(episode)) > 1:
            replaced = {each for answer in about for each in answer.entry.record.replaces}
            about = [answer for answer in about if answer.entry.id not in replaced]
        if about:
            held[index] = about
    _last = episodes, key, held
    return held


def subjects_of(entry: Entry[PanelAnswer]) -> Sequence[Subject]:
    return _subjects(entry.record.subjects)


@lru_cache(maxsize=1024)
def _subjects(packed: str) -> Sequence[Subject]:
    return unpack(packed, lambda rows: [Subject(*row) for row in rows])
