"""Damage that only a file can suffer."""

import os
from collections import Counter
from random import Random

import pytest

from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from tests.journal.engines import connect, sql, tamper
from tests.support import site_test, start_test, work


def test_a_removed_last_save_is_pointed_out_by_the_automatic_backup(fieldlog, tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        journal.save(start_test(journal).id, [add(work("2024-03-01"))])
    tamper(path, "DELETE FROM revision WHERE seq = 2", "DELETE FROM seal WHERE seq = 2")
    assert "that the database lacks: 1" in fieldlog("--db", path, "verify").err
    sql(path, "DROP TRIGGER seal_no_delete")
    assert "that the database lacks: 1" in fieldlog("--db", path, "verify", code=1).out
    fieldlog("--db", path, "restore", next(path.with_suffix(".db.backups").iterdir()))
    assert "is sound. Tests: 1; revisions: 2" in fieldlog("--db", path, "verify").out


@pytest.mark.parametrize(
    "statement",
    [
        "DROP TRIGGER revision_no_delete",
        "DROP TRIGGER seal_no_delete; CREATE TRIGGER seal_no_delete BEFORE DELETE ON seal BEGIN SELECT 1; END",
        "CREATE TRIGGER swallow BEFORE INSERT ON revision BEGIN SELECT RAISE(IGNORE); END",
        "DROP INDEX revision_by_test",
        "ALTER TABLE revision ADD COLUMN mine",
        "PRAGMA user_version = 0",
        "PRAGMA application_id = 0",
    ],
)
def test_an_altered_structure_is_found_and_mended_with_no_backup(fieldlog, database, statement):
    with Journal(database, backups=False) as journal:
        site_test(journal)
    with connect(database) as file:
        file.executescript(statement)
    fieldlog("verify", code=1)
    fieldlog("restore", database, "--salvage")
    assert "is sound. Tests: 1; revisions: 19" in fieldlog("verify").out


def test_housekeeping_and_ones_own_views_leave_a_file_sound(fieldlog, journal, database):
    site_test(journal)
    with connect(database) as file:
        file.executescript(
            "CREATE VIEW mine AS SELECT * FROM revision; CREATE INDEX who ON revision (author);"
            "ANALYZE; REINDEX; PRAGMA page_size = 1024; VACUUM"
        )
    assert "is sound" in fieldlog("verify").out


def test_another_programs_file_is_not_salvaged(fieldlog, journal, tmp_path):
    sql(other := tmp_path / "other.db", "CREATE TABLE revision (n)")
    assert "not a fieldlog database" in fieldlog("restore", other, "--salvage", code=1).err


def test_an_emptied_or_shortened_file_does_not_pass(fieldlog, tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        site_test(journal)
    whole = path.read_bytes()
    for size in (0, 50, 4096, len(whole) - 4096):
        path.write_bytes(whole[:size])
        fieldlog("--db", path, "verify", code=1)
        assert path.read_bytes() == whole[:size]


def test_random_damage_is_harmless_or_is_reported_and_mended(fieldlog, database, tmp_path):
    with Journal(database) as journal:
        log = site_test(journal)
    fieldlog("backup", backup := tmp_path / "backup.db")
    whole, random, outcomes = database.read_bytes(), Random(1), Counter()
    in_use = [offset for offset, byte in enumerate(whole) if byte]
    trials = int(os.environ.get("FIELDLOG_TEST_DAMAGES", 20))
    for _trial in range(trials):
        damaged = bytearray(whole)
        damaged[random.choice(in_use)] ^= random.randrange(1, 256)
        database.write_bytes(damaged)
        ran = fieldlog("verify", code=None)
        if "newer fieldlog" in ran.err:  # the format's number was hit
            outcomes["taken for newer"] += 1
            continue
        outcomes["reported" if ran.code else "harmless"] += 1
        if ran.code:
            fieldlog("restore", backup)
        with Journal(database) as journal:
            assert journal.find("Site").entries == log.entries
    print(outcomes)
    assert outcomes["reported"] > trials / 2


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE revision SET test_id = 'other' WHERE seq = 1",
        "UPDATE seal SET chain = x'00ff'",
        "UPDATE seal SET seq = 9223372036854775807",
    ],
)
def test_logging_into_a_tampered_file_points_to_verify(fieldlog, database, statement):
    fieldlog("new", "Site", "--mttf", "3458", "--start", "2024-01-01", "--tz", "UTC")
    tamper(database, statement)
    assert "fieldlog verify" in fieldlog("log", "failure", "Site", "--detected", "now", code=1).err
