"""Tests that were voided. They are in no list, so the answers name those that a manager must know of."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldlog.assessment.edits import Edit
from fieldlog.assessment.replaced import replacement, voided_with_acts
from fieldlog.assessment.trust import replacement_message
from fieldlog.fleet.news import Happening, News
from fieldlog.fleet.period import Period
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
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
        edit = Edit(test, next(each for each in reversed(test.revisions) if each.values.get(VOIDED)))
        for log in journal.sound_logs([test.id] if period.holds(edit) else []):
            happening = Happening("correction", _("the whole test was voided"), record=test.id)
            name, zone, revision = test.record.name, log.zone, edit.revision
            news.append(News(test.id, name, zone, edit.written, revision.author, revision.reason, happening))
    return Voided(news, voided_warnings(journal, search))


def voided_warnings(journal: Journal, search: str = "") -> list[str]:
    """Returns who voided each test that had an act, when and why."""
    return [replacement_message(replacement(log)) for log in voided_with_acts(journal, search)]
