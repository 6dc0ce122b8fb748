import shutil

import pytest

from fieldlog.errors import StorageError
from fieldlog.journal import database as engine
from fieldlog.journal import exchange, rows
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, void
from fieldlog.records.logged import Failure
from fieldlog.sync.run import sync
from tests.journal.engines import dump, make_newer, sql, tamper
from tests.support import example_hours, failure, hours_test, site_test, start_test, work

DAMAGE = {
    "edited": "UPDATE revision SET author = 'someone' WHERE seq = 2",
    "deleted": "DELETE FROM revision WHERE seq = 2",
    "last deleted": "DELETE FROM revision WHERE seq = (SELECT max(seq) FROM revision)",
}


def digests(location):
    with Journal(location, create=False) as journal:
        return {log.name: log.digest for log in journal.logs()}


def test_a_sync_creates_the_other_database_and_merges_both_ways(fieldlog, journal, database, office):
    log = site_test(journal)
    assert "a new one was made" in fieldlog("sync", office).err
    with Journal(office) as there:
        there.save(log.id, [add(work("2024-08-01")), add(work("2024-09-01"))])
        start_test(there, name="Depot")
    journal.save(log.id, [add(failure("2024-08-02"))])

    assert "received: 3; sent: 1" in fieldlog("sync", office).out
    assert digests(database) == digests(office)
    assert set(digests(database)) == {"Site", "Depot"}
    before = dump(database), dump(office)
    assert "Nothing new" in fieldlog("sync", office).out
    assert (dump(database), dump(office)) == before


def test_only_what_is_missing_is_fetched(journal, office, monkeypatch):
    log = site_test(journal)
    site_test(journal, name="Quiet")
    sync(journal, office)
    journal.save(log.id, [add(work("2024-08-01"))])
    fetched, compared, with_ids, ids = [], [], rows.with_ids, rows.ids
    monkeypatch.setattr(rows, "with_ids", lambda on, keys: fetched.extend(keys) or with_ids(on, keys))
    monkeypatch.setattr(rows, "ids", lambda on, tests: compared.extend(tests) or ids(on, tests))
    sync(journal, office)
    assert (len(fetched), set(compared)) == (1, {log.id})


def test_a_new_laptop_starts_from_the_office(fieldlog, database, office):
    assert "There is no database" in fieldlog("sync", office, code=1).err
    assert not database.exists()
    with Journal(office) as there:
        site_test(there)
    fieldlog("sync", office)
    assert digests(database) == digests(office)


def test_one_test_travels_alone(fieldlog, journal, database, tmp_path):
    ours = site_test(journal, name="Customer")
    secret = start_test(journal, failure("2024-02-01", note="confidential"), name="Competitor")
    stick = tmp_path / "stick" / "customer.db"
    fieldlog("sync", stick, "--test", "customer")
    assert digests(stick) == {"Customer": ours.digest}
    assert list(stick.parent.iterdir()) == [stick]
    assert not any(word.encode() in stick.read_bytes() for word in ("Competitor", "confidential", secret.id))


def test_one_test_can_be_fetched_alone(fieldlog, journal, database, office):
    start_test(journal, name="Mine")
    with Journal(office) as there:
        start_test(there, name="Wanted")
        start_test(there, name="Other")
    fieldlog("sync", office, "--test", "Wanted")
    assert (set(digests(database)), set(digests(office))) == ({"Mine", "Wanted"}, {"Wanted", "Other"})


def test_a_mistyped_test_leaves_no_file_behind(fieldlog, journal, tmp_path):
    start_test(journal)
    assert "Did you mean" in fieldlog("sync", tmp_path / "new.db", "--test", "Sitte", code=1).err
    assert not (tmp_path / "new.db").exists()


def test_a_dry_run_changes_nothing(fieldlog, journal, database, office):
    start_test(journal, name="Here")
    with Journal(office) as there:
        start_test(there, work("2024-02-01"), name="There")
    before = dump(database), dump(office)
    assert "2 in, 1 out" in fieldlog("sync", office, "--dry-run").out
    assert (dump(database), dump(office)) == before


