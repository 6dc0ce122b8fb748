"""Sync, questions and backups by keyboard, at 80×24."""

import pytest

from fieldlog.journal import address
from fieldlog.journal import database as engine
from fieldlog.journal.store import Journal
from fieldlog.records.logged import Failure, Movement
from fieldlog.sync.remotes import known_places
from fieldlog.sync.run import sync
from tests.journal.engines import empty_database, tamper
from tests.support import failure, movement, site_test, start_test
from tests.ui import option, running


async def test_a_sync_leads_to_its_conflict_and_settles_it(laptops):
    laptops.edit(laptops.anna, cause="обрыв [/]")
    laptops.edit(laptops.boris, cause="mice")
    async with running(laptops.anna) as ui:
        await ui.menu("Sync with")
        await ui.type(laptops.boris.location)
        await ui.press("f12")
        assert "received: 1; sent: 1" in ui.flowing()
        await ui.press("enter", "down")
        assert "обрыв [/] — Anna" in ui.flowing()
        number = next(each[0] for each in laptops.questions()[0].numbered_choices if "mice" in each)
        await ui.press("enter", *option(int(number)), "enter")
        assert "Nothing to decide." in ui.text()
        await ui.press("escape")

        await ui.menu("Sync with")
        await ui.press("enter")  # the place is remembered
        assert "received: 0; sent: 1" in ui.flowing()
    assert laptops.boris.load(laptops.test).entries[laptops.failure].record.cause == "mice"


async def test_a_duplicate_and_the_spare_taken_twice_are_settled(laptops):
    for journal, day in ((laptops.anna, "2024-05-02"), (laptops.boris, "2024-05-03")):
        laptops.add(journal, failure("2024-05-01", element="pump"))
        laptops.add(journal, movement(day, "withdrawal", "fuse", 1))
    laptops.sync()
    async with running(laptops.anna) as ui:
        await ui.menu("Conflicts and")
        await ui.press("down", "enter", *option(1), "enter", "down")
        assert "the stock of “fuse” is -1" in ui.flowing()
        await ui.press("enter", *option(2))
        await ui.type("logged twice")
        await ui.press("enter")
    log = laptops.sync()
    assert (len(log.of(Failure)), len(log.of(Movement)), laptops.questions()) == (2, 2, [])


async def test_a_customers_file_goes_on_getting_only_their_test(journal, tmp_path):
    start_test(journal, name="Customer")
    async with running(journal) as ui:
        start_test(journal, name="Other")
        await ui.menu("Sync with")
        await ui.type(str(tmp_path / "customer.db"))
        await ui.press("shift+tab", "right", "enter", "enter", "escape")
        await ui.menu("Sync with")
        await ui.press("enter")
        assert "Nothing new" in ui.text()
    with Journal(tmp_path / "customer.db") as customer:
        assert [log.name for log in customer.logs()] == ["Customer"]


async def test_the_ui_keeps_to_what_the_command_chose_until_it_is_widened(journal, fieldlog, tmp_path):
    start_test(journal, name="Customer")
    async with running(journal) as ui:
        start_test(journal, name="Other")
        fieldlog("sync", tmp_path / "customer.db", "--test", "Customer")
        await ui.menu("Sync with")
        await ui.press("enter")
        assert "Nothing new" in ui.text()
        assert "synced only for: Customer." in ui.flowing()
        await ui.press("escape")
        await ui.menu("Sync with")
        await ui.press("shift+tab", "right", "right", "f12")
        assert "Other: received 0, sent 1" in ui.flowing()
    assert "only for" not in fieldlog("sync", tmp_path / "customer.db").err


async def test_a_typed_password_works_and_is_neither_shown_nor_stored(journal, tmp_path):
    start_test(journal)
    with empty_database("postgresql", None) as url:
        password = url.split(":")[2].partition("@")[0]
        async with running(journal) as ui:
            await ui.menu("Sync with")
            await ui.type(address.storable(url))
            await ui.press("tab")
            await ui.type(password)
            assert password not in ui.text()
            await ui.press("enter")
            assert "sent: 1" in ui.flowing()
    assert [place.address for place in known_places()] == [url.replace(f":{password}", "")]
    assert not any(password.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    ("url", "stored"),
    [
        ("postgres://u:p@s?s@h:1/d?sslmode=require", "postgresql://u@h:1/d?sslmode=require"),
        ("postgresql://h/d?pass%77ord=p&user=u&sslpassword=q", "postgresql://h/d?user=u"),
        ("postgresql://h?password=p", "postgresql://h"),
    ],
)
def test_a_remembered_url_keeps_everything_but_passwords(url, stored):
    assert address.storable(url) == stored


async def test_a_locked_database_keeps_what_was_typed(journal, database, monkeypatch):
    monkeypatch.setattr(engine, "LOCK_WAIT_SECONDS", 0.05)
    log = start_test(journal, mttf=10**6)  # so that a failure decides nothing, and no question comes first
    async with running(journal) as ui:
        await ui.press("f2")
        await ui.type("loop 7")
        with Journal(database) as other, other.database.transaction(write=True):
            await ui.press("f12")
        assert "is locked by another program" in ui.flowing()
        await ui.press("f12")
    assert journal.load(log.id).of(Failure)[0].record.element == "loop 7"


async def test_damage_is_found_and_mended_without_leaving_the_ui(journal, database):
    log = site_test(journal)
    async with running(journal) as ui:
        await ui.menu("Backups and")
        await ui.press(*option(1), "enter")
        assert "Backed up to" in ui.text()
        await ui.press("enter")
        tamper(database, "UPDATE revision SET author = 'someone' WHERE seq = 2")
        for number, expected in (
            (3, "does not match its hash"),
            (2, "brought back: 1"),
            (3, "is sound"),
        ):
            await ui.menu("Backups and")
            await ui.press(*option(number), "enter")
            assert expected in ui.flowing()
            await ui.press("enter")
    assert journal.load(log.id).entries == log.entries


async def test_the_sticks_folder_is_enough_and_an_unplugged_one_is_refused(journal, tmp_path):
    start_test(journal)
    stick = tmp_path / "usb"
    async with running(journal) as ui:
        await ui.menu("Sync with")
        await ui.type(str(stick))
        await ui.save()
        assert ("Plug in the stick" in ui.flowing(), stick.exists()) == (True, False)
        stick.mkdir()
        await ui.save()
        assert "sent: 1" in ui.flowing()
    assert [path.name for path in stick.iterdir()] == ["fieldlog.db"]


async def test_a_damaged_laptop_is_restored_from_the_office(journal, database, office):
    log = start_test(journal, failure("2024-02-01"))
    start_test(journal, name="Depot")
    sync(journal, office)
    tamper(database, "DELETE FROM revision WHERE seq = 2")
    async with running(journal) as ui:
        await ui.menu("Backups and")
        await ui.choose("Restore a backup")
        await ui.fill(file=str(office))
        await ui.save()
        assert "Revisions brought back: 1" in ui.flowing()
    with Journal(database) as restored:
        assert restored.load(log.id).digest == log.digest
