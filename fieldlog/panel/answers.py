"""Finds the stored answers that apply to an episode."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from fieldlog.panel.episodes import Device, Episode
from fieldlog.panel.packing import unpack
from fieldlog.panel.signals import device_key
from fieldlog.records.log import Entry
from fieldlog.records.panel import PanelAnswer


class AnsweredEpisode(NamedTuple):
    """An episode as it was when it was answered."""

    installation: str
    device: str
    fire: bool
    starts: Sequence[int]
    end: int | None
    record: str  # the id of the failure or false alarm that stands for it, or empty

    @classmethod
    def of(cls, episode: Episode, record: str = "") -> "AnsweredEpisode":
        return cls(episode.installation, episode.device, episode.fire, episode.starts, episode.end, record)


class EpisodeAnswer(NamedTuple):
    """The part of a stored answer that is about one episode."""

    entry: Entry[PanelAnswer]
    subject: AnsweredEpisode

    @property
    def made_record(self) -> bool:
        """Whether its record was made from the episode, and not logged by someone."""
        return self.entry.record.answer in ("failure", "excluded", "false-alarm")

    def reaches(self, time: int) -> bool:
        """Whether this time is within one merge window of the episode as it was answered."""
        subject, window = self.subject, self.entry.record.merge_hours * 3600
        return subject.starts[0] - window <= time <= (subject.end or subject.starts[-1]) + window


class AnswerIndex:
    """A test's answers, found by the start of a fault, because a later read can regroup faults into other episodes."""

    def __init__(self, entries: Sequence[Entry[PanelAnswer]]) -> None:
        self.every = [
            EpisodeAnswer(entry, subject)
            for entry in entries
            for subject in unpack(entry.record.subjects, lambda rows: [AnsweredEpisode(*row) for row in rows])
        ]
        # Each answered fault's start, and its answer's place in `every`.
        self._by_device: dict[Device, list[tuple[int, int]]] = {}
        key_of = cache(device_key)
        for number, (_entry, subject) in enumerate(self.every):
            own = self._by_device.setdefault((subject.installation, key_of(subject.device), subject.fire), [])
            own += ((start, number) for start in subject.starts)
        for own in self._by_device.values():
            own.sort()

    def about(self, episode: Episode) -> list[EpisodeAnswer]:
        """Returns every answer that was given for one of the episode's faults, the replaced ones too."""
        if not (own := self._by_device.get(episode.source)):
            return []
        first = bisect_left(own, (episode.start, 0))
        # Any time within the episode counts: an earlier export can show that an answered start was a repeat.
        last = len(own) if episode.end is None else bisect_left(own, (episode.end + 1, 0))
        return [self.every[number] for number in dict.fromkeys(number for _start, number in own[first:last])]

    def in_force(self, episodes: Sequence[Episode]) -> dict[int, list[EpisodeAnswer]]:
        """Returns the answers that no other answer replaces, by the index of their episode."""
        held = {}
        for index, episode in enumerate(episodes if self.every else ()):
            if len(about := self.about(episode)) > 1:
                replaced = {each for answer in about for each in answer.entry.record.replaces}
                about = [answer for answer in about if answer.entry.id not in replaced]
            if about:
                held[index] = about
        return held