def test_a_database_is_not_synced_with_itself(fieldlog, journal, database):
    assert "is the database in use" in fieldlog("sync", database, code=1).err


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("damage", [*DAMAGE, "newer"])
@pytest.mark.parametrize("side", ["there", "here"])
def test_a_damaged_or_newer_side_changes_neither(
    fieldlog, database, office, monkeypatch, damage, side, large
):
    monkeypatch.setattr(exchange, "CHECKED_WHOLE", 0 if large else exchange.CHECKED_WHOLE)
    for location, name in ((database, "Here"), (office, "There")):
        with Journal(location) as each:
            start_test(each, work("2024-02-01"), work("2024-03-01"), name=name)
    victim = office if side == "there" else database
    make_newer(victim) if damage == "newer" else tamper(victim, DAMAGE[damage])
    before = dump(database), dump(office)
    assert ("newer fieldlog" if damage == "newer" else "is damaged") in fieldlog("sync", office, code=1).err
    assert (dump(database), dump(office)) == before


def test_an_edited_row_on_a_stick_is_noticed_even_if_it_need_not_travel(
    fieldlog, journal, database, tmp_path
):
    site_test(journal)
    tamper(stick := shutil.copy(database, tmp_path / "stick.db"), DAMAGE["edited"])
    assert "does not match its hash" in fieldlog("sync", stick, code=1).err


def test_a_row_renumbered_out_of_sight_is_noticed(fieldlog, journal, database, tmp_path):
    start_test(journal)
    tamper(database, "UPDATE revision SET seq = 0")
    assert "moved out of its row" in fieldlog("verify", code=1).out
    assert "is damaged" in fieldlog("sync", tmp_path / "stick.db", code=1).err


def test_a_foreign_file_is_left_untouched(fieldlog, journal, tmp_path):
    start_test(journal)
    sql(other := tmp_path / "other.db", "CREATE TABLE invoices (n)")
    before = other.read_bytes()
    assert "not a fieldlog database" in fieldlog("sync", other, code=1).err
    assert other.read_bytes() == before


def test_a_sync_cut_between_its_halves_says_so_and_the_next_completes_it(
    journal, database, office, monkeypatch
):
    start_test(journal, name="Here")
    with Journal(office) as there:
        start_test(there, name="There")
    append = rows.append

    def only_inward(connection, revisions):
        seal = append(connection, revisions)
        if "Here" in revisions[0].changes:
            raise StorageError("The stick was pulled out.")
        return seal

    with monkeypatch.context() as patch:
        patch.setattr(rows, "append", only_inward)
        with pytest.raises(StorageError, match=r"received and saved here: 1\. Sending failed"):
            sync(journal, office)
    assert set(digests(office)) == {"There"}
    sync(journal, office)
    assert digests(database) == digests(office)


def test_records_for_a_test_that_was_voided_elsewhere_are_pointed_out(fieldlog, laptops):
    laptops.anna.save(laptops.test, [void(laptops.anna.load(laptops.test).settings_entry, "a trial")])
    laptops.add(laptops.boris, failure("2024-05-01"))
    assert "voided and not listed" in fieldlog("sync", laptops.boris.location).err


def test_a_sync_or_an_answer_that_changes_a_decision_says_so(fieldlog, journal, office, set_clock):
    set_clock("2010-07-01")
    log = hours_test(journal, example_hours("rejected")[:4])
    fieldlog("sync", office)
    with Journal(office) as there:
        there.save(log.id, [add(failure(log.of(Failure)[-1].record.when, no_downtime=True))])
    assert "“Site” from CONTINUE (pending) to REJECT (fails)." in fieldlog("sync", office).err
    (question,) = fieldlog("conflicts", "--json").json
    assert "from REJECT (fails) to CONTINUE (pending)" in fieldlog("resolve", "Site", question["id"], 1).err
    assert fieldlog("sync", office).err == ""


def test_a_folder_stands_for_the_standard_file_in_it(fieldlog, journal, database, tmp_path):
    site_test(journal)
    (stick := tmp_path / "флешка").mkdir()
    shutil.copy(database, stick / "site.db")
    assert "also has site.db" in fieldlog("sync", stick).err
    fieldlog("--db", new_laptop := tmp_path / "new.db", "sync", f"{stick}/")
    assert digests(stick / "fieldlog.db") == digests(new_laptop) == digests(database)


def test_a_failure_to_send_does_not_deny_what_was_received(journal, tmp_path, monkeypatch):
    monkeypatch.setattr(engine, "LOCK_WAIT_SECONDS", 0.05)
    start_test(journal, name="Here")
    with Journal(tmp_path / "stick.db") as there:
        start_test(there, name="There")
        with (
            there.database.transaction(write=True),
            pytest.raises(StorageError, match="is locked") as refusal,
        ):
            sync(journal, there.location)
    assert ("saved here: 1" in str(refusal.value), "Nothing was saved" in str(refusal.value)) == (True, False)
