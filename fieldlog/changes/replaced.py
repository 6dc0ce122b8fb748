"""Tests that were voided, or renamed so that another could take their name."""

from typing import TYPE_CHECKING

from fieldlog.changes.acts import act_name, act_verdict, last_act
from fieldlog.i18n import _
from fieldlog.records.history import Edit, last_edit
from fieldlog.records.log import Log
from fieldlog.records.paperwork import EarlierAct, IssuedAct
from fieldlog.records.revision import VOIDED, short_id
from fieldlog.text import times
from fieldlog.text.names import name_key, one_line
from fieldlog.verdict.measure import measure

if TYPE_CHECKING:
    from fieldlog.journal.store import Journal


def withdrawal(old: Log) -> Edit:
    """Returns the edit that voided the test, or else the one that renamed it."""
    return last_edit(old.settings_entry, VOIDED if old.settings_entry.voided else "name")


def repeats(log: Log, old: Log) -> bool:
    """Whether the test was started as the declared repeat of `old`."""
    return any(entry.record.test_id == old.id for entry in log.of(EarlierAct))


def withdrawal_message(old: Log, *, has_successor: bool = False) -> str:
    """Returns who voided or renamed a test, when and why, and how that test stands."""
    if not old.settings_entry.voided:
        message = _("Another test had this name until {author} renamed it “{name}” on {date} ({reason}).")
    elif has_successor:
        message = _("This test replaces “{name}” (id {id}), which {author} voided on {date} ({reason}).")
    else:
        message = _("{author} voided the test “{name}” (id {id}) on {date} ({reason}).")
    edit, result = withdrawal(old), measure(old, times.utc_now())
    sentences = [
        message.format(
            name=old.name,
            id=short_id(old.id),
            author=edit.revision.author,
            date=times.format_date(edit.written, old.zone),
            reason=one_line(edit.revision.reason),
        ),
        _("That test's verdict is “{verdict}”; failures counted: {count}.").format(
            verdict=result.verdict_text, count=result.failures
        ),
    ]
    if act := last_act(old):
        message = _("Its act {act} says “{verdict}”.")
        sentences.append(message.format(act=act_name(act, old), verdict=act_verdict(act.record)))
    return " ".join(sentences)


def voided_test_warnings(journal: "Journal", search: str = "") -> list[str]:
    """Returns who voided each test that had an act, and whose name holds `search`. No list of tests has them."""
    tests = (test for test in journal.tests(voided=True) if test.voided)
    ids = [test.id for test in tests if name_key(search) in name_key(test.record.name)]
    return [withdrawal_message(log) for log in journal.sound_logs(ids) if log.of(IssuedAct)]
