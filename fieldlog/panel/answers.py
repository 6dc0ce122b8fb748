"""Which of people's answers hold for an episode."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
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
        first = bisect_left(own, episode.start, key=itemgetter(0))
        # An earlier export can show that what was taken for a fault's start only repeated a standing one.
        last = len(own) if episode.end is None else bisect_right(own, episode.end, key=itemgetter(0))
        return [self.every[number] for number in dict.fromkeys(number for _start, number in own[first:last])]


def in_force(answers: Iterable[Answer]) -> list[Answer]:
    """Returns those of one episode's answers that none of the others replaces. No clock is consulted."""
    answers = list(answers)
    replaced = {key for answer in answers for key in answer.entry.record.replaces}
    return [answer for answer in answers if answer.entry.id not in replaced]


def subjects_of(entry: Entry[PanelAnswer]) -> Sequence[Subject]:
    return _subjects(entry.record.subjects)


@lru_cache(maxsize=1024)
def _subjects(packed: str) -> Sequence[Subject]:
    return unpack(packed, lambda rows: [Subject(*row) for row in rows])
