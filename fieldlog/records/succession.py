"""Which tests a test stands in for. The journal asks this of its tests' settings, to fill `Log.replaced`."""

from datetime import timedelta

from fieldlog.records.duplicates import origin
from fieldlog.records.history import first_edit, last_edit
from fieldlog.records.log import Entry
from fieldlog.records.revision import VOIDED
from fieldlog.records.settings import Settings
from fieldlog.text.names import name_key


def is_withdrawn(test: Entry[Settings]) -> bool:
    """Whether it was voided or renamed, so that another test may have taken its place."""
    return test.voided or (len(test.revisions) > 1 and len(_names(test)) > 1)


def took_name_of(test: Entry[Settings], old: Entry[Settings]) -> bool:
    """Whether it has a name that `old` gave up, or ever shared a name with a voided `old`."""
    if old.voided:
        return not _names(test).isdisjoint(_names(old))
    return name_key(test.record.name) in _names(old) - {name_key(old.record.name)}


def started_on_voiding(test: Entry[Settings], old: Entry[Settings]) -> bool:
    """Whether one person voided `old` and started `test`, on one computer and within a day."""
    voiding, start = last_edit(old, VOIDED), first_edit(test)
    one_person = origin(voiding.revision) == origin(start.revision)
    return old.voided and one_person and abs(voiding.written - start.written) <= timedelta(days=1)


def _names(test: Entry[Settings]) -> set[str]:
    """Returns the keys of every name that the test has had."""
    return {name_key(name) for revision in test.revisions if (name := revision.values.get("name"))}
