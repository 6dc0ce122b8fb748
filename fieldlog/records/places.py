"""The locations that a test's records name, and what happened at each."""

from collections import Counter

from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.text.names import name_key

Incident = Entry[Failure] | Entry[FalseAlarm]


def locations(log: Log) -> list[str]:
    """Returns one spelling of each known location, the most often named first."""
    named = [entry.record.location for entry in _incidents(log) if entry.record.location]
    spellings = {name_key(name): name for name in named}
    return [spellings[key] for key, _times in Counter(map(name_key, named)).most_common()]


def happened_at(log: Log, location: str) -> list[Incident]:
    """Returns the failures and false alarms at this location, the latest first."""
    key = name_key(location)
    return [entry for entry in _incidents(log) if key and name_key(entry.record.location) == key]


def open_failures(log: Log) -> list[Entry[Failure]]:
    """Returns the failures that await repair, oldest first."""
    return [entry for entry in log.of(Failure) if entry.record.is_open]


def under_repair(log: Log, failure: Failure) -> list[Entry[Failure]]:
    """Returns the open failures that may be of the same device as this new one.

    A device is its element, location and installation. A blank on either side may stand for anything,
    but the two must agree on an element or a location.
    """

    def may_be_same(other: Failure) -> bool:
        pairs = ((failure.element, other.element), (failure.location, other.location))
        agree = [name_key(ours) == name_key(theirs) for ours, theirs in pairs if ours and theirs]
        return bool(agree) and all(agree) and failure.installation == other.installation

    return [entry for entry in open_failures(log) if may_be_same(entry.record)]


def _incidents(log: Log) -> list[Incident]:
    both: list[Incident] = [*log.of(Failure), *log.of(FalseAlarm)]
    return sorted(both, key=lambda entry: entry.record.when, reverse=True)
