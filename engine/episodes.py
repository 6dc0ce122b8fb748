"""Pairs a panel's raises with their clears, and merges the faults into episodes. Times are in seconds."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Action = Literal["raise", "clear", "clear-panel"]

# One event that is delivered over two channels arrives twice within this time.
SECOND_CHANNEL = 60


class Event(NamedTuple):
    """A fault begins (`raise`) or ends (`clear`), or all a panel's faults end. `kind` is a path, as `line/short`."""

    time: int
    device: str
    action: Action
    kind: str = ""
    panel: str = ""


class DeviceFault(NamedTuple):
    device: str
    start: int
    end: int | None  # None while it is open
    raised_by: int  # the index of its event


class Paired(NamedTuple):
    """The faults, and what became of every event that began none. Those are given by their indexes."""

    faults: list[DeviceFault]
    clears: list[int]
    repeats: list[int]  # raises of a fault that is already open, and clears that came twice
    strays: list[int]  # clears with no raise


class MergedFaults(NamedTuple):
    device: str
    start: int
    end: int | None
    faults: list[DeviceFault]


def pair(events: Iterable[Event]) -> Paired:
    """Returns the faults, in order of their start. `events` must be in the order in which they happened."""
    paired = Paired([], [], [], [])
    faults = paired.faults
    open_faults: dict[str, dict[str, _OpenFaults]] = {}  # by panel and device
    last_cleared: dict[tuple[str, str], int] = {}
    for index, (time, device, action, kind, panel) in enumerate(events):
        devices = open_faults.setdefault(panel, {})
        if action == "raise":
            own = devices.get(device) or devices.setdefault(device, _OpenFaults())
            if own.add(kind, len(faults)):
                faults.append(DeviceFault(device, time, None, index))
            else:
                paired.repeats.append(index)
            continue
        if action == "clear-panel":
            ended = [number for own in open_faults.pop(panel).values() for number in own.end("")]
        else:
            ended = devices[device].end(kind) if device in devices else []
        for number in ended:
            faults[number] = faults[number]._replace(end=time)
        if ended:
            paired.clears.append(index)
            last_cleared[device, kind] = time
        elif (before := last_cleared.get((device, kind))) is not None and time - before <= SECOND_CHANNEL:
            paired.repeats.append(index)
        else:
            paired.strays.append(index)
    return paired


def merge(faults: Iterable[DeviceFault], window: float) -> list[MergedFaults]:
    """Returns the episodes, in order of their start, which must be the order of `faults`.

    A fault joins its device's last episode if that is open, or ended no more than `window` before.
    With a window of 10, faults over 0–5 and 15–20 are one episode, and one that begins at 31 starts another.
    """
    episodes: list[MergedFaults] = []
    latest: dict[str, int] = {}
    for fault in faults:
        last = episodes[latest[fault.device]] if fault.device in latest else None
        if last is None or (last.end is not None and fault.start - last.end > window):
            latest[fault.device] = len(episodes)
            episodes.append(MergedFaults(fault.device, fault.start, fault.end, [fault]))
        else:
            last.faults.append(fault)
            end = None if last.end is None or fault.end is None else max(last.end, fault.end)
            episodes[latest[fault.device]] = MergedFaults(last.device, last.start, end, last.faults)
    return episodes


class _OpenFaults:
    """One device's open faults, as a tree of their kinds, so that a clear visits only those it ends."""

    __slots__ = ("fault", "narrower")

    def __init__(self) -> None:
        self.fault: int | None = None
        self.narrower: dict[str, _OpenFaults] = {}

    def add(self, kind: str, fault: int) -> bool:
        """Opens a fault of this kind. Returns False if one is already open."""
        node = self
        for part in kind.split("/") if kind else ():
            node = node.narrower.get(part) or node.narrower.setdefault(part, _OpenFaults())
        if node.fault is not None:
            return False
        node.fault = fault
        return True

    def end(self, kind: str) -> list[int]:
        """Returns the faults that a clear of this kind ends, and forgets them.

        A clear of `line/short` ends `line/short`, the narrower `line/short/a`, and the vaguer `line`,
        but not `line/open`. A clear with no kind ends them all.
        """
        ended = [] if self.fault is None else [self.fault]
        self.fault = None
        part, _slash, rest = kind.partition("/")
        if not kind:
            ended += [fault for node in self.narrower.values() for fault in node.end("")]
            self.narrower = {}
        elif part in self.narrower:
            ended += self.narrower[part].end(rest)
        return ended
