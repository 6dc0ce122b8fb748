"""What Windows and network drives do differently, imitated so that it runs on every system."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from fieldlog import files
from fieldlog.errors import UserError
from fieldlog.journal import address, backups
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.logged import Work
from tests.journal.engines import tamper
from tests.support import site_test, start_test, work


@pytest.fixture
def held_open(monkeypatch):
    """Windows neither replaces nor moves a file that is open. Maps a path to the number of refusals left."""

    def replace_unless_held(source, target):
        for path in (source, Path(target)):
            if held.get(path):
                held[path] -= 1
                raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    held, replace = {}, Path.replace
    monkeypatch.setattr(Path, "replace", replace_unless_held)
    monkeypatch.setattr(files, "_RETRY_SECONDS", (0, 0))
    return held


def test_writing_over_an_open_file_names_that_cause_and_leaves_it_whole(held_open, tmp_path):
    (path := tmp_path / "act.pdf").write_bytes(b"old")
    held_open[path] = 99
    with pytest.raises(UserError, match=r"act\.pdf is open in another program"):
        files.write_bytes(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_a_file_that_a_scanner_holds_for_a_moment_is_written(held_open, tmp_path):
    (path := tmp_path / "act.pdf").write_bytes(b"old")
    held_open[path] = 2
    files.write_bytes(path, b"new")
    assert path.read_bytes() == b"new"


def test_a_damaged_file_that_is_held_open_is_left_as_it_was(fieldlog, journal, database, held_open, tmp_path):
    log = site_test(journal)
    fieldlog("backup", backup := tmp_path / "backup.db")
    tamper(database, "DELETE FROM revision WHERE seq = 2")
    before, held_open[database] = database.read_bytes(), 99
    assert "is open in another program" in fieldlog("restore", backup, code=1).err
    assert (database.read_bytes(), list(backups.folder_of(database).glob("restored-*"))) == (before, [])

    held_open.clear()
    fieldlog("restore", backup)
    # `journal` stands for another window, which has had the database open all along.
    saved = journal.save(log.id, [add(work("2024-08-01"))])
    assert len(saved.of(Work)) == len(log.of(Work)) + 1
    fieldlog("verify")


@pytest.mark.parametrize("number", [0, 7])
def test_a_drive_that_gives_all_files_one_number_can_be_synced_with(
    fieldlog, database, tmp_path, monkeypatch, number
):
    def numbered_alike(path, **options):
        found = stat(path, **options)
        return os.stat_result((found[0], number, *found[2:]), {"st_mtime": found.st_mtime, "st_mtime_ns": 1})

    with Journal(database) as journal:
        start_test(journal)
    copy, stat = shutil.copy(database, tmp_path / "copy.db"), Path.stat
    monkeypatch.setattr(Path, "stat", numbered_alike)
    assert os.path.samestat(database.stat(), copy.stat())
    assert "Nothing new" in fieldlog("sync", copy).out
    assert "is the database in use" in fieldlog("sync", tmp_path / "." / database.name, code=1).err


def test_a_second_name_for_a_file_is_the_same_file(tmp_path):
    (path := tmp_path / "a.db").write_bytes(b"x")
    (link := tmp_path / "b.db").hardlink_to(path)
    assert files.same_file(path, link)
    assert not files.same_file(path, tmp_path / "absent.db")


@pytest.mark.parametrize(
    ("system", "place"), [("win32", r"%APPDATA%\postgresql\pgpass.conf"), ("linux", "~/.pgpass")]
)
def test_the_password_file_is_named_for_the_system(monkeypatch, system, place):
    monkeypatch.delenv("PGPASSFILE", raising=False)
    monkeypatch.setattr(address.sys, "platform", system)
    assert address.password_file() == place
