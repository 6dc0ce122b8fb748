from datetime import timedelta

import pytest

from fieldlog.journal import backups, salvage
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.logged import Work
from tests.journal.engines import add_step, dump, empty_database, make_newer, sql, tamper
from tests.support import at, site_test, start_test, work

EDIT = "UPDATE revision SET author = 'someone' WHERE seq = {}"


def digest(location):
    with Journal(location, create=False) as journal:
        return journal.find("Site").digest


def save_work(location, count=1):
    with Journal(location) as journal:
        return journal.save(journal.find("Site").id, [add(work("2024-08-01")) for _each in range(count)])


def automatic(database):
    return backups.automatic(backups.folder_of(database))


@pytest.fixture
def backup(fieldlog, database, tmp_path):
    """It holds the site's 19 revisions."""
    with Journal(database) as journal:
        site_test(journal)
    fieldlog("backup", tmp_path / "backup.db")
    return tmp_path / "backup.db"


def test_a_backup_of_either_engine_is_an_exact_copy_in_a_file(fieldlog, office, tmp_path):
    with Journal(office) as journal:
        site_test(journal)
    (stick := tmp_path / "stick").mkdir()
    for _again in range(2):
        fieldlog("--db", office, "backup", stick)
    assert [dump(path) for path in stick.iterdir()] == [dump(office)] * 2


def test_a_backup_overwrites_nothing_and_needs_its_folder(fieldlog, backup, database, tmp_path):
    for taken in (backup, database):
        assert "never overwrites" in fieldlog("backup", taken, code=1).err
    assert "Cannot write" in fieldlog("backup", tmp_path / "no stick" / "a.db", code=1).err


def test_a_backup_of_a_damaged_database_is_not_passed_off_as_sound(fieldlog, backup, database):
    tamper(database, EDIT.format(2))
    assert "is not sound" in fieldlog("backup", code=1).err


def test_restoring_into_an_empty_place_gives_exactly_the_backup(fieldlog, backup, office):
    fieldlog("--db", office, "restore", backup)
    assert digest(office) == digest(backup)


def test_restoring_keeps_newer_records(fieldlog, backup, database):
    newer = save_work(database, 2)
    assert "brought back: 0; newer ones kept: 2" in fieldlog("restore", backup).out
    assert digest(database) == newer.digest


def test_a_deleted_database_comes_back_from_its_automatic_backup(fieldlog, backup, database):
    latest = save_work(database)
    database.unlink()
    fieldlog("restore", fieldlog("restore").out.splitlines()[0])
    assert digest(database) == latest.digest


def test_a_damaged_database_is_mended_and_keeps_its_newer_records(fieldlog, backup, database):
    newer = save_work(database, 2)
    tamper(database, EDIT.format(2), "DELETE FROM revision WHERE seq = 3")
    damaged = database.read_bytes()
    assert "brought back: 2; newer ones kept: 2" in fieldlog("restore", backup).out
    fieldlog("verify")
    assert digest(database) == newer.digest
    assert [path.read_bytes() for path in backups.folder_of(database).glob("damaged-*")] == [damaged]


def test_a_save_made_while_a_damaged_file_is_read_is_not_left_behind(fieldlog, backup, database, monkeypatch):
    def read_then_save(path):
        remains = read(path)
        saved.append(save_work(database, 30))
        return remains

    read, saved = salvage.remains_in_file, []
    tamper(database, "DELETE FROM revision WHERE seq = 2")  # an edited row would stop the save itself
    with monkeypatch.context() as patch:
        patch.setattr(salvage, "remains_in_file", read_then_save)
        assert "is being written to" in fieldlog("restore", backup, code=1).err
    fieldlog("restore", backup)
    with Journal(database) as restored:
        assert restored.find("Site").entries.keys() > saved[0].entries.keys()


def test_what_cannot_be_saved_is_counted(fieldlog, backup, database):
    save_work(database, 3)
    tamper(database, EDIT.format(20), "DELETE FROM revision WHERE seq = 22")
    assert "could not be saved: at least 2" in fieldlog("restore", backup).out


def test_rows_beyond_a_destroyed_page_are_saved(fieldlog, backup, database):
    newer = save_work(database, 50)
    content = bytearray(database.read_bytes())
    page = content.rindex(b'"detected"') // 4096 * 4096
    content[page : page + 4096] = bytes(4096)
    database.write_bytes(content)
    fieldlog("restore", backup)
    with Journal(database) as journal:
        assert journal.find("Site").of(Work)[-40:] == newer.of(Work)[-40:]


