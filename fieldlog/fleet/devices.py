"""Which devices really fail? Counted failures and device-hours, pooled by device type over all tests."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise
from math import fsum
from typing import Literal, NamedTuple

from engine.inference.limits import chi_square_limits
from fieldlog.assessment.assess import assess
from fieldlog.assessment.outlook import CONFIDENCE
from fieldlog.assessment.result import Assessment
from fieldlog.fleet.spellings import by_name
from fieldlog.i18n import LANGUAGES, _, in_language
from fieldlog.journal.store import Journal
from fieldlog.records.design import Design
from fieldlog.records.devices import Devices, device_counts
from fieldlog.records.paperwork import EarlierAct
from fieldlog.reservations.last_word import heard_until, last_words
from fieldlog.text import times
from fieldlog.text.names import alphabetical, name_key
from fieldlog.text.numbers import format_number
from fieldlog.verdict.operating import OperatingTime, operating_time

_CATALOGUE_DETECTOR = "Fire detector"


class Exposure(NamedTuple):
    """What one test knows about its devices."""

    id: str
    name: str
    repeats: str | None  # the id of the test that this one repeats
    start: datetime
    end: datetime
    counts: Mapping[str, Devices]  # by `name_key`, as is `design_rates`
    design_rates: Mapping[str, float]  # failures an hour of one device
    failures: Sequence[tuple[datetime, str]]  # the time and element of each counted failure
    operating: OperatingTime | None  # None without counts


@dataclass(frozen=True, slots=True)
class Device:
    """One device type. Without a failure there is no `mttf` or `upper`, and `lower` holds with 95% confidence."""

    element: str
    failures: int
    device_hours: float
    mttf: float | None
    lower: float
    upper: float | None
    tests: tuple[str, ...]
    expected: float | None  # the MTTF of the designs or, if none has this type, of the catalogue
    expected_from: Literal["design", "catalogue"] | None
    unnamed: int  # failures in the same tests that name no element, so that some may be of this type

    @property
    def finding(self) -> Literal["worse", "better"] | None:
        """Set only if the expected MTTF lies outside the limits."""
        if self.expected is None:
            return None
        if self.upper is not None and self.upper < self.expected:
            return "worse"
        return "better" if self.lower > self.expected else None


@dataclass(frozen=True, slots=True)
class Pool:
    devices: tuple[Device, ...]  # those worse than expected first, then the shortest MTTF
    without_counts: tuple[str, ...]  # the names of the tests left out
    cut_short: tuple[str, ...]  # tests taken only up to the start of their repeat
    uncounted: tuple[tuple[str, int], ...]  # failures left out, by element: their test has no count of it


class _Share(NamedTuple):
    """What one test adds to one device type."""

    test: str
    devices: Devices
    hours: float
    failures: int
    unnamed: int
    design_rate: float | None


def exposure_of(result: Assessment) -> Exposure:
    """Returns the facts that `pool_devices` needs from one test."""
    log = result.log
    counts = {key: each for key, each in device_counts(log).items() if each.installed}
    rates = {
        name_key(element): rate / count
        for design in (entry.record for entry in log.of(Design)[-1:])
        for element, count, rate in zip(design.elements, design.counts, design.failure_rates, strict=False)
    }
    # Silence is no evidence that a device worked. A closed test's hours are its act's, unless that rests on silence.
    is_settled = result.closed and all(each.code != "silence" for each in result.open_reservations)
    until = None if is_settled else heard_until(log, last_words(log, result.at))
    return Exposure(
        id=log.id,
        name=log.name,
        repeats=next((entry.record.test_id for entry in log.of(EarlierAct)), None),
        start=log.settings.start,
        end=min(result.at, log.settings.closed or result.at),
        counts=counts,
        design_rates=rates,
        failures=[(point.entry.record.when, point.entry.record.element) for point in result.counted],
        operating=operating_time(log, [point.entry for point in result.points], result.at, until=until)
        if counts
        else None,
    )


def pool_devices(exposures: Iterable[Exposure], catalogue: Mapping[str, float] | None = None) -> Pool:
    """Returns each device type's measured MTTF. `catalogue` has reference MTTFs by their English names."""
    tests = sorted(exposures, key=lambda test: alphabetical(test.name))
    handovers = dict(_handovers(tests))
    shares: list[_Share] = []
    uncounted: list[str] = []
    for test in tests:
        if test.operating is None:
            continue
        handover = handovers.get(test.id)
        failed = [element for when, element in test.failures if handover is None or when < handover]
        tally, hours = Counter(map(name_key, failed)), test.operating.hours_at(handover or test.end)
        uncounted += [element for element in failed if name_key(element) not in test.counts]
        shares += [
            _Share(test.name, each, each.installed * hours, tally[key], tally[""], test.design_rates.get(key))
            for key, each in test.counts.items()
            if hours
        ]
    reference = _in_every_language(catalogue or {})
    devices = [_device(name, own, reference) for name, own in by_name((s.devices.element, s) for s in shares)]
    devices.sort(key=lambda each: (each.finding != "worse", each.mttf is None, each.mttf or -each.lower))
    left_out = [(name.strip(), len(own)) for name, own in by_name((name, name) for name in uncounted)]
    return Pool(
        tuple(devices),
        without_counts=tuple(test.name for test in tests if not test.counts),
        cut_short=tuple(test.name for test in tests if test.counts and test.id in handovers),
        uncounted=tuple(sorted(left_out, key=lambda pair: -pair[1])),
    )


