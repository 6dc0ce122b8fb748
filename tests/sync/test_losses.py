"""Losses that leave a database consistent in itself, and what a crash leaves beside it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from fieldlog.journal.store import Journal
from tests.journal.engines import tamper
from tests.support import failure, start_test


@pytest.fixture
def earlier(fieldlog, database, tmp_path):
    """A copy made before the database's one failure was logged."""
    fieldlog("new", "Site", "--mttf", 3458, "--start", "2024-01-01", "--tz", "Europe/Kyiv")
    copy = shutil.copy(database, tmp_path / "earlier.db")
    fieldlog("log", "failure", "Site", "--detected", "2024-02-01")
    return copy


def failures(fieldlog):
    return fieldlog("status", "Site", "--json").json["failures"]


def test_what_an_older_copy_overwrote_is_pointed_out_even_after_later_saves(fieldlog, database, earlier):
    shutil.copy(earlier, database)
    for day in ("2024-03-01", "2024-04-01"):
        fieldlog("log", "failure", "Site", "--detected", day)
    assert "holds revisions that the database lacks: 1" in fieldlog("verify").err


def test_a_crashed_transaction_of_a_deleted_database_is_not_applied_to_the_restored_one(
    fieldlog, database, earlier, tmp_path
):
    fieldlog("backup", backup := tmp_path / "backup.db")
    with closing(sqlite3.connect(earlier, isolation_level=None)) as file:
        # Unflushed, the rollback journal is whole at once, as a crash in mid-commit would leave it.
        file.executescript("PRAGMA synchronous = OFF; BEGIN; INSERT INTO seal VALUES (9, '')")
        unfinished = Path(f"{earlier}-journal").read_bytes()
    database.unlink()
    Path(f"{database}-journal").write_bytes(unfinished)
    fieldlog("restore", backup)
    fieldlog("verify")
    assert failures(fieldlog) == 1


def test_a_file_cut_to_nothing_points_to_restore(fieldlog, database, earlier):
    database.write_bytes(b"")
    assert "is empty. If it held records, use `fieldlog restore`" in fieldlog("verify", code=1).err
    fieldlog("restore", fieldlog("restore").out.splitlines()[0])
    assert failures(fieldlog) == 1


def test_an_absent_folder_is_not_taken_for_the_name_of_a_new_database(fieldlog, earlier, tmp_path):
    assert "There is no folder" in fieldlog("sync", f"{tmp_path}/stick/", code=1).err
    assert not (tmp_path / "stick").exists()


def test_a_mistyped_backup_is_named_as_such(fieldlog, earlier, tmp_path):
    assert "There is no backup at" in fieldlog("restore", tmp_path / "absent.db", code=1).err


def test_an_open_window_sees_a_deleted_row_come_back(fieldlog, database, tmp_path):
    """The restored file has the same seals as the damaged one, and an act must not be made from the stale log."""
    with Journal(database) as journal:
        log = start_test(journal, failure("2024-02-01"))
    fieldlog("backup", tmp_path / "sound.db")
    tamper(database, "DELETE FROM revision WHERE seq = 2")
    with Journal(database) as window:
        version = window.version()
        assert window.load(log.id).digest != log.digest
        fieldlog("restore", tmp_path / "sound.db")
        assert window.load(log.id).digest == log.digest
        assert window.changed_since(version) == {log.id}
