"""A test's episodes, derived from all the exports that it has read."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from engine.episodes import merge, pair
from fieldlog.i18n import _
from fieldlog.panel.packing import fingerprint, pack, unpack
from fieldlog.panel.signals import Signal, device_key, engine_events, from_stored, union
from fieldlog.records.log import Log
from fieldlog.records.panel import DEFAULT_MERGE_HOURS, PanelRead, PanelWindow
from fieldlog.text.times import format_time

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
    device_key: str = ""  # worked out from `device`, and not stored

    @property
    def start(self) -> int:
        return self.starts[0]

    @property
    def source(self) -> Device:
        return self.installation, self.device_key, self.fire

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

    @property
    def names(self) -> list[str]:
        """Every name by which a person may call its device."""
        return [name for name in (self.device, self.label, self.place, self.location) if name]

    def start_text(self, zone: ZoneInfo) -> str:
        return format_time(instant(self.start), zone)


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


def stored_episodes(episodes: Sequence[Episode]) -> str:
    """Returns them as `PanelRead.episodes` holds them."""
    return pack([episode[:-1] for episode in episodes])


def episodes_of(reads: Sequence[PanelRead], hours: float) -> list[Episode]:
    """Returns the episodes and fire signals of these reads together, in order of their start."""
    basis, key_of = basis_of(reads, hours), cache(device_key)
    if ready := next((read for read in reads if read.basis == basis), None):
        return unpack(ready.episodes, lambda rows: [Episode(*row, device_key=key_of(row[1])) for row in rows])  # type: ignore[misc]
    episodes: list[Episode] = []
    for installation in {read.installation for read in reads}:
        distinct = {read.fingerprint: read for read in reads if read.installation == installation}
        signals = union(map(signals_of, distinct.values()))
        for raises, end in (*_merged_faults(signals, hours), *_alarms(signals)):
            said, starts = raises[0][1], [time for time, _said in raises]
            fire = said.action == "fire"
            families = [] if fire else sorted({each.kind.partition("/")[0] for _time, each in raises})
            described = said.text, said.place, families, said.label, key_of(said.device)
            episodes.append(Episode(starts, said.device, end, installation, fire, *described))
    return sorted(episodes, key=lambda episode: (episode.start, episode.source))


def signals_of(read: PanelRead) -> list[Signal]:
    return unpack(read.signals, from_stored)


def _merged_faults(signals: Sequence[Signal], hours: float) -> Iterator[tuple[list[Signal], int | None]]:
    """Returns the signals that began each episode's faults, and the episode's end."""
    faulty = [signal for signal in signals if signal[1].action != "fire"]
    for merged in merge(pair(engine_events(faulty)).faults, hours * 3600):
        yield [faulty[fault.raised_by] for fault in merged.faults], merged.end


def _alarms(signals: Sequence[Signal]) -> list[tuple[list[Signal], int | None]]:
    """Returns the fire signals of each alarm, and the time of its last."""
    by_device: dict[str, list[list[Signal]]] = {}
    for time, said in signals:
        if said.action == "fire":
            own = by_device.setdefault(device_key(said.device), [])
            if not own or time - own[-1][-1][0] > _ONE_ALARM:
                own.append([])
            own[-1].append((time, said))
    return [(alarm, alarm[-1][0]) for own in by_device.values() for alarm in own]
