"""A lock, a full disk, a read-only file: a clear message, and the same save works afterwards."""

import sqlite3
from contextlib import contextmanager
from functools import partial

import pytest

from fieldlog.errors import StorageError
from fieldlog.journal import database as engine
from fieldlog.journal import sqlite
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure
from tests.support import failure, start_test


def refused_then_saved(journal, log, trouble, message):
    typed = [add(failure("2024-02-01", note="я" * 9000))]
    with trouble, pytest.raises(StorageError, match=message) as refusal:
        journal.save(log.id, typed)
    assert "Nothing was saved" in str(refusal.value)
    assert journal.load(log.id).digest == log.digest
    assert len(journal.save(log.id, typed).of(Failure)) == 1


def test_a_lock(database, monkeypatch):
    monkeypatch.setattr(engine, "LOCK_WAIT_SECONDS", 0.05)
    with Journal(database) as journal, Journal(database) as other:
        log = start_test(journal)
        refused_then_saved(
            journal, log, other.database.transaction(write=True), "locked by another|busy with"
        )


def test_reading_goes_on_while_someone_holds_the_lock(journal, database):
    log = start_test(journal)
    with journal.database.transaction(write=True), Journal(database) as other:
        assert other.load(log.id).digest == log.digest


@pytest.mark.parametrize(
    ("pragma", "message"), [("max_page_count = 1", "is full"), ("query_only = ON", "is read-only")]
)
def test_a_file_that_cannot_grow_or_be_written(tmp_path, monkeypatch, pragma, message):
    connect = sqlite.connect

    def limited(*arguments):
        connection = connect(*arguments)
        connection.execute(f"PRAGMA {pragma}")
        return connection

    @contextmanager
    def trouble():
        with monkeypatch.context() as patch:
            patch.setattr(sqlite, "connect", limited)
            yield

    with Journal(tmp_path / "a.db") as journal:
        refused_then_saved(journal, start_test(journal), trouble(), message)


def test_a_write_that_the_system_refuses_half_way(tmp_path):
    resource = pytest.importorskip("resource")

    @contextmanager
    def no_room():
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size + 4096, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    with Journal(path := tmp_path / "a.db") as journal:
        refused_then_saved(journal, start_test(journal), no_room(), "has room")


def fail_commits(monkeypatch, *, take_effect, then=lambda: None):
    """As when the folder's flush fails, which comes after SQLite has deleted its rollback journal."""

    class Failing(sqlite3.Connection):
        def commit(self):
            wrote = self.total_changes
            super().commit() if take_effect else self.rollback()
            if wrote:
                then()
                error = sqlite3.OperationalError("disk I/O error")
                error.sqlite_errorname = "SQLITE_IOERR_DIR_FSYNC"
                raise error

    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=Failing))


@pytest.mark.parametrize("took_effect", [True, False])
def test_a_failed_commit_is_reported_by_what_the_file_holds(fieldlog, tmp_path, monkeypatch, took_effect):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        fail_commits(monkeypatch, take_effect=took_effect)
        ran = fieldlog("--db", path, "log", "failure", "Site", "--detected", "2024-02-01", code=None)
        assert len(journal.load(log.id).of(Failure)) == took_effect
    said = (ran.code == 0, "did not confirm it" in ran.err, "Nothing was saved" not in ran.err)
    assert said == (took_effect,) * 3


def test_a_commit_whose_outcome_cannot_be_read_claims_nothing(tmp_path, monkeypatch):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        fail_commits(
            monkeypatch,
            take_effect=True,
            then=lambda: monkeypatch.setattr(journal.database, "path", path / "gone"),
        )
        with pytest.raises(StorageError, match="All of it was saved or none") as refusal:
            journal.save(log.id, [add(failure("2024-02-01"))])
    assert "Nothing was saved" not in str(refusal.value)


def test_a_read_that_fails_after_a_save_does_not_deny_the_save(tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        path.unlink()
        with pytest.raises(StorageError, match="Cannot use") as refusal:
            journal.load(log.id)
    assert "Nothing was saved" not in str(refusal.value)
