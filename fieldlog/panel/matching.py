"""Finds the episode that a logged failure or false alarm is about, by place and time."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from fieldlog.panel.episodes import Episode, seconds_of
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.text.names import name_key

_HOUR = 3600
# A logged time is often a guess, and a fault that cleared at night is noticed the next day.
SURE_BEFORE, SURE_AFTER = 2 * _HOUR, 24 * _HOUR
DOUBTFUL_WITHIN = 72 * _HOUR
# A record that names no known device is asked about for this many of the nearest episodes.
_MOST_DOUBTS = 3
_WORD = re.compile(r"\d+|[^\W\d_]+")

Incident = Failure | FalseAlarm
Place = tuple[str, ...]


class EpisodeMatch(NamedTuple):
    """Indexes of episodes."""

    sure: list[int]
    doubtful: list[int]


def place_key(text: str) -> Place:
    """Returns the words and numbers of a place, so that `Loop 1, addr. 07` equals `loop1 addr 7`."""
    return tuple(name_key(word).lstrip("0") for word in _WORD.findall(text))


def distance(record: Incident, episode: Episode) -> float:
    """Returns the seconds between the record's time and the episode: 0 within it, negative before it."""
    times = (record.occurred, record.detected) if isinstance(record, Failure) else (record.time,)
    end = math.inf if episode.end is None else episode.end
    gaps = (
        min(0, time - episode.start) + max(0, time - end) for time in map(seconds_of, filter(None, times))
    )
    return min(gaps, key=abs)


class Matcher:
    """Matches records with the episodes at `indexes`, which are of one installation and in order."""

    def __init__(self, episodes: Sequence[Episode], indexes: list[int]) -> None:
        self._episodes, self._indexes = episodes, indexes
        self._place_key = cache(place_key)
        self._by_device: dict[str, list[int]] = {}
        for index in indexes:
            self._by_device.setdefault(episodes[index].device_key, []).append(index)
        self._devices: dict[Place, set[str]] = {}
        for index in {episodes[index].location: index for index in indexes}.values():
            for name in episodes[index].names:
                self.learn(name, episodes[index])

    def learn(self, location: str, episode: Episode) -> None:
        """Notes one more name for the episode's device."""
        if key := self._place_key(location):
            self._devices.setdefault(key, set()).add(episode.device_key)

    def during_outage(self, record: Incident) -> list[int]:
        """Returns the episodes that began at the record's place before its repair ended."""
        if not isinstance(record, Failure) or record.restored is None:
            return []
        first, last = seconds_of(record.when), seconds_of(record.restored)
        return [index for own in self._named(record) for index in self._starting(own, first, last)]

    def at_its_place(self, record: Incident) -> EpisodeMatch | None:
        """Returns the matches at the device that the record names, or None if the panel has no such device."""
        if not (devices := self._named(record)):
            return None
        near = [index for own in devices for index in self._near(own, record)]
        gaps = {index: distance(record, self._episodes[index]) for index in near}
        sure = sorted(
            (index for index in near if -SURE_BEFORE <= gaps[index] <= SURE_AFTER),
            key=lambda index: abs(gaps[index]),
        )[:1]
        if sure := list(dict.fromkeys(sure + self.during_outage(record))):
            # Several devices may share a description, and one failure is of one device.
            device = self._episodes[sure[0]].source
            return EpisodeMatch([index for index in sure if self._episodes[index].source == device], [])
        return EpisodeMatch([], sorted(near, key=lambda index: abs(gaps[index]))[:1])

    def by_time_alone(self, record: Incident, taken: Collection[int]) -> list[int]:
        """Returns the likeliest episodes for a record whose place the panel does not know."""
        time = seconds_of(record.when)
        words = {*self._place_key(record.location), *self._place_key(record.element)}
        near = {*self._starting(self._indexes, time - 2 * SURE_AFTER, time + SURE_BEFORE), *self._long}
        fitting = [
            index
            for index in sorted(near)
            if index not in taken and -SURE_BEFORE <= distance(record, self._episodes[index]) <= SURE_AFTER
        ]

        def unlikeness(index: int) -> tuple[int, int]:
            episode = self._episodes[index]
            return -len(words & set(self._place_key(episode.location))), abs(time - episode.start)

        return sorted(fitting, key=unlikeness)[:_MOST_DOUBTS]

    @cached_property
    def _long(self) -> list[int]:
        """The episodes that can be near a time although they began long before it."""
        episodes = ((index, self._episodes[index]) for index in self._indexes)
        return [index for index, each in episodes if each.end is None or each.end - each.start > SURE_AFTER]

    def _named(self, record: Incident) -> list[list[int]]:
        """Returns the episodes of each device that the record may name."""
        for name in _names(record):
            if devices := self._devices.get(self._place_key(name)):
                return [self._by_device[device] for device in sorted(devices)]
        return []

    def _near(self, own: list[int], record: Incident) -> Iterator[int]:
        time = seconds_of(record.when)
        last = max(time, seconds_of(getattr(record, "detected", None) or record.when))
        # One device's episodes do not overlap, so only one can have begun earlier and still be near.
        first = max(0, bisect_left(own, time - DOUBTFUL_WITHIN, key=self._start) - 1)
        for index in own[first : bisect_right(own, last + DOUBTFUL_WITHIN, key=self._start)]:
            if abs(distance(record, self._episodes[index])) <= DOUBTFUL_WITHIN:
                yield index

    def _starting(self, own: list[int], first: int, last: int) -> list[int]:
        return own[bisect_left(own, first, key=self._start) : bisect_right(own, last, key=self._start)]

    def _start(self, index: int) -> int:
        return self._episodes[index].start


def matchers(episodes: Sequence[Episode], indexes: Iterable[int]) -> Mapping[tuple[str, bool], Matcher]:
    """Returns one for each installation's faults, and one for its fire signals."""
    groups: dict[tuple[str, bool], list[int]] = {}
    for index in indexes:
        groups.setdefault((episodes[index].installation, episodes[index].fire), []).append(index)
    return {key: Matcher(episodes, own) for key, own in groups.items()}


def _names(record: Incident) -> tuple[str, ...]:
    """Returns the names to look for. The element alone is tried only without a location: it is usually a type."""
    if not record.location:
        return (record.element,)
    return record.location, f"{record.element} {record.location}", f"{record.location} {record.element}"
