"""Damage that only a file can suffer."""

import os
from collections import Counter
from random import Random

from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from tests.journal.engines import sql, tamper
from tests.support import site_test, start_test, work


def test_a_removed_last_save_is_pointed_out_by_the_automatic_backup(fieldlog, tmp_path):
    with Journal(path := tmp_path / "a.db") as journal:
        journal.save(start_test(journal).id, [add(work("2024-03-01"))])
    tamper(path, "DELETE FROM revision WHERE seq = 2", "DELETE FROM seal WHERE seq = 2")
    assert "that the database lacks: 1" in fieldlog("--db", path, "verify").err
    sql(path, "DROP TRIGGER seal_no_delete")
    assert "that the database lacks: 1" in fieldlog("--db", path, "verify", code=1).out
    fieldlog("--db", path, "restore", next(path.with_suffix(".db.backups").iterdir()))
    assert "triggers" in fieldlog("--db", path, "verify").err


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
