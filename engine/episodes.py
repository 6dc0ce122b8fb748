"""Pairs a panel's raises with their clears, and merges the faults into episodes. Times are in seconds."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Action = Literal["raise", "clear", "clear-panel"]

# One event that is delivered over two channels arrives twice within this time.
SECOND_CHANNEL = 60


class Event(NamedTuple):
    """`kind` is a path, such as `line/short`. A clear of `line` ends every kind under it, and of `` all."""

    time: int
    device: str
    action: Action
    kind: str = ""
    panel: str = ""


class Fault(NamedTuple):
    device: str
    start: int
    end: int | None  # None while it stands
    raised_by: int  # the index of its event


class Paired(NamedTuple):
    """Each event is a fault's raise, or is in exactly one of the lists of indexes."""

    faults: list[Fault]
    clears: list[int]
    repeats: list[int]  # raises of a standing fault, and clears that came twice
    strays: list[int]  # clears with no raise


class Episode(NamedTuple):
    device: str
    start: int
    end: int | None
    faults: list[Fault]


def pair(events: Iterable[Event]) -> Paired:
    """Returns the faults, in order of their start. `events` must be in the order in which they happened."""
    paired = Paired([], [], [], [])
    faults = paired.faults
    standing: dict[str, dict[str, _Standing]] = {}  # by panel and device
    last_cleared: dict[tuple[str, str], int] = {}
    for index, (time, device, action, kind, panel) in enumerate(events):
        devices = standing.setdefault(panel, {})
        if action == "raise":
            own = devices.get(device) or devices.setdefault(device, _Standing())
            if own.add(kind, len(faults)):
                faults.append(Fault(device, time, None, index))
            else:
                paired.repeats.append(index)
            continue
        if action == "clear-panel":
            ended = [number for own in standing.pop(panel).values() for number in own.end("")]
        else:
            ended = devices[device].end(kind) if device in devices else []
        for number in ended:
            fault = faults[number]
            faults[number] = Fault(fault.device, fault.start, time, fault.raised_by)
        if ended:
            paired.clears.append(index)
            last_cleared[device, kind] = time
        elif (before := last_cleared.get((device, kind))) is not None and time - before <= SECOND_CHANNEL:
            paired.repeats.append(index)
        else:
            paired.strays.append(index)
    return paired


def merge(faults: Iterable[Fault], window: float) -> list[Episode]:
    """Returns the episodes, in order of their start, which must be the order of `faults`.

    A fault joins its device's last episode if that is open, or ended no more than `window` before.
    """
    episodes: list[Episode] = []
    latest: dict[str, int] = {}
    for fault in faults:
        last = episodes[latest[fault.device]] if fault.device in latest else None
        if last is None or (last.end is not None and fault.start - last.end > window):
            latest[fault.device] = len(episodes)
            episodes.append(Episode(fault.device, fault.start, fault.end, [fault]))
        else:
            last.faults.append(fault)
            end = None if last.end is None or fault.end is None else max(last.end, fault.end)
            episodes[latest[fault.device]] = Episode(last.device, last.start, end, last.faults)
    return episodes


class _Standing:
    """One device's standing faults, as a tree of their kinds, so that a clear visits only those it ends."""

    __slots__ = ("fault", "narrower")

    def __init__(self) -> None:
        self.fault: int | None = None
        self.narrower: dict[str, _Standing] = {}

    def add(self, kind: str, fault: int) -> bool:
        """Returns False if a fault of this kind already stands."""
        node = self
        for part in kind.split("/") if kind else ():
            node = node.narrower.get(part) or node.narrower.setdefault(part, _Standing())
        if node.fault is not None:
            return False
        node.fault = fault
        return True

    def end(self, kind: str) -> list[int]:
        """Returns the faults of this kind, of those under it, and of those above it, which named no more."""
        ended = [] if self.fault is None else [self.fault]
        self.fault = None
        part, _slash, rest = kind.partition("/")
        if not kind:
            ended += [fault for node in self.narrower.values() for fault in node.end("")]
            self.narrower = {}
        elif part in self.narrower:
            ended += self.narrower[part].end(rest)
        return ended
