"""Tests that were voided. They are in no list, so the answers name those that a manager must know of."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldlog.changes.replaced import voided_test_warnings
from fieldlog.changes.selection import Period
from fieldlog.fleet.bulletin import Happening, News
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.records.history import last_edit
from fieldlog.records.revision import VOIDED
from fieldlog.text.names import name_key


class Voided(NamedTuple):
    news: Sequence[News] = ()
    with_acts: Sequence[str] = ()  # a warning for each voided test that had an act, however long ago


def voided_tests(journal: Journal, period: Period, search: str = "") -> Voided:
    """Returns the voidings in this period and the warnings, for tests whose name holds `search`."""
    news = []
    for test in journal.tests(voided=True):
        if not test.voided or name_key(search) not in name_key(test.record.name):
            continue
        edit = last_edit(test, VOIDED)
        for log in journal.sound_logs([test.id] if period.holds(edit) else []):
            happening = Happening("correction", _("the whole test was voided"), record=test.id)
            name, zone, revision = test.record.name, log.zone, edit.revision
            news.append(News(test.id, name, zone, edit.written, revision.author, revision.reason, happening))
    return Voided(news, voided_test_warnings(journal, search))