def measured_devices(journal: Journal) -> list[Device]:
    """Returns every device type's MTTF as measured up to now. It reads every test."""
    return list(pool_devices(exposure_of(assess(log)) for log in journal.logs()).devices)


def source_note(device: Device) -> str:
    """Returns one line that says where a measured MTTF comes from, to keep with it in a design model."""
    if device.failures:
        message = _(
            "Measured up to {date}; tests: {tests}, failures: {failures}, device-hours: {hours}; "
            "90% limits {lower} to {upper} h."
        )
    else:
        message = _(
            "Measured up to {date}; tests: {tests}, no failure in {hours} device-hours; "
            "at least {lower} h with 95% confidence."
        )
    note = message.format(
        date=times.format_date(times.utc_now(), UTC),
        tests=len(device.tests),
        failures=device.failures,
        hours=format_number(device.device_hours, 0),
        lower=format_number(device.lower, 0),
        upper=format_number(device.upper, 0),
    )
    return f"{note} {unnamed_caution(device)}".strip()


def unnamed_caution(device: Device) -> str:
    """Returns a warning if failures that name no element could make the MTTF look too long."""
    message = _("Failures in these tests that name no element: {count}. The true MTTF may be shorter.")
    return message.format(count=device.unnamed) if device.unnamed else ""


def _handovers(tests: Sequence[Exposure]) -> Iterator[tuple[str, datetime]]:
    """Yields each test that ran on after a later test of the same equipment began, with that beginning.

    That happens when a repeated test is reopened, or is repeated twice.
    """
    earlier = {test.id: test.repeats for test in tests}
    families: dict[str, list[Exposure]] = {}
    for test in tests:
        line = [test.id]
        while (before := earlier.get(line[-1])) and before not in line:
            line.append(before)
        families.setdefault(line[-1], []).append(test)
    for family in families.values():
        family.sort(key=lambda test: (test.start, test.repeats is not None, test.id))
        for test, following in pairwise(family):
            if following.start < test.end:
                yield test.id, following.start


def _in_every_language(catalogue: Mapping[str, float]) -> dict[str, float]:
    """Returns the catalogue by the `name_key` of each translation of each name."""
    reference: dict[str, float] = {}
    for code in LANGUAGES:
        with in_language(code):
            reference |= {name_key(_(name)): mttf for name, mttf in catalogue.items()}
    return reference


def _device(element: str, shares: Sequence[_Share], reference: Mapping[str, float]) -> Device:
    failures, hours = sum(share.failures for share in shares), fsum(share.hours for share in shares)
    lower, upper = chi_square_limits(failures, hours, CONFIDENCE)
    # Designs may differ, so each weighs in by the hours that its devices have run.
    designed = [(share.hours, share.design_rate) for share in shares if share.design_rate]
    if designed:
        expected: float | None = fsum(run for run, _rate in designed) / fsum(
            run * rate for run, rate in designed
        )
    elif name_key(element) not in reference and any(share.devices.is_detector for share in shares):
        expected = reference.get(name_key(_CATALOGUE_DETECTOR))
    else:
        expected = reference.get(name_key(element))
    return Device(
        element=element,
        failures=failures,
        device_hours=hours,
        mttf=hours / failures if failures else None,
        lower=lower,
        upper=upper,
        tests=tuple(share.test for share in shares),
        expected=expected,
        expected_from="design" if designed else "catalogue" if expected else None,
        unnamed=sum(share.unnamed for share in shares),
    )
