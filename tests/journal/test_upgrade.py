"""What 0.1.0 wrote is upgraded whole, on both engines, or left as it is."""

import os
import sqlite3

import pytest

from fieldlog.journal import backups, migrations, sqlite
from fieldlog.journal.store import Journal, file_of
from tests.journal.engines import dump, format_of, make_format_1, tamper
from tests.journal.test_released import assert_unchanged
from tests.support import start_test

CURRENT = migrations.current_format()


@pytest.fixture
def laptop(tmp_path):
    with Journal(path := tmp_path / "laptop.db") as journal:
        start_test(journal, name="Depot")
    return path


def test_it_is_upgraded_once_with_every_row_figure_and_act_unchanged(fieldlog, database, tmp_path):
    before = dump(make_format_1(database))
    assert f"was upgraded to format {CURRENT}" in fieldlog("status").err
    assert "upgraded" not in fieldlog("status").err
    assert (format_of(database), dump(database)) == (CURRENT, before)
    (backup,) = backups.folder_of(file_of(database)).glob("format-1-*.db")
    assert (format_of(backup), dump(backup)) == (1, before)
    assert_unchanged(database, 1, tmp_path)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the writer is forked")
@pytest.mark.parametrize("statements_run", [1, 2, 4, 99])
def test_a_process_that_dies_midway_leaves_format_1(database, statements_run):
    before = dump(make_format_1(database))
    if not (child := os.fork()):
        try:
            every = migrations.statements

            def until_death(*arguments):
                yield from every(*arguments)[:statements_run]
                os._exit(9)

            def back_up(opened):
                write_backup(opened)
                migrations.statements = until_death

            write_backup, backups.before_upgrade = backups.before_upgrade, back_up
            Journal(database)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    assert (format_of(database), dump(database)) == (1, before)
    Journal(database).close()
    assert (format_of(database), dump(database)) == (CURRENT, before)


def test_a_read_only_file_is_read_as_it_is(fieldlog, tmp_path, monkeypatch):
    path = make_format_1(tmp_path / "archive.db")
    before, connect = path.read_bytes(), sqlite.connect
    monkeypatch.setattr(sqlite, "connect", lambda file, options="mode=ro": connect(file, options))
    assert_unchanged(path, 1, tmp_path)
    refused = fieldlog("--db", path, "log", "failure", "Designed", "--detected", "2024-09-01", code=1)
    assert "is in an older format" in refused.err
    assert (path.read_bytes(), backups.folder_of(path).exists()) == (before, False)


def test_a_sync_upgrades_the_other_side_and_says_so(fieldlog, database, laptop):
    make_format_1(database)
    assert "would upgrade" in fieldlog("--db", laptop, "sync", database, "--dry-run").err
    fieldlog("--db", laptop, "sync", database, "--test", "Mistyped", code=1)
    assert format_of(database) == 1
    assert "Update fieldlog on every computer" in fieldlog("--db", laptop, "sync", database).err
    assert format_of(database) == CURRENT
    assert {row[1] for row in dump(database)[0]} == {row[1] for row in dump(laptop)[0]}


def test_a_damaged_side_is_not_upgraded_by_a_sync(fieldlog, database, laptop):
    tamper(make_format_1(database), "DELETE FROM revision WHERE seq = 2")
    assert "is damaged" in fieldlog("--db", laptop, "sync", database, code=1).err
    assert format_of(database) == 1


def test_a_row_replaced_in_format_1_is_still_found_after_the_upgrade(fieldlog, tmp_path):
    path = make_format_1(tmp_path / "old.db")
    with sqlite3.connect(path) as file:
        file.execute(
            "REPLACE INTO revision SELECT seq, id, test_id, record_id, kind, parents, "
            "replace(changes, '2024-01', '2024-02'), author, written, reason, batch FROM revision WHERE seq = 2"
        )
    file.close()
    assert "damaged or was altered" in fieldlog("--db", path, "status", "Continuous", code=1).err
    assert "does not match its hash" in fieldlog("--db", path, "verify", code=1).out