def test_a_file_whose_header_is_gone_is_replaced_only_if_it_was_ours(fieldlog, backup, database, tmp_path):
    for path in (database, thesis := tmp_path / "thesis.docx"):
        path.write_bytes(b"something else" * 1000)
    fieldlog("restore", backup)
    assert digest(database) == digest(backup)
    assert "Move it away" in fieldlog("--db", thesis, "restore", backup, code=1).err
    assert thesis.read_bytes() == b"something else" * 1000


@pytest.mark.parametrize(
    "spoil", [lambda path: tamper(path, EDIT.format(2)), make_newer, lambda path: path.unlink()]
)
def test_a_bad_backup_changes_nothing(fieldlog, backup, database, spoil):
    spoil(backup)
    before = database.read_bytes()
    fieldlog("restore", backup, code=1)
    assert database.read_bytes() == before


def test_the_sound_part_of_a_damaged_source_can_be_salvaged(fieldlog, backup, database, office):
    fieldlog("--db", office, "restore", backup)
    newer = save_work(office)
    tamper(office, EDIT.format(1))
    assert "--salvage" in fieldlog("restore", office, code=1).err
    fieldlog("restore", office, "--salvage")
    assert digest(database) == newer.digest


def test_a_damaged_file_with_no_backup_can_be_salvaged_in_place(fieldlog, backup, database):
    tamper(database, EDIT.format(2))
    assert "at least 1." in fieldlog("restore", database, "--salvage").out
    assert "revisions: 18" in fieldlog("verify").out


def test_a_damaged_server_is_not_restored_in_place(fieldlog, backup):
    with empty_database("postgresql", None) as url:
        fieldlog("--db", url, "restore", backup)
        tamper(url, EDIT.format(2))
        assert "Restore into a new database" in fieldlog("--db", url, "restore", backup, code=1).err


def test_a_backup_of_an_older_format_is_restored_and_left_as_it_was(fieldlog, backup, database, monkeypatch):
    before = backup.read_bytes()
    database.unlink()
    add_step(monkeypatch, "CREATE TABLE later (n INTEGER)")
    fieldlog("restore", backup)
    assert (sql(database, "SELECT * FROM later"), backup.read_bytes()) == ([], before)


def test_automatic_backups_keep_recent_days_and_months(database, set_clock):
    first = at("2024-09-01 12:00")
    set_clock(first)
    with Journal(database) as journal:
        start_test(journal)
    days = [*range(30, 480, 30), *range(490, 505)]
    for day in days:
        set_clock(first + timedelta(days=day))
        latest = save_work(database)
    assert [(each.time - first).days for each in automatic(database)] == [
        *range(150, 480, 30),
        *range(495, 505),
    ]
    assert digest(automatic(database)[-1].path) == latest.digest


def test_a_program_that_is_never_closed_has_still_backed_up_its_last_save(journal, database, set_clock):
    set_clock("2024-09-01 12:00")
    log = start_test(journal)
    set_clock("2024-09-01 12:01")
    log = journal.save(log.id, [add(work("2024-08-01"))])
    assert [digest(each.path) for each in automatic(database)] == [log.digest]


def test_a_large_database_is_copied_once_an_hour_and_reading_copies_nothing(
    fieldlog, database, set_clock, monkeypatch
):
    monkeypatch.setattr(backups, "SMALL_BYTES", 0)
    set_clock("2024-09-01 12:00")
    with Journal(database) as journal:
        start_test(journal)
    set_clock("2024-09-01 12:59")
    save_work(database)
    set_clock("2024-09-01 13:01")
    fieldlog("status")
    assert [each.size for each in automatic(database)] == [1]
    save_work(database)
    assert [each.size for each in automatic(database)] == [3]


def test_a_backup_with_records_that_the_database_lacks_is_never_rotated_away(backup, database):
    (precious,) = automatic(database)
    database.unlink()
    with Journal(database) as journal:
        start_test(journal)
    save_work(database, 30)
    assert precious in automatic(database)
    assert len(automatic(database)) == 2


def test_an_altered_database_does_not_replace_its_sound_backup(backup, database):
    (sound,) = automatic(database)
    tamper(database, EDIT.format(2))
    with Journal(database) as journal:
        start_test(journal, name="Another")  # the altered test itself takes no more saves
    assert sound in automatic(database)


def test_a_backup_that_fails_does_not_fail_the_save(fieldlog, database):
    backups.folder_of(database).write_text("in the way")
    with Journal(database) as journal:
        log = start_test(journal)
    assert digest(database) == log.digest
    assert "no automatic backup" in fieldlog("verify").err
