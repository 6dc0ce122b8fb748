"""A test's episodes, derived from all the exports that it has read."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from engine.episodes import merge, pair
from fieldlog.i18n import _
from fieldlog.panel.packing import fingerprint, unpack
from fieldlog.panel.signals import Signal, device_key, engine_events, from_stored, union
from fieldlog.records.log import Log
from fieldlog.records.panel import DEFAULT_MERGE_HOURS, PanelRead, PanelWindow

SHORT_EPISODE_ID = 8
# One alarm passes through several stages, each with a row of its own, within this many seconds.
_ONE_ALARM = 15 * 60

Device = tuple[str, str, bool]  # its installation, its key, and whether its fire signals are meant


class Episode(NamedTuple):
    """One device's faults that the merge window joins, or the fire signals of one alarm. Times are seconds."""

    starts: Sequence[int]  # of each fault
    device: str
    end: int | None  # None while it is open
    installation: str
    fire: bool
    text: str  # the panel's words for the first fault
    place: str
    families: Sequence[str]  # the first part of each kind of fault, such as `mains`
    label: str = ""  # the device without its panel, where that says enough

    @property
    def start(self) -> int:
        return self.starts[0]

    @property
    def source(self) -> Device:
        return self.installation, device_key(self.device), self.fire

    @property
    def id(self) -> str:
        """The same on every computer that knows when the episode began."""
        return fingerprint(*self.source, self.start)

    @property
    def short_id(self) -> str:
        return self.id[-SHORT_EPISODE_ID:]

    @property
    def address(self) -> str:
        """The device as it is shown."""
        return self.label or self.device

    @property
    def location(self) -> str:
        """The device as a failure names it. It is empty for an event of the whole panel."""
        return f"{self.place} ({self.address})" if self.place and self.address else self.place or self.address

    @property
    def name(self) -> str:
        return self.location or _("the panel")


def instant(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def seconds_of(time: datetime) -> int:
    return int(time.timestamp())


def merge_hours(log: Log) -> float:
    """Returns the test's merge window."""
    return next((entry.record.merge_hours for entry in log.of(PanelWindow)), DEFAULT_MERGE_HOURS)


def reads_of(log: Log) -> list[PanelRead]:
    """Returns the reads that have not been undone."""
    return [entry.record for entry in log.of(PanelRead)]


def basis_of(reads: Sequence[PanelRead], hours: float) -> str:
    """Returns a hash of everything on which the episodes depend."""
    return fingerprint(sorted({(read.installation, read.fingerprint) for read in reads}), float(hours))


def episodes_of(reads: Sequence[PanelRead], hours: float) -> Sequence[Episode]:
    """Returns the episodes and fire signals of these reads together, in order of their start."""
    basis = basis_of(reads, hours)
    if ready := next((read for read in reads if read.basis == basis), None):
        return _stored(ready.episodes)
    exports = {(read.installation, read.fingerprint): read.signals for read in reads}
    return _derived(frozenset((key, signals) for (key, _hash), signals in exports.items()), hours)


def signals_of(read: PanelRead) -> list[Signal]:
    return unpack(read.signals, from_stored)


def derive(signals: Sequence[Signal], installation: str, hours: float) -> Iterator[Episode]:
    """Returns the episodes of one installation's signals, and then its fire signals."""
    faulty = [signal for signal in signals if signal[1].action != "fire"]
    for episode in merge(pair(engine_events(faulty)).faults, hours * 3600):
        raises = [faulty[fault.raised_by][1] for fault in episode.faults]
        first, families = raises[0], sorted({said.kind.partition("/")[0] for said in raises})
        starts = [fault.start for fault in episode.faults]
        yield Episode(
            starts,
            first.device,
            episode.end,
            installation,
            False,
            first.text,
            first.place,
            families,
            first.label,
        )
    alarms: dict[str, list[list[Signal]]] = {}
    for time, said in signals:
        if said.action == "fire":
            own = alarms.setdefault(device_key(said.device), [])
            if not own or time - own[-1][-1][0] > _ONE_ALARM:
                own.append([])
            own[-1].append((time, said))
    for alarm in (alarm for own in alarms.values() for alarm in own):
        first, starts = alarm[0][1], [time for time, _said in alarm]
        yield Episode(
            starts, first.device, starts[-1], installation, True, first.text, first.place, [], first.label
        )


@lru_cache(maxsize=2)
def _stored(packed: str) -> Sequence[Episode]:
    return unpack(packed, lambda rows: [Episode(*row) for row in rows])


@lru_cache(maxsize=2)
def _derived(exports: frozenset[tuple[str, str]], hours: float) -> Sequence[Episode]:
    episodes: list[Episode] = []
    for installation in {key for key, _signals in exports}:
        own = (unpack(signals, from_stored) for key, signals in exports if key == installation)
        episodes += derive(union(own), installation, hours)
    return sorted(episodes, key=lambda episode: (episode.start, episode.source))
