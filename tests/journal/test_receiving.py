import pytest

from fieldlog.journal import intake
from fieldlog.journal.intake import BadRevisions
from fieldlog.journal.store import Journal
from fieldlog.records.changes import revise
from fieldlog.records.logged import Failure
from tests.journal.engines import dump, revisions_of
from tests.support import failure, start_test


@pytest.fixture
def foreign(tmp_path):
    """A test, a failure, and two revisions of it."""
    with Journal(tmp_path / "foreign.db") as other:
        log = start_test(other, failure("2024-02-01"))
        for cause in ("damp", "mice"):
            log = other.save(log.id, [revise(log.of(Failure)[0], {"cause": cause}, "looked again")])
        return log


def test_only_what_is_missing_is_added_in_whatever_order_it_comes(journal, database, foreign):
    offered = revisions_of(foreign)
    assert journal.receive(offered, dry_run=True) == offered
    assert journal.receive(offered[:2] * 2) == offered[:2]
    assert journal.receive(reversed(offered)) == offered[:1:-1]
    before = dump(database)
    assert journal.receive(offered) == []
    assert dump(database) == before
    assert journal.load(foreign.id).entries == foreign.entries


def test_what_arrives_between_the_check_and_the_write_is_not_added_twice(journal, foreign):
    offered = revisions_of(foreign)
    with journal.database.transaction() as connection:
        checked = intake.examine(connection, offered)
    journal.receive(offered[:3])
    with journal.database.transaction(write=True) as connection:
        assert intake.admit(connection, checked) == offered[3:]


@pytest.mark.parametrize(
    ("left_out", "fault"), [(0, "missing-test"), (1, "missing-parent"), (2, "missing-parent")]
)
def test_an_incomplete_history_adds_nothing(journal, database, foreign, left_out, fault):
    offered = revisions_of(foreign)
    del offered[left_out]
    with pytest.raises(BadRevisions) as refusal:
        journal.receive(offered)
    assert refusal.value.fault.code == fault
    assert dump(database) == [[], []]


def test_an_edited_revision_adds_nothing(journal, database, foreign):
    *sound, last = revisions_of(foreign)
    with pytest.raises(BadRevisions, match="does not match its hash"):
        journal.receive([*sound, last._replace(changes='{"cause":"rats"}')])
    assert dump(database) == [[], []]


@pytest.mark.parametrize(
    "part",
    [
        {"changes": "not JSON"},
        {"changes": "[1]"},
        {"changes": "[" * 100_000},
        {"changes": '{"colour":"red"}'},
        {"changes": '{"excluded":"because"}'},
        {"changes": '{"restored":"2024-02-02T00:00:00"}'},
        {"changes": '{"voided":"no"}'},
        {"changes": '{"note":"\\ud800"}'},
        {"kind": "work"},
        {"kind": "hologram", "record_id": "new", "parents": ""},
        {"kind": "failure", "record_id": "new", "parents": "", "changes": "{}"},
        {"written": "yesterday"},
        {"written": "2024-01-01T00:00:00"},
        {"author": "a\0b"},
        {"reason": "\ud800"},
    ],
    ids=lambda part: ascii(part)[:50],
)
def test_a_correctly_hashed_but_invalid_revision_adds_nothing(journal, database, foreign, part):
    *sound, last = revisions_of(foreign)
    with pytest.raises(BadRevisions):
        journal.receive([*sound, last._replace(**part).sealed()])
    assert dump(database) == [[], []]


def test_an_invalid_value_is_refused_even_if_a_later_one_replaces_it(journal, foreign):
    *sound, last = revisions_of(foreign)
    bad = last._replace(changes='{"excluded":"because"}').sealed()
    with pytest.raises(BadRevisions):
        journal.receive([*sound, bad, last._replace(parents=bad.id, changes='{"excluded":null}').sealed()])
