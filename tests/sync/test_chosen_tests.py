"""A place that was given chosen tests gets no others by an oversight."""

import shutil

import pytest

from fieldlog.errors import StorageError
from fieldlog.files import data_folder
from fieldlog.journal import address
from fieldlog.journal.local import sync_limit
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.sync import run
from tests.journal.engines import tamper
from tests.support import failure, start_test


def names(location):
    with Journal(location, create=False) as journal:
        return "".join(test.record.name for test in journal.tests())


@pytest.fixture(autouse=True)
def three_tests(journal):
    for name in "ABC":
        start_test(journal, name=name)


@pytest.fixture
def customer(fieldlog, tmp_path):
    fieldlog("sync", path := tmp_path / "E" / "site.db", "--test", "A")
    return path


def test_a_plain_sync_keeps_to_the_chosen_tests_until_it_is_widened(fieldlog, journal, office):
    fieldlog("sync", office, "--test", "A")
    journal.save(journal.find("A").id, [add(failure("2024-02-01"))])
    ran = fieldlog("sync", office)
    assert ("sent: 1" in ran.out, "only for: A. " in ran.err, names(office)) == (True, True, "A")
    fieldlog("sync", office, "--test", "B")
    fieldlog("sync", office, "--all", "--dry-run")
    assert "only for: A, B. " in fieldlog("sync", office).err
    assert names(office) == "AB"

    assert "not both" in fieldlog("sync", office, "--all", "--test", "A", code=2).err
    fieldlog("sync", office, "--all")
    start_test(journal, name="D")
    assert (fieldlog("sync", office).err, names(office)) == ("", "ABCD")


def test_one_test_sent_in_a_hurry_does_not_narrow_the_daily_sync(fieldlog, journal, office):
    fieldlog("sync", office)
    fieldlog("sync", office, "--test", "A")
    start_test(journal, name="D")
    assert (fieldlog("sync", office).err, names(office)) == ("", "ABCD")


def test_a_file_made_again_after_it_got_everything_is_limited(fieldlog, customer):
    fieldlog("sync", customer, "--all")
    customer.unlink()
    fieldlog("sync", customer, "--test", "A")
    fieldlog("sync", customer)
    assert names(customer) == "A"


def test_the_limit_holds_for_any_spelling_any_database_and_after_many_other_syncs(
    fieldlog, customer, database, tmp_path, monkeypatch
):
    for number in range(12):
        fieldlog("sync", tmp_path / f"{number}.db")
    monkeypatch.chdir(customer.parent)
    fieldlog("sync", "../E/./site.db")
    fieldlog("--db", tmp_path / "0.db", "sync", customer)
    assert (names(customer), names(tmp_path / "11.db")) == ("A", "ABC")


def test_a_stick_is_known_under_another_drive_letter(fieldlog, customer, database, tmp_path):
    moved = customer.parent.rename(tmp_path / "F") / customer.name
    assert "only for: A. " in fieldlog("sync", moved).err
    assert names(moved) == "A"
    assert fieldlog("sync", shutil.copy(database, tmp_path / customer.name)).err == ""


def test_two_customers_sticks_under_one_path_each_keep_their_own(fieldlog, customer, tmp_path):
    first = customer.rename(tmp_path / "unplugged")
    assert "holds none of them" in fieldlog("sync", customer, code=1).err
    assert not customer.exists()
    fieldlog("sync", customer, "--test", "B")
    fieldlog("sync", customer)
    assert names(customer) == "B"
    first.replace(customer)
    fieldlog("sync", customer)
    assert names(customer) == "A"


def test_a_sync_that_fails_leaves_the_limit_in_force(fieldlog, tmp_path, monkeypatch):
    def pulled_out(*arguments, **options):
        exchange(*arguments, dry_run=arguments[2] is None)
        raise StorageError("The stick was pulled out.")

    exchange, path = run.exchange, tmp_path / "customer.db"
    with monkeypatch.context() as patch:
        patch.setattr(run, "exchange", pulled_out)
        fieldlog("sync", path, "--test", "A", code=1)
        fieldlog("sync", path, "--all", code=1)
    fieldlog("sync", path)
    assert names(path) == "A"


def test_a_first_sync_that_could_not_make_its_file_still_limits_the_next(fieldlog, tmp_path):
    (stick := tmp_path / "stick").write_text("in the way")
    fieldlog("sync", stick / "customer.db", "--test", "A", code=1)
    stick.unlink()
    assert "--test NAME or --all" in fieldlog("sync", stick / "customer.db", code=1).err


@pytest.mark.parametrize("content", [b"", b"[]", b'{"address": "x", "tests": 5, "databases": []}', b"\xff"])
def test_an_unreadable_memory_is_not_taken_for_permission(fieldlog, customer, content):
    (memory,) = (data_folder() / "syncs").iterdir()
    memory.write_bytes(content)
    assert "--test NAME or --all" in fieldlog("sync", customer, code=1).err
    fieldlog("sync", customer, "--test", "A")
    fieldlog("sync", customer)
    assert names(customer) == "A"


