"""No statement changes a stored row, and a row changed behind the triggers gives no verdict and no act."""

import shutil

import pytest

from fieldlog.errors import DamagedDatabase
from fieldlog.journal.soundness import fuller_backups, refuse_unsound
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.revision import Revision
from tests.journal.engines import dump, is_server, sql, tamper
from tests.support import failure, start_test, work

TABLES = ("revision", "seal", "sync_arrival", "sync_limit")
UPSERT = "INSERT INTO {0} SELECT * FROM {0} WHERE true ON CONFLICT (seq) DO UPDATE SET seq = excluded.seq"
ON_SQLITE = (
    "REPLACE INTO {0} SELECT * FROM {0}",
    "INSERT OR REPLACE INTO {0} SELECT * FROM {0}",
    "UPDATE OR REPLACE {0} SET seq = 1",
)
ON_POSTGRESQL = (
    "MERGE INTO {0} USING (SELECT 1) AS one ON true WHEN MATCHED THEN DELETE",
    "TRUNCATE {0}",
)


@pytest.fixture
def log(journal):
    log = start_test(journal, failure("2024-02-01"))
    return journal.save(log.id, [add(work("2024-03-01"))])


@pytest.mark.parametrize("table", TABLES)
def test_the_triggers_stop_every_way_of_overwriting(database, log, table):
    sql(database, "INSERT INTO sync_arrival VALUES (3, 3, 'id', 'Anna', 'laptop', '')")
    sql(database, "INSERT INTO sync_limit VALUES (1, 'null')")
    own = ON_POSTGRESQL if is_server(database) else ON_SQLITE
    for statement in (UPSERT, "DELETE FROM {0}", *own):
        with pytest.raises(Exception, match="append-only"):
            sql(database, statement.format(table))


def test_a_revision_cannot_be_replaced_by_its_id_either(tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        start_test(journal)
    before, columns = dump(path), ", ".join(Revision._fields)
    with pytest.raises(Exception, match="append-only"):
        sql(path, f"REPLACE INTO revision ({columns}) SELECT {columns} FROM revision")
    assert dump(path) == before


@pytest.mark.parametrize("row", [1, 2])
def test_an_altered_row_gives_no_verdict(fieldlog, database, log, row):
    tamper(database, f"UPDATE revision SET changes = replace(changes, '202', '201') WHERE seq = {row}")
    ran = fieldlog("status", "Site", "--json", code=1)
    assert (ran.out, "damaged or was altered" in ran.err) == ("", True)


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM revision WHERE seq = 2",
        "DELETE FROM revision WHERE seq = 3",
        "UPDATE revision SET test_id = 'another' WHERE seq = 2",
    ],
)
def test_the_check_before_an_act_finds_a_row_that_is_out_of_sight(journal, database, log, statement):
    refuse_unsound(journal.database)
    tamper(database, statement)
    with pytest.raises(DamagedDatabase, match="no act can be made"):
        refuse_unsound(journal.database)


@pytest.mark.parametrize("row", [2, 3])
def test_every_command_warns_of_a_deleted_row(fieldlog, database, log, row):
    assert fieldlog("status", "Site").err == ""
    tamper(database, f"DELETE FROM revision WHERE seq = {row}")
    assert "Revisions are missing from" in fieldlog("status", "Site").err


def test_the_first_command_on_an_old_copy_warns_of_it(fieldlog, tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        old = shutil.copy(path, tmp_path / "old.db")
        journal.save(log.id, [add(failure("2024-02-01"))])
    shutil.copy(old, path)
    for command in (["status"], ["verify"], ["act", "Site", "-o", tmp_path / "act.html"]):
        assert fieldlog("--db", path, *command).err.count("that the database lacks: 1") == 1


def test_an_old_copy_that_was_put_back_is_noticed(tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        old = shutil.copy(path, tmp_path / "old.db")
        journal.save(log.id, [add(failure("2024-02-01"))])
    with Journal(path) as journal:
        assert fuller_backups(journal.database) == []
        shutil.copy(old, path)
        (warning,) = fuller_backups(journal.database)
    assert "that the database lacks: 1" in warning
