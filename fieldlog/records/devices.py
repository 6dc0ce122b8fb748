"""How many devices of each type a test's installation has, from its design model and its own counts."""

import re
from typing import NamedTuple

from fieldlog.records.design import Design
from fieldlog.records.log import Log
from fieldlog.records.logged import DeviceCount
from fieldlog.text.names import name_key

# The words and type codes of automatic fire detectors: ИП 212, ИПД, ДИП-34А, СПД-3.
_DETECTOR = re.compile(
    r"detector|sensor|извещател|сповіщувач|датчик|(?<![^\W\d])(?:ип[дт]?л?|дип|[іс]п[дт]|сп)(?![^\W\d])",
    re.IGNORECASE,
)
# Manual call points, and sensors of anything but fire.
_OTHER = re.compile(
    r"manual|call point|pressure|flow|level|door|ручн|давлен|тиск|поток|уровн|рівн|положен|двер|охран|охорон|ип ?-?5[13]\d",
    re.IGNORECASE,
)


class Devices(NamedTuple):
    element: str
    installed: int  # in one installation
    is_detector: bool


def device_counts(log: Log) -> dict[str, Devices]:
    """Returns the known counts by the element's `name_key`. A logged count replaces the model's."""
    known = {
        name_key(element): Devices(element, count, looks_like_detector(element))
        for entry in log.of(Design)[-1:]
        for element, count in zip(entry.record.elements, entry.record.counts, strict=False)
    }
    for logged in (entry.record for entry in log.of(DeviceCount)):
        is_detector = logged.detector == "yes" if logged.detector else looks_like_detector(logged.element)
        known[name_key(logged.element)] = Devices(logged.element, logged.count, is_detector)
    return known


def detector_count(log: Log) -> int | None:
    """Returns how many fire detectors one installation has, or None if that is not known."""
    return sum(each.installed for each in device_counts(log).values() if each.is_detector) or None


def looks_like_detector(element: str) -> bool:
    return bool(_DETECTOR.search(element)) and not _OTHER.search(element)
