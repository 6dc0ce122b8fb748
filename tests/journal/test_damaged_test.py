"""A damaged row stops only the test that it belongs to."""

import pytest

from fieldlog.errors import DamagedDatabase
from fieldlog.journal.store import Journal
from tests.journal.engines import tamper
from tests.support import failure, start_test


@pytest.mark.parametrize(
    ("row", "changes"),
    [
        (1, "replace(changes, '202', '201')"),
        (1, "replace(changes, '{', '{\"voided\":true,')"),
        (1, "'['"),
        (2, "replace(changes, '202', '201')"),
        (2, "''"),
    ],
)
def test_the_other_tests_can_be_read_and_written(fieldlog, database, row, changes):
    with Journal(database) as journal:
        broken = start_test(journal, failure("2024-02-01"), name="Broken")
        start_test(journal, name="Depot")
    tamper(database, f"UPDATE revision SET changes = {changes} WHERE seq = {row}")
    # Settings that cannot be read at all leave only the id to name the test by.
    name = broken.id[-6:] if changes == "'['" else "Broken"

    fieldlog("log", "failure", "Depot", "--detected", "2024-03-01")
    assert fieldlog("status", "Depot", "--json").json["failures"] == 1
    assert "damaged or was altered" in fieldlog("status", name, code=1).err
    assert f"“{name}”" in fieldlog("conflicts", code=1).err
    changed = fieldlog("changes", "--json", code=1)
    assert {each["test"] for each in changed.json} == {"Depot"} and f"“{name}”" in changed.err
    with Journal(database) as journal:
        assert [log.name for log in journal.sound_logs()] == ["Depot"]
        with pytest.raises(DamagedDatabase):
            list(journal.logs())