def test_a_choice_that_can_be_neither_stored_nor_remembered_is_pointed_out(fieldlog, tmp_path):
    data_folder().write_text("in the way")
    assert "could not be" not in fieldlog("sync", tmp_path / "a.db", "--test", "A").err
    fieldlog("sync", tmp_path / "a.db")
    assert names(tmp_path / "a.db") == "A"
    fieldlog("sync", tmp_path / "whole.db")
    assert "could not be remembered" in fieldlog("sync", tmp_path / "whole.db", "--test", "A").err
    fieldlog("sync", tmp_path / "b.db")
    assert names(tmp_path / "b.db") == "ABC"


def test_a_server_is_one_place_whoever_logs_in():
    same = ("postgresql://anna:p@Office:5432/d?sslmode=require", "postgres://office/d?password=p&user=boris")
    others = ("postgresql://office/e", "postgresql://office:5433/d", "postgresql://office/d?host=other")
    assert len({address.server_key(url) for url in same}) == 1
    assert len({address.server_key(url) for url in (*same, *others)}) == 4


@pytest.fixture
def another_computer(tmp_path, monkeypatch):
    return lambda: monkeypatch.setenv("FIELDLOG_HOME", str(tmp_path / "another home"))


def test_the_limit_is_stored_in_the_customers_database(fieldlog, office, tmp_path, another_computer):
    fieldlog("sync", office, "--test", "A")
    another_computer()
    assert ("only for: A. " in fieldlog("sync", office).err, names(office)) == (True, "A")
    fieldlog("--db", office, "backup", copy := tmp_path / "copy.db")
    fieldlog("sync", copy)
    assert names(copy) == "A"


def test_the_limit_holds_in_a_renamed_file_a_backup_and_a_restored_file(
    fieldlog, customer, tmp_path, another_computer
):
    another_computer()
    fieldlog("--db", customer, "backup", backup := tmp_path / "backup.db")
    renamed = customer.rename(tmp_path / "renamed.db")
    tamper(renamed, "DELETE FROM seal")
    fieldlog("--db", renamed, "restore", renamed, "--salvage")
    for path in (renamed, backup):
        fieldlog("sync", path)
        assert names(path) == "A"


def test_the_limit_holds_when_the_customers_file_is_the_one_in_use(
    fieldlog, customer, database, another_computer
):
    another_computer()
    assert "did not take the others" in fieldlog("--db", customer, "sync", database).err
    assert names(customer) == "A"
    fieldlog("--db", customer, "sync", database, "--test", "B")
    fieldlog("sync", customer)
    assert names(customer) == "AB"
    fieldlog("--db", customer, "sync", database, "--all")
    assert (names(customer), fieldlog("--db", customer, "sync", database).err) == ("ABC", "")


def test_a_customer_with_tests_of_their_own_keeps_them_apart(fieldlog, database, tmp_path, another_computer):
    with Journal(path := tmp_path / "customer.db") as theirs:
        start_test(theirs, name="X")
    fieldlog("sync", path, "--test", "A")
    another_computer()
    fieldlog("sync", path)
    assert (names(path), names(database)) == ("AX", "ABC")


def test_one_computers_choice_does_not_narrow_the_office_for_others(
    fieldlog, journal, office, another_computer
):
    fieldlog("sync", office)
    another_computer()
    start_test(journal, name="D")
    fieldlog("sync", office, "--test", "D")
    with Journal(office) as there:
        assert sync_limit(there.database) is None


def test_a_limit_that_only_this_computer_remembers_moves_into_the_file(fieldlog, customer, another_computer):
    tamper(customer, "DELETE FROM sync_limit")  # as 0.1.0 left it
    fieldlog("sync", customer)
    another_computer()
    fieldlog("sync", customer)
    assert names(customer) == "A"


def test_an_unreadable_stored_limit_is_not_taken_for_permission(fieldlog, customer):
    tamper(customer, "UPDATE sync_limit SET tests = '{'")
    assert "--test NAME or --all" in fieldlog("sync", customer, code=1).err
    fieldlog("sync", customer, "--test", "A")
    fieldlog("sync", customer)
    assert names(customer) == "A"


def test_ones_own_stick_and_a_customers_take_turns_in_one_drive(fieldlog, journal, tmp_path):
    (drive := tmp_path / "E").mkdir()
    fieldlog("sync", drive)
    own = drive.rename(tmp_path / "own")
    drive.mkdir()
    fieldlog("sync", drive, "--test", "A")
    start_test(journal, name="D")
    for stick in (own, drive.rename(tmp_path / "customer's")):
        stick.rename(drive)
        fieldlog("sync", drive)
        drive.rename(stick)
    assert (names(own / "fieldlog.db"), names(stick / "fieldlog.db")) == ("ABCD", "A")


def test_a_stick_that_already_holds_everything_is_not_mistaken_for_a_customers(fieldlog, tmp_path):
    (stick := tmp_path / "E").mkdir()
    fieldlog("sync", stick)
    assert "holds other tests too: 2" in fieldlog("sync", stick, "--test", "A").err
