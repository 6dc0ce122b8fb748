"""Tests that were voided, or renamed so that another could take their name."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from fieldlog.assessment.acts import last_act
from fieldlog.assessment.measure import measure
from fieldlog.assessment.result import Verdict
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.text import times
from fieldlog.text.names import name_key

if TYPE_CHECKING:
    from fieldlog.journal.store import Journal


@dataclass(frozen=True, slots=True)
class Replacement:
    log: Log
    name: str  # what it is called now
    voided: bool  # otherwise it was renamed
    revision: Revision  # the voiding or renaming
    verdict: Verdict  # by its own records
    failures: int
    act: Entry[IssuedAct] | None  # its last


def replacement(old: Log) -> Replacement:
    """Describes a test that was voided or renamed."""
    entry = old.settings_entry
    field = VOIDED if entry.voided else "name"
    revision = next(each for each in reversed(entry.revisions) if field in each.values)
    result = measure(old, times.utc_now())
    return Replacement(old, old.name, entry.voided, revision, result.verdict, result.failures, last_act(old))


def replacements(log: Log) -> list[Replacement]:
    """Returns the tests that this one stands in for."""
    return [replacement(old) for old in log.replaced]


def voided_with_acts(journal: "Journal", search: str = "") -> list[Log]:
    """Returns the voided tests that had an act, and whose name holds `search`. No list of tests has them."""
    tests = (test for test in journal.tests(voided=True) if test.voided)
    ids = [test.id for test in tests if name_key(search) in name_key(test.record.name)]
    return [log for log in journal.sound_logs(ids) if log.of(IssuedAct)]
