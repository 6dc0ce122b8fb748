"""Formats, migrations, and what is not ours."""

import shutil
import sqlite3
import sys
from contextlib import closing

import pytest

from fieldlog.errors import InvalidInput, StorageError
from fieldlog.journal import backups, migrations
from fieldlog.journal.database import ForeignDatabase, MissingDatabase
from fieldlog.journal.store import Journal, file_of
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import Failure, Work
from tests.journal.engines import add_step, dump, format_of, make_newer, sql
from tests.support import failure, site_test, start_test, work

STEP = ("ALTER TABLE seal ADD COLUMN remark TEXT", "CREATE TABLE later (n INTEGER)")


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_only_a_command_that_starts_a_test_creates_a_database(database, tmp_path):
    with pytest.raises(MissingDatabase):
        Journal(database, create=False)
    assert not files_in(tmp_path)
    Journal(database).close()
    assert format_of(database) == migrations.current_format()


def test_another_programs_database_is_left_untouched(database, tmp_path):
    sql(database, "CREATE TABLE invoices (n INTEGER)")
    before = files_in(tmp_path)
    with pytest.raises(ForeignDatabase, match="left untouched"):
        Journal(database)
    assert files_in(tmp_path) == before
    with pytest.raises(Exception, match="revision"):
        dump(database)


@pytest.mark.parametrize("content", [b"x", b"occurred,note\n" * 500, b"SQLite format 3\0" + bytes(5000)])
def test_a_file_that_is_no_database_is_left_untouched(tmp_path, content):
    (path := tmp_path / "file").write_bytes(content)
    with pytest.raises(ForeignDatabase):
        Journal(path)
    assert files_in(tmp_path) == {path: content}


def test_another_programs_unfinished_log_is_not_replayed(tmp_path):
    (live := tmp_path / "live").mkdir()
    with closing(sqlite3.connect(live / "app.db", isolation_level=None)) as app:
        app.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (n); INSERT INTO t VALUES (1)")
        crashed = shutil.copytree(live, tmp_path / "crashed")
    before = files_in(crashed)
    with pytest.raises(ForeignDatabase):
        Journal(crashed / "app.db")
    assert files_in(crashed) == before


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(StorageError, match="is a folder"):
        Journal(tmp_path)


def test_any_file_name_will_do(tmp_path):
    name = "50% a&mode=ro.db" if sys.platform == "win32" else "50% a?b&mode=ro.db"  # Windows forbids the ?
    with Journal(path := tmp_path / "папка #1" / name) as journal:
        start_test(journal)
    assert format_of(path) == migrations.current_format()


def test_a_newer_format_is_left_untouched_even_if_it_appears_while_open(journal, database, tmp_path):
    log = start_test(journal)
    make_newer(database)
    before = dump(database), files_in(tmp_path)
    with pytest.raises(StorageError, match="newer fieldlog"):
        Journal(database)
    with pytest.raises(StorageError, match="newer fieldlog"):
        journal.save(log.id, [add(work("2024-03-01"))])
    assert (dump(database), files_in(tmp_path)) == before


def test_a_migration_keeps_the_records_and_is_preceded_by_a_backup(journal, database, monkeypatch):
    log, old = site_test(journal), migrations.current_format()
    stored = dump(database)[0]
    add_step(monkeypatch, *STEP)
    for _again in range(2):
        with Journal(database, create=False) as upgraded:
            assert upgraded.find("Site").digest == log.digest
    assert (format_of(database), sql(database, "SELECT * FROM later")) == (old + 1, [])
    (backup,) = backups.folder_of(file_of(database)).glob(f"format-{old}-*.db")
    assert dump(backup)[0] == stored


def test_a_failed_migration_changes_nothing(journal, database, monkeypatch):
    site_test(journal)
    before = dump(database), format_of(database)
    add_step(monkeypatch, *STEP, "CREATE TABLE later (n INTEGER)")
    with pytest.raises(StorageError):
        Journal(database)
    assert (dump(database), format_of(database)) == before


def test_no_migration_runs_without_its_backup(database, monkeypatch):
    Journal(database).close()
    folder, old = backups.folder_of(file_of(database)), format_of(database)
    folder.parent.mkdir(exist_ok=True)
    folder.write_text("in the way")
    add_step(monkeypatch, *STEP)
    with pytest.raises(Exception, match="Cannot write"):
        Journal(database)
    assert format_of(database) == old


def test_a_copy_of_the_closed_file_holds_everything(tmp_path):
    with Journal(tmp_path / "a.db") as journal:
        log = site_test(journal)
    with Journal(shutil.copy(tmp_path / "a.db", tmp_path / "b.db"), create=False) as copy:
        assert copy.find("Site").entries == log.entries


@pytest.mark.parametrize("rows_in_the_other", [0, 1, 2])
def test_a_file_swapped_under_an_open_journal_is_read_afresh(tmp_path, rows_in_the_other):
    with Journal(tmp_path / "a.db") as journal:
        test = start_test(journal).id
        with Journal(shutil.copy(tmp_path / "a.db", tmp_path / "b.db")) as other:
            theirs = other.save(test, [add(work("2024-03-01")) for _each in range(rows_in_the_other)])
        (gone,) = journal.save(test, [add(failure("2024-02-01"))]).of(Failure)
        version = journal.version()
        (tmp_path / "b.db").replace(tmp_path / "a.db")

        assert journal.version() > version
        assert journal.changed_since(version) == {test}
        assert journal.load(test).digest == theirs.digest
        assert len(journal.load(test).of(Work)) == rows_in_the_other
        with pytest.raises(InvalidInput, match="no longer in the database"):
            journal.save(test, [revise(gone, {"detected": gone.record.occurred})])


def test_a_file_that_was_taken_away_is_not_silently_made_anew(tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        log = start_test(journal)
        path.unlink()
        with pytest.raises(StorageError, match="Nothing was saved"):
            journal.save(log.id, [add(work("2024-03-01"))])
    assert not path.exists()
