"""One maintenance, withdrawal or receipt, typed on two laptops."""

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.records.logged import Movement, Work
from fieldlog.records.settings import Installation
from tests.support import at, failure, movement, work
from tests.ui import option, running


@pytest.fixture
def laptops(laptops):
    for element in ("lamp", "siren"):
        laptops.add(laptops.anna, movement("2024-01-01", "kit", element, 9, 1))
    laptops.sync()
    return laptops


def asked(laptops):
    laptops.sync()
    titles = [question.title for question in laptops.questions()]
    assert [question.title for question in laptops.questions(laptops.boris)] == titles
    return titles


def lamps(log):
    return next(spare.stock for spare in assess(log).spares if spare.element == "lamp")


def taken(time, element="lamp", quantity=1, **more):
    return movement(time, "withdrawal", element, quantity, **more)


def received(time, quantity=2):
    return movement(time, "receipt", "lamp", quantity)


@pytest.mark.parametrize(
    ("annas", "boriss", "flagged"),
    [
        (work("2024-05-01 09:00"), work("2024-05-01 09:00"), True),
        (work("2024-05-01"), work("2024-05-01 23:00"), True),
        (work("2024-05-01 23:00"), work("2024-05-02 01:00"), True),
        (work("2024-05-01 09:00"), work("2024-05-02 08:00"), False),
        (work("2024-05-01 09:00"), work("2024-05-01 09:00", "repair"), False),
        (taken("2024-05-01 10:00"), taken("2024-05-01 13:00", "LAMP"), True),
        (taken("2024-05-01 16:00"), taken("2024-05-01"), True),
        (taken("2024-05-01 10:00"), taken("2024-05-01 13:01"), False),
        (taken("2024-05-01"), taken("2024-05-02"), False),
        (taken("2024-05-01"), taken("2024-05-01", quantity=2), False),
        (taken("2024-05-01"), taken("2024-05-01", "siren"), False),
        (taken("2024-05-01"), received("2024-05-01", 1), False),
        (received("2024-05-01 09:00"), received("2024-05-01 17:00"), True),
        (received("2024-05-01 09:00"), received("2024-05-02 08:00"), False),
    ],
)
def test_what_looks_like_one_entry_on_two_laptops(laptops, annas, boriss, flagged):
    laptops.boris.author = laptops.anna.author
    laptops.add(laptops.anna, annas)
    laptops.add(laptops.boris, boriss)
    codes = [notice.code for notice in assess(laptops.sync()).warnings]
    assert (codes.count("likely-duplicate"), len(asked(laptops))) == (flagged, flagged)


def test_one_persons_entries_are_never_flagged(laptops):
    for record in (work, taken, received):
        laptops.add(laptops.boris, record("2024-03-01"))
        for _again in range(2):
            laptops.add(laptops.anna, record("2024-05-01"))
    assert asked(laptops) == []


def test_a_doubled_maintenance_does_not_pass_a_failing_test_unnoticed(laptops, fieldlog, set_clock):
    set_clock("2024-02-21")
    laptops.edit(laptops.anna, laptops.test, mttf=100, max_maintenance_period=720)
    laptops.add(laptops.anna, work("2024-02-20 09:00"))
    laptops.add(laptops.boris, work("2024-02-20 09:30", hours=2))
    assert (
        "from ACCEPT (fails) to ACCEPT (conforms, with reservations)"
        in fieldlog("sync", laptops.boris.location).err
    )
    assert "1 maintenance seems to be logged twice" in " ".join(fieldlog("status", "Site").out.split())
    assert "to ACCEPT (fails)" in fieldlog("resolve", "Site", laptops.questions()[0].id, 1).err
    (kept,) = laptops.sync().of(Work)
    assert (kept.record, asked(laptops)) == (work("2024-02-20 09:00", hours=2), [])


def test_maintenances_are_alike_only_if_they_share_an_installation(laptops):
    second = laptops.add(laptops.anna, Installation(name="2", start=at("2024-01-01")))
    laptops.add(laptops.anna, work("2024-04-01", installation=second))
    laptops.add(laptops.boris, work("2024-04-01", installation="first"))
    assert asked(laptops) == []
    laptops.add(laptops.anna, work("2024-05-01"))
    laptops.add(laptops.boris, work("2024-05-01", installation="first"))
    assert asked(laptops) == ["One maintenance or two?"]
    assert laptops.answer(0).of(Work)[-1].record.installation is None


@pytest.mark.parametrize(("choice", "stock"), [(0, 11), (1, 11), (2, 13)])
def test_an_answer_holds_on_every_laptop(laptops, choice, stock):
    for journal in (laptops.anna, laptops.boris):
        laptops.add(journal, received("2024-05-01"))
    assert asked(laptops) == ["One spares movement or two?"]
    laptops.answer(choice)
    assert (asked(laptops), lamps(laptops.sync())) == ([], stock)


@pytest.mark.parametrize("record", [work, taken])
def test_nothing_is_lost_when_each_laptop_voids_the_other_copy(laptops, record):
    keys = [laptops.add(journal, record("2024-05-01")) for journal in (laptops.anna, laptops.boris)]
    laptops.sync()
    laptops.answer(0, laptops.anna)
    laptops.answer(1, laptops.boris)
    assert asked(laptops) == ["Both copies of a record were voided"]
    log = laptops.answer(0)
    assert ([log.entries[key].voided for key in keys], asked(laptops)) == ([False, True], [])


@pytest.mark.parametrize("linked", [(True, True), (True, False), (False, False)])
def test_two_repairs_may_each_take_a_spare(laptops, linked):
    for journal, day, link in zip((laptops.anna, laptops.boris), (20, 25), linked, strict=True):
        key = laptops.add(journal, failure(f"2024-04-{day}", restored="2024-05-01 10:00", element="lamp"))
        laptops.add(journal, taken("2024-05-01 10:00", used_for=key if link else None))
    assert asked(laptops) == []


def test_one_repair_completed_on_both_laptops_took_one_spare(laptops):
    laptops.add(laptops.anna, taken("2024-02-02", used_for=laptops.failure))
    laptops.add(laptops.boris, taken("2024-02-05", used_for=laptops.failure))
    assert asked(laptops) == ["One spares movement or two?"]


@pytest.mark.parametrize("choice", [0, 1])
def test_the_spares_of_a_doubled_failure_are_asked_about_once_it_is_one(laptops, choice):
    keys = []
    for journal, day in ((laptops.anna, "2024-05-02"), (laptops.boris, "2024-05-04")):
        keys.append(laptops.add(journal, failure("2024-05-01", element="lamp")))
        laptops.add(journal, taken(day, used_for=keys[-1]))
    assert asked(laptops) == ["One failure or two?"]
    laptops.answer(0)
    assert asked(laptops) == ["One spares movement or two?"]
    log = laptops.answer(choice)
    assert (lamps(log), log.of(Movement)[-1].record.used_for, asked(laptops)) == (8, keys[0], [])


async def test_it_is_settled_in_the_ui(laptops):
    for journal in (laptops.anna, laptops.boris):
        laptops.add(journal, work("2024-05-01"))
        laptops.add(journal, taken("2024-05-01"))
    laptops.sync()
    async with running(laptops.anna) as ui:
        await ui.press("f9", *"conf")
        await ui.click_on("Conflicts and")
        await ui.press("down", "enter", *option(1), "enter")
        await ui.press("down", "enter", *option(1), "enter")
        assert "Nothing to decide." in ui.text()
    log = laptops.sync()
    assert (len(log.of(Work)), lamps(log)) == (1, 8)
